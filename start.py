"""Set up a private environment in .venv, then run fescf or its checks. Needs only Python.

python3 start.py run geometry/overlap-plain.toml     any fescf command
python3 start.py test [pytest options]               lint, types and tests
python3 start.py test-lowest [pytest options]        the tests on each library's lowest version
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / (".venv-lowest" if sys.argv[1:2] == ["test-lowest"] else ".venv")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def works(*command):
    """Whether the command succeeds. Its output is hidden."""
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def step(*command):
    """Run a command, and exit if it fails. Its output must not mix with fescf's on stdout."""
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit(f"start.py: this step failed: {' '.join(map(str, command))}")


def apt_install(*packages):
    """Install system packages if apt-get is there. If not, fescf later says what is missing."""
    sudo = [] if os.name == "nt" or os.geteuid() == 0 else ["sudo"]
    if all(map(shutil.which, ["apt-get", *sudo])):
        print("Installing system packages:", *packages, file=sys.stderr)
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        step(*apt, "update")
        step(*apt, "install", "--yes", "--no-install-recommends", *packages)


def install_for_tests(package, programs):
    """Try to install the package, unless one of the programs is there. Some tests need it."""
    if not any(map(shutil.which, programs)):
        try:
            apt_install(package)
        except SystemExit as failure:
            print(failure, file=sys.stderr)
    if not any(map(shutil.which, programs)):
        print(f"{package} is not installed, so its tests will be skipped", file=sys.stderr)


def lowest_versions():
    """Return the requirements, each pinned to its declared lower bound."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dask"]]
    return [requirement.replace(">=", "==") for requirement in wanted]


def prepare(testing, pins=()):
    """Set up the environment, unless a marker file shows that it matches pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:12]
    ready = [VENV / f"ready-{digest}-{kind}" for kind in ("test", "run")[: 1 if testing else 2]]
    if any(mark.exists() for mark in ready):
        return
    print(f"Setting up {VENV}; this takes a minute or two, once", file=sys.stderr)
    if not (PYTHON.exists() and works(PYTHON, "-m", "pip", "--version")):
        if not works(sys.executable, "-c", "import ensurepip"):
            apt_install("python3-venv")
        step(sys.executable, "-m", "venv", VENV)
    # The linters need newer libraries than fescf does.
    package = ".[pytest]" if pins else ".[test]" if testing else "."
    step(PYTHON, "-m", "pip", "install", "--quiet", "--editable", package, *pins)
    if not works(PYTHON, "-c", "import gmsh"):
        ask = "from fescf.solid.client import DEBIAN_PACKAGES; print(); print(DEBIAN_PACKAGES)"
        # Only the last line, since Python may print a banner as it starts.
        packages = subprocess.check_output([PYTHON, "-c", ask], text=True).splitlines()[-1]
        apt_install(*packages.split(), "libosmesa6")
    if testing and not shutil.which("git"):
        apt_install("git")
    if testing:
        install_for_tests("calculix-ccx", ["ccx"])
        install_for_tests("chromium", ["chromium", "chromium-browser", "google-chrome"])
    ready[-1].touch()


def lint():
    step(PYTHON, "-m", "ruff", "check", ".")
    step(PYTHON, "-m", "ruff", "format", "--check", ".")
    step(PYTHON, "-m", "mypy")
    step(PYTHON.with_name("lint-imports"), "--no-cache")


def test(options):
    pytest = [PYTHON, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
    return subprocess.call([*pytest, *options], cwd=ROOT)


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("fescf needs Python 3.11 or later")
    if arguments[:1] == ["test-lowest"]:
        prepare(testing=True, pins=lowest_versions())
        return test(arguments[1:])
    if arguments[:1] == ["test"]:
        prepare(testing=True)
        lint()
        return test(arguments[1:])
    prepare(testing=False)
    command = [str(PYTHON), "-m", "fescf", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
