"""Points out the pins that a replan has lost, or that it is too late to keep."""

from collections.abc import Sequence
from dataclasses import replace

from jssp_instances.errors import quoted_names
from jssp_instances.model.shop import Shop, handover_of
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.steps import steps_of


def with_pins_reviewed(old: Shop, new: Shop, baseline: Sequence[BaselineOperation | None]) -> Shop:
    """Add the warnings to a replanned shop. `baseline` has each operation as it was planned."""
    warnings = [*_lost(old, new, baseline), *_missed(new)]
    return replace(new, warnings=(*new.warnings, *warnings)) if warnings else new


def _lost(old: Shop, new: Shop, baseline: Sequence[BaselineOperation | None]) -> list[str]:
    handover = handover_of(new)
    assert handover
    warnings, bound = [], {job.name for job in old.jobs if job.finish_by is not None}
    are_over = handover.begun[new.ticks.first[1:] - 1]
    free = (job for job, is_over in zip(new.jobs, are_over, strict=True) if not is_over)
    if jobs := [job.name for job in free if job.name in bound and job.finish_by is None]:
        warnings.append(
            f"The plan had to finish {quoted_names(jobs)} by a set time, but the shop does not say "
            'so. If that still holds, enter it as "Must ship" or "finish_by".'
        )
    steps = zip(steps_of(new), baseline, handover.begun, strict=True)
    if operations := [
        operation
        for operation, (step, planned, has_begun) in enumerate(steps)
        if planned and planned.operation.fixed_start is not None
        if step.fixed_start is None and not has_begun
    ]:
        warnings.append(
            f"The plan has a fixed start for {listed_operations(new, operations)}, but the shop "
            "does not. If that still holds, enter it."
        )
    return warnings


def _missed(shop: Shop) -> list[str]:
    handover = handover_of(shop)
    assert handover
    late = [
        job.name
        for job, last in zip(shop.jobs, shop.ticks.first[1:] - 1, strict=True)
        if job.finish_by is not None and handover.begun[last]
        if handover.readies[last] * shop.ticks.tick > job.finish_by
        if handover.readies[last] > handover.at
    ]
    if not late:
        return []
    return [
        f"{quoted_names(late)} cannot be finished by the time that is set. All that work has "
        "begun, so no plan can change it."
    ]
