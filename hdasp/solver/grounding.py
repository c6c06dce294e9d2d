"""Runs clingo on encodings and facts."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from clingo import Control, MessageCode, Symbol

from hdasp.syntax.source import InputError

# `file:line:column-column: error: …`, where the range may also end on another line.
_RANGE = re.compile(r"(:\d+:\d+)-[\d:]+(?=: )")


def solve(files: Sequence[Path], facts: str, warn: Callable[[str], None]) -> Sequence[Symbol]:
    """The shown atoms of the one answer set. A faulty encoding is an `InputError`."""
    errors: list[str] = []

    def log(code: MessageCode, message: str) -> None:
        (errors.append if code == MessageCode.RuntimeError else warn)(_RANGE.sub(r"\1", message.strip()))

    control = Control(["--models=2"], logger=log)
    try:
        for path in files:
            control.load(str(path))
        control.add(facts)
        control.ground([("base", [])])
        with control.solve(yield_=True) as handle:
            models = [model.symbols(shown=True) for model in handle]
    except RuntimeError as error:
        if "bad_alloc" in str(error):
            raise MemoryError from None
        raise InputError(
            "\n".join([f"the encoding {files[0]} is faulty", *(errors or [str(error)])])
        ) from None
    if len(models) != 1:
        found = "several answer sets" if models else "no answer set"
        raise InputError(f"the encoding {files[0]} has {found}; a verdict needs exactly one")
    return models[0]
