"""The labels of the torsional vibration's charts, measured as they are drawn."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg

from fescf.report.charts.modes import campbell_chart
from fescf.report.charts.sections import sections_chart
from fescf.report.charts.style import style
from tests.verdict.shaft_line.plants import vibration


def test_labels_lie_inside_their_axes_and_apart():
    result = vibration()
    with style():
        sections = sections_chart(result, result.torsion, ["cylinder 2", "cylinder 5", "flywheel"])
        campbell = campbell_chart(result, result.torsion)
    for figure, panels in (sections, sections.axes[:3]), (campbell, campbell.axes):
        renderer = FigureCanvasAgg(figure).get_renderer()
        for axes in panels:
            boxes = [(text, text.get_window_extent(renderer)) for text in axes.texts]
            assert len(boxes) >= 3
            for text, box in boxes:
                assert axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max), text
            for (one, box), (other, other_box) in combinations(boxes, 2):
                assert not box.overlaps(other_box), (one, other)
    written = [text.get_text() for text in campbell.axes[0].texts]
    assert written.count(f"{result.torsion.order:g}") == 2  # at its line and at its dot
    assert {"mode 1, 9.417 Hz", "mode 2, 69.63 Hz"} <= set(written)
