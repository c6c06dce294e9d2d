"""The library names what is wrong with a call."""

from pathlib import Path

import pytest

import hdasp


def test_a_certificate_needs_checks_that_were_run_for_one():
    with pytest.raises(ValueError, match="certificate=True"):
        hdasp.certificate(hdasp.verify("check a ~ a", witness=True))


def test_a_path_is_not_a_text():
    with pytest.raises(TypeError, match="verify_file"):
        hdasp.verify(Path("examples/buffer.pi"))


@pytest.mark.parametrize("timeout", [None, 0, float("nan")])
def test_a_limit_is_a_positive_number(timeout):
    with pytest.raises(ValueError, match="timeout must be a positive number"):
        hdasp.verify("check a ~ a", timeout=timeout)
