"""Shops as releases up to 0.2 read them, so that their checkpoints are still recognised.

Those derived a due date for every undated part, charged work under way with its set-up, and let an
undated rush order be due before it arrived. A checkpoint holds only orders of operations, which
serve the corrected shop as well.
"""

from dataclasses import replace
from fractions import Fraction

from jssp_instances.building.builder import DUE_FACTOR
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.shop import Shop
from jssp_instances.times.numbers import as_written, total


def as_misread(shop: Shop, saved: Shop | None) -> Shop:
    """Undo the corrections: by the shop of the run's `saved` result, or else by the defaults."""
    if saved is None or _routes(saved) != _routes(shop):
        return replace(shop, jobs=tuple(map(_with_derived_due, shop.jobs)))
    jobs = tuple(map(_like_saved, shop.jobs, saved.jobs))
    is_under_way = any(step.progress == "begun" for job in shop.jobs for step in job.operations)
    plant = replace(shop.plant, machines=saved.plant.machines) if is_under_way else shop.plant
    return replace(shop, jobs=jobs, plant=plant)


def _routes(shop: Shop) -> list[list[list[str]]]:
    return [
        [[shop.machines[machine] for machine, _ in step.modes] for step in job.operations]
        for job in shop.jobs
    ]


def _with_derived_due(job: Job) -> Job:
    if not job.is_due_derived:
        return job
    work = total([min(time for _, time in step.modes) + step.wait for step in job.operations])
    return replace(job, due=job.release + Fraction(as_written(DUE_FACTOR)) * work)


def _like_saved(job: Job, saved: Job) -> Job:
    steps = tuple(map(_with_saved_set_up, job.operations, saved.operations))
    return replace(job, operations=steps, due=saved.due if job.is_due_derived else job.due)


def _with_saved_set_up(step: Operation, saved: Operation) -> Operation:
    if not step.has_begun:
        return step
    return replace(step, duration=saved.duration, alternatives=saved.alternatives)
