"""The canonical form and the symmetries of a bundle, by individualisation and refinement (McKay, Piperno)."""

from __future__ import annotations

from math import factorial, prod
from typing import NamedTuple

from hdasp.automata.model import NEW, Names
from hdasp.minimal.budget import Budget
from hdasp.minimal.bundles import Arrow, Bundle, Groups, rename
from hdasp.minimal.groups import Permutation

# An ordered partition of the names. The index of a cell is the colour of its names.
Cells = list[list[int]]
Renaming = dict[int, int]
Certificate = tuple[Arrow, ...]


class Form(NamedTuple):
    """Two bundles have one `key` exactly when they differ by a renaming, and their `frame`s give one.

    `generators` generate the permutations of the frame that leave the bundle as it is, and `order`
    counts them.
    """

    key: tuple[int, Certificate]
    frame: Names
    generators: tuple[Permutation, ...]
    order: int


def canonical_form(bundle: Bundle, groups: Groups, budget: Budget) -> Form:
    search = _Search(bundle, groups, budget)
    search.explore([list(cell) for cell in (bundle.names, bundle.bound) if cell], [])
    certificate = min(search.leaves)
    frame = tuple(search.leaves[certificate][0][: len(bundle.names)])
    place = {name: index for index, name in enumerate(frame)}
    generators = [tuple([place[each.get(name, name)] for name in frame]) for each in search.automorphisms]
    return Form((len(frame), certificate), frame, tuple(generators), search.order)


class _Search:
    def __init__(self, bundle: Bundle, groups: Groups, budget: Budget) -> None:
        self.arrows = bundle.arrows
        self.groups = groups
        self.budget = budget
        self.size = len(bundle.names) + len(bundle.bound)
        self.steps = 0
        # The product of the orbits along the first path. Bound names are individualised last, and left out.
        self.order = 1
        self.automorphisms: list[Renaming] = []
        # The order of the names at the first leaf with each certificate, and the path to it.
        self.leaves: dict[Certificate, tuple[list[int], list[int]]] = {}
        self.interchangeable: dict[frozenset[int], bool] = {}

    def explore(self, cells: Cells, path: list[int]) -> int:
        """Search below the individualised names `path`. Returns the depth at which the search resumes."""
        cells = self._refine(cells)
        if len(cells) < self.size:
            # Every order of interchangeable names leads to the same leaves, so one order will do.
            if alike := [cell for cell in cells if len(cell) > 1 and self._interchangeable(cell)]:
                if not self.leaves:
                    self.order *= prod([factorial(len(cell)) for cell in alike if cell[0] < NEW])
                names = [name for cell in alike for name in cell]
                return self.explore(_split(cells, set(names)), path + names)
            return self._branch(cells, path)
        return self._leaf([cell[0] for cell in cells], path)

    def _branch(self, cells: Cells, path: list[int]) -> int:
        covered: set[int] = set()
        first = not self.leaves
        cell = max([cell for cell in cells if len(cell) > 1], key=lambda cell: (cell[0] < NEW, len(cell)))
        for name in cell:
            if name not in covered:
                self.steps += self.size + sum([len(arrow[1]) + len(arrow[3]) for arrow in self.arrows])
                self.budget.check(self.steps, "the search for the symmetries of a state")
                depth = self.explore(_split(cells, {name}), [*path, name])
                if depth < len(path):
                    return depth
                covered = self._orbits(covered | {name}, path)
        if first and cell[0] < NEW:
            self.order *= len(self._orbits({cell[0]}, path))
        return len(path)

    def _leaf(self, order: list[int], path: list[int]) -> int:
        place = dict(zip(order, range(self.size)))
        certificate = tuple(sorted([rename(arrow, place, self.groups) for arrow in self.arrows]))
        known, route = self.leaves.setdefault(certificate, (order, path))
        if known is order:
            return len(path)
        self.automorphisms.append({old: new for old, new in zip(known, order) if old != new})
        # From where the two paths part, this subtree is the image of one that is done.
        return next(depth for depth, (left, right) in enumerate(zip(route, path)) if left != right)

    def _orbits(self, names: set[int], path: list[int]) -> set[int]:
        """The closure of the names under the known automorphisms that fix the path."""
        fixing = [each for each in self.automorphisms if each.keys().isdisjoint(path)]
        pending = list(names)
        for name in pending:
            images = {each.get(name, name) for each in fixing} - names
            names |= images
            pending.extend(images)
        return names

    def _interchangeable(self, cell: list[int]) -> bool:
        """Whether every permutation of the cell is an automorphism. A swap and a rotation generate them."""
        key = frozenset(cell)
        if key not in self.interchangeable:
            generators = [{cell[0]: cell[1], cell[1]: cell[0]}]
            if len(cell) > 2:
                generators.append(dict(zip(cell, cell[1:] + cell[:1])))
            self.interchangeable[key] = all(
                rename(arrow, each, self.groups) in self.arrows
                for each in generators
                for arrow in self.arrows
            )
            if self.interchangeable[key]:
                self.automorphisms.extend(generators)
        return self.interchangeable[key]

    def _refine(self, cells: Cells) -> Cells:
        """Split cells by how their names occur, until that tells no more apart."""
        while len(cells) < self.size:
            occurrences = self._occurrences(cells)
            finer = []
            for cell in cells:
                if len(cell) == 1:
                    finer.append(cell)
                    continue
                parts: dict[tuple[tuple[int, int], ...], list[int]] = {}
                for name in cell:
                    parts.setdefault(tuple(sorted(occurrences[name])), []).append(name)
                finer.extend([parts[key] for key in sorted(parts)])
            if len(finer) == len(cells):
                break
            cells = finer
        return cells

    def _occurrences(self, cells: Cells) -> dict[int, list[tuple[int, int]]]:
        """For each name that shares its cell, the colours of the arrows that hold it, and its roles there."""
        colour = {name: index for index, cell in enumerate(cells) for name in cell}.get
        pinned = [cell[0] for cell in cells if len(cell) == 1]
        found: dict[int, list[tuple[int, int]]] = {
            name: [] for cell in cells if len(cell) > 1 for name in cell
        }
        for kind, names, block, frame in self.arrows:
            roles = list(self.groups[block].roles(frame, pinned))
            target = sorted([(role, colour(name, name)) for name, role in roles])
            # A collision of hashes only makes the search longer.
            shade = hash((kind, block, tuple(map(colour, names, names)), *target))
            for name, role in roles + [(name, ~index) for index, name in enumerate(names)]:
                if name in found:
                    found[name].append((shade, role))
        return found


def _split(cells: Cells, names: set[int]) -> Cells:
    """Give each of the names a cell of its own, before the rest of its old cell."""
    finer: Cells = []
    for cell in cells:
        finer.extend([[name] for name in cell if name in names])
        if rest := [name for name in cell if name not in names]:
            finer.append(rest)
    return finer
