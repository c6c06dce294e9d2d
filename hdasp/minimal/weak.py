"""Weak moves, saturated up to the current partition.

Arrows lead to blocks and not to states, so a long run of silent steps inside one block costs one arrow.
They flow backwards along silent edges until nothing is new, which also closes them under the
permutations that silent cycles perform.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from hdasp.automata.model import NEW, Names, State
from hdasp.minimal.budget import Budget
from hdasp.minimal.bundles import INPUT, KINDS, SILENT, Arrow, Bundle, Groups, new_names, rename, substitute
from hdasp.minimal.partition import Partition


class WeakMoves:
    def __init__(self, states: list[State], partition: Partition, budget: Budget) -> None:
        self.states, self.partition, self.budget = states, partition, budget
        self.silent_sources: list[list[tuple[int, Names]]] = [[] for _ in states]
        self.visible_sources: list[list[int]] = [[] for _ in states]
        for source, state in enumerate(states):
            for label, embedding, target in state.transitions:
                if label.kind == "tau":
                    self.silent_sources[target].append((source, embedding))
                else:
                    self.visible_sources[target].append(source)
        self.silent: list[set[Arrow]] = [set() for _ in states]
        self.visible: list[set[Arrow]] = [set() for _ in states]
        self.size = 0
        self.update(range(len(states)))

    def bottom_up(self) -> list[int]:
        """None, since every state has a weak silent move to itself."""
        return []

    def update(self, moved: Collection[int]) -> set[int]:
        before = self._silently_before(moved)
        self._saturate(self.silent, {state: {self._stay(state)} for state in before})
        acting = self._silently_before([source for state in before for source in self.visible_sources[state]])
        self._saturate(self.visible, {state: self._act(state) for state in acting})
        return before | acting

    def arrows(self, state: int) -> set[Arrow]:
        return self.silent[state] | self.visible[state]

    def _silently_before(self, states: Iterable[int]) -> set[int]:
        found = set(states)
        pending = list(found)
        for state in pending:
            sources = {source for source, _ in self.silent_sources[state]} - found
            found |= sources
            pending.extend(sources)
        return found

    def _stay(self, state: int) -> Arrow:
        block = self.partition.blocks[state]
        return SILENT, (), block, self.partition.groups[block].least(self.partition.frames[state])

    def _act(self, state: int) -> set[Arrow]:
        """A visible step of the state itself, and then silent ones."""
        found: set[Arrow] = set()
        for label, embedding, target in self.states[state].transitions:
            if label.kind != "tau":
                after = self.silent[target]
                found.update(
                    _followed(KINDS[label.kind], label.names, embedding, after, self.partition.groups)
                )
        return found

    def _saturate(self, table: list[set[Arrow]], own: dict[int, set[Arrow]]) -> None:
        """Fill the table again for the states of `own`: their own arrows, and their silent successors'."""
        groups = self.partition.groups
        for state, arrows in own.items():
            names = self.states[state].names
            for label, embedding, target in self.states[state].transitions:
                if label.kind == "tau" and target not in own:
                    arrows |= _lifted(table[target], embedding, names, groups)
            self.size += len(arrows) - len(table[state])
            table[state] = arrows
        # States are numbered as they were reached, so taking the last first mostly follows the flow.
        unsent = {state: set(own[state]) for state in sorted(own)}
        while unsent:
            state, arrows = unsent.popitem()
            for source, embedding in self.silent_sources[state]:
                if new := _lifted(arrows, embedding, self.states[source].names, groups) - table[source]:
                    table[source] |= new
                    unsent.setdefault(source, set()).update(new)
                    self.size += len(new)
            self.budget.check(self.size * Budget.ARROW, "the table of weak transitions")


def _followed(
    kind: int, names: Names, embedding: Names, silent: Iterable[Arrow], groups: Groups
) -> list[Arrow]:
    """A step, followed by each silent arrow of its target."""
    return [
        (kind, names, block, groups[block].least(tuple([embedding[name - 1] for name in frame])))
        for _, _, block, frame in silent
    ]


def _lifted(arrows: Iterable[Arrow], embedding: Names, names: Names, groups: Groups) -> set[Arrow]:
    """The arrows of the target of a silent step, as arrows of its source, which has `names`."""
    renaming = dict(enumerate(embedding, 1))
    found = {rename(arrow, renaming, groups) for arrow in arrows}
    if len(embedding) < len(names):
        # A name that the step forgets is new to the target, and may be received as one.
        inputs = [arrow for arrow in found if arrow[0] == INPUT and max(arrow[1]) > NEW]
        for name in set(names).difference(embedding):
            inputs += [
                substitute(arrow, new, name, groups) for arrow in inputs for new in new_names(arrow[1])
            ]
        found.update(inputs)
    return found


def essential(bundles: Mapping[int, Bundle], groups: Groups) -> dict[int, set[Arrow]]:
    """The fewest arrows that saturate to the given ones. Each block's names must be 1, 2, … in its own order.

    Between different classes silent steps have no cycle, so this transitive reduction is unique.
    """
    proper: dict[int, set[Arrow]] = {}
    for block, bundle in bundles.items():
        proper[block] = set(bundle.arrows) - {(SILENT, (), block, bundle.names)}
    silent = {block: [arrow for arrow in arrows if arrow[0] == SILENT] for block, arrows in proper.items()}
    kept = {}
    for block, arrows in proper.items():
        left = set(arrows)
        # The nearest targets have the most arrows. What an implied arrow implies is gone already.
        for arrow in sorted(arrows, key=lambda arrow: -len(proper[arrow[2]])):
            kind, names, target, frame = arrow
            if arrow in left:
                if kind == SILENT:
                    left -= _lifted(proper[target], frame, bundles[block].names, groups)
                else:
                    left.difference_update(_followed(kind, names, frame, silent[target], groups))
        kept[block] = left
    return kept
