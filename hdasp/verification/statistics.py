"""What a check cost, and what each reduction saved."""

from __future__ import annotations

from hdasp.solver.game import Game
from hdasp.solver.monitor import Monitor
from hdasp.verification.results import Json


def statistics(game: Game, monitor: Monitor) -> Json:
    """Sizes are those of the last game. A reduction that did nothing is left out."""
    arena, counts = game.arena, game.answer.counts
    exploration = arena.exploration
    explored = sum(state.explored for state in arena.states.values())
    saved = {
        "inert": {
            "names pinned": len(exploration.watch.inertia.pinned),
            "input instances skipped": exploration.expansion.instances_saved,
        },
        "confluence": {"silent steps taken at once": arena.settled},
        "branching": {"states merged": arena.explored - explored},
        "colours": {
            "classes that the states fall into": len(set(arena.colouring.colours.values()))
            if arena.colouring
            else 0
        },
        "symmetry": {"positions merged": counts.get("symmetry", 0)},
        "context": {
            "components offered": sum(len(state.offers.get("aside", ())) for state in arena.states.values())
        },
    }
    return {
        "automaton": arena.blueprint.kind,
        "states": arena.explored,
        "transitions": arena.transitions,
        "positions": counts.get("positions", 0),
        "games": monitor.games,
        "reductions": {name: figures for name, figures in saved.items() if any(figures.values())},
    }
