"""What the layers of the Gantt chart are drawn from."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.timeline import Steps
from paretoshop.report.tables import DatedTimeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HALF_BAR = 0.38


def rows_of(timeline: DatedTimeline, by: str) -> list[int]:
    """Return each operation's row. One that needs nobody has `NONE` among the workers'."""
    rows = {"machine": timeline.machines, "job": timeline.jobs, "worker": timeline.workers}
    return list(rows[by].tolist())


def floats(timeline: DatedTimeline, steps: Steps) -> list[float]:
    """Return times as places on the axis."""
    return list(map(float, timeline.numbers(steps)))


def draw_boxes(ax: Axes, boxes: list[tuple[int, float, float]], half: float, **style: Any) -> None:
    """Draw boxes, given by row, left and right, that reach `half` a height up and down."""
    from matplotlib.collections import PolyCollection

    corners = [
        [(left, row - half), (right, row - half), (right, row + half), (left, row + half)]
        for row, left, right in boxes
        if row != NONE
    ]
    style.setdefault("linewidths", 0)
    if corners:
        ax.add_collection(PolyCollection(corners, **style), autolim=False)
