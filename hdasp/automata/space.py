"""The table of states: one entry for each normal form that has been reached."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from hdasp.automata.blueprint import Blueprint
from hdasp.automata.compiler import Compiler
from hdasp.automata.confluence import Confluence
from hdasp.automata.limits import MAX_NAMES, LimitReached
from hdasp.automata.model import NEW, PINNED, PRIVATE, Edge, Label, Names, State, is_new
from hdasp.automata.normal import Normal, local_names, normalise, tidy
from hdasp.automata.threads import SPAWNED, Soup, Spawner, Thread

# What a state is, beside its process: plain, a stage of an HDN, an input that waits for its names, or a
# root, whose names may still be identified. A root's role is its partition of the check's free names.
Role = int | str | Names | None
ABSTRACTION = "abstraction"
MAX_SURCHARGE = 16


@dataclass(slots=True)
class Body:
    """The process of a state, and the edge that first reached it. `hints` spells its names, for display."""

    threads: tuple[Thread, ...]
    copies: tuple[int, ...]
    role: Role
    hints: dict[int, str]
    source: int | None
    label: Label
    embedding: Names

    @property
    def soup(self) -> Soup:
        return dict(zip(self.threads, self.copies))

    def users(self) -> dict[int, int]:
        """How many threads know each name."""
        users: dict[int, int] = {}
        for thread, copies in zip(self.threads, self.copies):
            for name in thread.variables:
                users[name] = users.get(name, 0) + copies
        return users


@dataclass(slots=True)
class Origin:
    """Where a soup comes from: a state and a label, with spellings for names that the state lacks."""

    source: int | None
    label: Label
    hints: Mapping[int, str]


class Space:
    def __init__(self, compiler: Compiler, blueprint: Blueprint) -> None:
        self.blueprint = blueprint
        self.spawner = Spawner(compiler, blueprint.identifying)
        self.confluence = Confluence(self.spawner) if "confluence" in blueprint.reductions else None
        self.states: list[State] = []
        self.bodies: list[Body] = []
        self.work = 0
        self._first_size = 1
        self._numbers: dict[tuple[Role, tuple[Thread, ...], tuple[int, ...]], int] = {}
        self._nameless: dict[object, int] = {}
        self._ordered = blueprint.kind == "theta"

    def reach(self, soup: Soup, origin: Origin, role: Role = None, settle: bool = True) -> Edge:
        """The edge to the state of `soup`. In a θ-automaton, new names come last."""
        source, label = origin.source, origin.label
        if source is None or self.states[source].names or label.names and min(label.names) < PINNED:
            return self._reach(soup, origin, role, settle)
        # With no local names, interleavings meet in the very same soup, which is normalised only once.
        key = frozenset(soup.items()), role, settle
        target = self._nameless.get(key)
        if target is None:
            target = self._nameless[key] = self._reach(soup, origin, role, settle).target
        else:
            self.work += _work(len(self.bodies[target].threads))
        return Edge(label, (), target)

    def reach_placed(self, soup: Soup, origin: Origin, role: Role) -> list[Edge]:
        """An edge for each place that a θ-automaton can give to the names that the label moves."""
        if not self._ordered:
            return [self.reach(soup, origin, role)]
        soup = self._simplify(soup, True)
        orders = _orders(_free(soup), origin.label)
        edges = [self.enter(normalise(self.spawner, soup, order), origin, role) for order in orders]
        if len(edges) > 1 and origin.source is not None:
            self.states[origin.source].placements += (edges,)
        return edges

    def enter(self, normal: Normal, origin: Origin, role: Role) -> Edge:
        threads, copies, free, private = normal
        self.work += _work(len(threads) + len(free))
        if origin.source is None:
            self._first_size = max(self._first_size, len(threads))
        elif len(threads) > self._first_size:
            # Threads that pile up with names of their own correspond in many ways, which costs the game.
            self.work += min(len(threads) - self._first_size, len(free), MAX_SURCHARGE)
        number = self._numbers.setdefault((role, threads, copies), len(self.states))
        if number == len(self.states):
            if len(free) > MAX_NAMES:
                del self._numbers[role, threads, copies]
                raise LimitReached(f"a state has more than {MAX_NAMES:,} free names, which is a fixed limit")
            names = local_names(free)
            inherited = {} if origin.source is None else self.bodies[origin.source].hints
            created = self.spawner.spellings
            hints = {name: origin.hints.get(old) or inherited.get(old, "x") for name, old in zip(names, free)}
            originals = dict(enumerate(private, PRIVATE))
            if private and not free and max(private) < SPAWNED:
                # The body keeps its source's private names, so that its soups meet those of its siblings.
                threads = tuple([self.spawner.rename(thread, originals) for thread in threads])
                originals = dict(zip(private, private))
            for name, old in originals.items():
                hints[name] = created.get(old) or inherited[old]
            self.states.append(State(names, role if isinstance(role, int) else None))
            self.bodies.append(Body(threads, copies, role, hints, origin.source, origin.label, free))
        return Edge(origin.label, free, number)

    def provenance(self, origin: Origin, name: int) -> tuple[Label, int]:
        """The label that introduced `name`, a name of `origin`, and its index there."""
        state, label = origin.source, origin.label
        while not is_new(name):
            assert state is not None, "the free names of a check come from no label"
            body = self.bodies[state]
            name = body.embedding[self.states[state].names.index(name)]
            state, label = body.source, body.label
        return label, label.names.index(name)

    def _reach(self, soup: Soup, origin: Origin, role: Role, settle: bool) -> Edge:
        soup = self._simplify(soup, settle)
        return self.enter(normalise(self.spawner, soup, _free(soup) if self._ordered else None), origin, role)

    def _simplify(self, soup: Soup, settle: bool) -> Soup:
        soup = tidy(self.spawner, soup)
        return self.confluence.settle(soup) if self.confluence and settle else soup


def _work(size: int) -> int:
    return 1 + size // 8


def _free(soup: Soup) -> list[int]:
    return sorted({name for thread in soup for name in thread.variables if name < PRIVATE})


def _orders(names: Sequence[int], label: Label) -> Iterator[Sequence[int]]:
    """Merged names take the place of either one. Received names go anywhere among the old ones."""
    if label.kind == "identify":
        keep, drop = label.names
        yield names
        if keep in names and any(keep < name < drop for name in names):
            yield sorted(names, key=lambda name: drop if name == keep else name)
        return
    inert = [name for name in names if name < 0]
    old, new = [name for name in names if 0 < name < NEW], [name for name in names if name > NEW]
    for places in permutations(reversed(range(len(old) + len(new))), len(new)):
        placed, others = dict(zip(places, reversed(new))), iter(old)
        yield inert + [placed[at] if at in placed else next(others) for at in range(len(old) + len(new))]
