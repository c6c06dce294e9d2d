"""The whole automaton of one process, with no reduction."""

from __future__ import annotations

from collections.abc import Sequence

from hdasp.automata.blueprint import Blueprint
from hdasp.automata.compiler import Compiler
from hdasp.automata.describing import Describer
from hdasp.automata.exploration import Exploration
from hdasp.automata.inertia import Inertia
from hdasp.automata.limits import MAX_NUMBERINGS, MAX_STATES, WORK_PER_STATE, LimitReached
from hdasp.automata.model import Automaton
from hdasp.syntax.names import free_names
from hdasp.syntax.terms import Definitions, Process

# Operators shown of a state, and of all. Whole, the states of a long chain would take quadratic space.
PROCESS_SIZE = 200
TOTAL_SIZE = 200_000


class Unfinished(LimitReached):
    """The limit on states was reached."""


def build(
    process: Process, definitions: Definitions, kind: str = "hd", max_states: int = MAX_STATES
) -> Automaton:
    """Raises `LimitReached` rather than return part of the automaton."""
    names, compiler = free_names(process, definitions), Compiler(definitions)
    exploration = Exploration([process], names, compiler, Blueprint(kind), Inertia())
    exploration.expansion.numberings = MAX_NUMBERINGS
    exploration.explore(WORK_PER_STATE * max(max_states, MAX_STATES), max_states)
    space = exploration.space
    if exploration.obstacle:
        raise LimitReached(exploration.obstacle)
    if not all(state.exhaustive for state in space.states):
        raise LimitReached(f"a burst has more than {MAX_NUMBERINGS:,} numberings, which is a fixed limit")
    if not exploration.finished:
        states = len(exploration.history)
        large = " (large ones count for more)" if states < max_states else ""
        raise Unfinished(
            f"the automaton is not complete after {states:,} states{large}, and may be infinite; "
            "raise --max-states to go on"
        )
    describer = Describer(compiler, {name for each in definitions.values() for name in each.globals})
    size = min(PROCESS_SIZE, max(PROCESS_SIZE // 5, TOTAL_SIZE // len(space.states)))

    def describe(number: int, spellings: Sequence[str]) -> str:
        return describer.state(space.bodies[number], dict(zip(space.states[number].names, spellings)), size)

    (start,) = exploration.starts
    return Automaton(kind, space.states, start.state, start.spellings, describe)
