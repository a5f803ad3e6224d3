"""How the factors of the priorities adapt to a shop and a target.

They do so by simultaneous perturbation (Spall, 1992): two schedules in turn are built with opposite
random changes to every factor, and the factors move towards the better one.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Floats, Longs
from jssp_variator.core.objectives import (
    TOTAL_CHANGEOVER,
    TOTAL_FLOW_TIME,
    TOTAL_WORKLOAD,
    counts,
    counts_sum,
)
from jssp_variator.core.rng import State, randint
from jssp_variator.dispatching.priorities import JOB, LONGER, NUM_FACTORS, SETUP
from pisa_protocol.kernels import allocating_kernel, kernel

#: Each factor's least, first and greatest value, for a target with a sum. The jobs' order must
#: count for much: less would gain at once, but leave nothing to learn with.
_FOR_SUMS = (
    (1.5, 2.0, 6.0),
    (0.01, 0.03, 0.1),
    (0.01, 0.08, 0.3),
    (0.5, 1.3, 5.0),
    (0.4, 0.9, 4.0),
)
#: The same for any other target, where the operations' latest ends matter most.
_FOR_OTHERS = (
    (0.02, 0.3, 3.0),
    (0.03, 0.7, 6.0),
    (0.002, 0.01, 0.1),
    (0.5, 2.0, 30.0),
    (0.4, 1.2, 10.0),
)
#: How many times higher a factor may go where the target counts the load that it cuts.
FOR_LOADS = 100.0
#: The same for how low the jobs' factor may go for flow time, where short operations matter more.
FOR_FLOW_TIME = 0.25
#: The change in a factor's logarithm that is tried, and the share of it that is usually kept.
PERTURBATION, GAIN = 0.15, 0.25
#: How many pairs of schedules the usual gap between two is taken over.
MEMORY = 10


class Factors(NamedTuple):
    """The first four arrays are by factor."""

    tried: Floats
    kept: Floats
    least: Floats
    most: Floats
    usual_gap: Floats  # one number: how far the two misses of a pair differ


@allocating_kernel
def first_factors(objectives: Longs, scales: Floats) -> Factors:
    """Begin with factors that suit the objectives which a target counts."""
    rows = np.empty((5, NUM_FACTORS), np.float64)
    factors = Factors(rows[0], rows[1], rows[2], rows[3], rows[4])
    factors.usual_gap[0] = 0
    ranges = _FOR_SUMS if counts_sum(objectives, scales) else _FOR_OTHERS
    for factor in range(NUM_FACTORS):
        factors.least[factor], factors.kept[factor], factors.most[factor] = ranges[factor]
    for factor, load in (LONGER, TOTAL_WORKLOAD), (SETUP, TOTAL_CHANGEOVER):
        if counts(objectives, scales, load):
            factors.kept[factor] *= FOR_LOADS**0.5
            factors.most[factor] *= FOR_LOADS
    if counts(objectives, scales, TOTAL_FLOW_TIME):
        factors.kept[JOB] *= FOR_FLOW_TIME**0.5
        factors.least[JOB] *= FOR_FLOW_TIME
    return factors


@kernel
def perturb(factors: Factors, done: int, state: State) -> None:
    """After `done` schedules, try random changes to the factors or, to end a pair, the opposite."""
    for factor, kept in enumerate(factors.kept):
        if done % 2:
            factors.tried[factor] = kept * kept / factors.tried[factor]
        else:
            factors.tried[factor] = kept * np.exp(PERTURBATION * (2 * randint(state, 2) - 1))


@kernel
def adapt(factors: Factors, done: int, gain: float) -> None:
    """If a schedule ends a pair, follow its factors by its `gain` on the one before."""
    if done % 2:
        usual = factors.usual_gap
        usual[0] += (abs(gain) - usual[0]) / min(done // 2 + 1, MEMORY)
        share = GAIN * max(-2.0, min(gain / usual[0], 2.0)) if usual[0] > 0 else 0.0
        for factor, kept in enumerate(factors.kept):
            moved = kept * (factors.tried[factor] / kept) ** share
            factors.kept[factor] = max(factors.least[factor], min(moved, factors.most[factor]))
