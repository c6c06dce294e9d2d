"""Looks for faults over many seeds, and prints each as a small check with the right verdict.

python -m tests.properties.hunt --seconds 300 --first 1000 [--kind rotation] [--family open]
"""

import argparse
import time
from collections import Counter
from itertools import count
from random import Random

from tests.properties.batches import (
    RELATIONS,
    TUNINGS,
    VERDICTS,
    ask,
    must_be_decided,
    results,
    tuned,
)
from tests.properties.generators import GENERATORS, is_well_formed
from tests.properties.pairs import Pair, fitted
from tests.properties.rewriting import places, replaced
from tests.reference.terms import NIL

BUDGET = 400
OPTIONS = [{}, {}, {}, {"reduce": False}, {"automaton": "theta"}, {"witness": True}, {"max_states": 6}]


def outcomes(questions, options):
    """The verdicts, with the exception in place of the verdict where a check crashes."""
    try:
        return [result.verdict for result in results(questions, **{"timeout": 10} | options)]
    except Exception as error:
        if len(questions) == 1:
            return [f"crash {type(error).__name__}: {str(error).strip()[-200:]!r}"]
        half = len(questions) // 2
        return outcomes(questions[:half], options) + outcomes(questions[half:], options)


def faults(questions, options):
    """(question, outcome, right verdict) wherever the product falls short."""
    right = {id(each): VERDICTS[each.reference(BUDGET)] for each in questions}
    known = [each for each in questions if right[id(each)] != "unknown"]
    found = []
    for bounded in (False, True):
        batch = [each for each in known if must_be_decided(each) != bounded]
        limits = {"max_states": 40, "timeout": 1} if bounded else {}
        excused = ["unknown"] if bounded or "max_states" in options else []
        for question, outcome in zip(batch, outcomes(batch, limits | options)):
            if outcome not in [right[id(question)], *excused]:
                found.append((question, outcome, right[id(question)]))
    return found


def _smaller_terms(term):
    found = []
    for path, inner, _ in places(term):
        fewer = [inner.but(parts=inner.parts[:i] + inner.parts[i + 1 :]) for i in range(len(inner.parts))]
        for replacement in [NIL, *inner.parts, *(fewer if len(inner.parts) > 2 else [])]:
            if replacement != inner:
                found.append(((inner, replacement), replaced(term, path, replacement)))
    return found


def _smaller_pairs(pair):
    lefts, rights = _smaller_terms(pair.left), _smaller_terms(pair.right)
    found = [pair._replace(left=term) for _, term in lefts] + [
        pair._replace(right=term) for _, term in rights
    ]
    found += [Pair(p, q, pair.definitions) for cut, p in lefts for same, q in rights if cut == same]
    found += [Pair(p, q, pair.definitions) for p, q in zip(pair.left.parts, pair.right.parts)]
    for agent, (parameters, body) in pair.needed().items():
        for _, term in _smaller_terms(body):
            found.append(pair._replace(definitions=pair.definitions | {agent: (parameters, term)}))
    return sorted(found, key=Pair.size)


def shrunk(fault, options, deadline):
    while time.monotonic() < deadline:
        question = fault[0]
        pairs = [fitted(pair, question.family) for pair in _smaller_pairs(question.pair)]
        pairs = [pair for pair in pairs if pair.size() < question.pair.size() and is_well_formed(pair)]
        for start in range(0, len(pairs), 12):
            found = faults([question._replace(pair=pair) for pair in pairs[start : start + 12]], options)
            alike = [each for each in found if each[1][:12] == fault[1][:12] and each[2] == fault[2]]
            if alike or time.monotonic() > deadline:
                fault = alike[0] if alike else fault
                break
        else:
            break
    return fault


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--kind", action="append", choices=list(GENERATORS))
    parser.add_argument("--family", action="append")
    arguments = parser.parse_args()
    kinds = arguments.kind or ["finite", "finite", "recursive", "recursive", *GENERATORS]
    relations = [each for each in RELATIONS if not arguments.family or each[0] in arguments.family]
    end, tally = time.monotonic() + arguments.seconds, Counter()
    for seed in count(arguments.first):
        rng = Random(seed)
        tuning, options = rng.choice([*TUNINGS, "eager"]), rng.choice(OPTIONS)
        questions = [ask(rng.choice(kinds), rng.randrange(10**9), *rng.choice(relations)) for _ in range(30)]
        with tuned(tuning):
            found = faults(questions, options)
            for fault in found[:2]:
                question, outcome, right = shrunk(fault, options, time.monotonic() + 15)
                line = question.line(right != "different")
                print(f"{line}  # {outcome}, not {right}; seed {seed}, {tuning}, {options}", flush=True)
        tally.update(checks=len(questions), faults=len(found))
        if time.monotonic() > end:
            print(f"# {tally['checks']} pairs, {tally['faults']} faults; next seed {seed + 1}")
            return


if __name__ == "__main__":
    main()
