"""The marks of pins, frozen work and overtime in the Gantt chart. Each has a shape of its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from jssp_instances.model.resources import NONE
from paretoshop.report.colours import FROZEN, INK, OVERTIME, OVERTIME_EDGE
from paretoshop.report.overtime import overtime_rows
from paretoshop.report.pins import marks_of
from paretoshop.report.plots.shapes import HALF_BAR, draw_boxes, floats, rows_of
from paretoshop.report.tables import DatedTimeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_pins(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Mark the bars of pinned and frozen operations."""
    marks, rows = marks_of(timeline.shop), np.array(rows_of(timeline, by))
    starts = np.array(floats(timeline, timeline.starts))
    ends = np.array(floats(timeline, timeline.attended_ends if by == "worker" else timeline.ends))
    for flags, times, marker, label in (
        (marks.earliest, starts, ">", "Has an earliest start"),
        (marks.fixed, starts, "o", "Fixed start"),
        (marks.finishing, ends, "s", "Must finish by a set time"),
    ):
        if (shown := flags & (rows != NONE)).any():
            places = times[shown], rows[shown] - HALF_BAR
            ax.scatter(
                *places,
                s=45,
                c=INK,
                edgecolors="w",
                marker=marker,
                zorder=4,
                clip_on=False,
                label=label,
            )
    boxes = [(rows[k], starts[k], ends[k]) for k in np.flatnonzero(marks.frozen)]
    dotted = {"facecolors": "none", "edgecolors": FROZEN, "hatch": "...", "zorder": 0.85}
    draw_boxes(ax, boxes, HALF_BAR, **dotted, label="Frozen")
    if boxes and (replanning := timeline.shop.replanning) and replanning.freeze:
        until = float(replanning.freeze.until)
        ax.axvline(until, color=FROZEN, linestyle="--", label="End of the freeze")


def draw_overtime(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Frame the overtime in each row. A job's row has that of any machine."""
    if (found := overtime_rows(timeline.shop)) is None:
        return
    of_jobs = [found.shop] * timeline.shop.num_jobs
    rows = {"machine": found.machines, "worker": found.workers, "job": of_jobs}[by]
    boxes = [(row, float(a), float(b)) for row, own in enumerate(rows) for a, b, _ in own]
    frame = {"facecolors": OVERTIME, "edgecolors": OVERTIME_EDGE, "linewidths": 1, "zorder": 0.5}
    draw_boxes(ax, boxes, 0.48, **frame, linestyles="--", label="Overtime")
