"""Seeded random cranks with the shapes of production models, each written as a STEP file.

The radii are large, which keeps the meshes small.
"""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

import fescf
from fescf.inputs.model import parse
from validation.cad_models import Crank, Neck, build, in_a_shaft, running_gear, web_ends
from validation.step_files import UNITS, declared_in, modelling

SHAPES = ("undercut", "collar", "shoulder", "relief", "grooved", "draft", "sharp", "oil")
OUTLETS = ("sharp", "rounded", "countersunk", "diagonal", "off the axis")


@dataclass(frozen=True)
class Drawn:
    """One random crank, and how it is placed in its STEP file. Lengths are in the file's unit."""

    crank: Crank
    shapes: tuple[str, ...]
    oil_bore: dict[str, float] | None
    unit: str
    neighbours: tuple[float, ...]  # the crank angles of the neighbouring throws
    split_pin: bool
    assembly: bool
    turn: tuple[float, float, float]  # a rotation vector
    shift: tuple[float, float, float]

    @property
    def throw_number(self) -> int | None:
        if len(self.neighbours) != 1:
            return 2 if self.neighbours else None
        along = Rotation.from_rotvec(self.turn).apply([1, 0, 0])
        return 2 if along[abs(along).argmax()] > 0 else 1

    @property
    def twin(self) -> fescf.Throw | None:
        """The same solid as a parametric throw, or None if the input cannot describe it."""
        crank, (low, high) = self.crank, web_ends(self.crank)
        if not set(self.shapes) <= {"undercut", "collar", "sharp", "oil sharp", "oil rounded"}:
            return None
        sizes: dict[str, object] = dict(crank.dimensions)
        for name, neck in (("pin", crank.pin), ("journal", crank.journal)):
            sizes[f"{name}_undercut"] = neck.undercut
            if neck.collar:
                sizes[f"{name}_collar"] = {"diameter": neck.collar[0], "height": neck.height}
        web = {"above_pin": high - crank.E, "below_journal": -low}
        return parse(fescf.Throw, {"throw": sizes, "web": web, "oil_bore": self.oil_bore})


def draw(number: int) -> Drawn:
    """Return random crank `number`. It has one shape for certain, and each other one by chance."""
    rng = random.Random(number)
    shapes = [SHAPES[number % len(SHAPES)]]
    shapes += [shape for shape in SHAPES if shape not in shapes and rng.random() < 0.15]
    if "draft" in shapes:  # a fillet against a sloping face cannot have turned shapes
        turned = ("undercut", "collar", "relief", "grooved")
        clash = turned if shapes[0] not in turned else ("draft",)
        shapes = [shape for shape in shapes if shape not in clash]
    unit = rng.choice(list(UNITS))
    crank = _crank(rng, shapes, math.exp(rng.uniform(math.log(50), math.log(500))) / UNITS[unit])
    oil_bore = None
    if "oil" in shapes:
        plain = set(shapes) <= {"undercut", "collar", "sharp", "oil"}
        outlet = rng.choice([outlet for outlet in OUTLETS if plain or outlet != "rounded"])
        shapes[shapes.index("oil")] = f"oil {outlet}"
        crank, oil_bore = _drilled(rng, crank, outlet)
    neighbours = tuple(rng.choice([0, 90, 120, 180]) for _ in range(rng.choice([0, 0, 1, 2])))
    return Drawn(
        crank=crank,
        shapes=tuple(shapes),
        oil_bore=oil_bore,
        unit=unit,
        neighbours=neighbours,
        split_pin=bool(neighbours) and not crank.draft and rng.random() < 0.3,
        assembly=rng.random() < 0.35,
        turn=tuple(Rotation.random(random_state=number).as_rotvec()),
        shift=tuple(rng.uniform(-10, 10) * crank.pin.diameter for _ in range(3)),
    )


def _crank(rng: random.Random, shapes: list[str], D: float) -> Crank:
    pin = Neck(D, D * rng.uniform(0.15, 0.2))
    journal = Neck(D * rng.uniform(1, 1.25), 0 if "sharp" in shapes else D * rng.uniform(0.15, 0.2))
    pin, journal = (_shaped(rng, neck, shapes) for neck in (pin, journal))
    if "grooved" in shapes:
        journal = replace(
            journal, groove=(D * rng.uniform(0.06, 0.15), D * rng.uniform(0.02, 0.04))
        )
    W, reach = D * rng.uniform(0.4, 0.6), max(n.diameter + 2 * n.radius for n in (pin, journal))
    L1 = W / 2 + journal.run_out + D * rng.uniform(0.3, 0.45)
    return Crank(
        pin=pin,
        journal=journal,
        E=(D + journal.diameter) / 2 - D * rng.uniform(-0.3, 0.3),
        W=W,
        B=reach * rng.uniform(1.08, 1.3),
        L1=L1,
        L3=2 * (L1 + pin.run_out) + W + D * rng.uniform(0.6, 0.9),
        draft=rng.uniform(0.5, 6) if "draft" in shapes else 0,
        shoulder=D / 2 + pin.radius * rng.uniform(1.1, 1.25) if "shoulder" in shapes else 0,
    )


def _shaped(rng: random.Random, neck: Neck, shapes: list[str]) -> Neck:
    d, r = neck.diameter, neck.radius
    if r and "relief" in shapes:
        neck = replace(neck, undercut=r * rng.uniform(0.04, 0.12), floor=r * rng.uniform(0.2, 0.6))
    elif r and "undercut" in shapes:
        neck = replace(neck, undercut=r * rng.uniform(0.05, 0.3))
    if "collar" in shapes:
        collar = d + 2 * r + d * rng.uniform(0.03, 0.07), d * rng.uniform(0.02, 0.06)
        neck = replace(neck, collar=collar, blend=collar[1] / 2 if "shoulder" in shapes else 0)
    return neck


def _drilled(rng: random.Random, crank: Crank, outlet: str) -> tuple[Crank, dict[str, float]]:
    D = crank.pin.diameter
    DO, centre = D * rng.uniform(0.14, 0.2), np.array([crank.L3 / 2, crank.E, 0])
    psi = rng.choice([0, 90]) if outlet in ("sharp", "rounded") else 0
    way = np.array([0, -1, 0] if psi else [0, 0, 1])
    table = {"DO": DO, "edge_radius": DO / 2 if outlet == "rounded" else 0, "psi": psi}
    if outlet == "diagonal":
        top = centre + np.array([0, D / 2, 0])
        foot = np.array([DO, -crank.journal.diameter / 2, 0])
        bores = [(DO, top + 0.1 * (top - foot), foot - 0.05 * (top - foot))]
        table |= {"psi": 270, "inclination": math.degrees(math.atan2(*(top - foot)[:2]))}
    elif outlet == "off the axis":
        aside = centre + np.array([0, offset := D * rng.uniform(0.05, 0.15), 0])
        bores = [(DO, aside - D * way, aside + D * way)]
        table = {"DO": DO, "edge_radius": 0, "offset": offset}
    elif outlet == "countersunk":
        depth = DO * rng.uniform(0.15, 0.3)
        bores = [(DO, centre + s * D / 2 * way, centre - s * D * way, depth) for s in (1, -1)]
        table |= {"chamfer": depth}
    else:
        bores = [(DO, centre - D * way, centre + D * way)]
    return replace(crank, bores=bores), table


def write(drawn: Drawn, path: Path) -> Path:
    crank, rounded = drawn.crank, "oil rounded" in drawn.shapes
    if rounded:  # only fescf's own builder rounds an outlet
        fescf.export(drawn.twin, path)
    with modelling(path) as occ:
        solids = occ.importShapes(str(path)) if rounded else build(crank)
        if drawn.neighbours:
            solids = in_a_shaft(solids, crank, drawn.neighbours, drawn.split_pin)
        if drawn.assembly:
            face = crank.L1 + crank.W / 2
            end = crank.L3 * max(1, len(drawn.neighbours))
            solids += running_gear(crank.pin.diameter, crank.E, (face, crank.L3 - face), end)
        angle = float(np.linalg.norm(drawn.turn))
        occ.rotate(solids, 0, 0, 0, *np.divide(drawn.turn, angle), angle)
        occ.translate(solids, *drawn.shift)
    return declared_in(path, drawn.unit)
