"""The transitions of a state: silent steps, outputs, early inputs, bursts and negative transitions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from hdasp.automata import bursts
from hdasp.automata.inertia import Watch
from hdasp.automata.limits import MAX_INSTANCES, LimitReached
from hdasp.automata.model import NEW, PRIVATE, TAU, Edge, Label, Names, State
from hdasp.automata.semantics import Ready, Semantics, Steps, message
from hdasp.automata.space import ABSTRACTION, Origin, Role, Space
from hdasp.automata.templates import Kind
from hdasp.automata.threads import Soup, Thread, exchange


class Expansion:
    """With `hot_potato`, an HDN emits its messages in bursts; without, one at a time."""

    def __init__(self, space: Space, watch: Watch, hot_potato: bool) -> None:
        self.space = space
        self.spawner = space.spawner
        self.semantics = Semantics(space.spawner)
        self.watch = watch
        self.target_role: Role = 0 if hot_potato else None
        self.instances_saved = 0
        # How many numberings of a burst are listed unasked.
        self.numberings = 24

    def expand(self, number: int) -> None:
        body, state = self.space.bodies[number], self.space.states[number]
        soup = body.soup
        if body.role == 0:
            self.emit(number, self.numberings)
        elif body.role == ABSTRACTION:
            committed = next(thread for thread in soup if thread.template.kind is Kind.COMMITTED)
            prefix = self.spawner.thread(committed.template.children[0].template, committed.names)
            channel = (prefix.names + prefix.template.constants)[prefix.template.own[0]]
            ready = Ready((channel, len(prefix.template.binders)), prefix)
            state.transitions = _unique(self._inputs(number, exchange(soup, [committed], ()), ready))
        else:
            steps = self.semantics.steps(soup)
            self._note_latent(number, soup, steps)
            state.transitions = _unique(self._transitions(number, soup, steps))
            if self.space.blueprint.kind == "hdn":
                state.negative = _unique(self._negative(number, soup, steps))
            if "commitments" in self.space.blueprint.offers:
                state.offers["commitment"] = _unique(self._commitments(number, soup, steps))

    def emit(self, number: int, most: int) -> None:
        """Lists the burst of a state of stage 0, in at most `most` numberings."""
        state, body = self.space.states[number], self.space.bodies[number]
        messages, rest = bursts.decompose(body.soup)
        numberings = list(
            islice(bursts.numberings(self.spawner, body.soup, state.names, messages, rest), most + 1)
        )
        state.exhaustive = len(numberings) <= most
        state.transitions = _unique(
            self.space.reach(
                self.spawner.rename_all(rest, renaming),
                Origin(number, bursts.label(messages, renaming), self.hints(number, renaming)),
                1,
            )
            for renaming in numberings[:most]
        )

    def communication(self, number: int, embedding: Names, target: int) -> Names | None:
        """What is sent in a silent transition, if it is a communication between two threads."""
        soup, origin = self.space.bodies[number].soup, Origin(number, TAU, {})
        for removed, added, sent in self.semantics.steps(soup).silent:
            if sent and self._reach(exchange(soup, removed, added), origin) == (TAU, embedding, target):
                return message(sent)
        return None

    def hints(self, number: int, renaming: dict[int, int]) -> dict[int, str]:
        """Spellings for private names that `renaming` opens."""
        known = self.space.bodies[number].hints
        return {new: known.get(old) or self.spawner.spellings[old] for old, new in renaming.items()}

    def note_tests(self, origin: Origin, pairs: Iterable[tuple[int, int]] = ()) -> None:
        """Shows the watch the matches that were resolved since the last call."""
        if self.watch.active:
            for pair in (*self.spawner.tested, *pairs):
                self.watch.note(pair, lambda name: self.space.provenance(origin, name))
        self.spawner.tested.clear()

    def _note_latent(self, number: int, soup: Soup, steps: Steps) -> None:
        identifying = self.space.blueprint.identifying
        latent = list(self.semantics.latent(soup, steps)) if self.watch.active or identifying else []
        if latent or self.spawner.tested:
            self.note_tests(Origin(number, TAU, {}), latent)
        if identifying and latent:
            pairs = sorted({(min(pair), max(pair)) for pair in latent if max(pair) < NEW})
            self.space.states[number].identifiable = tuple(pairs)

    def _reach(self, soup: Soup, origin: Origin) -> Edge:
        edge = self.space.reach(soup, origin, self.target_role)
        if self.spawner.tested:
            self.note_tests(origin)
        return edge

    def _transitions(self, number: int, soup: Soup, steps: Steps) -> Iterator[Edge]:
        silent = Origin(number, TAU, {})
        for removed, added, _ in steps.silent:
            yield self._reach(exchange(soup, removed, added), silent)
        for thread, ready in steps.outputs:
            if ready.port[0] < PRIVATE:
                yield self._output(number, exchange(soup, (thread,), ready.beside), ready)
        for thread, ready in steps.inputs:
            if ready.port[0] < PRIVATE:
                yield from self._inputs(number, exchange(soup, (thread,), ready.beside), ready)

    def _output(self, number: int, rest: Soup, ready: Ready) -> Edge:
        prefix, names = ready.prefix, message(ready.prefix)
        extruded = opening(names)
        if extruded:
            rest, prefix = self.spawner.rename_all(rest, extruded), self.spawner.rename(prefix, extruded)
        label = Label("out", tuple(map(extruded.get, names, names)))
        origin = Origin(number, label, self.hints(number, extruded))
        return self._reach(exchange(rest, (), self.semantics.resume(prefix)), origin)

    def _inputs(self, number: int, rest: Soup, ready: Ready) -> Iterator[Edge]:
        binders, channel = ready.prefix.template.binders, ready.port[0]
        if channel < 0 and "posts" in self.space.blueprint.offers:
            # The other side may have to post on this channel without knowing it, and so its sort.
            self.note_tests(Origin(number, TAU, {}), [(channel, channel)])
        space = self.space
        for received in self._instances(space.states[number], *ready.port):
            hints = (
                {name: hint for name, hint in zip(received, binders) if abs(name) > NEW} if received else {}
            )
            origin = Origin(number, Label("in", (channel, *received)), hints)
            soup = exchange(rest, (), self.semantics.resume(ready.prefix, received))
            if received and space.blueprint.old_names:
                yield from space.reach_placed(soup, origin, self.target_role)
            else:
                yield space.reach(soup, origin, self.target_role)
            if self.spawner.tested:
                self.note_tests(origin)

    def _instances(self, state: State, channel: int, arity: int) -> list[Names]:
        """Every tuple of old and new names, the new ones numbered by first occurrence."""
        if not arity:
            return [()]
        if not self.space.blueprint.old_names:
            return [tuple(range(NEW + 1, NEW + 1 + arity))]
        old = [name for name in state.names if name > 0]
        found: list[tuple[Names, int]] = [((), 0)]
        inert = 0
        for position in range(arity):
            if self.watch.is_cold(channel, arity, position):
                inert += 1
                self.instances_saved += len(found) * (len(state.names) + len(self.watch.inertia.pinned))
                found = [((*names, -NEW - inert), new) for names, new in found]
            elif sum(len(old) + new + 1 for _, new in found) > MAX_INSTANCES:
                raise LimitReached(
                    f"an input of {arity} names has over {MAX_INSTANCES:,} instances, which is a fixed limit"
                )
            else:
                found = [
                    ((*names, name), max(new, name - NEW))
                    for names, new in found
                    for name in (*range(NEW + 1 + new, NEW, -1), *old)
                ]
        return [names for names, _ in found]

    def _negative(self, number: int, soup: Soup, steps: Steps) -> Iterator[Edge]:
        """Definition 6: for each input and each silent step, that step's result beside the message."""
        labels = {
            edge.label: None for edge in self.space.states[number].transitions if edge.label.kind == "in"
        }
        for label in labels:
            posted = self.spawner.message(label.names)
            for removed, added, _ in steps.silent:
                yield self._reach(exchange(soup, removed, [*added, posted]), Origin(number, label, {}))

    def _commitments(self, number: int, soup: Soup, steps: Steps) -> Iterator[Edge]:
        for thread, ready in steps.inputs:
            channel, arity = ready.port
            if channel < PRIVATE:
                origin = Origin(number, Label("commit", (channel,), ((arity, 1),)), {})
                abstraction = exchange(soup, (thread,), [*ready.beside, self._committed(ready.prefix)])
                yield self.space.reach(abstraction, origin, ABSTRACTION, settle=False)

    def _committed(self, prefix: Thread) -> Thread:
        return self.spawner.thread(self.spawner.compiler.wrap(Kind.COMMITTED, prefix.template), prefix.names)


def opening(names: Names) -> dict[int, int]:
    """Makes the private ones among `names` new."""
    private = [name for name in dict.fromkeys(names) if name >= PRIVATE]
    return dict(zip(private, range(NEW + 1, NEW + 1 + len(private))))


def _unique(edges: Iterable[Edge]) -> list[Edge]:
    return list(dict.fromkeys(edges))
