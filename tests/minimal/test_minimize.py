from math import factorial

import pytest

from hdasp.automata.limits import LimitReached
from hdasp.minimal import partition
from hdasp.minimal.budget import Budget
from hdasp.minimal.quotient import minimize
from tests.minimal.oracles import automaton_of, isomorphic, minimal_of
from tests.models import BUFFER

PAPER = """
S(x, y, z) = x<y>.R(x, y, z) + y<x>.R(x, y, z)
R(x, y, z) = x(w).S(x, y, w) + y(w).S(y, x, z)
N0 = a.N1 + b.N3   N1 = a.N2 + b.N3 + b.N4   N2 = a.N1 + b.N4   N3 = c.N5   N4 = c.N5   N5 = 0
"""


def names(count, stem="x"):
    return [f"{stem}{index}" for index in range(count)]


def listed(each):
    return ", ".join(each)


def shape(minimal):
    return [(len(state.names), group.order) for state, group in zip(minimal.automaton.states, minimal.groups)]


def test_the_example_of_ferrari_montanari_and_pistore():
    minimal = minimal_of("S(x, y, z)", PAPER)
    assert shape(minimal) == [(2, 2), (2, 2)]
    assert minimal.automaton.initial_names == ("x", "y")
    assert minimal.inactive == ("z",)


def test_their_first_figure():
    assert shape(minimal_of("N0", PAPER)) == [(3, 1), (1, 1), (0, 1)]


def test_twelve_interchangeable_names():
    xs = names(12)
    process = f"new {listed(xs)}. a<{listed(xs)}>.({' + '.join(f'{x}<>' for x in xs)})"
    assert shape(minimal_of(process)) == [(1, 1), (12, factorial(12)), (0, 1)]


@pytest.mark.parametrize(
    ("process", "inactive"),
    [
        ("a(y).y<b> + new x. x<c>", ("c",)),
        ("a(y).([y=c]tau + [y!=c]tau)", ("c",)),
        ("a(y).[y=c]tau", ()),
        # Every input of c is an instance of an input of a new name, but one instance is missing.
        ("a(y).[y!=c]tau + a(y)", ()),
        ("a(x, y).([x=c]x<y> + [x!=c]x<y>)", ("c",)),
        ("a(x, y).[x=y][y=c]tau", ()),
        ("a(x, y).[x=c][y=d]tau + a(x, y).tau + a(x, y)", ("c", "d")),
        ("a(x, y).[x=c][y=d]tau + a(x, y).tau", ()),
    ],
)
def test_inactive_names(process, inactive):
    assert tuple(sorted(minimal_of(process).inactive)) == inactive


def test_inputs_of_inactive_names_are_dropped():
    minimal = minimal_of("a(x, y).new m. m<c>")
    assert [len(state.transitions) for state in minimal.automaton.states] == [5, 0]


def bag(size):
    lines = []
    for held in range(size + 1):
        xs = names(held)
        parts = [f"o<{x}>.B{held - 1}({listed(['i', 'o', *(y for y in xs if y != x)])})" for x in xs]
        if held < size:
            parts.append(f"new n. i<n>.B{held + 1}({listed(['i', 'o', *xs, 'n'])})")
        lines.append(f"B{held}({listed(['i', 'o', *xs])}) = {' + '.join(parts)}")
    return "\n".join(lines)


def test_a_bag_has_the_full_symmetric_groups():
    assert shape(minimal_of("B0(i, o)", bag(12))) == [(held + 2, factorial(held)) for held in range(13)]


def test_a_ring_has_its_rotations():
    xs = names(15)
    definition = f"T({listed(xs)}) = x0<>.T({listed(xs[1:] + xs[:1])})"
    start = " + ".join(f"tau.T({listed(xs[turn:] + xs[:turn])})" for turn in range(15))
    assert shape(minimal_of(f"tau.({start})", definition)) == [(15, 15), (15, 15), (15, 1)]


def test_a_silent_cycle_that_permutes_names():
    xs = names(12)
    turned, swapped = listed(xs[1:] + xs[:1]), listed([xs[1], xs[0], *xs[2:]])
    definition = f"M({listed(xs)}) = tau.M({turned}) + tau.M({swapped}) + x0<>"
    minimal = minimal_of(f"M({listed(xs)})", definition, weak=True)
    assert shape(minimal) == [(12, factorial(12)), (0, 1)]
    assert isomorphic(minimal, minimal_of(" + ".join(f"{x}<>" for x in xs), weak=True))


def test_saturation_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(Budget, "STEPS_PER_STATE", 1)
    xs = names(12)
    turned, swapped = listed(xs[1:] + xs[:1]), listed([xs[1], xs[0], *xs[2:]])
    definition = f"M({listed(xs)}) = tau.M({turned}) + tau.M({swapped}) + a<{listed(xs)}>"
    with pytest.raises(LimitReached, match="weak transitions.*--max-states"):
        minimal_of(f"M({listed(xs)})", definition, weak=True)


def test_weak_minimisation_keeps_only_transitions_that_are_not_implied():
    minimal = minimal_of("tau.a.(b + tau.c) + a.c", weak=True)
    labels = [sorted(edge.label.kind for edge in state.transitions) for state in minimal.automaton.states]
    assert labels == [["in"], ["in", "tau"], ["in"], []]


def test_a_name_that_a_silent_step_forgets_can_still_be_received():
    assert minimal_of("tau.a(x).x<> + new m. m<c>", weak=True).inactive == ("c",)


def test_a_chain_of_cells_is_a_buffer_only_weakly():
    for weak in (False, True):
        chain, buffer = (minimal_of(each, BUFFER, weak=weak) for each in ("Chain(a, b)", "Empty(a, b)"))
        assert isomorphic(chain, buffer) == weak


def test_a_redundant_asynchronous_input_is_dropped():
    minimal = minimal_of("Echo(a)", "Echo(a) = a(x).(a<x> | Echo(a)) + tau.Echo(a)", "hdn")
    assert shape(minimal) == [(0, 1), (0, 1)]
    assert minimal.inactive == ("a",)
    assert not any(state.negative for state in minimal.automaton.states)


def test_a_name_is_active_when_only_its_input_is_redundant():
    assert minimal_of("a(x).([x=c]a<x>) + tau", kind="hdn").inactive == ()


def test_an_hdn_has_no_weak_minimal_form():
    with pytest.raises(ValueError, match="strong"):
        minimal_of("tau", kind="hdn", weak=True)


@pytest.mark.parametrize("weak", [False, True])
@pytest.mark.parametrize("ending", ["0", "b.L(a, b)"])
def test_each_state_of_a_long_chain_is_examined_a_few_times(monkeypatch, ending, weak):
    examined, bundle_of = [], partition.bundle_of
    monkeypatch.setattr(partition, "bundle_of", lambda *given: examined.append(1) or bundle_of(*given))
    automaton = automaton_of("L(a, b)", f"L(a, b) = {'a.tau.' * 500}{ending}")
    assert len(minimize(automaton, weak).automaton.states) == (501 if weak else 1001)
    assert len(examined) < 10 * len(automaton.states)
