"""No reduction changes a verdict, on pairs that are aimed at the side conditions."""

import pytest

import hdasp
from hdasp.certify import certify
from tests.properties.batches import across_families, assert_agree, results, sample, tuned, verdicts
from tests.properties.generators import AIMED_KINDS

CONFIGURATIONS = [("default", False), ("default", True), ("eager", True), ("stepwise", True)]
AIMS = [
    ("relayed_data", "early", True),
    ("public_relay", "late-congruence", False),
    ("received_back", "late", False),
    ("false_confluence", "early", True),
    ("false_confluence", "open", True),
    ("silent_choice", "early-congruence", True),
    ("permuting_cycle", "early", True),
    ("rotation", "early", False),
    ("burst", "async", False),
    ("redundant_input", "async", False),
    ("shared_context", "early", True),
    ("global_names", "open", False),
    ("distinctions", "open", False),
]


def assert_every_configuration_agrees(questions, expected):
    for tuning, reduce in CONFIGURATIONS:
        with tuned(tuning):
            assert_agree(questions, verdicts(questions, reduce=reduce), expected)


@pytest.mark.parametrize("weak", [False, True])
def test_reductions_preserve_each_family(weak):
    assert_every_configuration_agrees(*across_families(AIMED_KINDS, weak, 2))


@pytest.mark.parametrize(("kind", "family", "weak"), AIMS)
def test_reductions_respect_their_side_conditions(kind, family, weak):
    assert_every_configuration_agrees(*sample((kind,), family, weak, 4))


@pytest.mark.parametrize("weak", [False, True])
def test_cancelling_common_components_changes_no_verdict(weak):
    questions, expected = across_families(("beside_common",), weak, 2)
    with tuned("cancelling"):
        found = results(questions, certificate=True)
    assert_agree(questions, [result.verdict for result in found], expected)
    assert any("context" in result.stats["reductions"] for result in found)
    assert {outcome.status for outcome in certify(hdasp.certificate(found))} == {"valid"}
