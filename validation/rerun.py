"""Rerun each study whose table is stale. After a stop, the same command resumes."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase

from fescf.system.limits import usable_cores
from fescf.system.writing import make_folder
from validation.studies import STUDIES, Study
from validation.tables import ROOT, WORK, is_current

_MAX_JOBS = 4  # a study can need 5 GB


def main(arguments: Sequence[str]) -> int:
    """Return the exit status: 0 if all chosen tables are current at the end, and otherwise 1."""
    parser = argparse.ArgumentParser("python -m validation", description=__doc__)
    parser.add_argument("names", nargs="*", help="studies, such as peterson or 'calculix-*'")
    parser.add_argument("--stale", action="store_true", help="only list the stale tables")
    parser.add_argument(
        "--jobs", type=int, default=min(usable_cores(), _MAX_JOBS), help="studies run at once"
    )
    options = parser.parse_args(arguments)
    if options.jobs < 1:
        parser.error(f"--jobs {options.jobs}: give 1 or more")
    for name in options.names:
        if not _named([name]):
            parser.error(f"no study is called {name}. Choose from {_names(STUDIES)}")
    chosen = _named(options.names or ["*"])
    if not options.stale:
        _run_all([study for study in chosen if _stale_tables(study)], options.jobs)
    stale = [table for study in chosen for table in _stale_tables(study)]
    print(*(f"stale: {table}.csv" for table in stale), sep="\n", end="\n" if stale else "")
    print(f"{len(stale)} of {sum(len(study.tables) for study in chosen)} tables are stale")
    return int(bool(stale))


def _named(patterns: Sequence[str]) -> list[Study]:
    return [s for s in STUDIES if any(fnmatchcase(s.name, pattern) for pattern in patterns)]


def _names(studies: Sequence[Study]) -> str:
    return ", ".join(study.name for study in studies)


def _stale_tables(study: Study) -> list[str]:
    return [table for table in study.tables if not is_current(table)]


def _run_all(studies: Sequence[Study], jobs: int) -> None:
    """Run the studies side by side, and then, one by one, those that need an idle machine."""
    minutes = sum(study.minutes / (1 if study.alone else jobs) for study in studies)
    print(f"To run, in about {minutes:.0f} minutes: {_names(studies) or 'nothing'}", flush=True)
    with ThreadPoolExecutor(jobs) as pool:
        # If this is interrupted, `map` cancels the studies that have not started.
        list(pool.map(_run, [study for study in studies if not study.alone]))
    for study in studies:
        if study.alone:
            _run(study)


def _run(study: Study) -> None:
    """Run one study in its own process. If it fails, say so, and let the others go on."""
    make_folder(WORK / "logs")
    log, start = WORK / "logs" / f"{study.name}.txt", time.monotonic()
    command = [sys.executable, "-u", "-m", *f"validation.{study.command}".split()]
    environment = os.environ | ({} if study.alone else {"OMP_NUM_THREADS": "1"})
    with log.open("w") as file:
        process = subprocess.run(
            command, cwd=ROOT, env=environment, stdout=file, stderr=file, check=False
        )
    outcome = f"FAILED, see {log}," if process.returncode else "done"
    print(f"{study.name}: {outcome} after {(time.monotonic() - start) / 60:.1f} min", flush=True)
