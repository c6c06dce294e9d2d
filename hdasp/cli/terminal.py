"""Standard output and standard error."""

from __future__ import annotations

import os
import shutil
import sys
from time import monotonic
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from hdasp.syntax.terms import Specification
    from hdasp.verification.planning import Plan

# Quick checks would only make the line flicker.
QUIET_SECONDS = 0.3


def say(text: str, nl: bool = True) -> None:
    # Left to choose the stream, click would write UTF-8 to a terminal that only knows ASCII.
    click.echo(text, sys.stdout, nl, color=False if os.environ.get("NO_COLOR") else None)


def warn(text: str, nl: bool = True) -> None:
    click.echo(text, sys.stderr, nl)


def notify(specification: Specification) -> None:
    for notice in specification.notices:
        warn(str(notice))


class Terminal:
    """Shows each warning once. Progress goes to a terminal only, on a line that is rewritten."""

    def __init__(self) -> None:
        self._warned: set[str] = set()
        self._showing = False
        self._since = monotonic()

    def listen(self, kind: str, plan: Plan, message: str) -> None:
        if kind == "warning" and message not in self._warned:
            self._warned.add(message)
            self.clear()
            warn(message)
        elif kind == "progress" and sys.stderr.isatty() and monotonic() - self._since > QUIET_SECONDS:
            line = f"{message} ({plan.check.source.name}:{plan.check.line})"
            warn(f"\r\x1b[K{line[: shutil.get_terminal_size().columns - 1]}", nl=False)
            self._showing = True

    def clear(self) -> None:
        if self._showing:
            warn("\r\x1b[K", nl=False)
        self._showing, self._since = False, monotonic()
