"""Many questions in one call of `verify`, since each call starts a worker."""

import os
from contextlib import contextmanager
from functools import cache

import pytest

import hdasp
from tests.properties.generators import generate
from tests.properties.pairs import Question, distinction, fitted
from tests.reference.games import FAMILIES

# HDASP_SEEDS=10 runs ten times as many pairs.
SCALE = int(os.environ.get("HDASP_SEEDS", "1"))
RELATIONS = [(family, weak) for family in FAMILIES for weak in (False, True)]
VERDICTS = {True: "equivalent", False: "different", None: "unknown"}
# Some reductions, and the growing bounds, only start at sizes that the naive checker cannot reach.
TUNINGS = {
    "default": {},
    "eager": {"COLOURS_FROM": 0, "BRANCHING_FROM": 0},
    "stepwise": {"FIRST_BOUND": 1},
    "up-to": {"FIRST_BOUND": 1, "UP_TO_FROM": 0},
    "cancelling": {"FIRST_BOUND": 1, "LOOKAHEAD": 1, "CANCELLED": 200},
}
# In positions of the naive game. It also keeps each check cheap for the product.
REFERENCE_BUDGET = 100


@contextmanager
def tuned(name):
    from hdasp.solver import tuning

    with pytest.MonkeyPatch.context() as patch:
        for threshold, value in TUNINGS[name].items():
            patch.setattr(tuning, threshold, value)
        yield


def results(questions, **options):
    """One result for each question. `distinct` holds for a whole file, so each distinction gets its own."""
    found = {}
    for distinct in dict.fromkeys(question.distinct for question in questions):
        batch = {index: each for index, each in enumerate(questions) if each.distinct == distinct}
        lines = [distinction(distinct)] + [each.text(f"_{index}") for index, each in batch.items()]
        found.update(zip(batch, hdasp.verify("\n".join(lines), **options), strict=True))
    return [found[index] for index in range(len(questions))]


def verdicts(questions, **options):
    return [result.verdict for result in results(questions, **options)]


def ask(kind, seed, family, weak):
    substitutes = family == "open" or family.endswith("congruence")
    distinct = [(), ("a", "b", "d", "g"), (), ("b", "c")][seed % 4] if substitutes else ()
    return Question(fitted(generate(kind, seed), family), family, weak, distinct)


@cache
def reference(kind, seed, family, weak):
    """The question, and the naive checker's verdict."""
    question = ask(kind, seed, family, weak)
    return question, VERDICTS[question.reference(REFERENCE_BUDGET)]


def must_be_decided(question):
    """Whether the pair is small and has finitely many states, the messages left in parallel included."""
    if question.pair.is_finite():
        return True
    return not (question.family == "async" and question.weak) and question.has_few_states()


@cache
def sample(kinds, family, weak, size):
    """(questions, right verdicts), half of each verdict. Each relation has its own seeds and first kind."""
    chosen = {"equivalent": [], "different": []}
    wanted = size * SCALE // 2
    first = 100_003 * RELATIONS.index((family, weak))
    for turn in range(first, first + 100 * wanted):
        kind, seed = kinds[turn % len(kinds)], turn // len(kinds)
        if not must_be_decided(ask(kind, seed, family, weak)):
            continue
        question, verdict = reference(kind, seed, family, weak)
        if verdict != "unknown" and len(chosen[verdict]) < wanted:
            chosen[verdict].append(question)
        if all(len(each) == wanted for each in chosen.values()):
            return [*chosen["equivalent"], *chosen["different"]], [v for v in chosen for _ in range(wanted)]
    raise AssertionError(f"{kinds} do not give both verdicts")


def across_families(kinds, weak, size):
    """A sample of this size for each family, as one batch."""
    samples = [sample(kinds, family, weak, size) for family in FAMILIES]
    return [[each for part in column for each in part] for column in zip(*samples)]


def assert_agree(questions, found, expected, allow_unknown=False):
    assert {"equivalent", "different"} <= set(found), "a batch must have both verdicts"
    wrong = [
        f"{question.line()}  # is {verdict}, should be {right}"
        for question, verdict, right in zip(questions, found, expected, strict=True)
        if verdict != right and not (allow_unknown and verdict == "unknown")
    ]
    assert not wrong, "\n".join(wrong)
