"""Throws and helpers that many tests share."""

import json
import subprocess
import sys
from pathlib import Path

import fescf
from fescf.inputs.model import parse

ROOT = Path(__file__).parent.parent
GEOMETRY = ROOT / "geometry"
REFERENCE = json.loads((ROOT / "validation/reference/values.json").read_text())

# Large radii make its mesh small, so it is the throw to solve wherever any throw will do.
SMALL = {"D": 100, "DG": 110, "E": 85, "W": 45, "B": 160, "RH": 13, "RG": 13, "L1": 60, "L3": 250}


def small(tables=None, **dimensions):
    """The small throw, with other dimensions and further tables."""
    return parse(fescf.Throw, {"throw": SMALL | dimensions} | (tables or {}))


def command(*arguments, **options):
    """Run fescf as a user would."""
    line = [sys.executable, "-m", "fescf", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=False, **options)
