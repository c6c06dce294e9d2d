"""One check, inside a worker: the verdict first, then ever better witnesses for it."""

from __future__ import annotations

from dataclasses import replace
from math import inf

from hdasp.automata.limits import LimitReached
from hdasp.solver import tuning
from hdasp.solver.answer_set import Unreadable
from hdasp.solver.game import Game
from hdasp.solver.monitor import Monitor
from hdasp.solver.search import Search
from hdasp.solver.worker import Send
from hdasp.syntax.names import needed
from hdasp.syntax.printing import show_definition, show_formula
from hdasp.verification.options import Options
from hdasp.verification.planning import Plan
from hdasp.verification.results import Extras, Json, Result
from hdasp.verification.statistics import statistics
from hdasp.witness.decoding import decode
from hdasp.witness.formula import distinguishing_formula, has_formula
from hdasp.witness.picture import picture

# Operators shown of each process in an attack that nobody asked for.
BRIEF = 40


class Checking:
    """Each `result` that is sent replaces the one before, so a limit hit later never costs the verdict."""

    def __init__(self, plan: Plan, options: Options, send: Send) -> None:
        self.plan = plan
        self.options = options
        self.send = send
        self.monitor = Monitor(send, options.timeout)
        self.result = plan.unanswered()

    def run(self) -> None:
        try:
            outcome = self.search().decide()
        except LimitReached as limit:
            self._publish(reason=str(limit))
            return
        game, verdict = outcome.game, outcome.game.answer.verdict
        extras = (
            Extras()
            if verdict == "unknown"
            else Extras(no_certificate="a limit was hit before the witness was found")
        )
        self._publish(
            verdict=verdict, reason=outcome.reason, stats=statistics(game, self.monitor), _extras=extras
        )
        if verdict == "unknown":
            return
        if self.plan.check.formula:
            self._publish(_extras=Extras(no_certificate="a formula is evaluated, not certified"))
        elif self.options.explained or self.result.holds is False and verdict == "different":
            self._explain(game)
            better = self._shorter(game) if verdict == "different" else None
            if better:
                self._explain(better)
            if self.options.certificate and not self.plan.own:
                self._certifiable(better or game)

    def search(self, *without: str) -> Search:
        plan = self.plan
        blueprint = replace(plan.blueprint, reductions=plan.blueprint.reductions - set(without))
        return Search(plan.check, plan.encoding, blueprint, self.options.max_states, self.monitor)

    def _publish(self, **changes: object) -> None:
        self.result = replace(self.result, **changes)  # type: ignore[arg-type]
        if self.result.stats:
            self.result.stats["seconds"] = {
                name: round(time, 4) for name, time in self.monitor.seconds.items()
            }
        self.send("result", self.result)

    def _explain(self, game: Game) -> None:
        game.explain()
        with self.monitor.phase("decode", "writing the witness"):
            try:
                witness = decode(game, inf if self.options.explained else BRIEF)
            except Unreadable:
                if not self.plan.own:
                    raise
                note = "the encoding does not play the shared game, so there is no witness to show"
                self._publish(notes=(note,), _extras=Extras(no_certificate=_OWN))
                return
            if witness["kind"] == "attack":
                witness["shortest"] = _is_shortest(game, self.plan.check.weak)
            changes = (
                self._whole(game, witness) if self.options.explained else {"_extras": Extras(attack=witness)}
            )
        self._publish(**changes)

    def _whole(self, game: Game, witness: Json) -> dict[str, object]:
        check, changes = self.plan.check, {}  # type: ignore[var-annotated]
        if "yes" in self.plan.encoding.declared("formulas", check.weak) and has_formula(witness):
            formula = distinguishing_formula(witness, check.weak, game.arena.exploration.free_names)
            changes["formula"] = formula and show_formula(formula)
            changes["notes"] = () if formula else ("the distinguishing formula is too large to print",)
        processes = [check.left] if check.right is None else [check.left, check.right]
        definitions = "".join(show_definition(each) + "\n" for each in needed(processes, check.definitions))
        obstacles = _uncertifiable(game, witness)
        reason = (
            _OWN
            if self.plan.own
            else "a limit was hit before a certifiable witness was found"
            if obstacles
            else None
        )
        drawn = picture(game.arena, witness) if self.options.picture else None
        return changes | {
            "witness": witness,
            "_extras": Extras(None, drawn, definitions, check.distinct, reason, self.plan.own),
        }

    def _shorter(self, game: Game) -> Game | None:
        """The same difference in single steps and as few as can be, if that is cheap to find."""
        asked, weak = self.options.explained, self.plan.check.weak
        exploration = game.arena.exploration
        if not game.moves or _is_shortest(game, weak) or not asked and game.arena.work > tuning.SHORTEN_BELOW:
            return None
        depth = game.moves - 1 if _depth_is_length(game, weak) else inf
        work = tuning.SHORTEN_WORK_ASKED if asked and depth < inf else tuning.SHORTEN_WORK
        search = self.search("confluence", "branching", "colours")
        return search.attack(work, depth, exploration.watch.inertia)

    def _certifiable(self, game: Game) -> None:
        """Solves again without the reductions that `certify` cannot follow."""
        without: set[str] = set()
        while self.result.witness and (obstacles := _uncertifiable(game, self.result.witness) - without):
            without |= obstacles
            game = self.search(*without).decide().game
            if game.answer.verdict == "unknown":
                return
            if game.answer.verdict != self.result.verdict:
                raise AssertionError(f"the verdict changes without {', '.join(sorted(without))}")
            self._explain(game)


_OWN = "the encoding is not a built-in one"


def _uncertifiable(game: Game, witness: Json) -> set[str]:
    arena = game.arena
    found = {
        "branching": arena.minimised,
        # A separating move is an early input even where the family would commit first.
        "colours": arena.colouring and "commitments" in arena.blueprint.offers,
        "confluence": witness["kind"] == "attack" and "confluence" in witness["up_to"],
        "inert": "inert" in witness["up_to"]
        and (arena.exploration.watch.inertia.hot or "roots" in arena.blueprint.offers),
    }
    return {name for name, used in found.items() if used}


def _depth_is_length(game: Game, weak: bool) -> bool:
    """Whether an attack of n moves stays within depth n of the exploration."""
    blueprint = game.arena.blueprint
    return not weak and blueprint.kind != "hdn" and not blueprint.offers


def _is_shortest(game: Game, weak: bool) -> bool:
    arena, confluence = game.arena, game.arena.exploration.space.confluence
    if arena.minimised or confluence and confluence.steps:
        return False
    if game.moves == 1:
        return True
    if arena.colouring or game.moves is None:
        return False
    if "cut_off" not in game.answer.counts:
        return True
    frontier = [
        arena.exploration.depth(number) for number, state in arena.states.items() if not state.explored
    ]
    return _depth_is_length(game, weak) and min(frontier) >= game.moves - 1
