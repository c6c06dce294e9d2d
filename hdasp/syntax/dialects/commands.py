"""The lexer and the builder for MWB and ABC: from text to commands over agents."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from hdasp.syntax.builder import Builder, Children, received, spelt, unrepeated
from hdasp.syntax.decoding import damage_near
from hdasp.syntax.dialects import SUPPORTED, UNSUPPORTED, Span
from hdasp.syntax.parsing import Accepts, Grammar, Token, Unexpected, Unreadable
from hdasp.syntax.source import Diagnostic, Source, quoted

WORD = {"mwb": r"[\w~][\w$']*+", "abc": r"\w[\w/]*+"}
_COMMAND = r"[ \t]*+(?:agent\s++\w[\w$'/]*+[^=\n]*+=|w?eqd?\s)"
_BLANK = r"(?:[^\S\n]++|\\[^\S\n]*+(?:\n|\Z))*+"
_LIST = r"\((?=[\w$'/~\s,\\]*+\))(?!\s*+\\(?![^\S\n]*+\n))"


@dataclass(slots=True, eq=False)
class Agent:
    """A process, an abstraction or a concretion, in the file's own spelling.

    `kind` is the name of the rule that made it. `head` is the channel of a prefix or the agent of a
    call, and the `names` of a match are its equations, flattened.
    """

    kind: str
    at: int
    head: str = ""
    names: tuple[str, ...] = ()
    parts: tuple[Agent, ...] = ()


@dataclass(slots=True, eq=False)
class Command:
    word: str
    at: int
    operands: tuple[str, ...] = ()
    agents: tuple[Agent, ...] = ()


_HINTS = {
    "!": "this dialect has no replication or mismatch; a .pi file has both",
    "<": "an output is written `'a<x>.P` in this dialect",
    "#": "a comment is written `(* like this *)` in this dialect",
}


def parse_file(source: Source, code: str, dialect: str) -> list[Command]:
    try:
        commands: list[Command] = _GRAMMARS[dialect].parse(source, "file", _Lexer(code, dialect).commands)
    except Unexpected as error:
        if error.opened and error.token and error.token.type == "BREAK":
            raise error.unclosed() from None
        hint = damage_near(source, error.diagnostic.offset or 0) or (
            error.token and _HINTS.get(error.token.text)
        )
        raise Unexpected(replace(error.diagnostic, hint=hint or error.diagnostic.hint)) from None
    return commands


def parse_agent(source: Source, span: Span, dialect: str) -> Agent:
    """An agent in a query, where our `tau` is understood too."""
    lexer = _Lexer(source.text[: span[1]].replace("\n", " "), dialect, span[0], ("t", "τ", "tau"))
    agent: Agent = _GRAMMARS[dialect].parse(source, "lone_agent", lexer.rest_of_command)
    return agent


def without_comments(source: Source, dialect: str) -> str:
    """The text with each comment blanked out, so that offsets still point into the original."""
    text, pieces, position = source.text, [], 0
    opening = re.compile(r'"[^"\n]*+"|--.*+|[(/]\*')
    inside = {"/*": re.compile(r"\*/"), "(*": re.compile(r"\(\*|\*\)" if dialect == "abc" else r"\*\)")}
    while found := opening.search(text, position):
        start, end = found.span()
        depth = int(found[0] in inside)
        while depth:
            if not (sign := inside[found[0]].search(text, end)):
                hint = f"end it with `{'*)' if found[0] == '(*' else '*/'}`"
                raise Unexpected(Diagnostic("this comment is never closed", source, start, hint))
            depth, end = depth + (1 if sign[0] == "(*" else -1), sign.end()
        piece = found[0] if found[0][0] == '"' else " " * (end - start)
        if "\n" in text[start:end] and re.compile(_COMMAND).match(text, end):
            piece = piece[1:] + "\n"
        pieces += [text[position:start], piece]
        position = end
    return "".join([*pieces, text[position:]])


class _Lexer:
    def __init__(
        self, code: str, dialect: str, position: int = 0, silent: tuple[str, ...] = ("t", "τ")
    ) -> None:
        self._code, self._dialect, self._position, self._silent = code, dialect, position, silent
        self._literals = _GRAMMARS[dialect].literals
        self._token = re.compile(
            rf'{_BLANK}(?:({WORD[dialect]})|({_LIST})|("[^"\n]*+"|\S|\n(?:\s++|\\[^\S\n]*+\n)*+|\Z))'
        )
        self._operator = re.compile(r"[|+.=)]")
        self._list = re.compile(_BLANK + _LIST)
        self._dot = re.compile(_BLANK + r"\.")

    def commands(self, accepts: Accepts) -> Iterator[Token]:
        start = re.compile(rf"(?:\s++|\\[^\S\n]*+(?:\n|\Z))*+({WORD[self._dialect]}|\S)")
        while found := start.match(self._code, self._position):
            word, self._position = found[1], found.end()
            if word in SUPPORTED[self._dialect]:
                yield Token(self._literals[word], word, found.start(1))
                yield from self.rest_of_command(accepts)
            elif word in UNSUPPORTED[self._dialect].split():
                yield Token("SKIPPED", word, found.start(1))
                self._skip_command()
            else:
                hint = f"a command starts with {', '.join(SUPPORTED[self._dialect])}; "
                hint += "to continue a line, end it with a backslash"
                raise Unreadable(f"unknown command {quoted(word)}", found.start(1), hint)
            yield Token("BREAK", "", self._position)

    def rest_of_command(self, accepts: Accepts) -> Iterator[Token]:
        """A line break ends a command only where it can end, and unless an operator comes next."""
        code, literals = self._code, self._literals
        while found := self._token.match(code, self._position):
            word, listing, sign = found.groups()
            if sign == "" or (sign and sign[0] == "\n" and self._ends(found.end(), accepts)):
                return
            self._position = found.end()
            if word:
                yield Token(self._word_type(word, accepts), word, found.start(1))
            elif listing:
                yield Token("OPEN" if accepts("OPEN") else literals["("], "(", found.start(2))
            elif sign[0] != "\n":
                yield Token("PATH" if len(sign) > 1 else literals.get(sign, "OTHER"), sign, found.start(3))

    def _ends(self, position: int, accepts: Accepts) -> bool:
        if re.compile(_COMMAND).match(self._code, position):
            return True
        return not self._operator.match(self._code, position) and accepts.surely("BREAK")

    def _word_type(self, word: str, accepts: Accepts) -> str:
        if word[0].istitle():
            return "AGENT"
        if word[0] == "ν" or not (word[0].isalpha() or word[0] == "~"):
            if word.isascii() and word.isdigit() and accepts("NUMBER"):
                return "NUMBER"
            return self._literals.get(word, "OTHER")
        code, position = self._code, self._position
        if (
            accepts("ARGUMENT")
            and not self._dot.match(code, position)
            and not self._list.match(code, position)
        ):
            return "ARGUMENT"
        if word in self._silent and accepts(self._literals["t"]) and not self._list.match(code, position):
            return self._literals["t"]
        return "NAME"

    def _skip_command(self) -> None:
        depth = 0
        for sign in re.compile(r"\\[^\S\n]*+\n|[()\n]|\Z").finditer(self._code, self._position):
            depth += (sign[0] == "(") - (sign[0] == ")")
            self._position = sign.start()
            if sign[0].endswith("\n") and re.compile(_COMMAND).match(self._code, sign.end()):
                return
            if sign[0] == "\n" and depth <= 0:
                return


def _unary(kind: str, at: int, head: str = "", names: tuple[str, ...] = ()) -> Agent:
    return Agent(kind, at, head, names, (Agent("nil", at),))


def _several(kind: str, parts: list[Agent]) -> Agent:
    return Agent(kind, parts[0].at, parts=tuple(parts)) if len(parts) > 1 else parts[0]


class _Builder(Builder):
    def definition(self, children: Children) -> Command:
        _, (agent, parameters), _, body = children
        return Command("agent", agent.at, (agent.text, *unrepeated(parameters, "parameter")), (body,))

    def comparison(self, children: Children) -> Command:
        names = spelt(children[1]) if len(children) == 4 else ()
        return Command(children[0].text, children[0].at, names, tuple(children[-2:]))

    def directive(self, children: Children) -> Command:
        operands = [token.text.strip('"') for token in children[1:] if token.text != ","]
        return Command(children[0].text, children[0].at, tuple(operands))

    def call(self, children: Children) -> tuple[Token, list[Token]]:
        lists = [child if isinstance(child, list) else [child] for child in children[1:]]
        return children[0], [name for names in lists for name in names]

    def listed(self, children: Children) -> Any:
        return children[1] if len(children) == 3 else []

    def sum(self, children: Children) -> Agent:
        return _several("sum", children[0])

    def parallel(self, children: Children) -> Agent:
        return _several("parallel", children[0])

    def nil(self, children: Children) -> Agent:
        return Agent("nil", children[0].at)

    def application(self, children: Children) -> Agent:
        agent, names = children[0]
        return Agent("call", agent.at, agent.text, spelt(names))

    def continued(self, children: Children) -> Any:
        children[0].parts = (children[-1],)
        return children[0]

    def silent(self, children: Children) -> Agent:
        return _unary("silent", children[0].at)

    def input(self, children: Children) -> Agent:
        names = received(children[1]) if len(children) > 1 else ()
        return _unary("input", children[0].at, children[0].text, names)

    def output(self, children: Children) -> Agent:
        return _unary("output", children[0].at, children[1].text, spelt(children[2]) if children[2:] else ())

    def restriction(self, children: Children) -> Agent:
        return _unary("restriction", children[0].at, names=tuple(dict.fromkeys(spelt(children[2]))))

    def abstraction(self, children: Children) -> Agent:
        return _unary("abstraction", children[0].at, names=unrepeated(children[2], "parameter"))

    def concretion(self, children: Children) -> Agent:
        return _unary("concretion", children[0].at, names=spelt(children[1]))

    def match(self, children: Children) -> Agent:
        return _unary("match", children[0].at, names=spelt(children[1]))

    def equation(self, children: Children) -> Children:
        return [children[0], children[2]]

    def more_equations(self, children: Children) -> Any:
        children[0] += [children[2], children[4]]
        return children[0]


_WORDS = {"NAME": "a name", "ARGUMENT": "a name", "AGENT": "an agent", "OPEN": "`(`", "NUMBER": "a number"}
_WORDS |= {"PATH": "a path in double quotes", "BREAK": "the end of the command"}
_GRAMMARS = {
    name: Grammar(
        ["dialects/workbench.lark", f"dialects/{name}.lark"], _Builder(), ["file", "lone_agent"], _WORDS
    )
    for name in ("mwb", "abc")
}
