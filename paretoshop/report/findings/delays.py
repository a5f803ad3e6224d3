"""Why each late job is late.

A job's time in the shop is its own work and waits, plus what it lost: to parts, to machines, to
pauses and to slower machines. So a late job either does not fit, or has lost something, or waits on
while the shop's clock stands still. In a replan, all this counts from the time of replanning.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.shop import modes_of
from jssp_instances.schedules.timeline import Steps
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.time_wording import span_text
from paretoshop.report.wording import listed

_NO_TIME = "it needs {work}, but has no time left before its due date"
_TOO_LITTLE_TIME = "it needs {work}, but has only {allowed} before its due date"
_OVERRUN = "Its last wait runs on after hours, past its due date."
_LOSSES = {
    "for_machine": "{for_machine} for {machine}",
    "stopped": " (which was not working for {stopped} of that)",
    "for_others": "{for_others} for other machines",
    "for_part": "{for_part} for its part {part}",
    "paused": "paused for {paused} while its machine was not working",
    "slower": "took {slower} longer than on its fastest machines",
}


class Delays(NamedTuple):
    """For each of the late `jobs`, a sentence with gaps and the `figures` that fill them.

    The figures `machine` and `part` are indices, and the others lengths of time.
    """

    jobs: list[int]
    patterns: list[str]
    figures: dict[str, list[int]]


def delays(timeline: DatedTimeline) -> Delays:
    """Explain the late jobs."""
    late = np.flatnonzero(timeline.lateness > 0)
    if not len(late):
        return Delays([], [], {})
    figures = {name: by_job[late] for name, by_job in _figures(timeline).items()}
    ends = timeline.completions[late]
    facts = [  # the arguments of `_pattern`
        np.full(len(late), timeline.handover is not None),
        ends > timeline.from_now(np.zeros_like(ends)),
        timeline.overruns[late],
        figures["work"] > figures["allowed"],
        figures["allowed"] > 0,
        *_worth_telling(figures),
    ]
    patterns = [_pattern(*row) for row in np.column_stack(facts).tolist()]
    used = "".join(set(patterns))
    lists = {name: row.tolist() for name, row in figures.items() if f"{{{name}}}" in used}
    return Delays(late.tolist(), patterns, lists)


def late_reasons(timeline: DatedTimeline) -> dict[int, str]:
    """Return a sentence for each late job."""
    shop = timeline.shop
    (jobs, patterns, figures) = delays(timeline)

    def words(name: str, figure: int) -> str:
        if name == "machine":
            return shop.machines[figure]
        if name == "part":
            return shop.jobs[figure].name
        return span_text(figure * timeline.resolution, shop)

    return {
        job: pattern.format_map({name: words(name, row[k]) for name, row in figures.items()})
        for k, (job, pattern) in enumerate(zip(jobs, patterns, strict=True))
    }


def _worth_telling(figures: dict[str, Steps]) -> list[NDArray[np.bool_]]:
    """Tell every wait, and the other losses if they are at least of the average size."""
    losses = [loss for loss in _LOSSES if loss != "stopped"]
    average = sum(figures[loss] for loss in losses) // len(losses)
    least = {"stopped": figures["for_machine"] // 2, "paused": average, "slower": average}
    return [figures[loss] >= np.maximum(least.get(loss, 0), 1) for loss in _LOSSES]


@lru_cache
def _pattern(
    is_replanned: bool,
    is_open: bool,
    overruns: bool,
    is_too_long: bool,
    has_time: bool,
    *has_lost: bool,
) -> str:
    if overruns and is_open and any(has_lost):
        return f"{_pattern(is_replanned, True, False, False, has_time, *has_lost)} {_OVERRUN}"
    if overruns:
        return _OVERRUN
    if is_replanned and not is_open:
        return "It was complete by the time of replanning."
    told = {
        loss: text for (loss, text), fact in zip(_LOSSES.items(), has_lost, strict=True) if fact
    }
    if stopped := told.pop("stopped", ""):
        told["for_machine"] += stopped
    waits = [told.pop(loss) for loss in ("for_machine", "for_others", "for_part") if loss in told]
    losses = ", and ".join([f"waited {listed(waits)}", *told.values()] if waits else told.values())
    if not is_too_long:
        return f"After the replanning it {losses}." if is_replanned else f"It {losses}."
    rest = f"; it also {losses}" if losses else ""
    work = "remaining" if is_replanned else "own"
    return f"Its {work} work does not fit: {_TOO_LITTLE_TIME if has_time else _NO_TIME}{rest}."


def _figures(timeline: DatedTimeline) -> dict[str, Steps]:
    def by_job(amounts: Steps) -> Steps:
        return np.add.reduceat(amounts, timeline.shop.ticks.first[:-1])

    arrivals, queued = timeline.arrivals, timeline.queueing
    machine, for_machine = _largest(timeline, timeline.machines, queued)
    part, for_part = _largest(timeline, np.maximum(arrivals.parts, 0), arrivals.for_parts)
    stopped = np.where(timeline.machines == machine[timeline.jobs], timeline.queueing_in_pauses, 0)
    paused = timeline.pauses_left
    slower = timeline.durations - _shortest(timeline)
    has_begun = timeline.begun[timeline.shop.ticks.first[:-1]]
    opening = timeline.from_now(np.where(has_begun, 0, timeline.releases))
    lost = by_job(queued + arrivals.for_parts + paused + slower)
    return {
        "work": timeline.completions - opening - lost,
        "allowed": timeline.dues - opening,
        "machine": machine,
        "for_machine": for_machine,
        "stopped": by_job(stopped),
        "for_others": by_job(queued) - for_machine,
        "part": part,
        "for_part": for_part,
        "paused": by_job(paused),
        "slower": by_job(slower),
    }


def _shortest(timeline: DatedTimeline) -> Steps:
    """Return each operation's duration on its fastest machine."""
    modes = modes_of(timeline.shop)
    shortest = timeline.shop.ticks.duration.copy()
    np.minimum.at(shortest, modes.operation, modes.duration)
    return timeline.from_ticks(shortest)


def _largest(
    timeline: DatedTimeline, causes: NDArray[np.int64], amounts: Steps
) -> tuple[Steps, Steps]:
    """Add each job's amounts up by cause. Return its largest cause, and that one's sum."""
    if not amounts.any():
        return np.zeros(timeline.shop.num_jobs, np.int64), np.zeros(
            timeline.shop.num_jobs, np.int64
        )
    count = causes.max() + 1
    pairs, pair_of = np.unique(timeline.jobs * count + causes, return_inverse=True)
    sums = np.zeros(len(pairs), amounts.dtype)
    np.add.at(sums, pair_of, amounts)
    order = np.lexsort((-sums, pairs // count))
    largest = order[np.searchsorted(pairs // count, np.arange(timeline.shop.num_jobs))]
    return pairs[largest] % count, sums[largest]
