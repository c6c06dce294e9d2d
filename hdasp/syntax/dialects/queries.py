"""A check or a process that is asked about another tool's file, in that tool's notation or in ours."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from hdasp.syntax import native
from hdasp.syntax.dialects import Span, Translation
from hdasp.syntax.parsing import Unexpected
from hdasp.syntax.source import InputError, Source
from hdasp.syntax.terms import Check, Process

T = TypeVar("T")


def process(source: Source, file: Translation) -> Process:
    return first_reading(
        lambda: file.notation(source, [(0, len(source.text))])[0],
        lambda: native.process(source, file.definitions, False),
    )


def check(source: Source, file: Translation) -> Check:
    def ours() -> Check:
        return native.check(source, file.definitions, ())

    def theirs() -> Check:
        # Our own parser reads all but the processes, with a `0` standing in for each.
        text = source.text
        for start, end in spans:
            text = text[:start] + "0".ljust(end - start) + text[end:]
        try:
            claim = native.check(Source(source.name, text), file.definitions, ())
        except InputError as error:
            raise type(error)(replace(error.diagnostic, source=source)) from None
        claim.source = source
        claim.left, *rest = file.notation(source, spans)
        claim.right = rest[0] if rest else None
        return claim

    if file.command and re.match(r"\s*+w?eqd?\s", source.text):
        return first_reading(partial(file.command, source), ours)
    spans = _sides(source.text)
    return first_reading(theirs, ours) if spans and all(start < end for start, end in spans) else ours()


def first_reading(*readings: Callable[[], T], failed: InputError | None = None) -> T:
    """If every reading fails, the error is that of the one which got furthest, `failed` included."""
    errors = [failed] if failed else []
    for reading in readings:
        try:
            return reading()
        except InputError as error:
            errors.append(error)
    raise max(errors, key=lambda error: (not isinstance(error, Unexpected), error.diagnostic.offset or 0))


def _sides(text: str) -> list[Span]:
    # An MWB name may start with `~`, so a sign that stands apart is the better guess.
    sign = re.search(r"\|=|(?<=\s)!?(?:~~?|≈)(?=\s)", text) or re.search(r"!?(?:~~?|≈)", text)
    if sign is None:
        return []
    keyword = re.match(r"\s*check\s", text)
    left = (keyword.end() if keyword else 0, sign.start())
    if sign[0] == "|=":
        return [left]
    family = re.compile(r'\sby\s++(?:[\w-]++|"[^"]*+")[\s;]*+\Z|;\s*+\Z').search(text, sign.end())
    return [left, (sign.end(), family.start() if family else len(text))]
