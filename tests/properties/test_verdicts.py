"""Every family against its definition, and what a verdict must not depend on."""

from random import Random

import pytest

from tests.properties.batches import RELATIONS, SCALE, ask, assert_agree, must_be_decided, sample, verdicts
from tests.properties.pairs import Question
from tests.reference.games import FAMILIES
from tests.reference.terms import subterms

KINDS = ("finite", "recursive", "finite", "received_back", "finite", "recursive", "distinctions")
ASYNCHRONOUS_KINDS = ("finite", "redundant_input", "recursive", "burst")
INCLUSIONS = [
    ("open", "late"),
    ("late", "early"),
    ("early", "ground"),
    ("early-congruence", "early"),
    ("late-congruence", "late"),
    ("late-congruence", "early-congruence"),
]
every_relation = pytest.mark.parametrize(("family", "weak"), RELATIONS)


def pairs_for(family, weak, size):
    return sample(ASYNCHRONOUS_KINDS if family == "async" else KINDS, family, weak, size)


@every_relation
def test_the_verdict_is_that_of_the_definition(family, weak):
    questions, expected = pairs_for(family, weak, 14)
    assert_agree(questions, verdicts(questions), expected)


@every_relation
def test_theta_automata_give_the_same_verdict(family, weak):
    questions, expected = pairs_for(family, weak, 4)
    assert_agree(questions, verdicts(questions, automaton="theta"), expected)


def renamed(rng, question):
    """Permutes the spellings of all names, bound and global ones included."""
    pair = question.pair
    names = {name for term in pair.terms() for inner in subterms(term) for name in inner.uses + inner.binds}
    names = sorted(names.union(question.distinct, *[each for each, _ in pair.needed().values()]))
    spelling = dict(zip(names, rng.sample([*names, "α", "z_9'"], len(names))))

    def spell(row):
        return tuple(spelling[name] for name in row)

    def rename(term):
        return term.but(uses=spell(term.uses), binds=spell(term.binds), parts=[*map(rename, term.parts)])

    pair = pair.mapped(rename)
    definitions = {agent: (spell(parameters), body) for agent, (parameters, body) in pair.definitions.items()}
    return question._replace(pair=pair._replace(definitions=definitions), distinct=spell(question.distinct))


@every_relation
def test_the_verdict_survives_renaming_and_swapping_sides(family, weak):
    questions, expected = pairs_for(family, weak, 2)
    changed = [renamed(Random(0), each._replace(pair=each.pair.swapped())) for each in questions]
    assert_agree(changed, verdicts(changed), expected)


def test_finer_equivalences_lie_inside_coarser_ones():
    """This needs no naive checker, so it would show a misreading that the two have in common."""
    relations = [(family, weak) for family, weak in RELATIONS if family != "async"]
    candidates = [
        ask(kind, seed, "open", False) for kind in dict.fromkeys(KINDS) for seed in range(2 * SCALE)
    ]
    pairs = [question.pair for question in candidates if must_be_decided(question)]
    found = iter(verdicts([Question(pair, *relation) for pair in pairs for relation in relations]))
    rows = [{relation: next(found) for relation in relations} for _ in pairs]
    inclusions = [((finer, weak), (coarser, weak)) for finer, coarser in INCLUSIONS for weak in (False, True)]
    inclusions += [((family, False), (family, True)) for family in FAMILIES if family != "async"]
    for finer, coarser in inclusions:
        assert {row[finer] for row in rows} == {"equivalent", "different"}
        for pair, row in zip(pairs, rows):
            assert (row[finer], row[coarser]) != ("equivalent", "different"), Question(pair, *finer).line()


def test_asynchronous_bisimilarity_is_coarser_than_early_and_finer_than_weak():
    pairs = [question.pair for question in pairs_for("async", True, 8)[0]]
    chain = [("early", False), ("async", False), ("async", True)]
    found = verdicts([Question(pair, *relation) for pair in pairs for relation in chain])
    assert set(found) == {"equivalent", "different"}
    for index, pair in enumerate(pairs):
        row = [verdict == "equivalent" for verdict in found[3 * index : 3 * index + 3]]
        assert row == sorted(row), Question(pair, "async", False).line()
