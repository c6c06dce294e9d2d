"""Terms and actions as they stand in a reason. No verdict depends on this module."""

from __future__ import annotations

from collections.abc import Iterable

from hdasp.certify.terms import FORMAL, NEW, Name, Term
from hdasp.certify.transitions import Action
from hdasp.syntax.source import quoted

_ROOM = 60  # operators; the text is cut before it has shown as many


def show_action(action: Action) -> str:
    channel, objects = _listed(action.names[:1]), _listed(action.names[1:])
    forms = {
        "output": f"{channel}<{objects}>",
        "input": f"{channel}({objects})",
        "commit": f"commit {channel}({objects})",
        "identify": f"identify {channel} and {objects}",
    }
    return quoted(forms.get(action.kind, action.kind))


def show_term(term: Term) -> str:
    room = _ROOM

    def show(term: Term, bound: list[str]) -> str:
        nonlocal room
        room -= 1
        if room < 0:
            return "..."
        names = [bound[name] if isinstance(name, int) else name for name in term.names]
        binder = "X" if term.kind == "rec" else "x"
        own = [f"{binder}_{len(bound) + index + 1}" for index in range(term.binds)]
        parts = [show(part, own + bound) for part in term.parts[:_ROOM]]
        match term.kind:
            case "|" | "+":
                return "(" + f" {term.kind} ".join(parts) + ")" if parts else "0"
            case "call":
                return f"{term.agent}({_listed(names)})" if names else term.agent
            case "variable":
                return names[0]
            case "=" | "!=":
                return f"[{_listed(names[:1])}{term.kind}{_listed(names[1:])}]{parts[0]}"
            case "new" | "rec":
                return f"{term.kind} {_listed(own)}. {parts[0]}"
            case "!":
                return f"!{parts[0]}"
        forms = {
            "input": f"{_listed(names)}({_listed(own)})",
            "output": f"{_listed(names[:1])}<{_listed(names[1:])}>",
        }
        return forms.get(term.kind, "tau") + f".{parts[0]}" * (parts[0] != "0")

    text = show(term, [])
    return quoted(text[1:-1] if text.startswith("(") else text)


def _listed(names: Iterable[Name]) -> str:
    """The first new name of a move shows as `new_1`."""
    words = {NEW: "new", FORMAL: "x"}
    return ", ".join([f"{words[n[0]]}_{int(n[1:]) + 1}" if n[0] in words else n for n in map(str, names)])
