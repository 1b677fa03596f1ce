"""The shaft line's natural frequencies, mode shapes and critical speeds."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fescf.inputs.numbers import format_number
from fescf.report.charts.modes import campbell_chart, shapes_chart
from fescf.report.document.content import Block, Paragraph, Subheading
from fescf.report.document.images import chart
from fescf.report.wording.listing import Listing, plain
from fescf.report.wording.shaft_line import lowest_frequencies
from fescf.results.shaft_line import ShaftLineResponse
from fescf.results.vibration import Torsion

_MODES_IN_TABLE = 4
_MAX_MODES = 12


def blocks(line: ShaftLineResponse, torsion: Torsion) -> Iterator[Block]:
    yield Subheading("Natural frequencies")
    yield Paragraph(f"{lowest_frequencies(line)} They are undamped, so a damper's ring is free.")
    if not line.modes:
        return
    caption = (
        "The lowest mode shapes, referred to the engine's speed. The largest amplitude at a "
        "cylinder is 1. Blue masses have cylinders. A branch has dashed lines and hollow dots. "
        "A viscous damper's free ring is left out."
    )
    yield chart(shapes_chart(line), "Mode shapes", caption)
    caption = (
        "The Campbell diagram. Sloping lines are orders, and blue lines are natural frequencies. "
        f"The black line is order {torsion.order:g}, the largest order in M_TN. A red dot is a "
        "critical speed, marked with its order where there is room. Its size shows the vector "
        "sum with normal firing, so a small dot can still matter when a cylinder misfires. The "
        "engine runs in the shaded range."
    )
    yield chart(campbell_chart(line, torsion), "Campbell diagram", caption)
    reached = sorted({critical.mode for critical in line.critical_speeds})
    shown = reached[:_MAX_MODES]
    for modes in np.array_split(shown, math.ceil(len(shown) / _MODES_IN_TABLE)) if shown else ():
        yield _critical_speeds(line, modes.tolist())
    if len(reached) > _MAX_MODES:
        yield Paragraph("The result's JSON file has the higher modes.", small=True)


def _critical_speeds(line: ShaftLineResponse, modes: Sequence[int]) -> Listing:
    speeds = {(each.mode, each.order): each.speed for each in line.critical_speeds}
    headers = ["Order"]
    for mode in modes:
        headers += [f"Mode {mode}, rpm", "Vector sum"]
    rows = []
    for number, order in enumerate(line.orders):
        rows.append(row := [f"{order:g}"])
        for mode in modes:
            speed, total = speeds.get((mode, order)), line.modes[mode - 1].vector_sums[number]
            row += [
                format_number(speed, decimals=1) if speed else "",
                format_number(total, decimals=3),
            ]
    caption = (
        "The critical speeds from 0.2 to 1.2 times the rated speed. A vector sum adds the mode's "
        "amplitudes at the cylinders, each turned by the order times its firing angle."
    )
    return plain(headers, rows, caption)
