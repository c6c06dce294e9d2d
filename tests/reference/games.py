"""Each equivalence as a game: what the attacker may do in a position, and how the defender may answer."""

from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from tests.reference.fixpoint import defender_wins
from tests.reference.terms import Term, parallel, receive, send, substitute
from tests.reference.transitions import (
    TAU,
    TooLarge,
    after,
    instances,
    labels,
    moves,
    silently,
    state,
    weakly_after,
)

FAMILIES = ("early", "late", "ground", "open", "early-congruence", "late-congruence", "async")
BUDGET = 3000
MOST_SUBSTITUTED_NAMES = 7


class Position(NamedTuple):
    phase: str  # "move", "first move", "substitute" or "instantiate"
    left: Term
    right: Term
    apart: frozenset  # the distinction, as two-element sets
    posts: int  # the spontaneous inputs that remain, in the game of Honda and Tokoro


def known_names(left, right):
    return tuple(dict.fromkeys(left.free + right.free))


def position(phase, left, right, apart=(), posts=0):
    """Respells the free names, which no equivalence can tell, so that finitely many positions suffice."""
    spelling = {name: f"#{index}" for index, name in enumerate(known_names(left, right))}
    kept = [frozenset(spelling[name] for name in two) for two in apart if set(two) <= spelling.keys()]
    return Position(phase, substitute(left, spelling), substitute(right, spelling), frozenset(kept), posts)


def substitutions(names, apart):
    """One substitution for each partition of the names that respects the distinction."""
    if len(names) > MOST_SUBSTITUTED_NAMES:
        raise TooLarge
    found = [{}]
    for name in names:
        found = [
            {**mapping, name: image}
            for mapping in found
            for image in dict.fromkeys([name, *mapping.values()])
            if not any(mapping[other] == image and frozenset((name, other)) in apart for other in mapping)
        ]
    return found


def abstractions(process, channel, arity):
    """What the process may commit to by a late input, each as an input prefix on this channel."""
    names = tuple([f"?{index}" for index in range(arity)])
    return [
        receive(channel, names, state(substitute(move.target, dict(zip(move.names, names)))))
        for move in moves(process)
        if (move.kind, move.channel, len(move.names)) == ("input", channel, arity)
    ]


def _applied(abstraction, names):
    return state(substitute(abstraction.body, dict(zip(abstraction.binds, names))))


def _challenge(phase, target, answers, apart=(), posts=0):
    """Trying the attacker's own state first only saves time."""
    ordered = sorted(answers, key=lambda answer: answer != target)
    return (position(phase, target, answer, apart, posts) for answer in ordered)


class Game:
    """In the positions that it makes, the side that has just attacked is on the left."""

    def __init__(self, family, weak):
        self.family, self.weak = family, weak

    def challenges(self, at):
        if at.left == at.right:
            return []
        if at.phase == "substitute":
            return self.substitute(at)
        if at.phase == "instantiate":
            return self.instantiate(at)
        return [*self.attacks(at, at.left, at.right), *self.attacks(at, at.right, at.left)]

    def substitute(self, at):
        for mapping in substitutions(known_names(at.left, at.right), at.apart):
            left, right = state(substitute(at.left, mapping)), state(substitute(at.right, mapping))
            if self.family == "open":
                yield _challenge("move", left, [right], [[mapping[name] for name in two] for two in at.apart])
            else:
                yield _challenge("first move", left, [right])

    def instantiate(self, at):
        for names, _ in instances(len(at.left.binds), known_names(at.left, at.right)):
            answers = [_applied(at.right, names)]
            yield _challenge("move", _applied(at.left, names), silently(answers) if self.weak else answers)

    def answers(self, defender, label, first=False):
        return weakly_after(defender, label, first) if self.weak else after(defender, label)

    def attacks(self, at, attacker, defender):
        known = known_names(at.left, at.right)
        late = self.family.startswith("late")
        for label in labels(attacker, known, only_new=late or self.family in ("ground", "open")):
            if late and label.kind == "input":
                yield from self.commitments(attacker, defender, label.channel, len(label.names))
                continue
            answers = self.answers(defender, label, at.phase == "first move")
            if self.family == "async" and label.kind == "input":
                message = send(label.channel, label.names)
                answers = answers + [state(parallel(each, message)) for each in self.answers(defender, TAU)]
            phase, apart = "move", []
            if self.family == "open":
                extruded = label.new if label.kind == "output" else ()
                phase, apart = (
                    "substitute",
                    [*at.apart, *product(extruded, known), *combinations(extruded, 2)],
                )
            for target in after(attacker, label):
                yield _challenge(phase, target, answers, apart)

    def commitments(self, attacker, defender, channel, arity):
        ready = silently([defender]) if self.weak else [defender]
        answers = [answer for each in ready for answer in abstractions(each, channel, arity)]
        for target in abstractions(attacker, channel, arity):
            yield _challenge("instantiate", target, answers)


def equivalent(left, right, family="early", weak=False, distinct=(), budget=BUDGET):
    """The verdict on two linked terms, or None when they are too large."""
    phase, apart = "move", []
    if family == "open" or family.endswith("-congruence"):
        phase, apart = "substitute", [two for group in distinct for two in combinations(group, 2)]
    start = position(phase, state(left), state(right), apart)
    return defender_wins(start, Game(family, weak).challenges, budget)


def honda_tokoro(left, right, posts, arities, budget=BUDGET):
    """Weak bisimilarity where an input is only the arrival of a message, at most `posts` times."""

    def attacks(at, attacker, defender):
        known = known_names(at.left, at.right)
        for label in labels(attacker, known, only_new=True):
            if label.kind != "input":
                for target in after(attacker, label):
                    yield _challenge("move", target, weakly_after(defender, label), posts=at.posts)
        for channel, arity in product(known if at.posts else (), arities):
            for names, _ in instances(arity, known):
                message = send(channel, names)
                answers = silently([state(parallel(defender, message))])
                yield _challenge("move", state(parallel(attacker, message)), answers, posts=at.posts - 1)

    def challenges(at):
        if at.left == at.right:
            return []
        return [*attacks(at, at.left, at.right), *attacks(at, at.right, at.left)]

    return defender_wins(position("move", state(left), state(right), posts=posts), challenges, budget)


def least_rounds(left, right, most):
    """In how few rounds the attacker wins the strong early game, or None if not in `most`."""
    game = Game("early", weak=False)

    @cache
    def wins(at, rounds):
        return rounds > 0 and any(
            all(wins(answer, rounds - 1) for answer in answers) for answers in game.challenges(at)
        )

    start = position("move", state(left), state(right))
    return next((rounds for rounds in range(1, most + 1) if wins(start, rounds)), None)
