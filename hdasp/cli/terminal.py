"""Warnings and progress, on standard error."""

from __future__ import annotations

import shutil
import sys
from time import monotonic
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from hdasp.verification.planning import Plan

# Quick checks would only make the line flicker.
QUIET_SECONDS = 0.3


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
            click.echo(message, err=True)
        elif kind == "progress" and sys.stderr.isatty() and monotonic() - self._since > QUIET_SECONDS:
            line = f"{message} ({plan.check.source.name}:{plan.check.line})"
            click.echo(f"\r\x1b[K{line[: shutil.get_terminal_size().columns - 1]}", err=True, nl=False)
            self._showing = True

    def clear(self) -> None:
        if self._showing:
            click.echo("\r\x1b[K", err=True, nl=False)
        self._showing, self._since = False, monotonic()
