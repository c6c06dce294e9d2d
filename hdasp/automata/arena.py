"""The automaton that one game is played on: an exploration, cut at a bound, with its reductions."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from hdasp.automata import branching
from hdasp.automata.colours import Colouring
from hdasp.automata.describing import Describer
from hdasp.automata.exploration import Exploration
from hdasp.automata.model import PINNED, Edge, Endpoint, Names, State
from hdasp.automata.space import ABSTRACTION
from hdasp.automata.symmetry import symmetries


class Arena:
    """States past `work` count as unexplored, even if the exploration has gone on."""

    def __init__(self, exploration: Exploration, work: float = inf) -> None:
        self.exploration = exploration
        self.blueprint = exploration.space.blueprint
        self.starts = list(exploration.starts)
        known = exploration.space.states
        # A state is in if the work before it was within the bound, as it would have been when exploring.
        before = [0, *[done for _, done in exploration.history]]
        self.states = {
            number: known[number] for (number, _), done in zip(exploration.history, before) if done < work
        }
        self.explored = len(self.states)
        self.work = before[self.explored]
        self.complete = exploration.finished and self.explored == len(known)
        if not self.complete:
            targets = [edge.target for state in self.states.values() for edge in edges(state)]
            for number in [start.state for start in self.starts] + targets:
                if number not in self.states:
                    self.states[number] = State(known[number].names, known[number].stage)
        self.identifies = (
            any(state.identifiable for state in self.states.values()) and self.blueprint.identifying
        )
        self.symmetries: dict[int, list[Names]] = {}
        self.colouring: Colouring | None = None
        self.separating: dict[tuple[int, int], Edge] = {}
        self.unpruned: set[tuple[int, int]] = set()
        # After branching minimisation, the names of the original state that a state's names stand for.
        self._kept: dict[int, Names] | None = None
        self._describer = Describer(exploration.space.spawner.compiler, exploration.free_names)

    @property
    def transitions(self) -> int:
        return sum([len(state.transitions) + len(state.negative) for state in self.states.values()])

    @property
    def settled(self) -> int:
        """How many confluent steps were taken at once."""
        confluence = self.exploration.space.confluence
        return confluence.steps if confluence else 0

    @property
    def minimised(self) -> bool:
        return self._kept is not None

    def minimise(self) -> None:
        result = branching.quotient(self.states, [start.state for start in self.starts])
        if result is None:
            return
        for side, (number, spellings) in enumerate(self.starts):
            spelt = dict(zip(self.states[number].names, spellings))
            self.starts[side] = Endpoint(
                result.representative[number], tuple([spelt[n] for n in result.kept[number]])
            )
        self.states, self._kept = result.states, result.kept

    def find_symmetries(self) -> None:
        space = self.exploration.space
        for number, state in self.states.items():
            if state.explored and not isinstance(space.bodies[number].role, tuple):
                found = symmetries(space.spawner, space.bodies[number], state.names)
                if found:
                    self.symmetries[number] = found

    def is_abstraction(self, number: int) -> bool:
        return self.exploration.space.bodies[number].role == ABSTRACTION

    def pinned(self, name: int) -> str:
        return self.exploration.space.spawner.compiler.spellings[name - PINNED]

    def hints(self, number: int) -> list[str]:
        """For each name of a state, how it was spelt where it came from."""
        hints = self.exploration.space.bodies[number].hints
        return [hints[name] for name in self._originals(number)]

    def describe(self, number: int, spellings: Sequence[str], size: float = inf) -> str:
        space = self.exploration.space
        spelt = dict.fromkeys(space.states[number].names, "_") | dict(zip(self._originals(number), spellings))
        return self._describer.state(space.bodies[number], spelt, size)

    def describe_communication(
        self, number: int, spellings: Sequence[str], embedding: Names, target: int
    ) -> str:
        """What a silent transition sends, or nothing if it is no communication."""
        sent = None if self.minimised else self.exploration.expansion.communication(number, embedding, target)
        if not sent:
            return ""
        spelt = dict(zip(self.states[number].names, spellings))
        channel, *objects = self._describer.names(self.exploration.space.bodies[number], spelt, sent)
        return f"{channel}<{', '.join(objects)}>" if channel and all(objects) else ""

    def describe_component(self, shape: int, spellings: Sequence[str]) -> str:
        return self._describer.template(self.exploration.offers.components[shape], tuple(spellings))

    def _originals(self, number: int) -> Names:
        return self.states[number].names if self._kept is None else self._kept[number]


def edges(state: State) -> list[Edge]:
    return [*state.transitions, *state.negative, *[edge for found in state.offers.values() for edge in found]]
