"""The time and memory that a command takes, with all its child processes."""

import statistics
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float  # the peak of the summed resident memory, sampled ten times a second


def measured(command: list[object], **options: object) -> Cost:
    quiet, peak = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}, [0]
    start = time.perf_counter()
    with subprocess.Popen([*map(str, command)], **quiet, **options) as process:
        threading.Thread(target=_watch, args=(process, peak), daemon=True).start()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, max(peak) / 1e9)


def _watch(process: subprocess.Popen, samples: list[int]) -> None:
    while process.returncode is None:
        with suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            samples.append(
                sum(p.memory_info().rss for p in (parent, *parent.children(recursive=True)))
            )
        time.sleep(0.1)


def median(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(c.seconds for c in costs), max(c.gigabytes for c in costs))


def columns(cost: Cost) -> dict[str, float]:
    return {"seconds": round(cost.seconds, 2), "GB": round(cost.gigabytes, 2)}
