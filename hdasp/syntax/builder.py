"""What the builders of all grammars share. A method gets the children of a rule, tokens included."""

from __future__ import annotations

from typing import Any

from hdasp.syntax.parsing import Fault, Token
from hdasp.syntax.source import quoted

Children = list[Any]


class Builder:
    def first(self, children: Children) -> Any:
        return children[0]

    def second(self, children: Children) -> Any:
        return children[1]

    def empty(self, children: Children) -> Children:
        return []

    def singleton(self, children: Children) -> Children:
        return children

    def append(self, children: Children) -> Any:
        children[0].append(children[-1])
        return children[0]


def spelt(tokens: list[Token]) -> tuple[str, ...]:
    return tuple([token.text for token in tokens])


def unrepeated(tokens: list[Token], role: str, hint: str | None = None) -> tuple[str, ...]:
    names = spelt(tokens)
    if len(set(names)) < len(names):
        seen = set()
        for token in tokens:
            if token.text in seen:
                raise Fault(
                    f"the {role} {quoted(token.text)} is repeated", token.at, hint or "rename one of them"
                )
            seen.add(token.text)
    return names


def received(tokens: list[Token]) -> tuple[str, ...]:
    return unrepeated(tokens, "received name", "receive two names and compare them, as in `a(x, y).[x=y]P`")
