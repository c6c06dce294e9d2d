"""One game: an arena gets its reductions, becomes facts, and is solved."""

from __future__ import annotations

from itertools import count

from hdasp.automata.arena import Arena
from hdasp.automata.branching import saturation
from hdasp.automata.colours import Colouring, fan_out
from hdasp.solver import facts, ranking, tuning
from hdasp.solver.answer_set import AnswerSet
from hdasp.solver.encodings import Encoding
from hdasp.solver.grounding import Program
from hdasp.solver.monitor import Monitor
from hdasp.syntax.terms import Check

_EXPLANATIONS = {"equivalent": "bisimulation", "different": "attack", "unknown": "depth"}


class Game:
    """Solved on creation. The moves of the answer set are read only if `explain` is called."""

    def __init__(
        self, arena: Arena, check: Check, encoding: Encoding, monitor: Monitor, crowded: bool
    ) -> None:
        """`crowded` says that a smaller game on these processes had many positions to a state."""
        self.arena = arena
        self.ranks: dict[int, ranking.Rank] = {}
        self._check = check
        self._encoding = encoding
        self._monitor = monitor
        self._explained = False
        with monitor.phase("reduce"):
            _reduce(arena, check.weak, crowded)
        self._solve()

    def explain(self) -> None:
        """Reads the moves. If the attack rests on colours, solves again until it refutes every answer."""
        if self._explained:
            return
        self._explained = True
        self._read_moves()
        for attempt in count(1):
            gaps = ranking.unexplained(self.answer, self.ranks) if self.arena.colouring else []
            if not gaps:
                return
            if self._check.weak or attempt > tuning.COLOUR_ATTEMPTS:
                self.arena.colouring = None
            else:
                self._separate(gaps)
            self._solve()
            self._read_moves()

    def _separate(self, gaps: list[tuple[int, int]]) -> None:
        arena, pairs = self.arena, set()
        assert arena.colouring
        for position, challenge in gaps:
            attacker, defender = self.answer.states(position)
            if self.answer.kind(challenge) == "colours":
                pairs.add((attacker, defender))
            else:
                arena.unpruned.add((attacker, defender))
                move = self.answer.move(challenge)
                alike = [
                    edge for edge in arena.states[defender].transitions if edge.label.kind == move.label.kind
                ]
                pairs |= {(move.target, edge.target) for edge in alike}
        colours = arena.colouring.colours
        arena.separating |= arena.colouring.separate([(s, t) for s, t in pairs if colours[s] != colours[t]])

    @property
    def moves(self) -> int | None:
        """How many moves the attacker needs to win or, in an undecided game, to reach the unknown."""
        self.explain()
        found = None if self.answer.initial is None else self.ranks.get(self.answer.initial)
        return found and found.moves

    def _solve(self) -> None:
        arena, monitor = self.arena, self._monitor
        with monitor.phase("facts"):
            lines = facts.write(arena, self._check.weak, self._check.formula)
        self._program = Program(self._encoding.files, monitor.warn)
        self.answer = AnswerSet(self._encoding.path, arena.exploration.space.spawner.compiler.pinned)
        with monitor.phase("solve", f"solving the game on {len(arena.states):,} states"):
            self.answer.read_verdict(self._program.solve("base", [*lines, "asked_for(size)."]))
        monitor.games += 1

    def _read_moves(self) -> None:
        with self._monitor.phase("decode", "reading the answer set"):
            wanted = _EXPLANATIONS[self.answer.verdict]
            self.answer.read_moves(self._program.solve("explain", [f"asked_for({wanted})."]))
            if wanted != "bisimulation":
                self.ranks = ranking.rank(self.answer, self.arena.blueprint.kind == "hdn")


def _reduce(arena: Arena, weak: bool, crowded: bool) -> None:
    # These reductions do not account for identifications, and branching not for any other offered edge.
    reductions = frozenset() if arena.identifies else arena.blueprint.reductions
    plain = not any(
        state.offers or state.stage is not None or state.negative for state in arena.states.values()
    )
    if "branching" in reductions and plain and weak and _worth_minimising(arena):
        arena.minimise()
    if "symmetry" in reductions and arena.blueprint.kind != "theta" and not arena.minimised:
        arena.find_symmetries()
    synchronous = arena.blueprint.kind != "hdn" and "posts" not in arena.blueprint.offers
    if "colours" in reductions and synchronous and arena.complete and _worth_colouring(arena, crowded):
        # The two sides of a late input are not related both ways, so their colours may differ.
        abstractions = [number for number in arena.states if arena.is_abstraction(number)]
        arena.colouring = Colouring(arena.states, weak, abstractions)
        left, right = [start.state for start in arena.starts]
        if not weak and arena.colouring.colours[left] != arena.colouring.colours[right]:
            arena.separating = arena.colouring.separate([(left, right)])


def _worth_minimising(arena: Arena) -> bool:
    """Minimising costs about as much for each transition as the game does."""
    least = tuning.BRANCHING_FROM and max(tuning.BRANCHING_FROM, arena.transitions // 2)
    return saturation(arena.states) >= least


def _worth_colouring(arena: Arena, crowded: bool) -> bool:
    if arena.transitions < tuning.COLOURS_FROM:
        return False
    return crowded or not tuning.COLOURS_FROM or fan_out(arena.states) >= tuning.CROWDED
