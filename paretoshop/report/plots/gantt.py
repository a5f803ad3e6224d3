"""The Gantt chart, drawn with matplotlib."""

from __future__ import annotations

from bisect import bisect_left
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from jssp_instances.model.replanning import Replanning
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
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.wording import with_unit
from paretoshop.report.work_lists import has_own_hours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_ROW_NAMES = 50
_MAX_NAME_LENGTH = 30
_HALF_BAR = 0.38


Interval = tuple[float, float]


class _Bar(NamedTuple):
    start: float
    end: float
    job: int
    label: str
    top: float
    bottom: float


def plot_gantt(
    schedule: Schedule, by: Literal["machine", "job"] = "machine", ax: Axes | None = None
) -> Axes:
    """Plot a schedule's Gantt chart. Work done after its job's due date is underlined in red.

    Changeovers, pauses, downtime, waits and assemblies are drawn where the shop has them.

    Parameters
    ----------
    schedule
        Any `Schedule`, such as one of `result.front`.
    by
        Whether a row stands for a ``"machine"`` or a ``"job"``. Rows of jobs also show their due
        dates.
    ax
        The matplotlib axes to draw into; by default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn into.

    Raises
    ------
    InputError
        If `by` is neither of the two.
    """
    if by not in ("machine", "job"):
        raise InputError(f"a Gantt chart is drawn by 'machine' or by 'job', not by {by!r}")
    shop = schedule.shop
    names = list(shop.machines) if by == "machine" else [job.name for job in shop.jobs]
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


def _bars(timeline: DatedTimeline, by: str) -> list[_Bar]:
    """Return a bar for each operation, or for each stretch between its pauses."""
    shop = timeline.shop
    lanes = _lanes(timeline) if by == "machine" else {}
    pauses, bars = _pauses(timeline), []
    starts = _floats(timeline, timeline.starts)
    ends = _floats(timeline, timeline.ends)
    for k, (job, at) in enumerate(
        zip(timeline.jobs.tolist(), timeline.machines.tolist(), strict=True)
    ):
        row, label = (at, shop.jobs[job].name) if by == "machine" else (job, shop.machines[at])
        lane, count = lanes.get(k, (0, 1))
        top, bottom = (row + _HALF_BAR * (2 * edge / count - 1) for edge in (lane, lane + 1))
        parts = _between(pauses[at], starts[k], ends[k])
        bars += [_Bar(start, end, job, label, top, bottom) for start, end in parts]
    return bars


def _floats(timeline: DatedTimeline, steps: Steps) -> list[float]:
    return list(map(float, timeline.numbers(steps)))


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


def _pauses(timeline: DatedTimeline) -> list[list[Interval]]:
    """Return when each machine does not work, up to the last job's end."""
    real, tick = timeline.constraints, timeline.shop.ticks.tick
    if real is None:
        return [[]] * timeline.shop.num_machines
    until = int(timeline.completions.max() * timeline.resolution / tick) + 1
    by_clock = [
        [(float(begin * tick), float(end * tick)) for begin, end in clock.pauses(until).tolist()]
        for clock in real.clocks
    ]
    return [by_clock[index] for index in real.clock_of]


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
    ax.add_collection(PolyCollection(boxes, facecolors=colours, edgecolors="w", linewidths=edge))
    dues = [float(job.due) for job in shop.jobs]
    strips = [
        corners(bar, max(bar.start, dues[bar.job]), 0.15) for bar in bars if bar.end > dues[bar.job]
    ]
    ax.add_collection(PolyCollection(strips, facecolors=LATE, linewidths=0))


def _draw_constraints(ax: Axes, timeline: DatedTimeline, by: str) -> None:
    """Draw what a real shop adds, with a legend. Rows of jobs show no machine's own matters."""
    from matplotlib.collections import LineCollection

    rows = timeline.machines.tolist() if by == "machine" else timeline.jobs.tolist()
    starts, ends, readies = (
        _floats(timeline, t) for t in (timeline.starts, timeline.ends, timeline.readies)
    )
    if by == "machine":
        _draw_machines(ax, timeline)
    lift = 1.15 * _HALF_BAR if by == "machine" else 0.0
    if waits := [(r + lift, a, b) for r, a, b in zip(rows, ends, readies, strict=True) if a < b]:
        heights, begins, stops = np.array(waits).T
        ax.hlines(heights, begins, stops, color=WAIT, linestyles=":", linewidth=2, label="Wait")
    last = timeline.shop.ticks.first[1:] - 1
    completions = _floats(timeline, timeline.completions)
    parts = timeline.constraints.parts.tolist() if timeline.constraints else []
    if links := [[(completions[j], rows[last[j]]), (starts[k], rows[k])] for k, j in parts]:
        faintness = 0.3 if by == "machine" else 1
        ax.add_collection(LineCollection(links, colors=INK, linewidths=0.6, alpha=faintness))
        times, heights = np.array(links)[:, 1].T
        ax.scatter(times, heights, s=14, c=INK, marker="D", zorder=3, label="Needs parts")
    if timeline.shop.replanning:
        _draw_changes(ax, timeline, rows, timeline.shop.replanning)
    if ax.get_legend_handles_labels()[0]:
        below = -0.55 * ax.figure.dpi / ax.bbox.height  # of an inch, which clears the axis
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, below), ncols=5, frameon=False)


def _draw_changes(
    ax: Axes, timeline: DatedTimeline, rows: list[int], replanning: Replanning
) -> None:
    ax.axvline(float(replanning.at), color=ACCENT, label="Time of replanning")
    boxes = zip(
        rows, _floats(timeline, timeline.starts), _floats(timeline, timeline.ends), strict=True
    )
    worded = list(zip(changes(timeline, replanning), boxes, strict=True))
    for word, colour in (("moved", MOVED), ("new", NEW)):
        style = {"facecolors": "none", "edgecolors": colour, "linewidths": 1.8}
        own = [box for change, box in worded if change == word]
        _draw_boxes(ax, own, _HALF_BAR, **style, label=word.capitalize())


def _draw_machines(ax: Axes, timeline: DatedTimeline) -> None:
    shop = timeline.shop
    pauses = _pauses(timeline)
    everywhere = range(timeline.shop.num_machines)
    if has_own_hours(shop):
        off = [(at, *pause) for at in everywhere for pause in pauses[at]]
        _draw_boxes(ax, off, 0.5, facecolors=PAUSE, zorder=0.4, label="Outside its hours")
    down = [
        (at, float(begin), float(end))
        for machine, begin, end in shop.plant.downtime
        for at in (everywhere if machine is None else [machine])
    ]
    hatching = {"facecolors": PAUSE, "edgecolors": DOWN, "hatch": "////"}
    _draw_boxes(ax, down, 0.5, **hatching, zorder=0.45, label="Downtime")
    edges = _floats(timeline, timeline.changeover_starts), _floats(timeline, timeline.starts)
    changeovers = [
        (at, begin, end)
        for at, *stretch in zip(timeline.machines.tolist(), *edges, strict=True)
        for begin, end in _between(pauses[at], *stretch)
        if begin < end
    ]
    _draw_boxes(ax, changeovers, _HALF_BAR, facecolors=CHANGEOVER, label="Changeover")


def _draw_boxes(ax: Axes, boxes: list[tuple[int, float, float]], half: float, **style: Any) -> None:
    from matplotlib.collections import PolyCollection

    corners = [
        [(left, row - half), (right, row - half), (right, row + half), (left, row + half)]
        for row, left, right in boxes
    ]
    style.setdefault("linewidths", 0)
    if corners:
        ax.add_collection(PolyCollection(corners, **style), autolim=False)


def _draw_frame(ax: Axes, names: list[str], schedule: Schedule) -> None:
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
        [row - _HALF_BAR for row in range(len(jobs))],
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
