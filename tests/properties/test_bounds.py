"""A limit, or an infinite state space, may leave a verdict unknown but never makes it wrong."""

import pytest

from tests.properties.batches import SCALE, across_families, assert_agree, reference, tuned, verdicts


@pytest.mark.parametrize("weak", [False, True])
def test_no_bound_gives_a_wrong_verdict(weak):
    kinds = ("recursive", "finite", "false_confluence", "permuting_cycle", "silent_choice")
    questions, expected = across_families(kinds, weak, 2)
    bounds = [1, 2, 3, 5, 6, 9]
    found = [verdict for bound in bounds for verdict in verdicts(questions, max_states=bound)]
    assert "unknown" in found
    assert_agree(questions * len(bounds), found, expected * len(bounds), allow_unknown=True)


@pytest.mark.parametrize("weak", [False, True])
def test_a_verdict_on_replication_never_contradicts_a_bounded_search(weak):
    families = ["early", "async", "early", "late", "open", "ground", "early-congruence"]
    known = [
        reference(kind, seed, families[seed % len(families)], weak)
        for kind in ("replicated", "shared_context")
        for seed in range(10 * SCALE)
    ]
    # Where the search finds no attack, neither verdict contradicts it.
    questions, expected = zip(*[(question, verdict) for question, verdict in known if verdict != "unknown"])
    with tuned("up-to"):
        assert_agree(questions, verdicts(questions, max_states=30), expected, allow_unknown=True)
