"""Up to context at the start: what is left of two processes without the threads that both begin with."""

from __future__ import annotations

from collections import Counter

from hdasp.automata.expansion import opening
from hdasp.automata.exploration import Exploration
from hdasp.automata.model import PRIVATE, Endpoint
from hdasp.automata.space import Space
from hdasp.automata.threads import Thread

# A thread as both sides would write it: its shape, and its free names spelt out.
Component = tuple[object, ...]


class Cancellation(Exploration):
    """Sets the common components aside one by one, and follows only the moves of what is then left."""

    def __init__(self, plain: Exploration) -> None:
        space = plain.space
        super().__init__(
            plain.processes, plain.free_names, space.spawner.compiler, space.blueprint, plain.watch.inertia
        )
        common = common_components(self)
        self._pending = {start.state: (start, common) for start in self.starts}

    def _follow(self, number: int, depth: int) -> None:
        here, common = self._pending.get(number, (None, []))
        threads = _components(self.space, here).get(common[0]) if here and common else None
        if not (here and threads):
            super()._follow(number, depth)
            return
        (edge,) = self.offers.set_aside(number, threads[:1])
        spellings = dict(zip(self.space.states[number].names, here.spellings))
        rest = Endpoint(edge.target, tuple([spellings[name] for name in edge.embedding]))
        self._pending.setdefault(edge.target, (rest, common[1:]))
        self._enqueue([edge], depth + 1)


def common_components(exploration: Exploration) -> list[Component]:
    left, right = [
        Counter({each: len(threads) for each, threads in _components(exploration.space, start).items()})
        for start in exploration.starts
    ]
    return list((left & right).elements())


def _components(space: Space, at: Endpoint) -> dict[Component, list[Thread]]:
    """The threads of a plain state that share no private name, each as often as it has copies."""
    body, spellings = space.bodies[at.state], dict(zip(space.states[at.state].names, at.spellings))
    threads = list(Counter(body.soup).elements()) if body.role is None else []
    users = body.users()
    found: dict[Component, list[Thread]] = {}
    for thread in threads:
        if all(name < PRIVATE or users[name] == 1 for name in thread.variables):
            own = opening(thread.names)
            names = [spellings.get(name) or own.get(name, name) for name in thread.names]
            found.setdefault((thread.template.shape, *names), []).append(thread)
    return found
