"""Decides whether a schedule can be carried out, from its starts, machines and workers alone."""

from collections.abc import Iterator, Mapping

import numpy as np

from jssp_instances.errors import shown
from jssp_instances.model.handover import Flags
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import frozen_of
from jssp_instances.model.wording import finish_text, operation_name, time_text
from jssp_instances.schedules.holds import Holds, Turns
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Timeline
from jssp_instances.times.numbers import plain


def conflicts(schedule: Schedule) -> list[str]:
    """Find the rules that a schedule breaks.

    A job starts no earlier than its release, its operations follow one another, and a machine does
    one thing at a time, and only what it can. An operation of no duration may not lie strictly
    inside another. Nothing starts in downtime, or before its changeover, its job's wait and its
    parts are done, or before its earliest start. A worker does only what they can, one thing at a
    time, and starts it while at work. No more copies of a tool are held than there are. In a
    replanned shop, begun work stays as it is and breaks no rule, and nothing else starts before
    the time of replanning. Every pin is kept, and frozen work comes first and in its order on the
    machines and with the workers that it had.

    Parameters
    ----------
    schedule
        Any `Schedule`.

    Returns
    -------
    list of str
        A sentence for each broken rule. The list is empty if the schedule is feasible.
    """
    return conflicts_among(schedule, np.ones(schedule.shop.num_operations, np.bool_))


def conflicts_among(
    schedule: Schedule, judged: Flags, rows: Mapping[int, str] | None = None
) -> list[str]:
    """Return a sentence for each rule that is broken by an operation that is `judged`.

    If `rows` has the operations' places in a table, each sentence begins with that of the operation
    at fault, and ends with that of any other that it clashes with.
    """
    checker = _Checker(timeline_of(schedule), judged, rows or {})
    rules = (
        checker.wrong_machines,
        checker.wrong_workers,
        checker.moved_begun_work,
        checker.starts_in_the_past,
        checker.early_starts,
        checker.starts_before_earliest,
        checker.broken_routes,
        checker.overlaps,
        checker.starts_in_downtime,
        checker.short_waits,
        checker.missing_parts,
        checker.short_changeovers,
        checker.absent_workers,
        checker.busy_workers,
        checker.missing_tools,
        checker.missed_starts,
        checker.missed_finishes,
        checker.moved_frozen_work,
        checker.reordered_frozen_work,
    )
    return [fault for rule in rules for fault in rule()]


def conflicts_by_itself(schedule: Schedule, operation: int) -> list[str]:
    """Return the rules that an operation would break even if all other work made way for it."""
    checker = _Checker(
        timeline_of(schedule), np.arange(schedule.shop.num_operations) == operation, {}
    )
    rules = (
        checker.wrong_machines,
        checker.wrong_workers,
        checker.starts_in_the_past,
        checker.early_starts,
        checker.broken_routes,
        checker.starts_in_downtime,
        checker.short_waits,
        checker.missing_parts,
        checker.absent_workers,
        checker.starts_before_earliest,
        checker.missed_finishes,
    )
    return [fault for rule in rules for fault in rule()]


class _Checker:
    """One method for each rule."""

    def __init__(self, times: Timeline, judged: Flags, rows: Mapping[int, str]) -> None:
        self.shop, self.resolution = times.shop, times.resolution
        self.first = self.shop.ticks.first
        self.machine = times.machines
        self.job = np.repeat(np.arange(self.shop.num_jobs), np.diff(self.first))
        self.release = times.releases
        self.begin = times.starts
        self.end = times.ends
        self.work_order, self.modes = times.work_order(), times.modes
        self.times, self.is_open = times, judged & ~times.begun
        self.holds, self.rows = Holds(times), rows
        if times.constraints:
            is_limited = ~times.constraints.unlimited[self.machine[self.work_order]]
            self.work_order = self.work_order[is_limited]

    def wrong_machines(self) -> Iterator[str]:
        for operation in np.flatnonzero(self.modes < 0).tolist():
            yield f"{self._locate(operation)} cannot run on {self._machine(operation)}"

    def wrong_workers(self) -> Iterator[str]:
        for operation in np.flatnonzero((self.modes >= 0) & ~self.times.has_right_worker).tolist():
            work = f"{self._locate(operation)} on {self._machine(operation)}"
            if self.times.workers[operation] == NONE:
                yield f"{work} needs a worker"
            else:
                yield f"{work} cannot be done by {self._worker(operation)}"

    def moved_begun_work(self) -> Iterator[str]:
        if self.times.handover:
            starts = self.times.from_ticks(self.times.handover.starts)
            for operation in np.flatnonzero(self.times.begun & (self.begin != starts)).tolist():
                yield (
                    f"{self._row(operation)}{self._name(operation)} on {self._machine(operation)} "
                    f"began at {self._time(starts[operation])}, so it cannot start at "
                    f"{self._time(self.begin[operation])}"
                )

    def starts_in_the_past(self) -> Iterator[str]:
        if handover := self.times.handover:
            earliest = self.times.from_ticks(handover.earliest)
            for operation in self._open(self.begin < earliest):
                is_waiting = handover.earliest[operation] > handover.at
                cause = "the wait after a finished step ends" if is_waiting else "the replanning"
                yield (
                    f"{self._locate(operation)} on {self._machine(operation)} starts before "
                    f"{cause} at {self._time(earliest[operation])}"
                )

    def early_starts(self) -> Iterator[str]:
        leads = np.r_[True, (self.job[1:] != self.job[:-1]) | self.times.begun[:-1]]
        for operation in self._open(leads & (self.begin < self.release[self.job])):
            job = self.job[operation]
            yield (
                f"{self._locate(operation)} on {self._machine(operation)} starts before "
                f"the job's release at {self._time(self.release[job])}"
            )

    def starts_before_earliest(self) -> Iterator[str]:
        if self.times.constraints:
            earliest = self.times.from_ticks(self.times.constraints.earliest_starts)
            is_early = (earliest > 0) & (self.begin < earliest) & (self.times.start_misses == 0)
            for operation in self._open(is_early):
                yield (
                    f"{self._locate(operation)} on {self._machine(operation)} starts before its "
                    f"earliest start at {self._time(earliest[operation])}"
                )

    def broken_routes(self) -> Iterator[str]:
        same_job = (self.job[1:] == self.job[:-1]) & self.is_open[1:]
        for before in np.flatnonzero(same_job & (self.begin[1:] < self.end[:-1])).tolist():
            yield (
                f"{self._locate(before + 1)} on {self._machine(before + 1)} starts before its "
                f"previous step, on {self._machine(before)}, ends at "
                f"{self._time(self.end[before], end=True)}{self._see(before)}"
            )

    def overlaps(self) -> Iterator[str]:
        earlier, later = self.work_order[:-1], self.work_order[1:]
        same_machine = self.machine[earlier] == self.machine[later]
        if not np.any(same_machine & (self.begin[later] < self.end[earlier])):
            return
        # Blame each operation once, against the one that holds the machine longest.
        holder = earlier[0]
        for operation in later:
            shared = self.machine[operation] == self.machine[holder]
            if shared and self.is_open[operation] and self.begin[operation] < self.end[holder]:
                yield (
                    f"{self._row(operation)}{self._describe(holder)} and "
                    f"{self._describe(operation)} overlap on {self._machine(holder)}"
                    f"{self._see(holder)}"
                )
            if not shared or self.end[operation] > self.end[holder]:
                holder = operation

    def starts_in_downtime(self) -> Iterator[str]:
        is_paused = self.times.shop_times(self.times.own_starts) > self.begin
        for operation in self._open(is_paused):
            machine = self._machine(operation)
            yield f"{self._locate(operation)} starts while {machine} is not working"

    def short_waits(self) -> Iterator[str]:
        ready, after = self.times.readies[:-1], self.begin[1:]
        is_early = (self.job[1:] == self.job[:-1]) & (self.end[:-1] <= after) & (after < ready)
        for before in np.flatnonzero(is_early & self.is_open[1:]).tolist():
            yield (
                f"{self._locate(before + 1)} on {self._machine(before + 1)} starts before the "
                f"wait after its previous step ends at {self._time(ready[before])}"
                f"{self._see(before)}"
            )

    def missing_parts(self) -> Iterator[str]:
        if self.times.constraints:
            parts = self.times.constraints.parts
            complete = self.times.completions
            is_early = self.begin[parts[:, 0]] < complete[parts[:, 1]]
            for operation, job in parts[is_early & self.is_open[parts[:, 0]]].tolist():
                yield (
                    f"{self._locate(operation)} on {self._machine(operation)} starts before job "
                    f"{shown(self.shop.jobs[job].name)}, which it waits for, is complete at "
                    f"{self._time(complete[job], end=True)}{self._see(self.first[job + 1] - 1)}"
                )

    def short_changeovers(self) -> Iterator[str]:
        if self.times.constraints:
            times, needed = self.times, self.times.changeovers
            gap = times.shared_starts - times.shared_times(times.machines_free)
            room = gap + times.head_starts
            for operation in self._open((gap >= 0) & (room < needed)):
                left = plain(int(room[operation]) * self.resolution)
                takes = plain(int(needed[operation]) * self.resolution)
                yield (
                    f"{self._locate(operation)} on {self._machine(operation)} leaves "
                    f"{left} for a changeover that takes {takes}"
                    f"{self._see(times.predecessors[operation])}"
                )

    def absent_workers(self) -> Iterator[str]:
        if self.times.needs:
            times = self.times
            is_paused = times.from_shared(times.shared_starts) > self.begin
            for operation in self._open(
                is_paused & (times.shop_times(times.own_starts) == self.begin)
            ):
                yield f"{self._locate(operation)} starts while {self._worker(operation)} is away"

    def busy_workers(self) -> Iterator[str]:
        if self.times.needs:
            for before, operation in self._clashes(self.holds.workers):
                yield (
                    f"{self._locate(operation)} needs {self._worker(operation)} from "
                    f"{self._time(self.holds.begins[operation])}, but {self._name(before)} does "
                    f"until {self._time(self.times.attended_ends[before], end=True)}"
                    f"{self._see(before)}"
                )

    def missing_tools(self) -> Iterator[str]:
        if needs := self.times.needs:
            for before, operation in self._clashes(self.holds.tools):
                name, copies = self.shop.resources.tools[needs.tools[operation]]
                holders = f"{self._name(before)} holds it"
                if copies > 1:
                    holders = f"all {copies} are held, one by {self._name(before)},"
                yield (
                    f"{self._locate(operation)} needs tool {shown(name)} from "
                    f"{self._time(self.holds.begins[operation])}, but {holders} until "
                    f"{self._time(self.end[before], end=True)}{self._see(before)}"
                )

    def missed_starts(self) -> Iterator[str]:
        misses = self.times.start_misses
        for operation in self._open(misses != 0):
            yield (
                f"{self._locate(operation)} on {self._machine(operation)} has a fixed start at "
                f"{self._time(self.begin[operation] - misses[operation])}"
            )

    def missed_finishes(self) -> Iterator[str]:
        is_late = np.zeros_like(self.is_open)
        is_late[self.first[1:] - 1] = self.times.finish_misses > 0
        for operation in self._open(is_late):
            job = self.shop.jobs[self.job[operation]]
            yield (
                f"{self._locate(operation)} on {self._machine(operation)} completes the job "
                f"after {finish_text(self.shop, job)}, by when it must be finished"
            )

    def moved_frozen_work(self) -> Iterator[str]:
        if frozen := frozen_of(self.shop):
            has_left = frozen.are_frozen & (self.machine != frozen.machines)
            for operation in self._open(has_left):
                kept = shown(self.shop.machines[frozen.machines[operation]])
                yield f"{self._locate(operation)} is frozen on machine {kept}"
            names = [*(f"worker {shown(name)}" for name in self.shop.workers), "nobody"]
            is_handed_on = frozen.are_frozen & ~has_left & (self.times.workers != frozen.workers)
            for operation in self._open(is_handed_on):
                kept = names[frozen.workers[operation]]
                yield f"{self._locate(operation)} is frozen with {kept}"

    def reordered_frozen_work(self) -> Iterator[str]:
        if (frozen := frozen_of(self.shop)) is None:
            return
        turns = np.where(self.times.begun, -1, frozen.turns)
        on_machine = self.times.predecessors
        is_passed = (on_machine >= 0) & (turns < turns[on_machine])
        for operation in self._open(is_passed):
            yield self._passed(operation, on_machine[operation], f"on {self._machine(operation)}")
        if self.times.needs:
            before, ends = self.holds.workers.before, self.times.attended_ends
            is_later = (before >= 0) & (turns < turns[before]) & (ends > self.holds.begins[before])
            for operation in self._open(is_later & ~is_passed):
                yield self._passed(operation, before[operation], f"with {self._worker(operation)}")

    def _passed(self, operation: int, other: int, where: str) -> str:
        frozen, passing = self._locate(operation), self._name(other)
        return f"{frozen} is frozen, so {passing} cannot go before it {where}{self._see(other)}"

    def _clashes(self, turns: Turns) -> list[tuple[int, int]]:
        """Pair each operation that takes something too soon with the one that still holds it."""
        is_early = (turns.before >= 0) & (self.holds.begins < turns.ends[turns.before])
        return [(int(turns.before[operation]), operation) for operation in self._open(is_early)]

    def _worker(self, operation: int) -> str:
        return f"worker {shown(self.shop.workers[self.times.workers[operation]])}"

    def _open(self, is_faulty: Flags) -> list[int]:
        return list(np.flatnonzero(is_faulty & self.is_open).tolist())

    def _name(self, operation: int) -> str:
        job = self.job[operation]
        return operation_name(self.shop.jobs[job], int(operation - self.first[job]))

    def _describe(self, operation: int) -> str:
        return (
            f"{self._name(operation)} "
            f"({self._time(self.begin[operation])} to {self._time(self.end[operation], end=True)})"
        )

    def _locate(self, operation: int) -> str:
        return self._row(operation) + self._describe(operation)

    def _row(self, operation: int) -> str:
        return f"{self.rows[operation]}: " if operation in self.rows else ""

    def _see(self, other: int) -> str:
        return f"; see also {self.rows[other]}" if other in self.rows else ""

    def _machine(self, operation: int) -> str:
        return f"machine {shown(self.shop.machines[self.machine[operation]])}"

    def _time(self, steps: int, *, end: bool = False) -> str:
        return time_text(self.shop, int(steps) * self.resolution, end=end)
