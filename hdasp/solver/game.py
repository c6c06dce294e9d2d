"""One game: an arena gets its reductions, becomes facts, and is solved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from hdasp.automata.arena import Arena
from hdasp.automata.branching import saturation
from hdasp.automata.colours import Colouring
from hdasp.solver import facts, ranking, tuning
from hdasp.solver.answer_set import AnswerSet
from hdasp.solver.encodings import Encoding
from hdasp.solver.grounding import solve
from hdasp.solver.monitor import Monitor
from hdasp.syntax.terms import Check


@dataclass
class Game:
    arena: Arena
    answer: AnswerSet

    @cached_property
    def ranks(self) -> dict[int, ranking.Rank]:
        return ranking.rank(self.answer, self.arena.blueprint.kind == "hdn")

    @property
    def moves(self) -> int | None:
        """How many moves the attacker needs to win or, in an undecided game, to reach the unknown."""
        found = None if self.answer.initial is None else self.ranks.get(self.answer.initial)
        return found and found.moves


def play(arena: Arena, check: Check, encoding: Encoding, explain: Sequence[str], monitor: Monitor) -> Game:
    with monitor.phase("reduce"):
        _reduce(arena)
    game = _solve(arena, check, encoding, explain, monitor)
    if arena.colouring and game.answer.verdict == "different":
        pairs = ranking.unexplained(game.answer, game.ranks)
        if pairs:
            arena.separating |= arena.colouring.separate(pairs)
            game = _solve(arena, check, encoding, explain, monitor)
    return game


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


def _solve(arena: Arena, check: Check, encoding: Encoding, explain: Sequence[str], monitor: Monitor) -> Game:
    with monitor.phase("facts"):
        text = facts.write(arena, check.weak, check.formula) + "".join(
            f"explain({each})." for each in explain
        )
    with monitor.phase("solve", f"solving the game on {len(arena.states):,} states"):
        symbols = solve(encoding.files, text, monitor.warn)
    with monitor.phase("decode"):
        answer = AnswerSet(symbols, encoding.path, arena.exploration.space.spawner.compiler.pinned)
    monitor.games += 1
    return Game(arena, answer)
