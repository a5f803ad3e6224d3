"""A shop's operations, numbered job after job."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from jssp_instances.model.jobs import Operation
from jssp_instances.model.shop import Shop


def steps_of(shop: Shop) -> list[Operation]:
    """List a shop's operations."""
    return [step for job in shop.jobs for step in job.operations]


def with_steps(shop: Shop, steps: Iterable[Operation]) -> Shop:
    """Return a shop with these operations in place of its own."""
    remaining = iter(steps)
    jobs = (
        replace(job, operations=tuple(islice(remaining, len(job.operations)))) for job in shop.jobs
    )
    return replace(shop, jobs=tuple(jobs))
