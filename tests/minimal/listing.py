"""Small random groups, and their elements."""

from hdasp.minimal.groups import Group, permute


def random_group(rng, degree):
    generators = []
    for _ in range(rng.randint(0, 3)):
        moved = rng.sample(range(degree), rng.randint(0, degree))
        images = dict(zip(moved, rng.sample(moved, len(moved))))
        generators.append(tuple(images.get(point, point) for point in range(degree)))
    return Group(degree, generators, len(elements(Group(degree, generators))))


def elements(group):
    """Reads only the generators."""
    found = [tuple(range(group.degree))]
    seen = set(found)
    for element in found:
        new = {permute(element, generator) for generator in group.generators} - seen
        seen |= new
        found.extend(new)
    return found
