"""The due dates of a replan that the shop does not give."""

from dataclasses import replace
from fractions import Fraction

from jssp_instances.model.jobs import Job
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import due_on


def with_derived_dues(old: Shop, given: Shop, new: Shop, now: Fraction) -> Shop:
    """Mend the due dates that reading derived, as it knew nothing of the plan.

    A new job's counts from `now`. One that was derived from the work left, or from a later start,
    is the plan's. `given` is the `new` shop as it was read, on its own clock.
    """
    earlier = {job.name: job for job in old.jobs}
    starts_later = bool(
        given.calendar and old.calendar and given.calendar.start != old.calendar.start
    )

    def due_of(job: Job) -> Fraction:
        if (own := earlier.get(job.name)) is None:
            return job.due + max(now - job.release, Fraction(0))
        promised = due_on(own, old.calendar, new.calendar)
        if starts_later or _has_less_work(job, own):
            return promised
        if old.replanning and own.is_due_derived:  # which may have counted from that replanning
            return promised if _has_same_work(job, own) else max(promised, job.due)
        return job.due

    jobs = (replace(job, due=due_of(job)) if job.is_due_derived else job for job in new.jobs)
    return replace(new, jobs=tuple(jobs))


def _has_less_work(job: Job, earlier: Job) -> bool:
    has_begun = any(step.has_begun for step in job.operations)
    return has_begun or len(job.operations) < len(earlier.operations)


def _has_same_work(job: Job, earlier: Job) -> bool:
    return len(job.operations) == len(earlier.operations) and all(
        before.duration in [mode[-1] for mode in step.pairs or step.modes]
        for before, step in zip(earlier.operations, job.operations, strict=True)
    )
