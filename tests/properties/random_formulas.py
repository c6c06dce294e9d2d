"""Random formulas that mostly follow what a process can do, so that their deeper parts matter."""

from tests.properties.random_terms import NAMES, arity, pick
from tests.reference.terms import NIL, substitute, unused
from tests.reference.transitions import TAU, Label, after, labels


def _any_label(rng, names):
    objects = tuple(pick(rng, [*names, "#0"]) for _ in range(arity(rng)))
    return Label(rng.choice(["input", "output"]), pick(rng, names), objects, ("#0",) * ("#0" in objects))


def _action(label, spelling):
    if label == TAU:
        return "tau"
    objects = [
        "new " * (name in label.new and name not in label.names[:index]) + spelling.get(name, name)
        for index, name in enumerate(label.names)
    ]
    return ("{}({})" if label.kind == "input" else "{}<{}>").format(label.channel, ", ".join(objects))


def formula(rng, process, depth, names=(*NAMES, "g")):
    """The text of a formula, for a linked process."""
    if depth == 0:
        return rng.choice(["true", "true", "false"])
    shape = rng.random()
    if shape < 0.1:
        return f"not {formula(rng, process, depth, names)}"
    if shape < 0.25:
        first, second = formula(rng, process, depth, names), formula(rng, process, depth - 1, names)
        return f"({first} {rng.choice(['and', 'or'])} {second})"
    process = rng.choice([process, process, *after(process, TAU)[:1]])
    possible = labels(process, tuple(dict.fromkeys(names + process.free)))
    if not possible and rng.random() < 0.7:
        return formula(rng, process, 0)
    label = (
        rng.choice(possible)
        if possible and rng.random() < 0.85
        else rng.choice([TAU, _any_label(rng, names)])
    )
    spelling = dict(zip(label.new, unused(names, len(label.new), "fresh")))
    target = substitute(rng.choice(after(process, label) or [NIL]), spelling)
    modality = rng.choice(["<{}>", "<{}>", "[{}]", "<<{}>>", "[[{}]]"]).format(_action(label, spelling))
    return modality + formula(rng, target, depth - 1, (*names, *spelling.values()))
