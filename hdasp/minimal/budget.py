"""A bound on the two computations that can be exponential in the names: canonical forms and saturation."""

from __future__ import annotations

from hdasp.automata.limits import MAX_STATES, LimitReached


class Budget:
    """Grows with the state limit, so that one flag raises both. A step handles one name of one arrow."""

    STEPS_PER_STATE = 50
    # The steps that one stored arrow counts for.
    ARROW = 10

    def __init__(self, max_states: int = MAX_STATES) -> None:
        self.max_states = max(max_states, MAX_STATES)

    def check(self, steps: int, what: str) -> None:
        if steps > self.max_states * self.STEPS_PER_STATE:
            raise LimitReached(f"{what} grew too large; a --max-states above {self.max_states:,} allows more")
