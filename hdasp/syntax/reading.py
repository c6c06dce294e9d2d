"""The way in: files and texts of any dialect become well-formed terms, or raise `InputError`."""

from __future__ import annotations

import os

from hdasp.syntax import native
from hdasp.syntax.decoding import clean, load
from hdasp.syntax.terms import Check, Process, Specification


def read_file(path: str | os.PathLike[str], dialect: str | None = None) -> Specification:
    return native.specification(load(path))


def read_text(text: str, name: str = "<text>", dialect: str | None = None) -> Specification:
    return native.specification(clean(text, name))


def read_check(text: str, specification: Specification | None = None) -> Check:
    source = clean(text, "<check>")
    if specification is None:
        return native.check(source, {}, ())
    return native.check(source, specification.definitions, specification.distinct)


def read_process(text: str, specification: Specification | None = None, witness: bool = False) -> Process:
    return native.process(
        clean(text, "<process>"), specification.definitions if specification else {}, witness
    )


def read_pair(
    left_path: str, right_path: str, weak: bool, by: str, dialect: str | None = None
) -> Specification:
    raise NotImplementedError
