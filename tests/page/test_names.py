"""The page's own treatment of names in process text."""

import pytest

from hdasp.syntax.names import free_names
from hdasp.syntax.reading import read_process, read_text
from tests.page.browser import Page

DEFINITIONS = "Ping = 'p.Pong\nPong = q.Ping\nCell(i, o) = i(x).o<x, p>.Cell(i, o)"


@pytest.fixture(scope="module")
def scripts(driver, tmp_path_factory):
    return Page(driver, tmp_path_factory.mktemp("names")).show()


@pytest.mark.parametrize(
    ("text", "spelling", "expected"),
    [
        ("a<b>.b<a>", {"a": "b", "b": "a"}, "b<a>.a<b>"),
        ("a(x).x<y>", {"y": "x"}, "a(x1).x1<x>"),
        ("a(x).a(x1).x<y, x1>", {"y": "x"}, "a(x2).a(x1).x2<x, x1>"),
        ("x(x).'x | 'x", {"x": "z"}, "z(x).'x | 'z"),
        ("new x. ('x | a) + 'x", {"x": "z"}, "new x. ('x | a) + 'z"),
        ("(new x, y) x<y, b> | 'y", {"y": "c", "b": "x"}, "(new x1, y) x1<y, x> | 'c"),
        ("[x=x']'x'.newt", {"x'": "é", "newt": "t"}, "[x=é]'é.t"),
        ("Ping | 'p", {"p": "r"}, "Ping{r/p} | 'r"),
        ("Pong{r/p}", {"r": "s", "p": "t", "q": "u"}, "Pong{s/p, u/q}"),
        ("new m. Cell(a, m)", {"p": "m"}, "new m1. Cell(a, m1){m/p}"),
    ],
)
def test_respelling(scripts, text, spelling, expected):
    script = "return textOf(respell(arguments[0], new Map(arguments[1]), globalsOf(arguments[2])))"
    assert scripts.run(script, text, list(spelling.items()), DEFINITIONS) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a(x).(x<y> | new y. y(z).'z) + x",
        "!a(x, y).[x!=w]rec X. (y.X + 'v) | 'y",
        "new m. (Cell(a, m){m/p} | Pong{b/q})",
        "α(β).β<γ'> | 'β",
    ],
)
def test_free_names_agree_with_the_reader(scripts, text):
    specification = read_text(DEFINITIONS + "\ncheck 0 ~ 0")
    expected = free_names(read_process(text, specification, witness=True), specification.definitions)
    found = scripts.run("return [...freeNames(arguments[0], globalsOf(arguments[1]))]", text, DEFINITIONS)
    assert sorted(found) == sorted(expected)
