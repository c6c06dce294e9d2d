"""The `inert` reduction: names whose identity never decides a move.

Two different free names are *latent* in a state if identifying them would change its moves. A free name
of the check that is latent with nothing that could equal it is *pinned*: a constant that is never received.
A received name that is never latent is *inert*: only a new name is received in its place. Substitution for
such names commutes with every transition, so what holds for new names holds for all.

Exploration starts by assuming this of every name, and starts again when it meets a counterexample.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hdasp.automata.blueprint import Blueprint
from hdasp.automata.model import PINNED, Label

# Where a name is received: the channel if it is pinned, the arity, and the position. Both sides see the
# same label, so they agree on which ports are hot.
Port = tuple[str | None, int, int]

# Each failed assumption costs an exploration.
MAX_REVISIONS = 8


@dataclass(frozen=True)
class Inertia:
    """`hot` has the ports whose names are not inert; None stands for all of them."""

    pinned: frozenset[str] = frozenset()
    hot: frozenset[Port] | None = None
    revisions: int = 0

    @staticmethod
    def assume(blueprint: Blueprint, free_names: Sequence[str]) -> Inertia:
        if "inert" not in blueprint.reductions:
            return Inertia()
        return Inertia(frozenset(free_names), frozenset() if blueprint.old_names else None)


class Refuted(Exception):
    """An assumption failed; `revised` allows for what was seen."""

    def __init__(self, revised: Inertia) -> None:
        self.revised = revised


class Watch:
    """Collects the latent pairs that refute an `Inertia`."""

    def __init__(self, inertia: Inertia, blueprint: Blueprint) -> None:
        self.inertia = inertia
        self.active = bool(inertia.pinned or inertia.hot is not None) and (
            blueprint.old_names or blueprint.substituting
        )
        self._blueprint = blueprint
        self._spellings = sorted(inertia.pinned)
        self._unpin: set[str] = set()
        self._heat: set[Port] = set()

    @property
    def refuted(self) -> bool:
        return bool(self._unpin or self._heat)

    def port(self, channel: int, arity: int, position: int) -> Port:
        return self._spellings[channel - PINNED] if channel >= PINNED else None, arity, position

    def is_cold(self, channel: int, arity: int, position: int) -> bool:
        return self.inertia.hot is not None and self.port(channel, arity, position) not in self.inertia.hot

    def note(self, pair: tuple[int, int], origin: Callable[[int], tuple[Label, int]]) -> None:
        """`origin` gives the input that brought an inert name, and the name's index in that label."""
        pinned = [self._spellings[name - PINNED] for name in pair if name >= PINNED]
        if len(pinned) == 2:
            if self._blueprint.substituting and not self._blueprint.apart(*pinned):
                self._unpin.update(pinned)
            return
        inert = [name for name in pair if name < 0]
        for label, index in map(origin, inert):
            self._heat.add(self.port(label.names[0], len(label.names) - 1, index - 1))
        if inert or self.inertia.hot or self._blueprint.substituting:
            self._unpin.update(pinned)

    def check(self) -> None:
        if not self.refuted:
            return
        pinned, hot, revisions = self.inertia.pinned - self._unpin, self.inertia.hot, self.inertia.revisions
        if revisions == MAX_REVISIONS:
            raise Refuted(Inertia())
        if hot is not None:
            hot = frozenset(
                (name if name in pinned else None, arity, at) for name, arity, at in hot | self._heat
            )
        raise Refuted(Inertia(pinned, hot, revisions + 1))
