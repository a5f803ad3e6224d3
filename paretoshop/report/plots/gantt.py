"""The Gantt chart, drawn with matplotlib."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.replanning import Replanning
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Steps
from paretoshop.errors import InputError
from paretoshop.report.colours import (
    ACCENT,
    CHANGEOVER,
    DOWN,
    INK,
    LATE,
    MOVED,
    NEW,
    PAUSE,
    WAIT,
    job_colour,
)
from paretoshop.report.findings.changes import changes
from paretoshop.report.plots.front import new_axes
from paretoshop.report.plots.pins import draw_overtime, draw_pins
from paretoshop.report.plots.shapes import HALF_BAR, draw_boxes, floats, rows_of
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.wording import with_unit
from paretoshop.report.work_lists import has_own_hours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_ROW_NAMES = 50
_MAX_NAME_LENGTH = 30


Interval = tuple[float, float]


class _Bar(NamedTuple):
    start: float
    end: float
    job: int
    label: str
    top: float
    bottom: float


def plot_gantt(
    schedule: Schedule, by: Literal["machine", "job", "worker"] = "machine", ax: Axes | None = None
) -> Axes:
    """Plot a schedule's Gantt chart. Work done after its job's due date is underlined in red.

    Changeovers, pauses, downtime, absences, overtime, unattended work, waits, assemblies, pins and
    frozen work are drawn where the shop has them.

    Parameters
    ----------
    schedule
        Any `Schedule`, such as one of `result.front`.
    by
        Whether a row stands for a ``"machine"``, a ``"job"`` or a ``"worker"``. Rows of jobs also
        show their due dates, and rows of workers only what those attend to.
    ax
        The matplotlib axes to draw into; by default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn into.

    Raises
    ------
    InputError
        If `by` is none of the three, or asks for workers and the shop has none.
    """
    shop = schedule.shop
    names = _row_names(shop, by)
    ax = ax or new_axes(11, 1.5 + min(0.4 * len(names), 8))
    timeline = DatedTimeline(schedule)
    bars = _bars(timeline, by)
    _draw_bars(ax, bars, shop)
    _draw_frame(ax, names, schedule)
    if by == "job":
        _draw_due_dates(ax, schedule)
    if len(names) <= _MAX_ROW_NAMES:
        _label_bars(ax, bars)
    if timeline.constraints:
        _draw_constraints(ax, timeline, by)
    return ax


def _row_names(shop: Shop, by: str) -> Sequence[str]:
    names = {"machine": shop.machines, "job": [job.name for job in shop.jobs]}
    if shop.workers:
        names["worker"] = shop.workers
    elif by == "worker":
        raise InputError("the shop has no workers, so its Gantt chart cannot be drawn by 'worker'")
    if by not in names:
        kinds = " or by ".join(map(repr, names))
        raise InputError(f"a Gantt chart is drawn by {kinds}, not by {by!r}")
    return names[by]


def _bars(timeline: DatedTimeline, by: str) -> list[_Bar]:
    """Return a bar for each operation, or for each stretch between its pauses."""
    shop = timeline.shop
    lanes = _lanes(timeline) if by == "machine" else {}
    parts = _worked(timeline, timeline.starts, timeline.attended_ends, timeline.shared_clocks)
    if by != "worker":
        for k, rest in _unattended(timeline).items():
            parts[k] = _joined(parts[k], rest)
    jobs, machines, bars = timeline.jobs.tolist(), timeline.machines.tolist(), []
    for k, row in enumerate(rows_of(timeline, by)):
        if row == NONE:
            continue
        label = shop.machines[machines[k]] if by == "job" else shop.jobs[jobs[k]].name
        lane, count = lanes.get(k, (0, 1))
        top, bottom = (row + HALF_BAR * (2 * edge / count - 1) for edge in (lane, lane + 1))
        bars += [_Bar(start, end, jobs[k], label, top, bottom) for start, end in parts[k]]
    return bars


def _worked(
    timeline: DatedTimeline, begins: Steps, ends: Steps, clocks: NDArray[np.int64]
) -> list[list[Interval]]:
    """Return for each operation the parts of a stretch of time in which one of the clocks runs."""
    pauses = {clock: _pauses(timeline, clock) for clock in np.unique(clocks).tolist()}
    edges = zip(clocks.tolist(), floats(timeline, begins), floats(timeline, ends), strict=True)
    return [_between(pauses[clock], begin, end) for clock, begin, end in edges]


def _unattended(timeline: DatedTimeline) -> dict[int, list[Interval]]:
    """Return when the operations that run on unattended do so."""
    operations = np.flatnonzero(timeline.attended_ends < timeline.ends).tolist()
    if not (operations and timeline.constraints):
        return {}
    clocks = timeline.constraints.clock_of[timeline.machines]
    parts = _worked(timeline, timeline.attended_ends, timeline.ends, clocks)
    return {k: [(begin, end) for begin, end in parts[k] if begin < end] for k in operations}


def _joined(first: list[Interval], then: list[Interval]) -> list[Interval]:
    if then and first[-1][1] == then[0][0]:
        return [*first[:-1], (first[-1][0], then[0][1]), *then[1:]]
    return first + then


def _lanes(timeline: DatedTimeline) -> dict[int, tuple[int, int]]:
    """Give each operation on a machine without a limit a lane, and the machine's count of those."""
    lanes: dict[int, tuple[int, int]] = {}
    if timeline.constraints is None:
        return lanes
    order = timeline.work_order()
    for machine in np.flatnonzero(timeline.constraints.unlimited):
        ends: list[int] = []
        own = {}
        for k in order[timeline.machines[order] == machine].tolist():
            own[k] = next((n for n, end in enumerate(ends) if end <= timeline.starts[k]), len(ends))
            ends[own[k] : own[k] + 1] = [timeline.ends[k]]
        lanes |= {k: (lane, len(ends)) for k, lane in own.items()}
    return lanes


def _pauses(timeline: DatedTimeline, clock: int) -> list[Interval]:
    """Return when a clock stands still, up to the last job's end."""
    begins, ends = timeline.pauses_of(clock, int(timeline.completions.max())).T
    return list(zip(floats(timeline, begins), floats(timeline, ends), strict=True))


def _between(pauses: list[Interval], start: float, end: float) -> list[Interval]:
    inside = pauses[bisect_left(pauses, (start,)) : bisect_left(pauses, (end,))]
    edges = [start, *chain(*inside), end]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _draw_bars(ax: Axes, bars: list[_Bar], shop: Shop) -> None:
    from matplotlib.collections import PolyCollection

    def corners(bar: _Bar, left: float, share: float) -> list[tuple[float, float]]:
        high = bar.bottom - share * (bar.bottom - bar.top)
        return [(left, high), (bar.end, high), (bar.end, bar.bottom), (left, bar.bottom)]

    boxes = [corners(bar, bar.start, 1) for bar in bars]
    colours = [job_colour(bar.job) for bar in bars]
    edge = 0.5 if len(bars) <= 1000 else 0
    style: dict[str, Any] = {"edgecolors": "w", "linewidths": edge, "zorder": 0.8}
    ax.add_collection(PolyCollection(boxes, facecolors=colours, **style))
    dues = [float(job.due) for job in shop.jobs]
    strips = [
        corners(bar, max(bar.start, dues[bar.job]), 0.15) for bar in bars if bar.end > dues[bar.job]
    ]
    ax.add_collection(PolyCollection(strips, facecolors=LATE, linewidths=0))


def _draw_constraints(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Draw what a real shop adds, with a legend. Each kind of row shows only its own matters."""
    if by != "job":
        _draw_time_off(ax, timeline, by)
        _draw_changeovers(ax, timeline, by)
    if by != "worker":
        _draw_unattended(ax, timeline, by)
        _draw_waits(ax, timeline, by)
    if timeline.shop.replanning:
        _draw_changes(ax, timeline, by, timeline.shop.replanning)
    draw_overtime(ax, timeline, by)
    draw_pins(ax, timeline, by)
    if ax.get_legend_handles_labels()[0]:
        below = -0.55 * ax.figure.dpi / ax.bbox.height  # of an inch, which clears the axis
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, below), ncols=5, frameon=False)


def _draw_unattended(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    rows = rows_of(timeline, by)
    boxes = [(rows[k], *part) for k, parts in _unattended(timeline).items() for part in parts]
    veil = {"facecolors": "w", "edgecolors": PAUSE, "linewidths": 0.5, "alpha": 0.55}
    draw_boxes(ax, boxes, HALF_BAR, **veil, zorder=0.9, label="Pale: unattended")


def _draw_waits(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Draw the waits after operations, and those for parts."""
    from matplotlib.collections import LineCollection

    rows = rows_of(timeline, by)
    starts, ends, readies = (
        floats(timeline, t) for t in (timeline.starts, timeline.ends, timeline.readies)
    )
    lift = 1.15 * HALF_BAR if by == "machine" else 0.0
    if waits := [(r + lift, a, b) for r, a, b in zip(rows, ends, readies, strict=True) if a < b]:
        heights, begins, stops = np.array(waits).T
        ax.hlines(heights, begins, stops, color=WAIT, linestyles=":", linewidth=2, label="Wait")
    last = timeline.shop.ticks.first[1:] - 1
    completions = floats(timeline, timeline.completions)
    parts = timeline.constraints.parts.tolist() if timeline.constraints else []
    if links := [[(completions[j], rows[last[j]]), (starts[k], rows[k])] for k, j in parts]:
        faintness = 0.3 if by == "machine" else 1
        ax.add_collection(LineCollection(links, colors=INK, linewidths=0.6, alpha=faintness))
        times, heights = np.array(links)[:, 1].T
        ax.scatter(times, heights, s=14, c=INK, marker="D", zorder=3, label="Needs parts")


def _draw_changes(ax: Axes, timeline: DatedTimeline, by: str, replanning: Replanning) -> None:
    ax.axvline(float(replanning.at), color=ACCENT, label="Time of replanning")
    ends = timeline.attended_ends if by == "worker" else timeline.ends
    edges = floats(timeline, timeline.starts), floats(timeline, ends)
    boxes = zip(rows_of(timeline, by), *edges, strict=True)
    worded = list(zip(changes(timeline, replanning), boxes, strict=True))
    for word, colour in (("moved", MOVED), ("new", NEW), ("reassigned", ACCENT)):
        style = {"facecolors": "none", "edgecolors": colour, "linewidths": 1.8}
        own = [box for change, box in worded if change == word]
        draw_boxes(ax, own, HALF_BAR, **style, label=word.capitalize())


def _draw_time_off(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Shade the hours in which a machine or worker does not work, and hatch their stops."""
    shop, real = timeline.shop, timeline.constraints
    assert real is not None
    clocks = (real.worker_clocks if by == "worker" else real.clock_of).tolist()
    if has_own_hours(shop) or shop.resources.weeks:
        pauses = {clock: _pauses(timeline, clock) for clock in set(clocks)}
        off = [(row, *pause) for row, clock in enumerate(clocks) for pause in pauses[clock]]
        label = "Outside their hours" if by == "worker" else "Outside its hours"
        draw_boxes(ax, off, 0.5, facecolors=PAUSE, zorder=0.4, label=label)
    stops = [
        (row, float(begin), float(end))
        for owner, begin, end in (
            shop.resources.absences if by == "worker" else shop.plant.downtime
        )
        for row in (range(len(clocks)) if owner is None else [owner])
    ]
    hatching = {"facecolors": PAUSE, "edgecolors": DOWN, "hatch": "////", "zorder": 0.45}
    draw_boxes(ax, stops, 0.5, **hatching, label="Absence" if by == "worker" else "Downtime")


def _draw_changeovers(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    parts = _worked(timeline, timeline.changeover_starts, timeline.starts, timeline.shared_clocks)
    changeovers = [
        (row, begin, end)
        for row, own in zip(rows_of(timeline, by), parts, strict=True)
        for begin, end in own
        if begin < end
    ]
    draw_boxes(ax, changeovers, HALF_BAR, facecolors=CHANGEOVER, label="Changeover")


def _draw_frame(ax: Axes, names: Sequence[str], schedule: Schedule) -> None:
    shop = schedule.shop
    rows = range(0, len(names), -(-len(names) // _MAX_ROW_NAMES))
    ax.set_yticks(rows, [_shortened(names[row]) for row in rows], parse_math=False)
    ax.set(xlim=(0, 1.02 * schedule.makespan or 1), ylim=(len(names) - 0.4, -0.6), axisbelow=True)
    title = with_unit("Time", shop)
    if shop.calendar:
        title = f"Working {shop.unit} since {shop.calendar.start:%Y-%m-%d %H:%M}"
    ax.set_xlabel(title)
    ax.set_title(shop.name, parse_math=False)
    ax.grid(axis="x", alpha=0.3)


def _draw_due_dates(ax: Axes, schedule: Schedule) -> None:
    jobs = schedule.shop.jobs
    late = (timeline_of(schedule).lateness > 0).tolist()
    ax.scatter(
        [float(job.due) for job in jobs],
        [row - HALF_BAR for row in range(len(jobs))],
        c=[LATE if missed else INK for missed in late],
        marker="v",
        s=30 if len(jobs) <= _MAX_ROW_NAMES else 8,
    )


def _label_bars(ax: Axes, bars: list[_Bar]) -> None:
    """Name the bars that look wide enough, at about 5 points to a letter."""
    letter = 5 * ax.get_xlim()[1] / (72 * ax.bbox.width / ax.figure.dpi)
    for bar in bars:
        label = _shortened(bar.label)
        if bar.end - bar.start >= letter * (len(label) + 0.5) and bar.bottom - bar.top > 0.25:
            middle = (bar.start + bar.end) / 2, (bar.top + bar.bottom) / 2
            ax.text(*middle, label, ha="center", va="center", size=8, parse_math=False)


def _shortened(name: str) -> str:
    return name if len(name) <= _MAX_NAME_LENGTH else name[: _MAX_NAME_LENGTH - 1] + "…"
