"""Every example runs through the command line, and its witnesses pass `hdasp certify`."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*.pi"))
FAULTY = ROOT / "examples" / "handover-faulty.pi"


def hdasp(*arguments):
    command = [sys.executable, "-m", "hdasp", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")


def code(path):
    lines = [line.partition("#")[0].strip() for line in path.read_text(encoding="utf-8").splitlines()]
    return [line for line in lines if line]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_example_is_verified_and_certified(example, tmp_path):
    certificate = tmp_path / "certificate.json"
    verified = hdasp("verify", example, "--certificate", certificate)
    assert verified.returncode == (1 if example == FAULTY else 0), verified.stdout + verified.stderr
    assert "warning" not in verified.stderr

    # `certify` also exits 0 when a witness is absent, which only a formula's may be.
    checks = json.loads(certificate.read_text(encoding="utf-8"))["checks"]
    comparisons = [check for check in checks if check["right"] is not None]
    certified = hdasp("certify", certificate)
    assert certified.returncode == 0, certified.stdout + certified.stderr
    assert sum(line.startswith("valid") for line in certified.stdout.splitlines()) == len(comparisons) > 0


def test_the_attack_on_the_faulty_handover_shows_the_bug():
    attack = hdasp("verify", FAULTY).stdout
    assert "is stuck: it cannot send out<x>" in attack
    assert any(
        "Active(line1, radio1, offer)" in line and "Phone(radio2)" in line for line in attack.splitlines()
    )


def test_the_faulty_handover_differs_in_one_line():
    sound = code(ROOT / "examples" / "handover.pi")
    assert sum(old != new for old, new in zip(sound, code(FAULTY), strict=True)) == 1


def test_the_readme_lists_every_example():
    readme = (ROOT / "examples" / "README.md").read_text(encoding="utf-8")
    assert [example.name for example in EXAMPLES if f"]({example.name})" not in readme] == []
