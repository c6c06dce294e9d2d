"""Terms and formulas as .pi text that reads back the same."""

from __future__ import annotations

from collections.abc import Callable

from hdasp.syntax.formulas import Action, Formula, Junction, Modality, Negation
from hdasp.syntax.terms import (
    Call,
    Definition,
    Input,
    Match,
    Nil,
    Output,
    Parallel,
    Process,
    Rec,
    Replication,
    Restriction,
    Sum,
    Tau,
    Variable,
)

_Write = Callable[[str], None]


def show(process: Process) -> str:
    pieces: list[str] = []
    _write(process, pieces.append, False)
    return "".join(pieces)


def show_definition(definition: Definition) -> str:
    return f"{_applied(definition.agent, definition.parameters)} = {show(definition.body)}"


def show_formula(formula: Formula) -> str:
    pieces: list[str] = []
    _write_formula(formula, pieces.append, 0)
    return "".join(pieces)


def show_action(action: Action) -> str:
    if action.kind == "tau":
        return "tau"
    unbound = set(action.new)
    objects = []
    for name in action.names:
        objects.append(f"new {name}" if name in unbound else name)
        unbound.discard(name)
    return (_applied if action.kind == "input" else _sent)(action.channel, tuple(objects))


def _applied(head: str, names: tuple[str, ...]) -> str:
    return f"{head}({', '.join(names)})" if names else head


def _sent(channel: str, names: tuple[str, ...]) -> str:
    return f"{channel}<{', '.join(names)}>" if names else f"'{channel}"


def _write(term: Process, write: _Write, unary: bool) -> None:
    """`unary` is set where a choice or a parallel composition needs brackets."""
    while True:
        if isinstance(term, (Input, Output, Tau)):
            if isinstance(term, Tau):
                write("tau")
            else:
                write((_applied if isinstance(term, Input) else _sent)(term.channel, term.names))
            if isinstance(term.body, Nil):
                return None
            write(".")
        elif isinstance(term, Call):
            write(_applied(term.agent, term.names))
            if term.renamed:
                write("{" + ", ".join([f"{new}/{old}" for old, new in term.renamed]) + "}")
            return None
        elif isinstance(term, (Sum, Parallel)):
            return _write_composition(term, write, unary)
        elif isinstance(term, Restriction):
            write(f"new {', '.join(term.names)}. " if term.names else "")
        elif isinstance(term, Match):
            write(f"[{term.left}{'=' if term.equal else '!='}{term.right}]")
        elif isinstance(term, Replication):
            write("!")
        elif isinstance(term, Rec):
            write(f"rec {term.variable}. ")
        else:
            return write(term.variable if isinstance(term, Variable) else "0")
        term, unary = term.body, True


def _write_composition(term: Sum | Parallel, write: _Write, unary: bool) -> None:
    if len(term.parts) < 2:
        return _write(term.parts[0] if term.parts else Nil(), write, unary)
    separator = "(" if unary else ""
    for part in term.parts:
        write(separator)
        _write(part, write, True)
        separator = " + " if isinstance(term, Sum) else " | "
    return write(")" if unary else "")


def _write_formula(formula: Formula, write: _Write, tightness: int) -> None:
    """`tightness` is 0 at the top, 1 under `or`, and 2 under `and`, `not` or a modality."""
    while not isinstance(formula, Junction):
        write("not " if isinstance(formula, Negation) else _modality(formula))
        formula, tightness = formula.body, 2
    if not formula.parts:
        write("true" if formula.conjunctive else "false")
    elif len(formula.parts) == 1:
        _write_formula(formula.parts[0], write, tightness)
    else:
        bracketed = tightness > formula.conjunctive
        separator = "(" * bracketed
        for part in formula.parts:
            write(separator)
            _write_formula(part, write, 1 + formula.conjunctive)
            separator = " and " if formula.conjunctive else " or "
        write(")" * bracketed)


def _modality(formula: Modality) -> str:
    opening, closing = ("[", "]") if formula.box else ("<", ">")
    return opening * (1 + formula.weak) + show_action(formula.action) + closing * (1 + formula.weak)
