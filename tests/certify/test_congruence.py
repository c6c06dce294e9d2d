"""What the checker takes for one process, and what it keeps apart."""

import random

import pytest

from tests.certify.writing import check, left, outcome, pair, same

DEFINITIONS = "A(x) = x.A(x)  Ping = 'p"


def identical(one, other, by="early"):
    return (
        outcome(check(f"{one} ~ {other} by {by}", same(one, other), definitions=DEFINITIONS)).status
        == "valid"
    )


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a(x).new y. (x<y> | b | 0)", "a(u).new v, w. (b | u<v>)"),
        ("a.((b + c) + (0 + d))", "a.(d + c + b)"),
        ("a.new x, y. new x. b<x, y>", "a.new y. (0 | new z. b<z, y>)"),
        ("a.rec X. b.X", "a.rec Y. b.Y"),
        ("A(a) + Ping", "'p + a.A(a)"),
        ("rec X. a(x).(x | X)", "a(y).(y | rec X. a(x).(x | X))"),
        ("new x, y. (a<x, y> | b)", "b | new y. new x. a<x, y>"),
        ("c + new x. (a<x> | b)", "c + (b | new x. a<x>)"),
        ("[a=a]b | [a=c]d | [a!=c]e | [a!=a]f", "b | e"),
        ("!0 | !!a | !(b | c) | !b | c", "!a | !b | !c"),
        ("!new x. (a<x> | x | b) | new y. (y | a<y>)", "!b | !new x. (x | a<x>)"),
        ("!new x, y. (a<x, y> | x)", "!new y, x. (x | a<x, y>)"),
        ("new m. (a<m> | !new x. m<x> | new y. m<y>)", "new m. (a<m> | !new x. m<x>)"),
        ("new m, n. (m.'n | !m(x).a | n.b | c)", "c"),
        ("new m. (!(m.a | b) | m.c)", "!b"),
        ("a + (!b | b)", "a + !b"),
    ],
)
def test_congruent(one, other):
    assert identical(one, other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a(x).a(y).x", "a(x).a(y).y"),
        ("a(x, y)", "a(x)"),
        ("a | a", "a"),
        ("new x. (a<x> | b<x>)", "new x. a<x> | new x. b<x>"),
        ("!new x. a<x>", "new x. !a<x>"),
        ("!new x. (a<x> | b<x>)", "!new x. a<x> | !new x. b<x>"),
        ("new y. (!new x. a<x> | a<y> | b<y>)", "!new x. a<x> | new y. b<y>"),
        ("new y. ((c + (!new x. a<x> | a<y>)) | b<y>)", "(c + !new x. a<x>) | new y. b<y>"),
        ("!a | !new x. a<x>", "!a"),
        ("!a + a.b", "!a"),
        ("new m. (m.a | b<m>)", "new m. b<m>"),
        ("new m. (m.a | b.'m)", "new m. b.'m"),
        ("new m. !(m.a + 'm)", "0"),
        ("new m. (m.a | !'m)", "0"),
        ("a(x).[x=b]c", "a(x)"),
        ("rec X. a.rec Y. b.X", "rec X. a.rec Y. b.Y"),
    ],
)
def test_not_congruent(one, other):
    assert not identical(one, other)


@pytest.mark.parametrize("by", ["open", "early-congruence", "late-congruence"])
def test_a_test_waits_for_a_substitution(by):
    assert not identical("[a=b]c", "0", by)
    assert identical("[a=a]c | new m. ([m=a]d | a<m>)", "c | new m. a<m>", by)


def shuffled(edges, thread, operator, seed):
    """A graph as a process, with a private name for each vertex, in a random order and spelling."""
    generator = random.Random(seed)
    vertices = sorted({vertex for edge in edges for vertex in edge})
    names = dict(
        zip(vertices, generator.sample([f"m{index}" for index in range(len(vertices))], len(vertices)))
    )
    threads = [
        thread.format(*[names[vertex] for vertex in edge]) for edge in generator.sample(edges, len(edges))
    ]
    return f"new hub, {', '.join(sorted(names.values()))}. ({operator.join(threads)})"


def ring(size, first=0):
    return [(first + index, first + (index + 1) % size) for index in range(size)]


GRAPHS = {
    "chain": (ring(40)[:-1], "a<{}, {}>", " | "),
    "ring": (ring(40), "a<{}, {}>", " | "),
    "star": ([(index,) for index in range(40)], "a<hub, {}>", " | "),
    "clique": ([(i, j) for i in range(12) for j in range(12) if i != j], "a<{}, {}>", " | "),
    "couples in a choice": ([(index, index + 12) for index in range(12)], "a<{}, {}>", " + "),
    "rings on a hub": (ring(6) + ring(3, 6) + ring(3, 9), "a<hub, {}, {}>", " | "),
    "rings in a choice": (ring(2) + ring(3, 2), "a<{}, {}>", " + "),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_alike_components(name):
    for seed in range(3):
        assert identical(shuffled(*GRAPHS[name], seed), shuffled(*GRAPHS[name], seed + 10))


def test_graphs_that_look_alike_locally_are_told_apart():
    graphs = ring(6), ring(3) + ring(3, 3)
    assert not identical(*[shuffled(edges, "a<{}, {}>", " + ", 0) for edges in graphs])


@pytest.mark.parametrize("rigid_side", [0, 1])
def test_a_burst_of_twelve_interchangeable_messages(rigid_side):
    names = [f"x{index}" for index in range(12)]
    rests = [" | ".join(names)] * 2
    rests[rigid_side] = " | ".join(f"{name}.'b{name}" for name in names)
    one, other = [f"new {', '.join(names)}. ({' | '.join(f'a<{n}>' for n in names)} | {r})" for r in rests]
    nexts = [rest.removeprefix("x0 | ").removeprefix("x0.") for rest in rests]
    burst = left("burst " + " ".join(f"a<*{name}>" for name in names), rests[0], 1)
    last = left("burst bx0<>", nexts[rigid_side].replace("'bx0 | ", "")) | {
        "side": ["left", "right"][rigid_side]
    }
    pairs = pair(one, other, burst), pair(*rests, left("x0()", nexts[0], 2)), pair(*nexts, last)
    assert outcome(check(f"{one} !~ {other} by async", *pairs)).reason == ""


def test_deep_and_wide_terms():
    assert identical("a." * 10_000 + "b", "a." * 10_000 + "(b | 0)")
    branches = [f"a{index}" for index in range(5_000)]
    assert identical(" + ".join(branches), " + ".join(reversed(branches)))
