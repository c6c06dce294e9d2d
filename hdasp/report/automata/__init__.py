"""Automata as text, JSON, DOT, SVG and Aldebaran files."""

from __future__ import annotations

from hdasp.automata.limits import MAX_STATES
from hdasp.automata.model import Automaton
from hdasp.minimal.quotient import Minimal
from hdasp.report.automata.aut import to_aut
from hdasp.report.automata.dot import to_dot
from hdasp.report.automata.json import to_json
from hdasp.report.automata.svg import require_drawable, to_svg
from hdasp.report.automata.text import to_text
from hdasp.report.automata.view import view_of

_WRITERS = {"text": to_text, "json": to_json, "dot": to_dot, "svg": to_svg}


def render(subject: Automaton | Minimal, form: str = "text", max_states: int = MAX_STATES) -> str:
    """A file in the format `text`, `json`, `dot`, `svg` or `aut`. `max_states` bounds an `aut` file."""
    automaton = subject.automaton if isinstance(subject, Minimal) else subject
    if form == "aut":
        return to_aut(automaton, max_states)
    if form == "svg":
        require_drawable(automaton)
    return _WRITERS[form](view_of(subject))
