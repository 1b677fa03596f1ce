"""Places small labels in a chart where there is room for them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

_LABEL_SIZE, _LABEL_MARGIN, _LONGEST_LEADER = 7, 1, 60  # points

Point = tuple[float, float]
ABOVE, BELOW, RIGHT = (0, 1), (0, -1), (1, 0)


class Labels:
    """Labels that stay inside their axes, apart, and off the curves. Set the axes' limits first."""

    def __init__(self, axes: Axes, curves: Sequence[Line2D] = ()) -> None:
        self._axes, self._taken = axes, list[Bbox]()
        self._curves = [axes.transData.transform_path(curve.get_path()) for curve in curves]
        self._pixels = axes.figure.dpi / 72  # in one point

    def keep_clear(self, start: Point, end: Point, margin: float) -> None:
        corners = self._axes.transData.transform([start, end])
        self._taken.append(Bbox(corners).padded(margin * self._pixels))

    def add(self, text: str, colour: str, point: Point, side: Point, gap: float = 1) -> bool:
        """Write the text beside the point if there is room. Return whether there was."""
        box = self._place(text, point, side, gap)
        if box is None or box.count_overlaps(self._taken):
            return False
        self._taken.append(box)
        x, y = self._axes.transData.inverted().transform(box.get_points().mean(axis=0))
        ground = {"color": "white", "lw": 0, "pad": _LABEL_MARGIN}  # hides the lines of zorder 1
        place = {"ha": "center", "va": "center", "zorder": 1.5}
        self._axes.text(x, y, text, place, color=colour, fontsize=_LABEL_SIZE, bbox=ground)
        near = box.padded((gap + 2) * self._pixels)
        if not near.contains(*self._axes.transData.transform(point)):
            self._axes.plot([point[0], x], [point[1], y], ":", color=colour, lw=0.7, zorder=1)
        return True

    def _place(self, text: str, point: Point, side: Point, gap: float) -> Bbox | None:
        """The nearest box on that side of the point that no curve crosses, in pixels."""
        font = FontProperties(size=_LABEL_SIZE)
        width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
        half = (np.array([width, _LABEL_SIZE]) / 2 + _LABEL_MARGIN) * self._pixels
        start, frame = self._axes.transData.transform(point), self._axes.bbox
        for distance in np.arange(gap, _LONGEST_LEADER) * self._pixels:
            centre = (start + (half + distance) * side).clip(frame.min + half, frame.max - half)
            box = Bbox([centre - half, centre + half])
            if not any(curve.intersects_bbox(box, filled=False) for curve in self._curves):
                return box
        return None
