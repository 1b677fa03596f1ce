"""Writes throws.csv: Sobol samples inside and outside the formulas' ranges, and some variants."""

import csv
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from scipy.stats import qmc

import fescf
from fescf.study.columns import with_values
from fescf.study.rows import make_row

D = 200
INSIDE = {"s": (-0.5, 0.5), "w": (0.2, 0.8), "b": (1.1, 2.2), "r": (0.03, 0.13), "bore": (0, 0.8)}
WIDER = {"s": (-1, 0.65), "w": (0.15, 1), "b": (1.05, 2.6), "r": (0.025, 0.2), "bore": (0, 0.85)}
VARIED = 10  # throws that are repeated with what the formulas ignore changed


def draws(spans: dict[str, tuple[float, float]], seed: int) -> Iterator[dict[str, float | str]]:
    for point in qmc.Sobol(11, seed=seed).random(4096).tolist():
        s, w, b, r = (
            low + t * (high - low)
            for t, (low, high) in zip(point, list(spans.values())[:4], strict=False)
        )
        # Half of the throws have no bore or no recess.
        dH, dG, tH, tG = (max(0, 2 * t - 1) for t in point[4:8])
        dg, lever, rounded = 1 + 0.3 * point[8], 0.15 + 0.25 * point[9], point[10] > 0.5
        L1 = w / 2 + r + lever
        ratios = {"D": 1, "DG": dg, "E": (1 + dg) / 2 - s, "W": w, "B": b, "RH": r, "RG": r}
        ratios |= {
            "TH": tH * r,
            "TG": tG * r,
            "DBH": dH * spans["bore"][1],
            "DBG": dG * spans["bore"][1],
        }
        ratios |= {"L1": L1, "L3": 2 * L1 + w + 2 * r + 0.6}
        sizes: dict[str, float | str] = {key: round(D * ratio, 1) for key, ratio in ratios.items()}
        yield sizes | {"outline": "rounded" if rounded else "rectangle"}


def kept(spans: dict[str, tuple[float, float]], seed: int, inside: bool) -> Iterator[dict]:
    for values in draws(spans, seed):
        if throw := make_row("draw", values, with_values({}, values)).throw:
            scf = fescf.formula(throw).scf
            if (scf.alpha_B.in_range and scf.beta_B.in_range) == inside:
                yield values


def variants(row: dict) -> Iterator[dict]:
    name, other = row["name"], {"rounded": "rectangle", "rectangle": "rounded"}[row["outline"]]
    longer = round(row["L1"] / 2, 1)
    yield row | {"name": f"{name}/outline", "outline": other}
    yield row | {"name": f"{name}/ends", "above_pin": 1.5 * D, "below_journal": 1.5 * D}
    yield row | {"name": f"{name}/L1", "L1": row["L1"] + longer, "L3": row["L3"] + 2 * longer}


def main() -> None:
    samples = {
        "inside": islice(kept(INSIDE, 1, True), 200),
        "outside": islice(kept(WIDER, 2, False), 100),
    }
    rows = [
        {"name": f"{kind}-{n}"} | values
        for kind, sample in samples.items()
        for n, values in enumerate(sample, 1)
    ]
    rows += [variant for row in rows[:VARIED] for variant in variants(row)]
    with (Path(__file__).parent / "throws.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, [*rows[0], "above_pin", "below_journal"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
