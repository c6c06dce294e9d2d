"""One game: an arena gets its reductions, becomes facts, and is solved."""

from __future__ import annotations

from hdasp.automata.arena import Arena
from hdasp.automata.branching import saturation
from hdasp.automata.colours import Colouring
from hdasp.solver import facts, ranking, tuning
from hdasp.solver.answer_set import AnswerSet
from hdasp.solver.encodings import Encoding
from hdasp.solver.grounding import Program
from hdasp.solver.monitor import Monitor
from hdasp.syntax.terms import Check

_EXPLANATIONS = {"equivalent": "bisimulation", "different": "attack", "unknown": "depth"}


class Game:
    """Solved on creation. The moves of the answer set are read only if `explain` is called."""

    def __init__(self, arena: Arena, check: Check, encoding: Encoding, monitor: Monitor) -> None:
        self.arena = arena
        self.ranks: dict[int, ranking.Rank] = {}
        self._check = check
        self._encoding = encoding
        self._monitor = monitor
        self._explained = False
        with monitor.phase("reduce"):
            _reduce(arena)
        self._solve()

    def explain(self) -> None:
        if not self._explained:
            self._explained = True
            self._read_moves()
            colouring = self.arena.colouring
            if colouring and (pairs := ranking.unexplained(self.answer, self.ranks)):
                self.arena.separating |= colouring.separate(pairs)
                self._solve()
                self._read_moves()

    @property
    def moves(self) -> int | None:
        """How many moves the attacker needs to win or, in an undecided game, to reach the unknown."""
        self.explain()
        found = None if self.answer.initial is None else self.ranks.get(self.answer.initial)
        return found and found.moves

    def _solve(self) -> None:
        arena, monitor = self.arena, self._monitor
        with monitor.phase("facts"):
            text = facts.write(arena, self._check.weak, self._check.formula)
        self._program = Program(self._encoding.files, monitor.warn)
        self.answer = AnswerSet(self._encoding.path, arena.exploration.space.spawner.compiler.pinned)
        with monitor.phase("solve", f"solving the game on {len(arena.states):,} states"):
            self.answer.read_verdict(self._program.solve("base", text + "asked_for(size)."))
        monitor.games += 1

    def _read_moves(self) -> None:
        with self._monitor.phase("decode", "reading the answer set"):
            wanted = _EXPLANATIONS[self.answer.verdict]
            self.answer.read_moves(self._program.solve("explain", f"asked_for({wanted})."))
            if wanted != "bisimulation":
                self.ranks = ranking.rank(self.answer, self.arena.blueprint.kind == "hdn")


def _reduce(arena: Arena) -> None:
    # Identifications and components set aside are edges that these reductions do not account for.
    reductions = frozenset() if arena.identifies else arena.blueprint.reductions
    plain = not any(
        state.offers or state.stage is not None or state.negative for state in arena.states.values()
    )
    if "branching" in reductions and plain and saturation(arena.states) >= tuning.BRANCHING_FROM:
        arena.minimise()
    if "symmetry" in reductions and arena.blueprint.kind != "theta" and not arena.minimised:
        arena.find_symmetries()
    if "colours" in reductions and arena.complete and arena.transitions >= tuning.COLOURS_FROM:
        arena.colouring = Colouring(arena.states)
        left, right = [start.state for start in arena.starts]
        if arena.colouring.colours[left] != arena.colouring.colours[right]:
            arena.separating = arena.colouring.separate([(left, right)])
