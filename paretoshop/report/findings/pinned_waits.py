"""How much of an operation's wait it spends behind other jobs' fixed or frozen work."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.handover import Flags
from jssp_instances.model.resources import NONE
from jssp_instances.schedules.timeline import Steps
from jssp_instances.times.clocks import merged
from paretoshop.report.findings.queues import Queues, covered
from paretoshop.report.tables import DatedTimeline


class PinnedWaits(NamedTuple):
    """By operation: the time that it waits behind some work, and the job that is just ahead."""

    times: Steps
    jobs: NDArray[np.int64]


def pinned_waits(
    timeline: DatedTimeline, queued: Queues, are_pinned: Flags, *, with_gaps: bool
) -> tuple[PinnedWaits, Queues]:
    """Take the waits behind some operations out of those for machines and workers.

    `with_gaps` also counts the time in which a machine stands idle before such an operation,
    since it is kept free for it.
    """
    if not (are_pinned.any() and timeline.constraints):
        return PinnedWaits(np.zeros_like(queued.away), np.zeros_like(timeline.machines)), queued
    machines = np.where(timeline.constraints.unlimited[timeline.machines], NONE, timeline.machines)
    taken = timeline.holds.begins if timeline.needs else timeline.changeover_starts
    kept = np.minimum(timeline.machines_free, taken) if with_gaps else taken
    on_machine = _behind(timeline, are_pinned, machines, kept, timeline.ends)
    with_worker = _behind(timeline, are_pinned, timeline.workers, taken, timeline.attended_ends)
    for_machines = np.minimum(on_machine.times, queued.for_machines)
    is_busy = np.minimum(with_worker.times, queued.for_workers - queued.away)
    for_workers = np.maximum(np.minimum(is_busy, timeline.queueing - on_machine.times), 0)
    jobs = np.where(for_machines >= for_workers, on_machine.jobs, with_worker.jobs)
    rest = queued._replace(
        for_machines=queued.for_machines - for_machines,
        for_workers=queued.for_workers - for_workers,
    )
    return PinnedWaits(for_machines + for_workers, jobs), rest


def _behind(
    timeline: DatedTimeline,
    are_pinned: Flags,
    owners: NDArray[np.int64],
    begins: Steps,
    ends: Steps,
) -> PinnedWaits:
    """Count how much of each wait lies in the pinned work of the same machine or worker."""
    waits = PinnedWaits(np.zeros_like(timeline.starts), np.zeros_like(timeline.machines))
    windows = np.column_stack((timeline.arrivals.times, timeline.from_now(timeline.starts)))
    for owner in np.unique(owners[are_pinned & (owners != NONE)]):
        pinned = np.flatnonzero(are_pinned & (owners == owner))
        pinned = pinned[np.argsort(timeline.starts[pinned], kind="stable")]
        waiting = np.flatnonzero((owners == owner) & (timeline.queueing > 0))
        ahead = np.searchsorted(timeline.starts[pinned], timeline.starts[waiting]) - 1
        waiting, ahead = waiting[ahead >= 0], pinned[ahead[ahead >= 0]]
        # A pinned operation does not wait behind its own changeover.
        until = np.clip(begins[waiting], *windows[waiting].T)
        until = np.where(are_pinned[waiting], until, windows[waiting, 1])
        own = np.column_stack((windows[waiting, 0], until))
        waits.times[waiting] = covered(own, merged(np.column_stack((begins, ends))[pinned]))
        waits.jobs[waiting] = timeline.jobs[ahead]
    return waits
