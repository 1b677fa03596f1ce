"""Seeded random throws, many far outside the formulas' ranges, and geometric edge cases."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from fescf.study.rows import Row, make_row

Tables = dict[str, Any]
Feature = Callable[[Tables, random.Random], None]


def log_uniform(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def sometimes(rng: random.Random, high: float) -> float:
    return rng.uniform(0, high) if rng.random() < 0.5 else 0.0


def plain(rng: random.Random) -> Tables:
    D = log_uniform(rng, 40, 1000)
    DG, RH = D * rng.uniform(0.9, 1.4), D * rng.uniform(0.015, 0.2)
    RG = min(max(RH * log_uniform(rng, 0.6, 1.6), 0.015 * D), 0.2 * D)
    W = D * rng.uniform(0.15, 1)
    L1 = W / 2 + RG + D * rng.uniform(0.1, 0.5)
    throw = {
        "D": D,
        "DG": DG,
        "E": (D + DG) / 2 - D * rng.uniform(-1, 0.65),
        "W": W,
        "B": D * rng.uniform(1.05, 2.6),
        "RH": RH,
        "RG": RG,
        "TH": RH * sometimes(rng, 2),
        "TG": RG * sometimes(rng, 2),
        "DBH": D * sometimes(rng, 0.85),
        "DBG": D * sometimes(rng, 0.85),
        "L1": L1,
        "L3": 2 * (L1 + W / 2 + RH) + D * rng.uniform(0.3, 1.0),
    }
    rounded = {key: float(f"{value:.4g}") for key, value in throw.items()}
    return {"throw": rounded, "web": {"outline": rng.choice(["rectangle", "rounded"])}}


def buildable(
    name: str, seed: int, count: int, draw: Callable[[random.Random], Tables]
) -> list[Row]:
    """Return the first `count` random throws that pass the input checks."""
    rng, rows = random.Random(seed), []
    while len(rows) < count:
        tables = draw(rng)
        row = make_row(f"{name}-{len(rows) + 1:03}", tables["throw"], tables)
        rows += [row] if row.throw else []
    return rows


def edges() -> Iterator[Row]:
    base = {
        "D": 100,
        "DG": 110,
        "E": 95,
        "W": 50,
        "B": 170,
        "RH": 11,
        "RG": 11,
        "L1": 65,
        "L3": 270,
    }
    changes = {
        "T-just-under-R": {"TH": 10.999, "TG": 10.9},
        "T-at-R": {"TH": 11, "TG": 11},
        "T-just-over-R": {"TH": 11.001, "TG": 11.1},
        "T-over-R": {"TH": 11.4, "TG": 12},
        "T-just-over-0": {"TH": 0.001, "TG": 0.05},
        "tangent-to-side": {"B": 122, "DG": 100},
        "nearly-tangent-inside": {"B": 122.02, "DG": 100},
        "nearly-tangent-outside": {"B": 121.98, "DG": 100},
        "recess-tangent-to-side": {"B": 144, "DG": 100, "TH": 11, "TG": 15},
        "S-zero": {"E": 105},
        "S-zero-deep-recess": {"E": 105, "TH": 18},
        "thin-walls": {"E": 160, "DBH": 85, "DBG": 93.5},
    }
    for name, change in changes.items():
        yield make_row(name, base | change, {"throw": base | change})
    ends = {"above_pin": 61, "below_journal": 66}
    yield make_row("tangent-to-ends", base, {"throw": base, "web": ends})


def _usual(rng: random.Random) -> Tables:
    D = log_uniform(rng, 60, 700)
    DG, W, r = D * rng.uniform(1, 1.25), D * rng.uniform(0.3, 0.6), D * rng.uniform(0.07, 0.14)
    E = (D + DG) / 2 - D * rng.uniform(-0.6, 0.35)
    L1 = W / 2 + D * rng.uniform(0.35, 0.5)
    L3 = 2 * L1 + W + D * rng.uniform(0.9, 1.3)
    throw: Tables = {"D": D, "DG": DG, "E": E, "W": W, "B": D * rng.uniform(1.3, 1.9), "RH": r}
    throw |= {"RG": r * rng.uniform(0.9, 1.2), "TH": r * sometimes(rng, 1), "L1": L1, "L3": L3}
    return {"throw": throw | {"DBH": D * sometimes(rng, 0.45)}, "web": {}}


def _with_some(
    tables: Tables, rng: random.Random, features: Sequence[Feature], chance: float
) -> Tables:
    certain = rng.choice(features)
    for add in features:
        if add is certain or rng.random() < chance:
            add(tables, rng)
    return tables


def featured(rng: random.Random) -> Tables:
    """Return a throw of usual proportions, with at least one random feature."""
    features = (_oil_bore, _outline, _chamfers, _asymmetry, _arcs, _semi_built, _rods)
    return _with_some(_usual(rng), rng, features, 0.25)


def machined(rng: random.Random) -> Tables:
    """Return a throw with random undercuts, collars, drillings and bores that cut a fillet."""
    tables = _usual(rng)
    for add in (_outline, _chamfers, _arcs):
        if rng.random() < 0.15:
            add(tables, rng)
    features = (_undercuts, _collars, _nick, _lightening_bore, _oil_ways, _blind_hole)
    return _with_some(tables, rng, features, 0.3)


def _oil_bore(tables: Tables, rng: random.Random) -> None:
    D, L3 = tables["throw"]["D"], tables["throw"]["L3"]
    DO = D * rng.uniform(0.06, 0.18)
    tables["oil_bore"] = {
        "DO": DO,
        "edge_radius": DO * rng.uniform(0.2, 0.5),
        "psi": rng.choice([0, 90, rng.uniform(0, 180)]),
        "position": L3 / 2 + D * sometimes(rng, 0.15),
        "inclination": rng.choice([-1, 1]) * sometimes(rng, 30),
    }


def _outline(tables: Tables, rng: random.Random) -> None:
    """Give the web a round end and a counterweight, which is sometimes asymmetric."""
    d = tables["throw"]
    half, neck = d["B"] / 2, -d["DG"] * rng.uniform(0.1, 0.3)
    low, wide = neck - d["DG"] * rng.uniform(0.5, 0.8), half * rng.uniform(1.1, 1.6)
    other = wide * rng.choice([1, 1, rng.uniform(0.8, 1)])
    head = [[neck, -half], [d["E"], -half, half], [d["E"], half], [neck, half]]
    foot = [[low, wide, wide * rng.uniform(1.2, 2)], [low, -other]]
    tables["web"] |= {"outline": "points", "points": head + foot}


def _chamfers(tables: Tables, rng: random.Random) -> None:
    d = tables["throw"]
    for key in ("pin_chamfer", "journal_chamfer"):
        height = d["D"] * rng.uniform(0.2, 0.7)
        tables["web"][key] = {"depth": d["W"] * rng.uniform(0.2, 0.6), "height": height}


def _asymmetry(tables: Tables, rng: random.Random) -> None:
    keys = ["W", "RH", "RG", "L1"] + ["B"] * ("points" not in tables["web"])
    tables["right"] = {key: tables["throw"][key] * rng.uniform(0.9, 1.15) for key in keys}
    tables["right"]["TG"] = tables["right"]["RG"] * sometimes(rng, 1)


def _arcs(tables: Tables, rng: random.Random) -> None:
    d = tables["throw"]
    for key, radius in (("pin_arcs", d["RH"]), ("journal_arcs", d["RG"])):
        first = {"radius": radius * rng.uniform(1.2, 2.5), "angle": rng.uniform(10, 45)}
        second = [{"radius": radius * rng.uniform(1, 1.5), "angle": 25}] * (rng.random() < 0.3)
        d[key] = [first, *second, {"radius": radius}]


def _semi_built(tables: Tables, rng: random.Random) -> None:
    d = tables["throw"]
    d |= {"semi_built": True, "E": (d["D"] + d["DG"]) / 2 + d["D"] * rng.uniform(0.1, 0.6)}
    if "right" not in tables and "journal_arcs" not in d:
        del d["RG"]
    if "points" in tables["web"]:
        _outline(tables, rng)


def _rods(tables: Tables, rng: random.Random) -> None:
    middle, offset = tables["throw"]["L3"] / 2, tables["throw"]["D"] * rng.uniform(0.1, 0.25)
    tables["throw"]["L2"] = rng.choice([middle - offset, [middle - offset, middle + offset]])


def _undercuts(tables: Tables, rng: random.Random) -> None:
    d = tables["throw"]
    for key, radius in (("pin_undercut", d["RH"]), ("journal_undercut", d["RG"])):
        d[key] = radius * rng.uniform(0.03, 0.5)
    if rng.random() < 0.15:
        tables["right"] = {"pin_undercut": d["RH"] * sometimes(rng, 0.5)}


def _collars(tables: Tables, rng: random.Random) -> None:
    """Add collars.

    Some are so small that they cut the fillet, or so large that the web cuts them.
    """
    d = tables["throw"]
    for key, shaft, radius in (("pin_collar", "D", "RH"), ("journal_collar", "DG", "RG")):
        diameter = d[shaft] + 2 * d[radius] * rng.uniform(0.8, 2.8)
        d[key] = {"diameter": diameter, "height": d["D"] * rng.uniform(0.005, 0.04)}


def _drill(tables: Tables, diameter: float, start: list, end: list, twin: bool) -> None:
    drillings, L3 = tables.setdefault("drilling", []), tables["throw"]["L3"]
    drillings.append({"diameter": diameter, "start": start, "end": end})
    if twin:
        start, end = ([L3 - x, y, z] for x, y, z in (start, end))
        drillings.append({"diameter": diameter, "start": start, "end": end})


def _lightening_bore(tables: Tables, rng: random.Random) -> None:
    """Add a bore off the crankpin's axis, which is sometimes inclined."""
    d = tables["throw"]
    d["DBH"], y, back = 0, d["E"] + d["D"] * rng.uniform(0, 0.18), d["L1"] - 0.6 * d["W"]
    rise = d["D"] * sometimes(rng, 0.08)
    ends = [back, y + rise, 0], [d["L3"] - back, y - rise, 0]
    _drill(tables, d["D"] * rng.uniform(0.2, 0.45), *ends, twin=False)


def _oil_ways(tables: Tables, rng: random.Random) -> None:
    """Add drillings from the far side of a journal, through the web, and out of the crankpin."""
    d = tables["throw"]
    start = [d["L1"] * rng.uniform(0.05, 0.2), -0.6 * d["DG"], 0]
    end = [d["L3"] * rng.uniform(0.42, 0.47), d["E"] + 0.6 * d["D"], 0]
    _drill(tables, d["D"] * rng.uniform(0.06, 0.12), start, end, twin=rng.random() < 0.7)


def _blind_hole(tables: Tables, rng: random.Random) -> None:
    """Add balancing holes in the webs' ends behind the journals."""
    d = tables["throw"]
    z = d["B"] * rng.choice([0, 0, rng.uniform(0, 0.3)])
    ends = [d["L1"], -3 * d["DG"], z], [d["L1"], -d["DG"] * rng.uniform(0.3, 0.6), z]
    _drill(tables, d["W"] * rng.uniform(0.25, 0.5), *ends, twin=True)


def _nick(tables: Tables, rng: random.Random) -> None:
    """Move the crankpin so that its bore cuts the edge of the journal's fillet."""
    d = tables["throw"]
    d["DBH"] = d["D"] * rng.uniform(0.25, 0.5)
    shift = d["DG"] / 2 + d["RG"] * rng.uniform(0.6, 1) + d["DBH"] / 2 - d["E"]
    d["E"] += shift
    for point in tables["web"].get("points", [])[1:3]:
        point[0] += shift
