"""Measures the whole `hdasp verify` process, start-up and worker included."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass

_VERIFY = (sys.executable, "-m", "hdasp", "verify")
_EXIT_CODES = {True: 0, False: 1, None: 3}
_RSS_BYTES = 1 if sys.platform == "darwin" else 1024


class MeasurementError(Exception):
    """hdasp gave no verdict, or not the same one each time."""


@dataclass(frozen=True)
class Measurement:
    verdict: str
    states: int | None
    transitions: int | None
    seconds: float
    peak_bytes: int


def measure(arguments: Sequence[str], runs: int) -> Measurement:
    """The fastest of `runs` runs of one check, with that run's peak memory.

    The timed runs print what a user sees, attack included. The counts come from one more run
    before them, which also warms the caches.
    """
    command = [*_VERIFY, *arguments]
    counted = subprocess.run([*command, "--json"], capture_output=True, encoding="utf-8")
    if counted.returncode not in _EXIT_CODES.values() or not counted.stdout:
        raise MeasurementError(f"hdasp exited with {counted.returncode}:\n{counted.stderr.rstrip()}")
    (check,) = json.loads(counted.stdout)["checks"]
    # Running into a limit again would only take time.
    timed = [_time(command) for _ in range(1 if check["verdict"] == "unknown" else runs)]
    agreeing = [(seconds, peak) for code, seconds, peak in timed if code == _EXIT_CODES[check["holds"]]]
    if not agreeing:
        raise MeasurementError(f"hdasp exited with {counted.returncode}, and then with {timed[0][0]}")
    stats = check["stats"]
    return Measurement(check["verdict"], stats.get("states"), stats.get("transitions"), *min(agreeing))


def _time(command: Sequence[str]) -> tuple[int, float, int]:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        # wait4 reports the largest of the process and the workers that it has waited for.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, time.perf_counter() - start, usage.ru_maxrss * _RSS_BYTES
