"""Random damage to the JSON of a check."""

import copy

ODD = [
    None,
    True,
    False,
    0,
    -1,
    1,
    10**30,
    0.5,
    "",
    "#0",
    "+0",
    "?0",
    "@",
    "\0",
    "X",
    "a",
    "ν",
    [],
    [[]],
    [""],
    {},
]
WORDS = [
    "tau",
    "output",
    "input",
    "commit",
    "identify",
    "burst",
    "left",
    "right",
    "match",
    "post",
    "redundant",
    "attack",
    "bisimulation",
]
WORDS += [
    "early",
    "late",
    "ground",
    "open",
    "async",
    "early-congruence",
    "late-congruence",
    "confluence",
    "inert",
    "context",
]
PIECES = [*"abxym0!|+.()<>'", "tau.", "new x.", "[a=b]", "[x!=a]", "rec X. a.X", "{a/p}"]


def slots(value):
    """Every container in a JSON value, with each of its keys."""
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    return [slot for key in keys for slot in [(value, key), *slots(value[key])]]


def mangled(entry, generator):
    for _ in range(generator.choice([1, 1, 2, 4])):
        places = slots(entry)
        holder, key = generator.choice(places)
        value, way = holder[key], generator.randrange(6)
        if way == 0:
            del holder[key]
        elif way == 1:
            holder[key] = copy.deepcopy(generator.choice(ODD + WORDS))
        elif way == 2 and isinstance(value, str):
            at = generator.randint(0, len(value))
            holder[key] = value[:at] + generator.choice(PIECES) + value[at + generator.randrange(2) :]
        elif way == 2 and isinstance(value, dict):
            value[generator.choice("abxy")] = generator.choice("abxy")
        else:
            alike = [h[k] for h, k in places if (k == key if way > 3 else type(h[k]) is type(value))]
            holder[key] = copy.deepcopy(generator.choice(alike))
    return entry
