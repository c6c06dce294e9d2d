"""Hennessy–Milner formulas with names."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Action:
    """`kind` is `tau`, `input` or `output`. `new` lists the names that it binds in what follows."""

    kind: str
    channel: str = ""
    names: tuple[str, ...] = ()
    new: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Junction:
    """A conjunction or a disjunction. With no parts it is `true` or `false`."""

    conjunctive: bool
    parts: tuple[Formula, ...]


@dataclass(slots=True, eq=False)
class Negation:
    body: Formula


@dataclass(slots=True, eq=False)
class Modality:
    """A box or a diamond."""

    box: bool
    weak: bool
    action: Action
    body: Formula


Formula = Junction | Negation | Modality
