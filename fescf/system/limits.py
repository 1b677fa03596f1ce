"""The memory and the cores that this process may use.

On Linux, containers and batch systems limit both through control groups (cgroups).
"""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

GROUPS, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def free_memory() -> float:
    """Return the memory that is still available to this process, in bytes."""
    return min([float(psutil.virtual_memory().available), *_limits("memory", _memory_left)])


def usable_cores() -> int:
    """Return the number of cores that this process may use, at least 1."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, math.ceil(min([cores or 1, *_limits("cpu", _cpu_quota)])))


def _limits(controller: str, read: Callable[[Path], float]) -> Iterator[float]:
    """Yield the limit that `read` finds in each control group that has one."""
    for group in _groups(controller):
        with suppress(OSError, ValueError, KeyError):  # no such file, or "max": no limit
            yield read(group)


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folder of this process's group and its parents. A container may lack some."""
    try:
        lines = MEMBERSHIP.read_text().splitlines()
    except OSError:
        lines = ["0::/"]
    for _, controllers, path in (line.split(":", 2) for line in lines):
        # Version 2 has one tree and names no controller; version 1 has a tree for each.
        if not controllers or controller in controllers.split(","):
            innermost = PurePosixPath(path.lstrip("/"))
            tree = GROUPS / controller if controllers else GROUPS
            yield from (tree / group for group in (innermost, *innermost.parents))


def _memory_left(group: Path) -> float:
    """Return the group's free bytes. The file cache counts as free: the kernel can release it."""
    used = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
    if "anon" in used:
        return int((group / "memory.max").read_text()) - int(used["anon"])
    return int((group / "memory.limit_in_bytes").read_text()) - int(used["total_rss"])


def _cpu_quota(group: Path) -> float:
    """Return the group's share of processor time, as a number of cores."""
    if (group / "cpu.max").exists():
        quota, period = (group / "cpu.max").read_text().split()
    else:
        quota, period = ((group / f"cpu.cfs_{key}_us").read_text() for key in ("quota", "period"))
    return int(quota) / int(period) if int(quota) > 0 else math.inf
