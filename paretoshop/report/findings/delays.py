"""Why each late job is late.

A job's time in the shop is its own work and waits, plus what it lost: to parts, to its own pins and
others', to machines, workers and tools, to pauses and to slower machines. So a late job either does
not fit, or has lost something, or waits on while the shop's clock stands still. In a replan, all
this counts from the time of replanning.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.shop import counts_elapsed, modes_of
from jssp_instances.schedules.timeline import Steps
from paretoshop.report.findings.pinned_waits import pinned_waits
from paretoshop.report.findings.queues import Queues, queues
from paretoshop.report.pins import marks_of
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.time_wording import span_text
from paretoshop.report.wording import listed

_NO_TIME = "it needs {work}, but has no time left before its due date"
_TOO_LITTLE_TIME = "it needs {work}, but has only {allowed} before its due date"
_OVERRUN = "Its last wait runs on after hours, past its due date."
_WAITS = {
    "for_machine": "{for_machine} for {machine}",
    "for_others": "{for_others} for other machines",
    "for_worker": "{for_worker} for its worker {worker}",
    "for_other_workers": "{for_other_workers} for other workers",
    "for_tool": "{for_tool} for its tool {tool}",
    "for_other_tools": "{for_other_tools} for other tools",
    "for_part": "{for_part} for its part {part}",
    "for_earliest_start": "{for_earliest_start} for its material (an earliest start)",
    "for_fixed_start": "{for_fixed_start} for its fixed start",
    "behind_fixed": "{behind_fixed} behind work with a fixed start (such as {fixed_job})",
    "behind_frozen": "{behind_frozen} behind frozen work (such as {frozen_job})",
}
#: Shares of two of the waits.
_REMARKS = {
    "stopped": ("for_machine", " (which was not working for {stopped} of that)"),
    "away": ("for_worker", " (who was away for {away} of that)"),
}
_SLOWDOWNS = {
    "paused": "paused for {paused} while its machine was not working",
    "deserted": "paused for {deserted} while its worker was away",
    "slower": "took {slower} longer than on its fastest machines",
    "slower_worker": "took {slower_worker} longer than with its fastest workers",
}
#: The figures that are indices of jobs.
JOB_FIGURES = ("part", "fixed_job", "frozen_job")
_LOSSES = _WAITS | _SLOWDOWNS
#: A slowdown is told if it is at least one in so many parts of all that the job lost.
_SLOWDOWN_PARTS = 5


class Delays(NamedTuple):
    """For each of the late `jobs`, a sentence with gaps and the `figures` that fill them.

    The figures `machine`, `worker`, `tool` and `JOB_FIGURES` are indices, and the others times.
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
        _worth_telling(figures),
    ]
    patterns = [_pattern(*row) for row in np.column_stack(facts).tolist()]
    if counts_elapsed(timeline.shop):
        patterns = list(map(_in_working_time, patterns))
    used = "".join(set(patterns))
    lists = {name: row.tolist() for name, row in figures.items() if f"{{{name}}}" in used}
    return Delays(late.tolist(), patterns, lists)


def late_reasons(timeline: DatedTimeline) -> dict[int, str]:
    """Return a sentence for each late job."""
    shop = timeline.shop
    (jobs, patterns, figures) = delays(timeline)

    names: dict[str, Sequence[str]] = {
        "machine": shop.machines,
        "worker": shop.workers,
        "tool": [tool.name for tool in shop.resources.tools],
        **dict.fromkeys(JOB_FIGURES, tuple(job.name for job in shop.jobs)),
    }

    def words(name: str, figure: int) -> str:
        if name in names:
            return names[name][figure]
        return span_text(figure * timeline.resolution, shop)

    return {
        job: pattern.format_map({name: words(name, row[k]) for name, row in figures.items()})
        for k, (job, pattern) in enumerate(zip(jobs, patterns, strict=True))
    }


def _worth_telling(figures: dict[str, Steps]) -> NDArray[np.bool_]:
    """Tell every wait, a large slowdown, and a remark that explains half of its wait."""
    least = dict.fromkeys(_SLOWDOWNS, sum(figures[loss] for loss in _LOSSES) // _SLOWDOWN_PARTS)
    least |= {remark: figures[wait] // 2 for remark, (wait, _) in _REMARKS.items()}
    names = *_LOSSES, *_REMARKS
    return np.column_stack([figures[name] >= np.maximum(least.get(name, 0), 1) for name in names])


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
    losses = _losses_text(dict(zip((*_LOSSES, *_REMARKS), has_lost, strict=True)))
    if not is_too_long:
        return f"After the replanning it {losses}." if is_replanned else f"It {losses}."
    rest = f"; it also {losses}" if losses else ""
    work = "remaining" if is_replanned else "own"
    return f"Its {work} work does not fit: {_TOO_LITTLE_TIME if has_time else _NO_TIME}{rest}."


def _in_working_time(pattern: str) -> str:
    """Keep a reason's lengths of time apart from a delay that is calendar time."""
    return f"In working time, {pattern[0].lower()}{pattern[1:]}" if "{" in pattern else pattern


def _losses_text(is_told: dict[str, bool]) -> str:
    told = {loss: text for loss, text in _LOSSES.items() if is_told[loss]}
    for remark, (wait, text) in _REMARKS.items():
        if is_told[remark]:
            told[wait] += text
    waits = [told.pop(loss) for loss in _WAITS if loss in told]
    return ", and ".join([f"waited {listed(waits)}", *told.values()] if waits else told.values())


def _figures(timeline: DatedTimeline) -> dict[str, Steps]:
    arrivals, paused = timeline.arrivals, timeline.pauses_left
    part, for_part = _largest(timeline, arrivals.parts, arrivals.for_parts)
    on_fastest_machine, on_this_machine = _shortest(timeline)
    has_begun = timeline.begun[timeline.shop.ticks.first[:-1]]
    opening = timeline.from_now(np.where(has_begun, 0, timeline.releases))
    waited = timeline.queueing + arrivals.for_parts + arrivals.for_earliest_starts
    lost = _by_job(timeline, waited + paused + timeline.durations - on_fastest_machine)
    deserted = timeline.pauses_for_workers if timeline.needs else np.zeros_like(paused)
    marks = marks_of(timeline.shop)
    fixed, queued = pinned_waits(timeline, queues(timeline), marks.fixed, with_gaps=True)
    frozen, queued = pinned_waits(timeline, queued, marks.frozen & ~marks.fixed, with_gaps=False)
    return {
        "work": timeline.completions - opening - lost,
        "allowed": timeline.dues - opening,
        **_queue_figures(timeline, queued),
        "part": part,
        "for_part": for_part,
        "for_earliest_start": _by_job(timeline, arrivals.for_earliest_starts * ~marks.fixed),
        "for_fixed_start": _by_job(timeline, arrivals.for_earliest_starts * marks.fixed),
        "behind_fixed": _by_job(timeline, fixed.times),
        "fixed_job": _largest(timeline, fixed.jobs, fixed.times)[0],
        "behind_frozen": _by_job(timeline, frozen.times),
        "frozen_job": _largest(timeline, frozen.jobs, frozen.times)[0],
        "paused": _by_job(timeline, paused - deserted),
        "deserted": _by_job(timeline, deserted),
        "slower": _by_job(timeline, on_this_machine - on_fastest_machine),
        "slower_worker": _by_job(timeline, timeline.durations - on_this_machine),
    }


def _queue_figures(timeline: DatedTimeline, queued: Queues) -> dict[str, Steps]:
    """Find the machine, the worker and the tool that each job waits for longest."""
    jobs = timeline.jobs
    machine, for_machine = _largest(timeline, timeline.machines, queued.for_machines)
    worker, for_worker = _largest(timeline, timeline.workers, queued.for_workers)
    tool, for_tool = _largest(timeline, timeline.tools, queued.for_tools)
    stopped = np.where(timeline.machines == machine[jobs], timeline.queueing_in_pauses, 0)
    return {
        "machine": machine,
        "for_machine": for_machine,
        "stopped": np.minimum(_by_job(timeline, stopped), for_machine),
        "for_others": _by_job(timeline, queued.for_machines) - for_machine,
        "worker": worker,
        "for_worker": for_worker,
        "away": _by_job(timeline, np.where(timeline.workers == worker[jobs], queued.away, 0)),
        "for_other_workers": _by_job(timeline, queued.for_workers) - for_worker,
        "tool": tool,
        "for_tool": for_tool,
        "for_other_tools": _by_job(timeline, queued.for_tools) - for_tool,
    }


def _by_job(timeline: DatedTimeline, amounts: Steps) -> Steps:
    return np.add.reduceat(amounts, timeline.shop.ticks.first[:-1])


def _shortest(timeline: DatedTimeline) -> tuple[Steps, Steps]:
    """Return each operation's least duration on any machine, and on the one that it has."""
    modes = modes_of(timeline.shop)
    durations = timeline.from_ticks(modes.duration)
    anywhere, here = timeline.durations.copy(), timeline.durations.copy()
    np.minimum.at(anywhere, modes.operation, durations)
    if timeline.needs:
        is_here = modes.machine == timeline.machines[modes.operation]
        np.minimum.at(here, modes.operation[is_here], durations[is_here])
    return anywhere, here


def _largest(
    timeline: DatedTimeline, causes: NDArray[np.int64], amounts: Steps
) -> tuple[Steps, Steps]:
    """Add each job's amounts up by cause. Return its largest cause, and that one's sum."""
    if not amounts.any():
        return np.zeros(timeline.shop.num_jobs, np.int64), np.zeros(
            timeline.shop.num_jobs, np.int64
        )
    causes = np.maximum(causes, 0)  # Nothing is lost to no cause.
    count = causes.max() + 1
    pairs, pair_of = np.unique(timeline.jobs * count + causes, return_inverse=True)
    sums = np.zeros(len(pairs), amounts.dtype)
    np.add.at(sums, pair_of, amounts)
    order = np.lexsort((-sums, pairs // count))
    largest = order[np.searchsorted(pairs // count, np.arange(timeline.shop.num_jobs))]
    return pairs[largest] % count, sums[largest]
