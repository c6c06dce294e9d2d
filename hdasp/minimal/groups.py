"""Permutation groups, kept as generators and never as lists of elements.

A permutation is the tuple of the images of 0, 1, …. It acts on a *frame*, a tuple of different names,
by reordering it. A frame up to a group is a coset.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import factorial, prod
from random import Random

Permutation = tuple[int, ...]
Frame = tuple[int, ...]


def permute(frame: Sequence[int], permutation: Sequence[int]) -> Frame:
    """The frame reordered. On two permutations this is composition, the second applied first."""
    return tuple([frame[point] for point in permutation])


def inverse(permutation: Sequence[int]) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def cycles(permutation: Permutation) -> list[list[int]]:
    """The cycles of two or more points, each from its least point."""
    found, seen = [], set()
    for start, point in enumerate(permutation):
        if point != start and start not in seen:
            cycle = [start]
            while point != start:
                cycle.append(point)
                point = permutation[point]
            seen.update(cycle)
            found.append(cycle)
    return found


class Group:
    """The group that `generators` generate on the points below `degree`. The caller knows its `order`.

    `strong` says that for each point the generators include generators of the stabiliser of all before it.
    """

    def __init__(
        self, degree: int, generators: Iterable[Permutation] = (), order: int = 1, strong: bool = False
    ) -> None:
        identity = tuple(range(degree))
        self.degree, self.order, self._strong = degree, order, strong
        self.generators = tuple(dict.fromkeys([each for each in generators if each != identity]))
        self._stabilizers: dict[int, Group] = {}
        # For each point: the least point of its orbit, and an element that takes that point to it.
        self.leader = list(identity)
        self._transversal = [identity] * degree
        # The orbits of two or more points, each ascending.
        self.orbits: list[list[int]] = []
        for start in range(degree if self.generators else 0):
            if self.leader[start] == start:
                self._trace_orbit(start)
        # A group that permutes each orbit freely needs no stabilisers.
        self.shuffles = order == prod([factorial(len(orbit)) for orbit in self.orbits])

    def _trace_orbit(self, start: int) -> None:
        orbit = [start]
        for point in orbit:
            for generator in self.generators:
                image = generator[point]
                if self.leader[image] != start:
                    self.leader[image] = start
                    self._transversal[image] = permute(generator, self._transversal[point])
                    orbit.append(image)
        if len(orbit) > 1:
            self.orbits.append(sorted(orbit))

    def least(self, frame: Frame) -> Frame:
        """The lexicographically least frame of a coset."""
        if not self.generators:
            return frame
        group = self
        while not group.shuffles:
            orbit = group.orbits[0]
            frame = permute(frame, group._transversal[min(orbit, key=frame.__getitem__)])
            group = group._stabilizer(orbit[0])
        names = list(frame)
        for orbit in group.orbits:
            for point, name in zip(orbit, sorted([frame[point] for point in orbit])):
                names[point] = name
        return tuple(names)

    def roles(self, frame: Frame, pinned: Iterable[int]) -> Iterable[tuple[int, int]]:
        """Each name with its orbit under the stabiliser of the pinned names. The coset decides these."""
        group = self
        for name in pinned:
            if group.shuffles:
                break
            if name in frame:
                point = frame.index(name)
                if point != group.leader[point]:
                    frame = permute(frame, group._transversal[point])
                group = group._stabilizer(group.leader[point])
        return zip(frame, group.leader)

    def reordered(self, order: Permutation) -> Group:
        """The same group, acting on frames that were reordered by `order`."""
        back = inverse(order)
        generators = [permute(back, permute(generator, order)) for generator in self.generators]
        return Group(self.degree, generators, self.order)

    def _stabilizer(self, leader: int) -> Group:
        if leader not in self._stabilizers:
            order = self.order // self.leader.count(leader)
            if order == self.order:
                return self._stabilizers.setdefault(leader, self)
            if self._strong and leader == self.orbits[0][0]:
                generators = [each for each in self.generators if each[leader] == leader]
            else:
                generators = _strong_generators(self.degree, self._random_fixing(leader), order)
            self._stabilizers[leader] = Group(self.degree, generators, order, strong=True)
        return self._stabilizers[leader]

    def _random_fixing(self, leader: int) -> Iterator[Permutation]:
        """Elements of a stabiliser, by product replacement."""
        rng, pool, element = Random(0), list(self.generators * 2), self.generators[0]
        while True:
            for _ in range(4):
                replaced, other = rng.sample(range(len(pool)), 2)
                pool[replaced] = permute(pool[replaced], pool[other])
                element = permute(element, pool[replaced])
            yield permute(inverse(self._transversal[element[leader]]), element)


def _strong_generators(degree: int, elements: Iterator[Permutation], order: int) -> list[Permutation]:
    """The random Schreier–Sims algorithm. It stops at the known order, so chance affects only its time."""
    identity = tuple(range(degree))
    # For each point: the generators that fix all before it, and elements that take its images back to it.
    levels: list[list[Permutation]] = [[] for _ in identity]
    ways_back = [{point: identity} for point in identity]
    while prod(map(len, ways_back)) < order:
        element = next(elements)
        for point in identity:
            if element[point] not in ways_back[point]:
                for generators, back in zip(levels[: point + 1], ways_back):
                    generators.append(element)
                    _extend_orbit(back, generators)
                break
            if element[point] != point:
                element = permute(ways_back[point][element[point]], element)
    return levels[0]


def _extend_orbit(back: dict[int, Permutation], generators: list[Permutation]) -> None:
    """Close an orbit again after the last generator was added."""
    pending = [(point, generators[-1]) for point in back]
    for point, generator in pending:
        if (image := generator[point]) not in back:
            back[image] = permute(back[point], inverse(generator))
            pending.extend([(image, each) for each in generators])
