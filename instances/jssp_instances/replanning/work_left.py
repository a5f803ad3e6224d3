"""How much of a running operation is still to do."""

from fractions import Fraction

import numpy as np

from jssp_instances.model.shop import Shop, constraints_of, modes_of
from jssp_instances.schedules.timeline import working_time


def work_left(
    shop: Shop, mode: int, since: Fraction, attended_end: Fraction, end: Fraction
) -> Fraction:
    """Return the work that one of the shop's modes does from a time on, given its two ends."""
    real, machine = constraints_of(shop), int(modes_of(shop).machine[mode])
    if not (real and real.needs) or attended_end <= since:
        return working_time(shop, machine, since, end)
    shared = real.clocks[real.mode_clocks[mode]]
    first, last = shared.working_time(np.array([since, attended_end]), shop.ticks.tick)
    return Fraction(last - first) + working_time(shop, machine, attended_end, end)
