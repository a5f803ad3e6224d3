"""Where a shop stands when it is replanned, exact and in the user's units."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from jssp_instances.times.numbers import lossless


class OperationState(NamedTuple):
    """An operation at the time of replanning. A new one has no machine.

    Attributes
    ----------
    machine, start
        Where and when the earlier plan has it. The shop may no longer have that machine.
    rank
        Its place in that machine's list, unless it has begun.
    changeover
        If it has begun, the time that its changeover took.
    resumed
        When what was left of it counts from.
    ended
        When it ended, if its duration would give another time.
    earliest
        When the wait is over that follows a finished step, which the shop leaves out.
    changing_since
        When its changeover began, if that is under way.
    done
        How much of its duration was done before `resumed` or, if it has not begun, of its
        changeover before `changing_since`. It is negative if more is left than it was to take.
    worker
        Who does it in the earlier plan. The shop may no longer have that worker.
    """

    machine: str | None = None
    start: Fraction | None = None
    rank: int | None = None
    changeover: Fraction | None = None
    resumed: Fraction | None = None
    ended: Fraction | None = None
    earliest: Fraction | None = None
    changing_since: Fraction | None = None
    done: Fraction | None = None
    worker: str | None = None

    @property
    def has_begun(self) -> bool:
        """Whether it keeps its machine and start."""
        return self.start is not None and self.rank is None

    @property
    def is_new(self) -> bool:
        """Whether the earlier plan lacks it, and it has not begun."""
        return self.start is None


class FrozenWork(NamedTuple):
    """An operation, numbered job after job, and the names of the machine and worker it keeps."""

    operation: int
    machine: str
    worker: str | None


class Freeze(NamedTuple):
    """The `work` that the earlier plan starts before `until`, in the order that it keeps."""

    until: Fraction
    work: tuple[FrozenWork, ...]

    def to_dict(self, names: Sequence[str], first: Sequence[int]) -> dict[str, Any]:
        """Return the JSON, given the jobs' names and where each one's operations begin."""
        rows = [
            _address(operation, names, first) | _cells(machine=machine, worker=worker)
            for operation, machine, worker in self.work
        ]
        return _cells(until=self.until, work=rows)


EventKind = Literal["down", "absent", "calendar", "overtime", "due", "work", "behind", "ahead"]


class Event(NamedTuple):
    """Something that has happened since the earlier plan was made.

    The machine `name`, or every machine, is "down" from `begin` to `end`, or the worker `name`
    is "absent". The "calendar" has other hours or holidays, or there is other "overtime". The job
    `name` has another "due" date or other "work", or is "behind" or "ahead" of the plan.
    """

    kind: EventKind
    name: str | None = None
    begin: Fraction | None = None
    end: Fraction | None = None


@dataclass(frozen=True)
class Replanning:
    """What a shop inherits from an earlier plan, which was followed until the time `at`.

    `operations` go job after job. `job_ends` are the earlier plan's, or None for a new job.
    `families` pairs a machine's name with the family that it is in. `dropped` names the plan's jobs
    that the shop no longer has. A `freeze` holds work in its place. If the replan is to find a
    date for a job, `promised` is its name.

    The rest only informs: `end_moments` date the `job_ends` that lay after hours, `events` tell
    why the plan changes, and the `assumed` operations have begun by the plan's word alone.
    """

    at: Fraction
    operations: tuple[OperationState, ...]
    job_ends: tuple[Fraction | None, ...]
    families: tuple[tuple[str, str], ...]
    dropped: tuple[str, ...]
    end_moments: tuple[datetime | None, ...] = field(compare=False)
    events: tuple[Event, ...] = field(compare=False)
    freeze: Freeze | None = None
    promised: str | None = None
    assumed: tuple[int, ...] = field(default=(), compare=False)

    def times(self) -> Iterator[Fraction]:
        """Yield the times that bind the new plan, which a tick must divide."""
        yield self.at
        for each in self.operations:
            binding = (each.start if each.has_begun else None, *each[3:-1])
            yield from (time for time in binding if time is not None)

    def to_dict(self, names: Sequence[str], first: Sequence[int]) -> dict[str, Any]:
        """Return the JSON, given the jobs' names and where each one's operations begin."""
        steps = [_cells(**each._asdict()) for each in self.operations]
        ends = zip(names, self.job_ends, self.end_moments, strict=True)
        jobs = {
            name: _cells(
                end=end,
                end_moment=moment and moment.isoformat(),
                operations=steps[first[job] : first[job + 1]],
            )
            for job, (name, end, moment) in enumerate(ends)
        }
        return _cells(
            at=self.at,
            families=dict(self.families),
            dropped=[*self.dropped],
            jobs=jobs,
            events=[_cells(**event._asdict()) for event in self.events] or None,
            freeze=self.freeze and self.freeze.to_dict(names, first),
            promised=self.promised,
            assumed=[_address(operation, names, first) for operation in self.assumed] or None,
        )


def _address(operation: int, names: Sequence[str], first: Sequence[int]) -> dict[str, Any]:
    job = bisect_right(first, operation) - 1
    return {"job": names[job], "position": operation - first[job]}


def _cells(**cells: object) -> dict[str, Any]:
    return {
        key: lossless(cell) if isinstance(cell, Fraction) else cell
        for key, cell in cells.items()
        if cell is not None
    }
