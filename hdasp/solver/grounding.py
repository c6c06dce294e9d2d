"""Runs clingo on encodings and facts."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from clingo import Control, MessageCode, Symbol

from hdasp.syntax.source import InputError

# `file:line:column-column: error: …`, where the range may also end on another line.
_RANGE = re.compile(r"(:\d+:\d+)-[\d:]+(?=: )")


class Program:
    """Encodings with facts. A faulty encoding is an `InputError`."""

    def __init__(self, files: Sequence[Path], warn: Callable[[str], None]) -> None:
        self._files = files
        self._errors = errors = list[str]()

        def log(code: MessageCode, message: str) -> None:
            (errors.append if code == MessageCode.RuntimeError else warn)(_RANGE.sub(r"\1", message.strip()))

        self._control = Control(["--models=2"], logger=log)

    def solve(self, part: str, facts: str) -> Sequence[Symbol]:
        """Grounds one more part of the program, and gives the shown atoms of the one answer set."""
        try:
            for path in self._files if part == "base" else ():
                self._control.load(str(path))
            self._control.add(part, [], facts)
            self._control.ground([(part, [])])
            with self._control.solve(yield_=True) as handle:
                models: list[Sequence[Symbol]] = [model.symbols(shown=True) for model in handle]
        except RuntimeError as error:
            if "bad_alloc" in str(error):
                raise MemoryError from None
            details = "\n".join(self._errors) or str(error)
            raise InputError(f"the encoding {self._files[0]} is faulty\n{details}") from None
        if len(models) != 1:
            found = "several answer sets" if models else "no answer set"
            raise InputError(f"the encoding {self._files[0]} has {found}; a verdict needs exactly one")
        return models[0]
