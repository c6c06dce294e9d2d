"""A shorthand for writing certificates by hand."""

import re

from hdasp.certify import certify


def link(pair, how="match", **renaming):
    return {"pair": pair, "renaming": renaming, "how": how}


def action(text):
    """`tau`, `a<b, *x>`, `a(*x)`, `a(~x)`, `commit a 1`, `identify a b` or `burst a<*x> x<>`.

    A star marks a new name, and a tilde one that is inert too.
    """
    kind, *words = text.split()
    new = list(dict.fromkeys(re.findall(r"[*~](\w+)", text)))
    if kind == "tau":
        return {"kind": kind}
    if kind == "commit":
        return {"kind": kind, "channel": words[0], "arity": int(words[1])}
    if kind == "identify":
        return {"kind": kind, "keep": words[0], "drop": words[1]}
    if kind == "burst":
        return {"kind": kind, "messages": [re.findall(r"\w+", word) for word in words], "new": new}
    channel, *names = re.findall(r"\w+", text)
    found = {"kind": "input" if "(" in text else "output", "channel": channel, "names": names, "new": new}
    return found | {"inert": True} if "~" in text else found


def move(side, text, to, *answers):
    links = [link(answer) if isinstance(answer, int) else answer for answer in answers]
    return {"side": side, "action": action(text), "to": to, "answers": links}


def left(text, to, *answers):
    return move("left", text, to, *answers)


def right(text, to, *answers):
    return move("right", text, to, *answers)


def both(text, left_to, right_to, answer):
    return left(text, left_to, answer), right(text, right_to, answer)


def pair(left, right, *moves):
    return {"left": left, "right": right, "moves": list(moves)}


def same(left, right=None):
    return {"left": left, "right": right or left, "identical": True}


def aside(left, right, component, rest, *private):
    rest = link(rest) if isinstance(rest, int) else rest
    return {
        "left": left,
        "right": right,
        "aside": {"component": component, "private": list(private), "rest": rest},
    }


def check(claim, *pairs, definitions="", distinct=(), up_to=(), start=None):
    """`claim` is a check in .pi text. The witness is of the kind that its relation calls for."""
    first, relation, second, by = re.fullmatch(r"(.*) (!?~~?) (.*?)(?: by (\S+))?", claim).groups()
    verdict = "different" if "!" in relation else "equivalent"
    witness = {
        "kind": "attack" if "!" in relation else "bisimulation",
        "up_to": list(up_to),
        "start": start or link(0),
        "pairs": list(pairs),
    }
    return {
        "file": "test.pi",
        "line": 1,
        "left": first,
        "right": second,
        "by": by or "early",
        "weak": "~~" in relation,
        "expected": verdict,
        "verdict": verdict,
        "holds": True,
        "definitions": definitions,
        "distinct": [list(group) for group in distinct],
        "witness": witness,
    }


def outcome(entry):
    [found] = certify({"format": 1, "checks": [entry]})
    return found
