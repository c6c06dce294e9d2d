"""Games on witnesses that are written out, so that each kind of pair, move and link is sure to occur."""

from tests.page.witnesses import AWKWARD, TAU, action, check, link, move, pair, ring


def test_renamings_compose_and_new_names_clash_with_nothing(page):
    """Each pair calls its oldest name `x`, and each move calls its new name `y`."""
    receive = action("input", "x", "y", new=["y"])
    last = "x<z>.x(y).y<z>"
    page.show(
        check(
            "attack",
            pair("x(y).y(z).z<y>.z(w).w<y>", "0", move("left", receive, "0", link(1, x="y"))),
            pair("x(y).y<x>.y(w).w<x>", "0", move("left", receive, "0", link(2, x="y", z="x"))),
            pair(last, "0", move("left", action("output", "x", "z"), "x(y).y<z>")),
        )
    )
    page.press("1")
    assert page.processes[0] == "y(y1).y1<y>.y1(w).w<y>"
    assert page.text(".threat .action") == "y(new y1)"
    page.press("1")
    assert page.processes[0] == "y1<y>.y1(y2).y2<y>"
    assert page.ending == "unanswered"


def test_a_shared_component_is_set_aside(page):
    aside = {"component": "!m.'b", "private": ["m"], "rest": link(1, k="m")}
    first = pair("new m. (!m.'b | 'm)", "new m. (!m.'b | 'm)", aside=aside)
    page.show(check("bisimulation", first, pair("'k", "'k", identical=True), up_to=["context"]))
    assert "Both sides run !m.'b in parallel, under the same restriction of m." in page.text("#story")
    assert "Up to context" in page.text(".small-print")
    page.click(".choice")
    assert page.processes == ["'m", "'m"]
    assert "copy every move" in page.text(".ending")


def test_an_input_may_be_called_redundant_or_left_unread(page):
    attack = move("left", action("input", "a", "b"), "0", link(1, "redundant"), link(1, "post"))
    last = pair("0", "a<b>", move("right", action("output", "a", "b"), "0"))
    page.show(check("attack", pair("a(x) + tau", "tau", attack), last, by="async"))
    page.choose("right", "call it redundant")
    assert "left the message a<b> unread" in page.text(".past")
    page.click("#undo")
    page.choose("right", "leave it unread")
    assert "a<b> waits beside it" in page.text(".past")


def test_the_outlook_counts_the_longest_defence(page):
    last = pair("a", "0", move("left", action("input", "a"), "0"))
    middle = pair("a", "tau", move("right", TAU, "0", link(2)))
    page.show(
        check(
            "attack", pair("tau.a", "tau + tau.tau", move("left", TAU, "a", link(2), link(1))), middle, last
        )
    )
    assert "by round 3" in page.text("#outlook")
    page.press("1")
    assert "in this round" in page.text("#outlook")


def test_a_large_witness_shows_a_neighbourhood(page):
    page.show(ring(5000))
    assert len(page.texts(".state")) < 60
    assert len(page.texts(".pair")) < 60
    page.type("#find-pair", "Q4995")
    page.click(".pair")
    page.choose("right", "b")
    assert page.processes == ["P2", "Q2"]
    assert page.texts(".state.current > text:not(.more)") == ["P2", "Q2"]
    assert "of 5,000 states" in page.text(".left .extent")


def test_a_cut_automaton_does_not_stop_the_game(page):
    cut = ring(20)
    cut["automaton"]["states"] = [state for state in cut["automaton"]["states"] if state["id"] % 20 < 3]
    page.show(cut).choose("left", "b")
    assert page.processes == ["P7", "Q7"]
    assert page.texts(".state.current") == []
    assert "not drawn" in page.text(".left .extent")


def test_awkward_text_stays_text(page):
    given = check("attack", pair(AWKWARD, "0", move("left", TAU | {"text": AWKWARD}, AWKWARD)))
    states = [{"id": 0, "process": AWKWARD, "names": [], "explored": True}]
    loop = {"source": 0, "target": 0, "label": AWKWARD, "negative": True}
    given["automaton"] = {"initial": [0, 0], "states": states, "transitions": [loop]}
    page.show(given | dict.fromkeys(["file", "by", "formula", "definitions"], AWKWARD) | {"notes": [AWKWARD]})
    assert page.processes[0] == AWKWARD
    assert page.texts("#place") == [f"{AWKWARD}:1"]
    assert page.texts("#formula code") == page.texts(".threat .target") == [AWKWARD]
    assert page.texts("#bold") == []


def test_many_checks_open_at_the_first_failure(page):
    checks = [ring(2) | {"line": line, "holds": line != 250} for line in range(1, 401)]
    page.show(*checks)
    assert page.texts("#tally span") == ["400 checks", "399 hold", "1 fails"]
    assert page.text("#place") == "test.pi:250"
    page.press("1j")
    assert (page.text("#place"), page.processes) == ("test.pi:251", ["P0", "Q0"])
    page.press("k")
    assert page.processes == ["P1", "Q1"]
    page.type("#find-check", "line 399")
    page.click("#list a:not([hidden])")
    assert page.text("#place") == "test.pi:399"


def test_the_theme_can_be_switched(page):
    page.show(ring(2))
    background = "return getComputedStyle(document.body).backgroundColor"
    before = page.run(background)
    page.press("d")
    assert page.run(background) != before
