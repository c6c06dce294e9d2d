"""Permutation groups, kept as generators and never as lists of elements.

A permutation is the tuple of the images of 0, 1, …. It acts on a *frame*, a tuple of different names,
by reordering it. A frame up to a group is a coset.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import factorial, prod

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
    """The group that `generators` generate on the points below `degree`."""

    def __init__(self, degree: int, generators: Iterable[Permutation] = (), order: int | None = None) -> None:
        identity = tuple(range(degree))
        self.degree = degree
        self.generators = tuple(dict.fromkeys([each for each in generators if each != identity]))
        self._order = order
        self._stabilizers: dict[int, Group] = {}
        # For each point: the least point of its orbit, and an element that takes that point to it.
        self.leader = list(identity)
        self._transversal = [identity] * degree
        # The orbits of two or more points, each ascending.
        self.orbits: list[list[int]] = []
        for start in range(degree if self.generators else 0):
            if self.leader[start] == start:
                self._trace_orbit(start)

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

    @cached_property
    def shuffles(self) -> bool:
        """Whether the group is seen to permute each orbit freely and on its own, so that it needs no chain.

        That is so when the conjugates of the transpositions among the generators connect every orbit.
        """
        component = list(range(self.degree))
        swaps = [found[0] for found in map(cycles, self.generators) if len(found) == 1 and len(found[0]) == 2]
        for left, right in swaps:
            keep, drop = sorted((component[left], component[right]))
            if keep != drop:
                component = [keep if each == drop else each for each in component]
                swaps.extend([[generator[left], generator[right]] for generator in self.generators])
        return component == self.leader

    @property
    def order(self) -> int:
        if self._order is None:
            if self.shuffles:
                self._order = prod([factorial(len(orbit)) for orbit in self.orbits])
            else:
                chain = _Chain(self.degree)
                for generator in self.generators:
                    chain.add(generator)
                self._order = chain.order()
        return self._order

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
                frame = permute(frame, group._transversal[point])
                group = group._stabilizer(group.leader[point])
        return zip(frame, group.leader)

    def reordered(self, order: Permutation) -> Group:
        """The same group, acting on frames that were reordered by `order`."""
        back = inverse(order)
        generators = [permute(back, permute(generator, order)) for generator in self.generators]
        return Group(self.degree, generators, self._order)

    def _stabilizer(self, leader: int) -> Group:
        if leader not in self._stabilizers:
            orbit = [point for point in range(self.degree) if self.leader[point] == leader]
            if len(orbit) == 1:
                return self._stabilizers.setdefault(leader, self)
            order = self.order // len(orbit)
            chain, generators = _Chain(self.degree), []
            for candidate in self._schreier_generators(orbit):
                if chain.add(candidate):
                    generators.append(candidate)
                    if chain.order() == order:
                        break
            self._stabilizers[leader] = Group(self.degree, generators, order)
        return self._stabilizers[leader]

    def _schreier_generators(self, orbit: list[int]) -> Iterator[Permutation]:
        for point in orbit:
            for generator in self.generators:
                back = inverse(self._transversal[generator[point]])
                yield permute(back, permute(generator, self._transversal[point]))


class _Chain:
    """A stabiliser chain on the base 0, 1, …, by Knuth's form of the Schreier–Sims algorithm."""

    def __init__(self, degree: int) -> None:
        identity = tuple(range(degree))
        self.generators: list[list[Permutation]] = [[] for _ in identity]
        # At each level, for each image of the base point: an element that gives it, and its inverse.
        self.cosets = [{point: (identity, identity)} for point in identity]

    def order(self) -> int:
        return prod([len(cosets) for cosets in self.cosets])

    def add(self, element: Permutation, level: int = 0) -> bool:
        """Add an element that fixes the points below `level`, and say whether the group grew."""
        if self._contains(element, level):
            return False
        generators, cosets = self.generators[level], self.cosets[level]
        generators.append(element)
        pending = [permute(element, known) for known, _ in cosets.values()]
        while pending:
            product = pending.pop()
            image = product[level]
            if image in cosets:
                self.add(permute(cosets[image][1], product), level + 1)
            else:
                cosets[image] = product, inverse(product)
                pending.extend([permute(generator, product) for generator in generators])
        return True

    def _contains(self, element: Permutation, level: int) -> bool:
        for point in range(level, len(element)):
            image = element[point]
            if image != point:
                if image not in self.cosets[point]:
                    return False
                element = permute(self.cosets[point][image][1], element)
        return True
