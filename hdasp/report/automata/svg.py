"""Pictures, laid out by Graphviz."""

from __future__ import annotations

from hdasp.automata.model import Automaton
from hdasp.report.automata.dot import to_dot
from hdasp.report.automata.summary import size_of
from hdasp.report.automata.view import View
from hdasp.syntax.source import Diagnostic, InputError

# Beyond these nobody can read the picture.
MAX_STATES, MAX_TRANSITIONS = 150, 500


def require_drawable(automaton: Automaton) -> None:
    size = size_of(automaton)
    if size.states > MAX_STATES or size.transitions > MAX_TRANSITIONS:
        raise too_large(str(size))


def too_large(size: str) -> InputError:
    return InputError(
        Diagnostic(
            f"the automaton is too large to draw: it has {size}, and a picture holds "
            f"at most {MAX_STATES} states and {MAX_TRANSITIONS} transitions",
            hint="--format dot, text, json and aut have no such limit",
        )
    )


def to_svg(view: View) -> str:
    try:
        import pygraphviz
    except ImportError:
        hint = "install it with `pip install 'hdasp[svg]'`, or use --format dot"
        raise InputError(Diagnostic("SVG output needs pygraphviz", hint=hint)) from None
    picture: bytes = pygraphviz.AGraph(string=to_dot(view)).draw(format="svg", prog="dot")
    return picture.decode()
