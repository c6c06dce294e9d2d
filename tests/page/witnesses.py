"""Witnesses written out in full, for the corners of the format that a solver need not produce."""

from hdasp.syntax.formulas import Action
from hdasp.syntax.printing import show_action

TAU = {"kind": "tau", "text": "tau"}
AWKWARD = "</script><!-- <script> <b id=\"bold\">'q'</b> &amp; \u2028 $data \\ ]]> π"


def action(kind, channel, *names, new=()):
    text = show_action(Action(kind, channel, names, tuple(new)))
    return {"kind": kind, "channel": channel, "names": list(names), "new": list(new), "text": text}


def link(pair, how="match", **renaming):
    return {"pair": pair, "renaming": renaming, "how": how}


def move(side, action, to, *answers):
    return {"side": side, "action": action, "to": to, "answers": list(answers)}


def pair(left, right, *moves, **more):
    return {"left": left, "right": right, **(more or {"moves": list(moves)})}


def check(kind, *pairs, up_to=(), **more):
    verdict = "equivalent" if kind == "bisimulation" else "different"
    witness = {"kind": kind, "start": link(0), "pairs": list(pairs), "up_to": list(up_to), "shortest": True}
    return {
        "file": "test.pi",
        "line": 1,
        "left": pairs[0]["left"],
        "right": pairs[0]["right"],
        "by": "early",
        "weak": False,
        "expected": verdict,
        "verdict": verdict,
        "holds": True,
        "stats": {},
        "witness": witness,
        **more,
    }


def ring(size):
    """Two rings of `size` states, in which `a` goes one state on and `b` goes seven."""
    steps = {"a": 1, "b": 7}
    pairs, states, transitions = [], [], []
    for at in range(size):
        moves = []
        for side, agent, first in (("left", "P", 0), ("right", "Q", size)):
            states.append(
                {"id": first + at, "process": f"{agent}{at}", "names": ["a", "b"], "explored": True}
            )
            for channel, step in steps.items():
                to = (at + step) % size
                moves.append(move(side, action("input", channel), f"{agent}{to}", link(to)))
                ends = {"source": first + at, "target": first + to}
                transitions.append({**ends, "label": channel, "negative": False})
        located = {"states": [at, size + at], "names": [["a", "b"], ["a", "b"]]}
        pairs.append(pair(f"P{at}", f"Q{at}", *moves) | located)
    automaton = {"initial": [0, size], "states": states, "transitions": transitions}
    return check("bisimulation", *pairs, automaton=automaton)
