"""A shop's jobs and their operations, exact and in the user's units."""

from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import Literal

from jssp_instances.model.resources import Pair
from jssp_instances.times.calendar import Calendar

StatedProgress = Literal["begun", "not begun", "unfinished", "left", "all left"]


@dataclass(frozen=True, slots=True)
class Operation:
    """A job's stay on one machine.

    Those from `step` to `progress` are what the input said besides, and change no first plan.

    Attributes
    ----------
    machine
        An index into `Shop.machines`.
    duration
        Its length on that machine, as a `Fraction`.
    alternatives
        Further pairs of machine and duration, on which it may run instead.
    family
        What decides its changeovers, or None.
    wait
        How long after its end its job goes on.
    after
        Indices into `Shop.jobs`, of the jobs that must be complete before it starts.
    step
        The user's own number for it, or its place among the job's rows if finished ones were left
        out.
    details
        Pairs of the headings and cells that merely describe it.
    has_begun
        Whether the duration is what is left of it.
    progress
        What the input says of this very step, which `replan` believes over the plan
        (docs/replanning.md#progress): ``"begun"``, ``"not begun"``, ``"unfinished"``, only how much
        is ``"left"``, that it is ``"all left"``, or None.
    workers
        Indices into `Shop.workers`, of those who can do it in place of its machine's; or None.
    pairs
        If its duration depends on the worker: every machine, worker and duration that it may have.
        `duration` and `alternatives` then hold each machine's shortest.
    attended
        How much of its duration, from the start, needs the worker. None is all.
    tool
        An index into `Shop.resources.tools`, or None.
    earliest_start
        It starts no sooner.
    fixed_start
        It starts exactly then; or None.
    """

    machine: int
    duration: Fraction
    alternatives: tuple[tuple[int, Fraction], ...] = ()
    family: str | None = None
    wait: Fraction = Fraction(0)
    after: tuple[int, ...] = ()
    step: str | None = field(default=None, compare=False)
    details: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    has_begun: bool = field(default=False, compare=False)
    progress: StatedProgress | None = field(default=None, compare=False)
    workers: tuple[int, ...] | None = None
    pairs: tuple[Pair, ...] = ()
    attended: Fraction | None = None
    tool: int | None = None
    earliest_start: Fraction = Fraction(0)
    fixed_start: Fraction | None = None

    @property
    def modes(self) -> tuple[tuple[int, Fraction], ...]:
        """Every machine that can do the operation, with its duration there."""
        return (self.machine, self.duration), *self.alternatives


@dataclass(frozen=True, slots=True)
class Job:
    """Operations that run in order.

    Attributes
    ----------
    name
        What the input calls it.
    operations
        A tuple of `Operation`.
    release, due, weight
        When it may begin, when it should be complete, and what its tardiness counts for. Each is a
        `Fraction`.
    is_due_derived
        Whether the input gave no due date.
    details
        Pairs of the headings and cells that merely describe it.
    due_moment
        The due date as a `datetime` if it lies outside the working hours, where `due` cannot tell
        it from closing time.
    finish_by, finish_moment
        By when it must be complete, or None; and that as a `datetime`, as with the due date.
    """

    name: str
    operations: tuple[Operation, ...]
    release: Fraction
    due: Fraction
    weight: Fraction
    is_due_derived: bool = field(default=False, compare=False)
    details: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    due_moment: datetime | None = field(default=None, compare=False)
    finish_by: Fraction | None = None
    finish_moment: datetime | None = field(default=None, compare=False)


def due_after_hours(job: Job, calendar: Calendar | None) -> datetime | None:
    """Return a job's `due_moment`, unless someone has since changed its `due`."""
    return _if_at(job.due_moment, job.due, calendar)


def finish_after_hours(job: Job, calendar: Calendar | None) -> datetime | None:
    """Return a job's `finish_moment`, unless someone has since changed its `finish_by`."""
    return _if_at(job.finish_moment, job.finish_by, calendar)


def finish_date(job: Job, calendar: Calendar) -> datetime:
    """Return the date of a job's `finish_by`, which it must have."""
    assert job.finish_by is not None
    return finish_after_hours(job, calendar) or calendar.moment(job.finish_by, end=True)


def _if_at(
    moment: datetime | None, time: Fraction | None, calendar: Calendar | None
) -> datetime | None:
    return moment if moment and calendar and calendar.time(moment) == time else None
