"""The examples in the pages on the language and on other tools can be read."""

import re
from pathlib import Path

import pytest

from hdasp.syntax.reading import read_text


@pytest.mark.parametrize(
    ("page", "dialects"), [("language", ["pi", "pi"]), ("other-tools", ["mwb", "pifra"])]
)
def test_examples(page, dialects):
    text = (Path(__file__).parents[2] / "docs" / f"{page}.md").read_text(encoding="utf-8")
    files = [read_text(example) for example in re.findall(r"(?s)```\n(.*?)```", text)]
    assert [(file.dialect, file.notices) for file in files] == [(dialect, ()) for dialect in dialects]
