from itertools import combinations, permutations
from math import factorial
from random import Random

import pytest

from hdasp.automata.limits import LimitReached
from hdasp.automata.model import NEW
from hdasp.minimal.budget import Budget
from hdasp.minimal.bundles import OUTPUT, UNIVERSAL, Bundle, rename
from hdasp.minimal.canonical import canonical_form
from hdasp.minimal.groups import Group, permute
from tests.minimal.listing import elements, random_group


def renamed(bundle, images, groups):
    renaming = dict(zip(bundle.names, images))
    return bundle._replace(arrows=frozenset(rename(arrow, renaming, groups) for arrow in bundle.arrows))


def random_bundle(rng, names, groups):
    """A few arrows, closed under a random group so that symmetries are common."""
    arrows = set()
    for _ in range(rng.randint(1, 3)):
        block = rng.randrange(len(groups))
        frame = groups[block].least(tuple(rng.sample(names, groups[block].degree)))
        arrows.add((OUTPUT, tuple(rng.choices(names, k=rng.randint(0, 2))), block, frame))
    seed = Bundle(names, frozenset(arrows))
    copies = [renamed(seed, permute(names, each), groups) for each in elements(random_group(rng, len(names)))]
    return Bundle(names, frozenset().union(*[copy.arrows for copy in copies]))


def test_forms_agree_with_trying_every_renaming():
    rng = Random(3)
    for _ in range(250):
        names = tuple(range(1, rng.randint(2, 5) + 1))
        groups = [random_group(rng, rng.randint(0, len(names))) for _ in range(2)]
        bundle = random_bundle(rng, names, groups)
        form = canonical_form(bundle, groups, Budget())
        symmetries = {
            each for each in permutations(form.frame) if same(bundle, form.frame, each, bundle, groups)
        }
        assert {
            permute(form.frame, each) for each in elements(Group(len(names), form.generators))
        } == symmetries
        assert form.order == len(symmetries)
        copy = renamed(bundle, rng.sample(names, len(names)), groups)
        other = canonical_form(copy, groups, Budget())
        assert other.key == form.key
        assert same(bundle, form.frame, other.frame, copy, groups)


def same(bundle, frame, images, other, groups):
    renaming = dict(zip(frame, images))
    return all(rename(arrow, renaming, groups) in other.arrows for arrow in bundle.arrows)


def graph(vertices, adjacent):
    numbered = list(enumerate(vertices, 1))
    arrows = [
        (OUTPUT, (i, j), UNIVERSAL, ()) for i, u in numbered for j, v in numbered if i != j and adjacent(u, v)
    ]
    return Bundle(tuple(i for i, _ in numbered), frozenset(arrows))


GRID = [(row, column) for row in range(4) for column in range(4)]
STEPS = {(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)}
# The first two have the same parameters as strongly regular graphs, so colours do not tell them apart.
GRAPHS = {
    "rook": (graph(GRID, lambda u, v: u[0] == v[0] or u[1] == v[1]), 1152),
    "shrikhande": (graph(GRID, lambda u, v: ((u[0] - v[0]) % 4, (u[1] - v[1]) % 4) in STEPS), 192),
    "petersen": (graph(combinations(range(5), 2), lambda u, v: not set(u) & set(v)), 120),
    "pairs": (graph(range(20), lambda u, v: u // 2 == v // 2), 2**10 * factorial(10)),
    "cycles": (
        graph([(n, i) for n in (3, 4, 5) for i in range(n)], lambda u, v: v == (u[0], (u[1] + 1) % u[0])),
        60,
    ),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_regular_graphs(name):
    bundle, order = GRAPHS[name]
    groups, size = [Group(0)], len(bundle.names)
    copies = [renamed(bundle, Random(seed).sample(bundle.names, size), groups) for seed in range(3)]
    forms = [canonical_form(copy, groups, Budget()) for copy in copies]
    assert len({form.key for form in forms}) == 1
    assert {form.order for form in forms} == {order}


def test_the_search_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(Budget, "STEPS_PER_STATE", 0)
    with pytest.raises(LimitReached, match="--max-states"):
        canonical_form(GRAPHS["petersen"][0], [Group(0)], Budget())


def test_bound_names_count_only_by_what_they_do_to_the_free_ones():
    rng = Random(4)
    for _ in range(150):
        names = (1, 2, 3, NEW + 1, NEW + 2, NEW + 3)
        turns = [tuple(rng.sample(names[:3], 3) + rng.sample(names[3:], 3)) for _ in range(rng.randint(1, 2))]
        arrows = [(OUTPUT, tuple(rng.sample(names, 2)), UNIVERSAL, ()) for _ in range(2)]
        for arrow in arrows:
            arrows.extend({rename(arrow, dict(zip(names, turn)), [Group(0)]) for turn in turns} - set(arrows))
        bundle = Bundle(names[:3], frozenset(arrows), names[3:])
        symmetries = {
            free
            for free in permutations(names[:3])
            for bound in permutations(names[3:])
            if same(bundle, names, free + bound, bundle, [Group(0)])
        }
        form = canonical_form(bundle, [Group(0)], Budget())
        assert form.order == len(elements(Group(3, form.generators))) == len(symmetries)
