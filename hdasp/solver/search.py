"""Explores in growing bounds, and plays each cut-off game, until one is decided or a limit is hit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from hdasp.automata.arena import Arena
from hdasp.automata.blueprint import Blueprint
from hdasp.automata.branching import saturation
from hdasp.automata.cancellation import Cancellation, common_components
from hdasp.automata.compiler import Compiler
from hdasp.automata.exploration import Exploration
from hdasp.automata.inertia import Inertia, Refuted
from hdasp.automata.limits import MAX_STATES, WORK_PER_STATE
from hdasp.automata.templates import Kind, Template
from hdasp.solver import tuning
from hdasp.solver.encodings import Encoding
from hdasp.solver.game import Game
from hdasp.solver.monitor import Monitor
from hdasp.syntax.names import free_names
from hdasp.syntax.terms import Check


@dataclass
class Outcome:
    """The last game. `reason` says what limit left it undecided."""

    game: Game
    reason: str | None = None


class Search:
    def __init__(
        self,
        check: Check,
        encoding: Encoding,
        blueprint: Blueprint,
        max_states: int,
        monitor: Monitor,
    ) -> None:
        self.check = check
        self.encoding = encoding
        self.blueprint = blueprint
        self.max_states = max_states
        self.max_work: float = WORK_PER_STATE * max(max_states, MAX_STATES)
        self.monitor = monitor
        self.processes = check.processes
        self.names = list(
            dict.fromkeys([n for each in self.processes for n in free_names(each, check.definitions)])
        )
        self._requests = 0
        self._crowding = 0
        self._up_to: Exploration | None = None
        self._cancellation: Cancellation | None = None

    def decide(self) -> Outcome:
        inertia = Inertia.assume(self.blueprint, self.names)
        while True:
            try:
                return self._grow(inertia)
            except Refuted as refuted:
                inertia = refuted.revised

    def attack(self, work: int, depth: float, inertia: Inertia) -> Game | None:
        """One game on all states up to `depth`, as far as `work` goes, to find a short attack in."""
        exploration = self._exploration(Compiler(self.check.definitions, inertia.pinned), inertia)
        exploration.identify_eagerly()
        try:
            self._explore(exploration, work, depth)
        except Refuted as refuted:
            return self.attack(work, depth, refuted.revised)
        arena = Arena(exploration)
        while self.check.weak and arena.explored > 2 and saturation(arena.states) > tuning.SHORTEN_SATURATION:
            work //= 2
            arena = Arena(exploration, max(work, 1))
        game = self._play(arena)
        return game if game.answer.verdict == "different" else None

    def _grow(self, inertia: Inertia) -> Outcome:
        plain = self._exploration(Compiler(self.check.definitions, inertia.pinned), inertia)
        self._requests, self._up_to, self._cancellation = 0, None, None
        # A game costs more than its exploration, and is wasted if the whole automaton was nearly in hand.
        bound, ahead = tuning.FIRST_BOUND, 1 if "posts" in self.blueprint.offers else tuning.LOOKAHEAD
        while True:
            self._explore(plain, bound * ahead)
            # Edges made on request go to states in the game, so with those it takes all that is explored.
            whole = plain.finished or bound >= plain.space.work or self._requests > 0
            game = self._play(Arena(plain, inf if whole else bound))
            if game.answer.verdict != "unknown":
                return Outcome(game)
            attempt = None if plain.finished else self._play_cancelled(plain, bound * tuning.CANCELLED)
            if attempt and attempt.answer.verdict == "equivalent":
                return Outcome(attempt)
            reason, growing = self._limit(plain, game) if whole else None, _growing(plain)
            first = self.monitor.agreement is None and not game.answer.wanted
            if reason or first or self.monitor.timeout_in_sight:
                self._note_agreement(game)
            promising = not game.arena.complete and (growing or reason or bound > tuning.UP_TO_FROM)
            if promising or self._requests >= tuning.UP_TO_REQUESTS:
                attempt = self._play_up_to(plain, bound)
                if attempt and attempt.answer.verdict != "unknown":
                    return Outcome(attempt)
            if reason:
                return Outcome(game, reason)
            if self._supply(plain, game, bound):
                self._requests += 1
                bound, ahead = max(bound, 2 * plain.space.work), 1
            else:
                bound, ahead = self._next_bound(max(bound, game.arena.work), growing)

    def _next_bound(self, bound: int, growing: bool) -> tuple[int, int]:
        """With how many times that much to explore first: about as long as the game would take."""
        crowded = self._crowding >= tuning.CROWDED
        if growing or self._requests:
            return bound * (2 if crowded else tuning.GROWTH), 1
        return bound * tuning.GROWTH, tuning.LOOKAHEAD * (min(64, self._crowding**2) if crowded else 2)

    def _exploration(
        self, compiler: Compiler, inertia: Inertia, shared: Sequence[Template] = ()
    ) -> Exploration:
        with self.monitor.phase("explore"):
            return Exploration(
                self.processes, self.names, compiler, self.blueprint, inertia, frozenset(shared)
            )

    def _explore(self, exploration: Exploration, work: float, depth: float = inf) -> None:
        with self.monitor.phase("explore"):
            exploration.explore(min(work, self.max_work), self.max_states, self.monitor.explored, depth)

    def _play(self, arena: Arena) -> Game:
        game = Game(arena, self.check, self.encoding, self.monitor, self._crowding >= tuning.CROWDED)
        self._crowding = game.answer.counts.get("positions", 0) // max(arena.explored, 1)
        return game

    def _note_agreement(self, game: Game) -> None:
        if not self.check.formula and game.moves:
            self.monitor.agree(game.moves - 1)

    def _play_cancelled(self, plain: Exploration, work: int) -> Game | None:
        """Plays once without the threads that both sides start with, when all the rest has been explored."""
        if self._cancellation is None:
            if "context" not in self.blueprint.reductions or not common_components(plain):
                return None
            self._cancellation = Cancellation(plain)
        elif self._cancellation.finished:
            return None
        self._explore(self._cancellation, work)
        if not self._cancellation.finished:
            return None
        return Game(Arena(self._cancellation), self.check, self.encoding, self.monitor, crowded=False)

    def _play_up_to(self, plain: Exploration, bound: int) -> Game | None:
        """Plays on a second exploration, in which threads that both sides can have may be set aside.

        It is kept apart, since what is left of a finite-state process need not be finite-state.
        """
        if "context" not in self.blueprint.reductions:
            return None
        left, right = [plain.shapes(start) for start in plain.starts]
        shared = left & right
        if "posts" in self.blueprint.offers:
            shared |= {shape for shape in left | right if shape.kind is Kind.OUTPUT}
        if not shared:
            return None
        if self._up_to is None or not shared <= set(self._up_to.shared):
            self._up_to = self._exploration(plain.space.spawner.compiler, plain.watch.inertia, list(shared))
        self._explore(self._up_to, bound)
        game = self._play(Arena(self._up_to))
        self._supply(self._up_to, game, bound)
        return game

    def _supply(self, exploration: Exploration, game: Game, bound: int) -> bool:
        wanted = [each for each in game.answer.wanted if each[1] in game.arena.states]
        wanted = [each for each in wanted if game.arena.states[each[1]].explored]
        with self.monitor.phase("explore"):
            for predicate, state, label in wanted:
                exploration.supply(predicate, state, label, bound)
            if wanted and self._requests + 1 >= tuning.LAZY_ROUNDS and self.blueprint.identifying:
                exploration.identify_eagerly()
        return bool(wanted)

    def _limit(self, exploration: Exploration, game: Game) -> str | None:
        """Why no further game could tell more, if that is so."""
        states = len(exploration.history)
        if exploration.finished and not game.answer.wanted:
            return exploration.obstacle or "the encoding gives verdict(unknown) on the whole automaton"
        if states >= self.max_states and not exploration.finished:
            limit = "1 state" if self.max_states == 1 else f"{self.max_states:,} states"
            return f"the limit of {limit} was reached; raise --max-states to go on"
        if exploration.space.work >= self.max_work:
            return f"{states:,} states were too large for the limit on states; raise --max-states to go on"
        return None


def _growing(exploration: Exploration) -> bool:
    """Whether later states have more threads than the first ones, as those of an infinite automaton must."""
    sizes = [sum(body.copies) for body in exploration.space.bodies]
    return max(sizes) > max(sizes[: len(sizes) // 8 + 2])
