"""First schedules for a promise: the earlier plan, with the job put in sooner or later."""

import numpy as np

from jssp_instances.schedules.ordering import own_arcs, sorted_along
from jssp_variator.bounds.time_windows import unhindered_ends
from jssp_variator.core.arrays import Flags, Ints
from jssp_variator.core.modes import modes_in
from jssp_variator.core.schedules import Converter
from jssp_variator.core.timing import start_times


def with_job_put_in(converter: Converter, plan: Ints, count: int) -> Ints:
    """Return so many versions of a plan: the job last, the job first, and more in between."""
    shop, arcs = converter.arrays, own_arcs(converter.shop)
    modes, heads = modes_in(shop, plan[None])[0], np.empty(shop.num_operations, np.int64)
    unhindered_ends(shop, heads)
    is_put_in = _job_and_parts(converter)
    assert shop.alternatives and converter.handover
    places = np.argsort(shop.alternatives.operation[plan])

    def in_order(keys: list[float]) -> Ints:
        return np.asarray(modes[sorted_along(keys, arcs)])

    last = in_order(list(places + is_put_in * len(plan)))
    starts = start_times(shop, last)[modes] + places / len(plan)
    starts[converter.handover.begun] = -1
    delays = (starts[is_put_in] - heads[is_put_in]).clip(0)
    versions = [last]
    for share in np.linspace(0, 1, count - 1, endpoint=False) ** 2:
        keys = starts.copy()
        keys[is_put_in] = heads[is_put_in] + share * delays
        versions.append(in_order(keys.tolist()))
    return np.array(versions)


def _job_and_parts(converter: Converter) -> Flags:
    """Tell which operations that have not begun are the promised job's, or those of its parts."""
    shop, real = converter.shop, converter.arrays.constraints
    assert real and converter.handover
    jobs, waiting = {real.promised}, [real.promised]
    while waiting:
        parts = {part for step in shop.jobs[waiting.pop()].operations for part in step.after}
        waiting += parts - jobs
        jobs |= parts
    is_own = np.isin(converter.arrays.job[: shop.num_operations], list(jobs))
    return np.asarray(is_own & ~converter.handover.begun)
