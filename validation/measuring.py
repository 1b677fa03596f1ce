"""The time and memory that a command takes, with all its child processes."""

import math
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float  # the peak of the summed resident memory, sampled 20 times a second
    stopped: bool = False  # at the time limit, so both figures are lower bounds


def measured(command: list[object], limit: float = math.inf, **options: object) -> Cost:
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen([*map(str, command)], **quiet, **options) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            if time.perf_counter() - start > limit:
                process.kill()
                return Cost(limit, peak / 1e9, stopped=True)
            time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, peak / 1e9)
