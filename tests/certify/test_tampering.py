"""Each hand-written certificate is valid, and stops being so when any part of it is changed."""

import copy

import pytest

from tests.certify.proofs import PROOFS
from tests.certify.writing import link, outcome

every_proof = pytest.mark.parametrize("name", PROOFS)


def variants(entry, places):
    """For each place that `places` finds in the witness, a copy of the entry and that place in the copy."""
    for index in range(len(places(entry["witness"]))):
        changed = copy.deepcopy(entry)
        yield changed, places(changed["witness"])[index]


def moves(witness):
    return [(pair, move) for pair in witness["pairs"] for move in pair.get("moves", [])]


def links(witness):
    rests = [pair["aside"]["rest"] for pair in witness["pairs"] if "aside" in pair]
    return [witness["start"], *rests, *[answer for _, move in moves(witness) for answer in move["answers"]]]


def assert_invalid(entry, *words):
    found = outcome(entry)
    assert found.status == "invalid", entry
    assert all(word in found.reason for word in words), found.reason


@every_proof
def test_it_is_valid(name):
    found = outcome(PROOFS[name])
    assert (found.status, found.reason) == ("valid", "")


@every_proof
def test_a_dropped_pair(name):
    for index in range(len(PROOFS[name]["witness"]["pairs"])):
        entry = copy.deepcopy(PROOFS[name])
        del entry["witness"]["pairs"][index]
        assert_invalid(entry)


@every_proof
def test_a_dropped_move(name):
    for entry, (pair, move) in variants(PROOFS[name], moves):
        pair["moves"].remove(move)
        assert_invalid(entry, f"pair {entry['witness']['pairs'].index(pair)} ")


@every_proof
def test_a_dropped_answer(name):
    def answers(witness):
        return [(move, answer) for _, move in moves(witness) for answer in move["answers"]]

    for entry, (move, answer) in variants(PROOFS[name], answers):
        move["answers"].remove(answer)
        assert_invalid(entry, "pair ", f"{move['side']} move")


@every_proof
def test_a_changed_process(name):
    def processes(witness):
        sides = [(pair, side) for pair in witness["pairs"] for side in ("left", "right")]
        components = [(pair["aside"], "component") for pair in witness["pairs"] if "aside" in pair]
        return sides + components + [(move, "to") for _, move in moves(witness)]

    for entry, (holder, key) in variants(PROOFS[name], processes):
        holder[key] = f"({holder[key]}) | other"
        assert_invalid(entry, "pair ")
    for side in ("left", "right"):
        assert_invalid(PROOFS[name] | {side: f"({PROOFS[name][side]}) | other"}, "`start`", side)


@pytest.mark.parametrize("name", [name for name in PROOFS if PROOFS[name]["definitions"]])
def test_a_changed_definition(name):
    definitions = PROOFS[name]["definitions"]
    assert_invalid(PROOFS[name] | {"definitions": definitions.replace("= ", "= other.", 1)})
    assert_invalid(PROOFS[name] | {"definitions": ""}, "unknown agent")


@every_proof
def test_a_flipped_verdict(name):
    entry = copy.deepcopy(PROOFS[name])
    entry["verdict"] = "different" if entry["verdict"] == "equivalent" else "equivalent"
    assert_invalid(entry, "`holds`")
    entry["holds"] = False
    assert_invalid(entry, "kind")
    entry["witness"]["kind"] = "attack" if entry["verdict"] == "different" else "bisimulation"
    assert_invalid(entry)


# In "weak late" a second pair would answer as well as the listed one.
@pytest.mark.parametrize("name", [name for name in PROOFS if name != "weak late"])
def test_a_redirected_link(name):
    pairs = PROOFS[name]["witness"]["pairs"]
    texts = [(pair["left"], pair["right"]) for pair in pairs]
    for target in range(-1, len(pairs) + 1):
        for entry, found in variants(PROOFS[name], links):
            if not (0 <= target < len(pairs) and texts[target] == texts[found["pair"]]):
                found["pair"] = target
                assert_invalid(entry)


@pytest.mark.parametrize("name", [name for name in PROOFS if PROOFS[name]["witness"]["up_to"]])
def test_the_techniques_are_declared(name):
    for technique in PROOFS[name]["witness"]["up_to"]:
        entry = copy.deepcopy(PROOFS[name])
        entry["witness"]["up_to"].remove(technique)
        assert_invalid(entry)
    entry = copy.deepcopy(PROOFS[name])
    entry["witness"]["up_to"].append("branching")
    assert_invalid(entry, "branching")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("ground", {"by": "early"}),
        ("ground", {"by": "open"}),
        ("ground", {"by": "late"}),
        ("ground", {"by": "mine.lp"}),
        ("early attack", {"by": "ground"}),
        ("late attack", {"by": "early"}),
        ("global names", {"by": "late"}),
        ("global names", {"distinct": [["p", "r", "q"]]}),
        ("weak", {"weak": False}),
        ("weak", {"by": "early-congruence"}),
        ("buffer", {"weak": False}),
        ("distinct", {"distinct": []}),
        ("distinct", {"distinct": [["yes", "maybe"], ["maybe", "no"]]}),
        ("first silent step", {"by": "early"}),
        ("redundant", {"by": "early"}),
        ("post", {"by": "early"}),
        ("post", {"weak": False}),
        ("burst", {"by": "early"}),
    ],
)
def test_a_changed_relation(name, change):
    assert_invalid(PROOFS[name] | change)


def test_the_reason_names_the_pair_and_the_move():
    entry = copy.deepcopy(PROOFS["early instances"])
    entry["witness"]["pairs"][0]["moves"][2] |= {"to": "tau", "answers": [link(1)]}
    assert outcome(entry).reason == (
        "pair 0 (`a(x).[x=a]tau`, `a(x).([x=a]tau + [x=a]tau)`): "
        "left move `a(new_1)`: it is not listed with the target `0`"
    )
