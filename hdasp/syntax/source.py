"""Source text, and diagnostics that point into it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, eq=False)
class Source:
    """Decoded text whose lines end in `\\n`. `path` is None unless it came from a file."""

    name: str
    text: str
    path: Path | None = None

    def line(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1


@dataclass(frozen=True)
class Diagnostic:
    """An error, warning or notice. `str` gives its place, the line with a caret, and the hint."""

    message: str
    source: Source | None = None
    offset: int | None = None
    hint: str | None = None
    severity: str = "error"

    def __str__(self) -> str:
        return f"{self.severity}: {self.message}"


class InputError(Exception):
    """Bad input. `str` gives the whole message for the user."""

    def __init__(self, diagnostic: Diagnostic | str) -> None:
        super().__init__(diagnostic)
        self.diagnostic = Diagnostic(diagnostic) if isinstance(diagnostic, str) else diagnostic

    def __str__(self) -> str:
        return str(self.diagnostic)
