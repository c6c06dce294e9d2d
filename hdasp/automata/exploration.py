"""Breadth-first exploration of the states that some processes reach, within a bound on work."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from heapq import heappop, heappush
from math import inf

from hdasp.automata.blueprint import Blueprint
from hdasp.automata.bursts import bursts_are_finite
from hdasp.automata.compiler import Compiler
from hdasp.automata.expansion import Expansion
from hdasp.automata.inertia import Inertia, Watch
from hdasp.automata.limits import LimitReached
from hdasp.automata.model import TAU, Edge, Endpoint, Label
from hdasp.automata.offers import Offers, opens_names
from hdasp.automata.space import Origin, Space
from hdasp.automata.templates import Template
from hdasp.automata.threads import exchange
from hdasp.syntax import terms

# After one assumption about inert names fails, exploring a little further finds its relatives.
GRACE = 100
PROGRESS_EVERY = 2048


class Exploration:
    """All processes share one automaton. Threads of a shape in `shared` may be set aside."""

    def __init__(
        self,
        processes: Sequence[terms.Process],
        free_names: Sequence[str],
        compiler: Compiler,
        blueprint: Blueprint,
        inertia: Inertia,
        shared: Collection[Template] = (),
    ) -> None:
        self.processes = processes
        self.free_names = free_names
        self.shared = shared
        self.space = Space(compiler, blueprint)
        self.watch = Watch(inertia, blueprint)
        hot_potato = blueprint.kind == "hdn" and bursts_are_finite(processes, compiler.definitions)
        self.expansion = Expansion(self.space, self.watch, hot_potato)
        self.offers = Offers(self.expansion, [name for name in free_names if name not in inertia.pinned])
        # The explored states in order, each with the work done up to it.
        self.history: list[tuple[int, int]] = []
        # Why a state could not be explored, if one could not.
        self.obstacle: str | None = None
        self._depths: dict[int, int] = {}
        self._queue: list[tuple[int, int]] = []
        self._eager = False
        self.starts = [self._start(process) for process in processes]

    @property
    def finished(self) -> bool:
        return not self._queue

    def depth(self, number: int) -> int:
        return self._depths[number]

    def explore(
        self,
        work: float,
        max_states: int,
        progress: Callable[[int], None] | None = None,
        max_depth: float = inf,
    ) -> None:
        """Raises `Refuted` if a name turns out not to be inert."""
        space, history, grace = self.space, self.history, GRACE
        while self._queue and space.work < work and len(history) < max_states and grace:
            if self._queue[0][0] > max_depth:
                break
            depth, number = heappop(self._queue)
            try:
                self._expand(number, depth)
            except LimitReached as limit:
                self.obstacle = str(limit)
                continue
            space.states[number].explored = True
            space.work += 1
            history.append((number, space.work))
            grace -= self.watch.refuted
            if progress and len(history) % PROGRESS_EVERY == 0:
                progress(len(history))
        self.watch.check()

    def supply(self, predicate: str, number: int, label: Label, work: int) -> None:
        """Adds the edges that a game found missing."""
        if predicate == "identification":
            edges = self.offers.identify(number, *label.names)
        elif predicate == "post":
            edges = self.offers.post(number, label)
        else:
            self.expansion.emit(number, max(work, 2 * len(self.space.states[number].transitions)))
            edges = self.space.states[number].transitions
        self._enqueue(edges, self._depths[number] + 1)

    def identify_eagerly(self) -> None:
        """From now on, every state offers its own identifiable pairs without being asked."""
        if not self._eager:
            self._eager = True
            for number, _ in self.history:
                self._identify_all(number)

    def shapes(self, start: Endpoint) -> set[Template]:
        """The shapes of the threads in the states that `start` has been seen to reach."""
        pending, seen = [start.state], {start.state}
        while pending:
            state = self.space.states[pending.pop()]
            found = {edge.target for edges in (state.transitions, *state.offers.values()) for edge in edges}
            pending += found - seen
            seen |= found
        return {thread.template.shape for number in seen for thread in self.space.bodies[number].threads}

    def _start(self, process: terms.Process) -> Endpoint:
        spellings = dict(enumerate(self.offers.spellings, 1))
        compiled = self.space.spawner.compiler.process(process, {name: n for n, name in spellings.items()})
        origin = Origin(None, TAU, spellings)
        if "roots" in self.space.blueprint.offers:
            edge = self.offers.root(compiled, tuple(spellings), tuple(spellings), origin)
        else:
            soup = exchange({}, (), self.space.spawner.spawn(*compiled, []))
            edge = self.space.reach(soup, origin, self.expansion.target_role)
            self.expansion.note_tests(origin)
        self._enqueue([edge], 0)
        return Endpoint(edge.target, tuple([spellings[name] for name in edge.embedding]))

    def _expand(self, number: int, depth: int) -> None:
        role = self.space.bodies[number].role
        if isinstance(role, tuple):
            self.offers.expand_root(number, role)
        else:
            self.expansion.expand(number)
        self._follow(number, depth)

    def _follow(self, number: int, depth: int) -> None:
        state, body = self.space.states[number], self.space.bodies[number]
        self._enqueue(state.transitions, depth + 1)
        self._enqueue(state.negative, depth + 1)
        for predicate, edges in state.offers.items():
            self._enqueue(edges, depth + (predicate == "identification"))
        if self._eager:
            self._identify_all(number)
        if self.shared and body.role in (None, 1):
            threads = [thread for thread in body.threads if thread.template.shape in self.shared]
            for edge in self.offers.set_aside(number, threads):
                # Opening a private name adds behaviour, so such a rest is the less promising.
                self._enqueue([edge], depth + 1 + opens_names(edge))

    def _identify_all(self, number: int) -> None:
        state = self.space.states[number]
        offered = {edge.label.names for edge in state.offers.get("identification", ())}
        for pair in state.identifiable:
            if pair not in offered:
                self._enqueue(self.offers.identify(number, *pair), self._depths[number] + 1)

    def _enqueue(self, edges: Iterable[Edge], depth: int) -> None:
        for edge in edges:
            if edge.target not in self._depths:
                self._depths[edge.target] = depth
                heappush(self._queue, (depth, edge.target))
