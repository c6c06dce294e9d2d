"""Warnings for .pi text that is valid, but was probably written in another notation."""

from __future__ import annotations

import re

from hdasp.syntax.decoding import guessed_characters
from hdasp.syntax.source import Diagnostic, Source, quoted


def spelling_warnings(source: Source) -> list[Diagnostic]:
    if source.text.isascii() and "'<" not in source.text:
        return []
    from unicodedata import normalize

    code = re.sub("#.*", lambda comment: " " * len(comment[0]), source.text)
    warnings = guessed_characters(source, code)
    if "'<" not in code and "\u0304" not in normalize("NFD", code):
        return warnings
    first: dict[str, int] = {}
    not_only_sent_on = set()
    for word in re.finditer(r"(\w[\w'\u0304]*)(<?)", code):
        first.setdefault(word[1], word.start())
        if not word[2]:
            not_only_sent_on.add(word[1])
    for name, at in first.items():
        # A paper marks an output with a bar and pifra with a prime. Here either makes another name.
        bare = normalize("NFC", normalize("NFD", name).replace("\u0304", ""))
        bare = bare if name in not_only_sent_on else bare.removesuffix("'")
        if bare != name and bare in first:
            message = f"{quoted(name)} and {quoted(bare)} are different names"
            hint = f"an output on {quoted(bare)} has no mark: it is written {quoted(bare + '<x>')}"
            warnings.append(Diagnostic(message, source, at, hint, "warning"))
    return warnings
