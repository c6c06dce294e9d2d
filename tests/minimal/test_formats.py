import json
import sys
from xml.etree import ElementTree

import pytest

from hdasp.automata.limits import LimitReached
from hdasp.report.automata import render
from hdasp.syntax.source import InputError
from tests.minimal.oracles import automaton_of, bisimilar_files, isomorphic, minimal_of, read_aut
from tests.minimal.test_minimize import PAPER
from tests.models import BUFFER

ECHO = "Echo(a) = a(x).(a<x> | Echo(a)) + tau.Echo(a)"


def texts_of(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_text_says_what_was_gained():
    lines = render(minimal_of("S(x, y, z)", PAPER)).splitlines()
    assert lines[1:3] == ["before: 6 states, 26 transitions", "after:  2 states, 8 transitions"]
    assert lines[3].startswith("inactive names: z ")
    assert "state 1: R(x, y, z)" in lines
    assert lines.count("  symmetries: (x y); group of order 2") == 2


def test_text_shows_only_the_maps_that_are_not_the_identity():
    lines = render(automaton_of("Swap(a, b)", "Swap(a, b) = a<b>.Swap(b, a) + tau.Swap(a, b)")).splitlines()
    assert sorted(lines[-2:]) == ["  -- a<b> --> 0 {b/a, a/b}", "  -- tau --> 0"]


def test_json_of_a_minimal_automaton():
    data = json.loads(render(minimal_of("S(x, y, z)", PAPER), "json"))
    assert (data["format"], data["initial"], data["summary"]["inactive"]) == (1, 0, ["z"])
    symmetry = {"generators": [{"x": "y", "y": "x"}], "group_order": 2}
    assert data["states"][0] == {"id": 0, "process": "S(x, y, z)", "names": ["x", "y"], **symmetry}
    first = {"source": 0, "target": 1, "label": "x<y>", "map": {"x": "x", "y": "y"}, "negative": False}
    assert data["transitions"][0] == first


@pytest.mark.parametrize("process", ["Chain(a, b)", "S(a, b, c)", "new x. a<x, x>.a(y, z).[y=x]z<b>"])
@pytest.mark.parametrize("minimal", [False, True])
def test_processes_labels_and_maps_fit_together(process, minimal):
    """A process gains nothing from a choice that is spelt from one of its silent steps or free outputs."""
    subject = (minimal_of if minimal else automaton_of)(process, BUFFER + PAPER)
    data = json.loads(render(subject, "json"))
    for each in data["transitions"]:
        source, target = data["states"][each["source"]], data["states"][each["target"]]
        assert list(each["map"]) == target["names"]
        if "(" not in each["label"] and "new" not in each["label"]:
            # An inactive name may be any other name, so the target's own must not be captured.
            hidden = sorted(set(minimal_of(target["process"], BUFFER + PAPER).inactive) - set(each["map"]))
            body = f"new {', '.join(hidden)}. " * bool(hidden) + f"({target['process']})"
            definitions = f"{BUFFER}{PAPER}T({', '.join(each['map'])}) = {body}"
            step = f"{each['label']}.T({', '.join(each['map'].values())})"
            own = minimal_of(source["process"], definitions)
            assert isomorphic(own, minimal_of(f"({source['process']}) + {step}", definitions))


def test_negative_transitions_are_marked_in_every_format():
    automaton = automaton_of("Echo(a)", ECHO, "hdn")
    negative = [each for each in json.loads(render(automaton, "json"))["transitions"] if each["negative"]]
    assert sorted(each["label"] for each in negative) == ["a(a)", "a(new x)"]
    assert render(automaton).count("(negative)") == render(automaton, "dot").count("dashed") == 2


def test_user_text_stays_text_in_a_picture():
    pytest.importorskip("pygraphviz")
    automaton = automaton_of("b<i>.é'<font>")
    assert {"b<i>.é'<font>", "b<i>"} <= set(texts_of(render(automaton, "svg")))
    automaton.describe = lambda state, names: '<b>"&amp;"</b> \\N ]; x -> y'
    assert '<b>"&amp;"</b> \\N ]; x -> y' in texts_of(render(automaton, "svg"))


def test_a_long_process_is_cut_in_a_picture():
    assert "…" in render(automaton_of("abcdefgh." * 60 + "0"), "dot")


def test_a_large_automaton_is_not_drawn():
    automaton = automaton_of("a." * 200 + "0")
    with pytest.raises(InputError, match="too large to draw.*201 states"):
        render(automaton, "svg")
    assert render(automaton, "dot").count(" -> ") == 201


def test_svg_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    with pytest.raises(InputError, match=r"hdasp\[svg\]"):
        render(automaton_of("a"), "svg")


@pytest.mark.parametrize(
    ("left", "right", "kind", "same"),
    [
        ("a(y).y<b> + new x. x<c>", "a(y).y<b>", "hd", True),
        # The left side keeps a name that it never uses, which must not change the choice of the next one.
        ("new x. a<x>.new y. a<y>.new m. m<x>", "new x. a<x>.new y. a<y>", "hd", True),
        ("new x. w<x>.new y. x<y>.u<x>", "new x. w<x>.new y. x<y>.u<y>", "hd", False),
        ("new x. a<x>", "a<x>", "hd", False),
        ("a(x).a<x> + tau", "tau", "hdn", True),
        ("a(x).[x=c]a<x> + tau", "a(x) + tau", "hdn", False),
        ("new x, y. (a<x> | a<y> | x.b<>)", "new x, y. (a<x> | a<y> | y.b<>)", "hdn", True),
        ("new x, y. (a<x> | b<y> | x.b<>)", "new x, y. (b<y> | a<x> | y.b<>)", "hdn", False),
    ],
)
def test_aut_files_of_equivalent_processes_are_bisimilar(left, right, kind, same):
    assert bisimilar_files(*[render(automaton_of(side, kind=kind), "aut") for side in (left, right)]) == same


def test_aut_shows_that_the_input_of_an_active_name_is_implied():
    left = render(minimal_of("tau.a(x).b + a(x).([x!=c]d + [x=c]b)", weak=True), "aut")
    right = render(minimal_of("tau.a(x).b + a(x).d", weak=True), "aut")
    assert '(0,"no a(c)",0)' in left
    assert not bisimilar_files(left, right)


def test_aut_keeps_a_channel_named_i_visible():
    assert read_aut(render(automaton_of("i.tau"), "aut"))[1] == [[("i()", 1)], [("tau", 2)], []]


def test_aut_stops_at_the_state_limit():
    with pytest.raises(LimitReached, match="--max-states"):
        render(automaton_of("a | b | c | d | e"), "aut", max_states=20)
