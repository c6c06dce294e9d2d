"""The naive checker itself, on verdicts that are known from the literature."""

from pathlib import Path

import pytest

from hdasp.syntax.reading import read_check, read_file, read_process
from tests.reference.agents import link
from tests.reference.games import equivalent, honda_tokoro, least_rounds
from tests.reference.logic import satisfies
from tests.reference.text import convert, convert_definitions, show

CASES = Path(__file__).parent.parent / "cases"


def term(text):
    return convert(read_process(text, None))


def disagreements(name, budget):
    """The naive verdicts that are not the file's own. None stands for a pair that is too large."""
    specification = read_file(CASES / f"{name}.pi")
    definitions = convert_definitions(specification.definitions)
    found = set()
    for check in specification.checks:
        sides = [link(convert(side), definitions) for side in (check.left, check.right)]
        verdict = equivalent(*sides, check.by, check.weak, check.distinct, budget)
        if verdict != check.expects_equivalence:
            found.add(verdict)
    return found


@pytest.mark.parametrize("name", ["papers", "spectrum"])
def test_it_decides_the_finite_state_cases(name):
    assert disagreements(name, budget=1000) == set()


@pytest.mark.parametrize("name", ["asynchronous", "infinite"])
def test_it_gives_up_on_infinite_cases_rather_than_err(name):
    assert disagreements(name, budget=50) == {None}


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [("x(z).x<z>", "0", True), ("x(z).y<z>", "0", False), ("tau.a<b> + a(c)", "tau.a<b>", False)],
)
def test_spontaneous_inputs(left, right, expected):
    assert honda_tokoro(term(left), term(right), posts=2, arities=[1]) is expected


@pytest.mark.parametrize(
    ("left", "right", "rounds"),
    [
        ("a", "b", 1),
        ("a.(b + c)", "a.b + a.c", 2),
        ("a(x).tau.[x=a]b + a(x).tau", "a(x).tau", 3),
        ("a | a", "a.a", None),
    ],
)
def test_least_rounds(left, right, rounds):
    assert least_rounds(term(left), term(right), most=5) == rounds


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("new x. a<x>.x<> |= <a<new y>><y<>>true", True),
        ("new x. a<x> |= <a<x>>true", False),
        ("a<b> |= <a<new b>>true", False),
        ("new x, y. a<x, y> |= <a<new z, z>>true", False),
        ("a(x).[x=b]tau |= <a(b)><tau>true and [a(new b)][tau]false", True),
        ("tau.a<> + b |= <<a<>>>true and not <a<>>true and not [[tau]]<b()>true", True),
    ],
)
def test_formulas(claim, expected):
    check = read_check(claim, None)
    assert satisfies(convert(check.left), check.formula) is expected


def test_printing_and_reading_are_inverse():
    original = term("new x, y. (a(z).[z!=x]'y + tau) | !b<a, c>.rec X. [a=b]c.X")
    assert term(show(original)) == original
