"""The meaning of modal formulas."""

from hdasp.syntax.formulas import Junction, Negation
from tests.reference.transitions import Label, after, state, weakly_after


def satisfies(process, formula):
    return _holds(state(process), formula, {}, 0)


def _holds(process, formula, spelling, level):
    if isinstance(formula, Junction):
        values = (_holds(process, part, spelling, level) for part in formula.parts)
        return all(values) if formula.conjunctive else any(values)
    if isinstance(formula, Negation):
        return not _holds(process, formula.body, spelling, level)
    action = formula.action
    made = {name: f"#{level}.{index}" for index, name in enumerate(action.new)}
    inner = spelling | made
    names = tuple([inner.get(name, name) for name in action.names])
    label = Label(action.kind, spelling.get(action.channel, action.channel), names, tuple(made.values()))
    targets = (weakly_after if formula.weak else after)(process, label)
    values = (_holds(target, formula.body, inner, level + 1) for target in targets)
    return all(values) if formula.box else any(values)


def depth(formula):
    if isinstance(formula, Junction):
        return max([depth(part) for part in formula.parts], default=0)
    return depth(formula.body) + (not isinstance(formula, Negation))
