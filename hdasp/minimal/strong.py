"""Strong moves. On an HDN, refining by them iterates the functor Ψ of Montanari and Pistore."""

from __future__ import annotations

from collections.abc import Collection

from hdasp.automata.model import Edge, State
from hdasp.minimal.bundles import BURST, KINDS, Arrow, message_arrows
from hdasp.minimal.partition import Partition


class StrongMoves:
    def __init__(self, states: list[State], partition: Partition) -> None:
        self.states, self.partition = states, partition
        self.sources: list[list[int]] = [[] for _ in states]
        for source, state in enumerate(states):
            for edge in state.transitions + state.negative:
                self.sources[edge.target].append(source)

    def bottom_up(self) -> list[int]:
        waiting = [len(state.transitions) + len(state.negative) for state in self.states]
        order = [state for state, count in enumerate(waiting) if not count]
        for state in order:
            for source in self.sources[state]:
                waiting[source] -= 1
                if not waiting[source]:
                    order.append(source)
        return order

    def update(self, moved: Collection[int]) -> set[int]:
        return {source for state in moved for source in self.sources[state]}

    def arrows(self, state: int) -> set[Arrow]:
        """The arrows that no negative transition makes redundant."""
        edges = self.states[state].transitions
        if edges and edges[0].label.kind == "burst":
            # Its other edges are the same burst with the new names numbered otherwise.
            return {(BURST, (), *self.partition.target(edges[0])), *message_arrows(edges[0].label)}
        return set(map(self.arrow, edges)).difference(map(self.arrow, self.states[state].negative))

    def arrow(self, edge: Edge) -> Arrow:
        return KINDS[edge.label.kind], edge.label.names, *self.partition.target(edge)
