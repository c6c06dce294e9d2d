"""The transition rules, on linked terms.

Three kinds of name cannot be typed, and so never clash with a user's: `?…` for a binder that a rule
has opened, `%…` for the private names of a state, and `#…` for names that the observer makes up.
"""

from itertools import permutations
from typing import NamedTuple

from tests.reference.terms import Term, new, parallel, remembered, substitute, unfold, unused

MOST_THREADS = 10
MOST_SILENT_STATES = 60


class TooLarge(Exception):
    """The naive method gives up here."""


class Move(NamedTuple):
    """A late transition. `bound` holds an input's placeholders or an output's extruded names."""

    kind: str
    channel: str
    names: tuple
    bound: tuple
    target: Term


class Label(NamedTuple):
    """An early action. `new` lists those of its names that nobody knew, in order of occurrence."""

    kind: str
    channel: str = ""
    names: tuple = ()
    new: tuple = ()


TAU = Label("tau")


def _opened(binder, place):
    """Names the binders after their place in the derivation, which makes every side condition true."""
    names = tuple([f"{place}:{index}" for index in range(len(binder.binds))])
    return names, substitute(binder.body, dict(zip(binder.binds, names)))


def _expanded(term):
    if term.kind == "rec":
        return unfold(term)
    return substitute(term.tag.body, dict(zip(term.tag.parameters, term.uses)))


def _communications(senders, receivers):
    """(extruded names, the sender's rest, the receiver's rest) for each output that meets an input."""
    return [
        (sent.bound, sent.target, substitute(taken.target, dict(zip(taken.names, sent.names))))
        for sent in senders
        if sent.kind == "output"
        for taken in receivers
        if taken.kind == "input" and taken.channel == sent.channel and len(taken.names) == len(sent.names)
    ]


def _silent(target):
    return Move("tau", "", (), (), target)


@remembered
def moves(term, place="?"):
    match term.kind:
        case "nil":
            return []
        case "tau":
            return [_silent(term.body)]
        case "input":
            names, body = _opened(term, place)
            return [Move("input", term.uses[0], names, names, body)]
        case "output":
            return [Move("output", term.uses[0], term.uses[1:], (), term.body)]
        case "match" | "mismatch":
            return moves(term.body, place) if (term.uses[0] == term.uses[1]) == (term.kind == "match") else []
        case "sum":
            return [move for part in term.parts for move in moves(part, place)]
        case "call" | "rec":
            return moves(_expanded(term), place)
        case "new":
            return _restricted_moves(term, place)
        case "parallel":
            return _parallel_moves(term.parts, place)
        case "bang":
            first, second = moves(term.body, place + ".0"), moves(term.body, place + ".1")
            return [move._replace(target=parallel(move.target, term)) for move in first] + [
                _silent(parallel(new(bound, parallel(sender, receiver)), term))
                for bound, sender, receiver in _communications(first, second)
            ]
    raise ValueError(term.kind)


def _restricted_moves(term, place):
    names, body = _opened(term, place)
    found = []
    for move in moves(body, place + ".0"):
        if move.channel not in names:
            extruded = tuple([name for name in names if name in move.names])
            kept = [name for name in names if name not in extruded]
            found.append(move._replace(bound=move.bound + extruded, target=new(kept, move.target)))
    return found


def _parallel_moves(parts, place):
    def replaced(changes):
        return parallel(*[changes.get(index, part) for index, part in enumerate(parts)])

    own = [moves(part, f"{place}.{index}") for index, part in enumerate(parts)]
    found = [move._replace(target=replaced({i: move.target})) for i, each in enumerate(own) for move in each]
    for i, j in permutations(range(len(parts)), 2):
        for bound, sender, receiver in _communications(own[i], own[j]):
            found.append(_silent(new(bound, replaced({i: sender, j: receiver}))))
    return found


@remembered
def state(process):
    """A structurally congruent term: the restrictions that are used, over a sorted row of threads."""
    private, threads = [], []

    def gather(term):
        if term.kind == "new":
            names, body = _opened(term, f"?private{len(private)}")
            private.extend(names)
            gather(body)
        elif term.kind == "parallel":
            for part in term.parts:
                gather(part)
        elif term.kind != "nil":
            threads.append(term)

    gather(process)
    if len(threads) > MOST_THREADS:
        raise TooLarge
    erased = dict.fromkeys(private, "%")
    threads.sort(key=lambda thread: substitute(thread, erased))
    row = parallel(*threads)
    used = [name for name in row.free if name in erased]
    names = unused((), len(used), "%")
    return new(names, substitute(row, dict(zip(used, names))))


def instances(arity, known, made=()):
    """Each tuple of known and new names, up to the choice of the new ones, with the new ones in it."""
    if arity == 0:
        return [((), made)]
    (another,) = unused(known + made, 1, "#")
    firsts = [(name, made) for name in known + made] + [(another, (*made, another))]
    return [((name, *rest), last) for name, now in firsts for rest, last in instances(arity - 1, known, now)]


def labels(process, known, only_new=False):
    """What the process can do before an observer who knows these names."""
    found = []
    for move in moves(process):
        bound = [name for name in dict.fromkeys(move.names) if name in move.bound]
        made = unused(known, len(bound), "#")
        if move.kind == "input" and not only_new:
            found += [Label("input", move.channel, *each) for each in instances(len(bound), known)]
        else:
            spelling = dict(zip(bound, made))
            names = tuple([spelling.get(name, name) for name in move.names])
            found.append(Label(move.kind, move.channel, names, made))
    return list(dict.fromkeys(found))


@remembered
def after(process, label):
    """The states that one transition with this label leads to."""
    found = []
    for move in moves(process):
        if (move.kind, move.channel, len(move.names)) != (label.kind, label.channel, len(label.names)):
            continue
        spelling = {name: wanted for name, wanted in zip(move.names, label.names) if name in move.bound}
        if tuple([spelling.get(name, name) for name in move.names]) != label.names:
            continue
        if move.kind == "input" or sorted(spelling.values()) == sorted(label.new):
            found.append(state(substitute(move.target, spelling)))
    return list(dict.fromkeys(found))


def silently(processes):
    """The states that any number of silent steps lead to, the nearest first."""
    found = list(dict.fromkeys(processes))
    seen = set(found)
    for process in found:
        more = [target for target in after(process, TAU) if target not in seen]
        seen.update(more)
        found += more
        if len(found) > MOST_SILENT_STATES:
            raise TooLarge
    return found


@remembered
def weakly_after(process, label, at_least_one=False):
    before = silently([process])
    if label == TAU and not at_least_one:
        return before
    return silently([target for each in before for target in after(each, label)])


@remembered
def has_few_states(process, most=150):
    """Whether early transitions reach at most so many states, up to the spelling of free names."""
    found = [state(process)]
    seen = set(found)
    try:
        for source in found:
            for label in labels(source, source.free):
                for target in after(source, label):
                    general = substitute(target, dict(zip(target.free, unused((), len(target.free), "#"))))
                    if general not in seen:
                        seen.add(general)
                        found.append(general)
            if len(found) > most:
                return False
    except TooLarge:
        return False
    return True
