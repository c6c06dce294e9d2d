"""Partitions of the states of an HD-automaton, and their refinement."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import filterfalse
from typing import Protocol

from hdasp.automata.model import Edge, State
from hdasp.minimal.budget import Budget
from hdasp.minimal.bundles import UNIVERSAL, Arrow, Bundle, normalize
from hdasp.minimal.canonical import Form, canonical_form
from hdasp.minimal.groups import Frame, Group, Permutation


class Partition:
    """An equivalence on states with names.

    Each state has a block and a frame, which lists its active names in the block's order. Two states
    are related when they share a block and their frames agree up to the block's group. A block's group
    never changes: when states gain a name or lose a symmetry, they move to another block.
    """

    def __init__(self, size: int) -> None:
        self.blocks = [UNIVERSAL] * size
        self.frames: list[Frame] = [()] * size
        self.groups = [Group(0)]

    def target(self, edge: Edge) -> tuple[int, Frame]:
        """The block that an edge leads to, and the names that it hands over."""
        _, embedding, target = edge
        block = self.blocks[target]
        return block, self.groups[block].least(tuple([embedding[name - 1] for name in self.frames[target]]))


class Moves(Protocol):
    """The transitions that an equivalence observes."""

    def bottom_up(self) -> Iterable[int]:
        """States with no infinite run, each after the states on which its arrows depend."""

    def update(self, moved: Collection[int]) -> Iterable[int]:
        """Take note that these states changed blocks, and give the states whose arrows may differ now."""

    def arrows(self, state: int) -> set[Arrow]: ...


@dataclass(slots=True)
class _Block:
    """`key` is the canonical form of the members' bundles when they were last examined."""

    key: object
    members: set[int] = field(default_factory=set)


def bundle_of(states: list[State], state: int, partition: Partition, moves: Moves) -> Bundle:
    return normalize(states[state].names, moves.arrows(state), partition.groups)


def refine(states: list[State], partition: Partition, moves: Moves, budget: Budget) -> None:
    """Refine the universal partition to bisimilarity."""
    _Refinement(states, partition, moves, budget).run()


class _Refinement:
    """Each round is one application of the functor, but looks only at states whose successors moved.

    The largest part of a block keeps the block's number where it can, as in Hopcroft's algorithm, so a
    state moves only when its block halves, it gains an active name, or its group shrinks.
    """

    def __init__(self, states: list[State], partition: Partition, moves: Moves, budget: Budget) -> None:
        self.states, self.partition, self.moves, self.budget = states, partition, moves, budget
        self.blocks = [_Block(None, set(range(len(states))))]
        self.shared: dict[tuple[int, tuple[Permutation, ...]], Group] = {}

    def run(self) -> None:
        self._settle_finite()
        suspects: Iterable[int] = sorted(self.blocks[UNIVERSAL].members)
        while suspects:
            touched: dict[int, dict[object, dict[int, Form]]] = {}
            forms: dict[Bundle, Form] = {}
            for state in filterfalse(self._is_final, suspects):
                bundle = bundle_of(self.states, state, self.partition, self.moves)
                if bundle not in forms:
                    forms[bundle] = canonical_form(bundle, self.partition.groups, self.budget)
                form = forms[bundle]
                touched.setdefault(self.partition.blocks[state], {}).setdefault(form.key, {})[state] = form
            moved = [state for block, parts in touched.items() for state in self._split(block, parts)]
            suspects = sorted(self.moves.update(moved))

    def _is_final(self, state: int) -> bool:
        """Whether the state has no peer to part from, no name to gain and no symmetry to lose."""
        block = self.partition.blocks[state]
        group = self.partition.groups[block]
        alone = len(self.blocks[block].members) == 1
        return alone and group.order == 1 and group.degree == len(self.states[state].names)

    def _settle_finite(self) -> None:
        """A state whose successors have their final blocks needs to be examined only once."""
        known: dict[object, int] = {}
        for state in self.moves.bottom_up():
            bundle = bundle_of(self.states, state, self.partition, self.moves)
            form = canonical_form(bundle, self.partition.groups, self.budget)
            if form.key not in known:
                known[form.key] = self._open(form.key, self._group(form))
            self._move(state, known[form.key], form.frame)

    def _split(self, number: int, parts: dict[object, dict[int, Form]]) -> list[int]:
        """Split a block by the forms of its examined members, and list the states that leave it."""
        block, group = self.blocks[number], self.partition.groups[number]
        parts.pop(block.key, None)
        unchanged = len(block.members) - sum(map(len, parts.values()))
        groups = {key: self._group(next(iter(part.values()))) for key, part in parts.items()}
        # With as many names and symmetries as before, the old frames still relate a part's states.
        heirs = [key for key, new in groups.items() if (new.degree, new.order) == (group.degree, group.order)]
        heir = max(heirs, key=lambda key: len(parts[key]), default=None)
        moved: list[int] = []
        if heir is not None and len(parts[heir]) > unchanged:
            if unchanged:
                moved = sorted(block.members.difference(*parts.values()))
                rest = self._open(block.key, group)
                for state in moved:
                    self._move(state, rest, self.partition.frames[state])
            block.key = heir
            del parts[heir]
        for key, part in parts.items():
            new = self._open(key, groups[key])
            for state, form in part.items():
                self._move(state, new, form.frame)
            moved.extend(part)
        if not block.members:
            block.key = None
        return moved

    def _group(self, form: Form) -> Group:
        """Blocks share groups, and with them their stabiliser chains."""
        key = len(form.frame), form.generators
        if key not in self.shared:
            self.shared[key] = Group(*key, form.order)
        return self.shared[key]

    def _open(self, key: object, group: Group) -> int:
        self.blocks.append(_Block(key))
        self.partition.groups.append(group)
        return len(self.blocks) - 1

    def _move(self, state: int, block: int, frame: Frame) -> None:
        self.blocks[self.partition.blocks[state]].members.remove(state)
        self.blocks[block].members.add(state)
        self.partition.blocks[state], self.partition.frames[state] = block, frame
