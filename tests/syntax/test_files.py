"""Files as people save them, inputs that are no model, the limits, and the parser's cache."""

import io
import os
import unicodedata

import pytest

from hdasp.syntax import decoding, parsing, wellformed
from hdasp.syntax.builder import Builder
from hdasp.syntax.fragments import require_asynchronous
from hdasp.syntax.limits import MAX_DEPTH
from hdasp.syntax.names import free_names
from hdasp.syntax.printing import show
from hdasp.syntax.reading import read_file, read_text
from hdasp.syntax.source import InputError
from tests.syntax.support import as_pi, refused

CLEAN = "# déjà vu\nCafé(thé') = 'thé'.fin\ncheck Café(a) ~ [a!=b]tau\n"
GREEK = CLEAN.replace("!=", "≠").replace("tau", "τ")


def read_bytes(tmp_path, data):
    (tmp_path / "m.pi").write_bytes(data)
    return read_file(tmp_path / "m.pi")


@pytest.mark.parametrize(
    "data",
    [
        *[GREEK.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        CLEAN.encode("cp1252"),
        CLEAN.replace("'", "’").replace(" ", "\xa0").encode("cp1252"),
        b"# \xe9\n" + GREEK.partition("\n")[2].encode(),
        CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(" ", "\t").encode(),
        CLEAN.replace("é'", "é′").replace("'", "‘").replace("fi", "ﬁ").replace("(a)", "(𝑎\u200b)").encode(),
        unicodedata.normalize("NFD", GREEK).encode(),
    ],
)
def test_saved_variants_read_as_the_clean_file(tmp_path, data):
    (check,) = read_bytes(tmp_path, data).checks
    assert as_pi(check) + "\n" == CLEAN.partition("\n")[2]
    assert check.line == 3


def test_a_guessed_code_page_is_mentioned_only_where_it_matters(tmp_path):
    assert not read_bytes(tmp_path, b"# \xe9\nA = a").notices
    assert "Windows-1252" in str(read_bytes(tmp_path, b"A = caf\xe9").notices[0])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("check τ.a ~~ a".encode("cp1253"), "depending on its code page"),
        ("check café ~ 0".encode("gbk"), "not UTF-8"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
        (bytes(range(256)), "binary"),
        (b"%PDF-1.7\n", "binary"),
        (b"\x1b[1mcheck 0 ~ 0", "colour codes"),
    ],
)
def test_unreadable_content_names_its_cause(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(tmp_path, data)


def test_inputs_that_are_no_file(tmp_path):
    for path, cause in [(tmp_path, "folder"), (tmp_path / "none", "no such file"), ("a\0b", "cannot read")]:
        with pytest.raises(InputError, match=cause):
            read_file(path)


@pytest.mark.skipif(not os.path.exists("/dev/zero"), reason="needs an endless file")
def test_an_endless_file():
    with pytest.raises(InputError, match="binary"):
        read_file("/dev/zero")


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(GREEK.encode("utf-16"))))
    file = read_file("-")
    assert (file.source.name, file.paths, list(file.definitions)) == ("<stdin>", (), ["Café"])


@pytest.mark.parametrize(
    "process",
    [
        "a(x)." * 10_000 + "b",
        " + ".join([f"a{i}" for i in range(10_000)]),
        " | ".join(["a"] * 1_000),
        "a + b.(" * 10_000 + "a + b" + ")" * 10_000,
    ],
    ids=["prefixes", "branches", "copies", "brackets"],
)
def test_large_terms(process):
    file = read_text(f"A = {process}")
    body = file.definitions["A"].body
    require_asynchronous([body], file.source, {})
    assert show(body) == process
    assert set(free_names(body, {})) == file.definitions["A"].globals


@pytest.mark.parametrize(
    "text",
    [
        "A = " + "!" * (MAX_DEPTH + 1) + "0",
        "A = " + "(" * 10**6,
        "check 0 |= " + "not " * (MAX_DEPTH + 1) + "true",
    ],
    ids=["term", "brackets", "formula"],
)
def test_the_limit_of_nesting(text):
    assert "50,000 levels" in str(refused(text, "pi"))


def test_the_limits_of_size(tmp_path, monkeypatch):
    monkeypatch.setattr(wellformed, "MAX_GLOBALS", 100)
    chain = "".join([f"A{i} = a{i}.A{i + 1}\n" for i in range(20)])
    assert "global names" in str(refused(chain + "A20 = 0"))
    assert len(read_text(chain + "A20 = a0.A0").definitions["A7"].globals) == 20
    monkeypatch.setattr(decoding, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path, b" " * 101)


def test_no_state_of_the_cache_breaks_a_run(tmp_path, monkeypatch):
    def literals(folder):
        monkeypatch.setattr(parsing, "_cache_folders", lambda: [folder])
        return parsing.Grammar(["dialects/pifra.lark"], Builder(), ["file"], {}).literals

    expected = literals(tmp_path)
    (cache,) = tmp_path.iterdir()
    whole = cache.read_bytes()
    assert literals(tmp_path) == expected and cache.read_bytes() == whole
    for damaged in (b"", whole[:200], whole.replace(b"PLUS", b"PLUM")):
        cache.write_bytes(damaged)
        assert literals(tmp_path) == expected
    assert literals(cache / "not a folder") == expected
