"""No reduction changes a verdict, on pairs that are aimed at the side conditions."""

import pytest

from tests.properties.batches import RELATIONS, TUNINGS, assert_agree, sample, tuned, verdicts
from tests.properties.generators import AIMED_KINDS

CONFIGURATIONS = [("default", False), *[(tuning, True) for tuning in TUNINGS]]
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


@pytest.mark.parametrize(("family", "weak"), RELATIONS)
def test_reductions_preserve_each_family(family, weak):
    assert_every_configuration_agrees(*sample(AIMED_KINDS, family, weak, 10))


@pytest.mark.parametrize(("kind", "family", "weak"), AIMS)
def test_reductions_respect_their_side_conditions(kind, family, weak):
    assert_every_configuration_agrees(*sample((kind,), family, weak, 8))
