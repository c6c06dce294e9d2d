"""Finding encodings, and reading the `%!` declarations at their top."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from hdasp.automata.blueprint import KINDS, OFFERS, REDUCTIONS
from hdasp.syntax.source import Diagnostic, InputError, Source

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package; a checkout has it beside the package.
BUILT_IN = _PACKAGE / "encodings" if (_PACKAGE / "encodings").is_dir() else _PACKAGE.parent / "encodings"
# Any other file that turns up there is a user's own.
_SHIPPED = ("early", "late", "ground", "open", "early-congruence", "late-congruence", "async", "logic")

# None allows any words.
_DECLARATIONS: dict[str, tuple[str, ...] | None] = {
    "about": None,
    "include": None,
    "automaton": KINDS,
    "inputs": ("all", "new"),
    "offers": OFFERS,
    "requires": ("asynchronous", "no-mismatch"),
    "reductions": REDUCTIONS,
    "formulas": ("yes", "no"),
}
_DECLARATION = re.compile(r"^%![ \t]*(?:(strong|weak)[ \t]+)?([^:\n]*)(:?)(.*)$", re.MULTILINE)
# clingo cannot report a character outside ASCII without ending the process.
_COMMENT_STRING_OR_STRAY = re.compile(r'%\*.*?\*%|%[^\n]*|"(?:[^"\\\n]|\\.)*"|([^\x01-\x7f])', re.DOTALL)


@dataclass(frozen=True)
class Declaration:
    strength: str | None
    key: str
    words: tuple[str, ...]
    at: int


class Encoding:
    """An `.lp` file. Its includes are sought beside it, then in `folder`, then among the built-in ones."""

    def __init__(self, path: Path, folder: Path | None = None) -> None:
        self.path = path.resolve()
        self.folder = folder
        self.source = _read(path)
        self.declarations = list(_declarations(self.source))

    @property
    def built_in(self) -> bool:
        return self.path.stem in _SHIPPED and all(path.is_relative_to(BUILT_IN) for path in self.files)

    @property
    def about(self) -> str:
        return " ".join(self.declared("about", weak=False))

    def declared(self, key: str, weak: bool) -> list[str]:
        wanted = (None, "weak" if weak else "strong")
        return [
            w for each in self.declarations if each.key == key and each.strength in wanted for w in each.words
        ]

    def inherited(self, key: str, weak: bool) -> list[list[str]]:
        """What this file and those that it includes declare, nearest first. Their rules rely on it."""
        return [words for part in self._parts if (words := part.declared(key, weak))]

    @property
    def files(self) -> list[Path]:
        """This file and all that it includes, each once."""
        return [part.path for part in self._parts]

    @cached_property
    def _parts(self) -> list[Encoding]:
        parts = [self]
        for encoding in parts:
            for declaration in encoding.declarations:
                for name in declaration.words if declaration.key == "include" else ():
                    path = encoding._locate(name, declaration.at)
                    if all(part.path != path for part in parts):
                        parts.append(Encoding(path, self.folder))
        return parts

    def _locate(self, name: str, at: int) -> Path:
        here = self.path.parent
        # A built-in part yields to its namesake in the user's folder, which may then hold just one edit.
        if self.folder and here.is_relative_to(BUILT_IN):
            folders = [self.folder / here.relative_to(BUILT_IN), here]
        else:
            inside = self.folder and here.is_relative_to(self.folder.resolve())
            twin = here.relative_to(self.folder.resolve()) if self.folder and inside else Path()
            folders = [here, *([self.folder] if self.folder else []), BUILT_IN / twin, BUILT_IN]
        for folder in folders:
            if (folder / name).is_file():
                return (folder / name).resolve()
        hint = "a path is relative to this file, or names a built-in part such as shared/core.lp"
        raise InputError(Diagnostic(f"there is no encoding `{name}` to include", self.source, at, hint))


def families(folder: Path | None = None) -> dict[str, Path]:
    """Each `.lp` file at the top of a folder is a family. Those in `folder` hide the built-in ones."""
    if folder is not None and not folder.is_dir():
        raise InputError(f"--encodings: {folder} is not a folder")
    paths = [path for each in (BUILT_IN, folder) if each for path in each.glob("*.lp") if path.is_file()]
    return dict(sorted({path.stem: path for path in paths}.items()))


def logic(folder: Path | None) -> Path:
    """The encoding that evaluates formulas."""
    return next(
        path for each in (folder, BUILT_IN) if each and (path := each / "shared" / "logic.lp").is_file()
    )


def find(name: str, is_path: bool, folder: Path | None, source: Source, at: int) -> Encoding:
    """The encoding that `by name` asks for, at offset `at` of `source`."""
    if is_path:
        path = (source.path.parent if source.path else Path()) / name
        if "\0" in name or not path.is_file():
            hint = "the path is relative to the file that holds the check"
            raise InputError(Diagnostic(f"there is no encoding at {path}", source, at, hint))
        return Encoding(path, folder)
    known = families(folder)
    if name not in known:
        nearest = get_close_matches(name, known, 1)
        hint = f"did you mean `{nearest[0]}`?" if nearest else f"the families are {', '.join(known)}"
        raise InputError(Diagnostic(f"unknown family `{name}`", source, at, hint))
    return Encoding(known[name], folder)


def _read(path: Path) -> Source:
    try:
        text = path.read_text(encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8, which clingo needs; save it as UTF-8") from None
    source = Source(str(path), text, path)
    for found in _COMMENT_STRING_OR_STRAY.finditer(text):
        if found[1]:
            what = "a byte-order mark" if found[1] == "\ufeff" else f"the character U+{ord(found[1]):04X}"
            hint = "outside comments and strings, an encoding is plain ASCII"
            raise InputError(Diagnostic(f"clingo cannot read {what}", source, found.start(), hint))
    return source


def _declarations(source: Source) -> Iterator[Declaration]:
    for found in _DECLARATION.finditer(source.text):
        key, words = found[2].strip(), tuple(found[4].split())
        if key not in _DECLARATIONS or not found[3]:
            hint = f"write `%! KEY: WORDS`, where KEY is one of {', '.join(_DECLARATIONS)}"
            raise InputError(Diagnostic(f"unknown declaration `{key}`", source, found.start(2), hint))
        allowed = _DECLARATIONS[key]
        for word in words:
            if allowed and word not in allowed:
                at = source.text.index(word, found.start(4))
                raise InputError(
                    Diagnostic(f"`{word}` cannot follow `{key}:`", source, at, f"use {', '.join(allowed)}")
                )
        yield Declaration(found[1], key, words, found.start())
