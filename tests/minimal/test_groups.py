from math import factorial
from random import Random

import pytest

from hdasp.minimal.groups import Group, cycles, permute
from tests.minimal.listing import elements, random_group


def from_cycles(degree, *listed):
    images = {point: cycle[(index + 1) % len(cycle)] for cycle in listed for index, point in enumerate(cycle)}
    return tuple(images.get(point, point) for point in range(degree))


def test_cosets_and_roles_agree_with_the_listed_elements():
    rng = Random(1)
    for _ in range(400):
        group = random_group(rng, rng.randint(1, 6))
        listed = elements(group)
        frame = tuple(rng.sample(range(20), group.degree))
        other = permute(frame, rng.choice(listed))
        assert group.least(frame) == min(permute(frame, element) for element in listed)
        pinned = rng.sample(range(20), 8)
        assert dict(group.roles(frame, pinned)) == dict(group.roles(other, pinned))
        order = tuple(rng.sample(range(group.degree), group.degree))
        reordered = group.reordered(order)
        assert reordered.least(permute(frame, order)) == reordered.least(permute(other, order))


MATHIEU = [[range(11)], [(2, 6, 10, 7), (3, 9, 4, 5)], [(0, 11), (1, 10), (2, 5), (3, 7), (4, 8), (6, 9)]]


@pytest.mark.parametrize(
    ("degree", "generators", "order"),
    [
        (60, [[(0, 1)], [range(60)]], factorial(60)),
        (13, [[(0, 1, 2)], [range(13)]], factorial(13) // 2),
        (12, MATHIEU, 95040),
        (20, [[(0, 1), (10, 11)], [range(10), range(10, 20)]], factorial(10)),
        (16, [[(0, 8)], [(0, 1), (8, 9)], [range(8), range(8, 16)]], 2**8 * factorial(8)),
    ],
)
def test_large_groups(degree, generators, order):
    group = Group(degree, [from_cycles(degree, *each) for each in generators], order)
    rng, frame = Random(2), tuple(range(degree))
    for _ in range(50):
        frame = permute(frame, rng.choice(group.generators))
    assert group.least(frame) == tuple(range(degree))
    outside = permute(frame, from_cycles(degree, (0, 1)))
    assert (group.least(outside) == group.least(frame)) == (order == factorial(degree))


def test_pinning_one_name_of_a_rotation_tells_all_apart():
    rotation = Group(7, [from_cycles(7, range(7))], 7)
    assert len({role for _, role in rotation.roles(tuple(range(7)), [])}) == 1
    assert len({role for _, role in rotation.roles(tuple(range(7)), [3])}) == 7


def test_cycles_leave_out_fixed_points():
    assert cycles((2, 1, 3, 0, 5, 4)) == [[0, 2, 3], [4, 5]]
