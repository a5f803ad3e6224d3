"""Laying clocks out, so that kernels convert a time without searching."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.clocks import Clock, Longs
from jssp_variator.constraints.arrays import CONVERSION, STRETCH, Records

BUCKETS_PER_STRETCH = 4
#: A period is written out up to this many stretches, since a division costs more than a look-up.
WRITTEN_OUT = 512
_NO_CAP = np.iinfo(np.int64).max


def lay_out_clocks(clocks: Sequence[Clock]) -> tuple[Records, NDArray[np.int32], Records]:
    """Return the conversions to and from each clock, and their buckets and stretches."""
    conversions = np.zeros(2 * len(clocks), CONVERSION)
    buckets, stretches, num_buckets, num_stretches = [], [], 0, 0
    for index in range(len(conversions)):
        begins, worked, period, gain = _written_out(clocks[index // 2])
        table = np.zeros(len(begins) + 1, STRETCH)
        table["begin"], table["cap"] = _NO_CAP, _NO_CAP
        if index % 2:
            begins, worked, period, gain = worked, begins, gain, period
        else:
            table["cap"][:-2] = worked[1:]
        table["begin"][:-1], table["offset"][:-1] = begins, worked - begins
        shift, own = _buckets(begins)
        last_bucket = num_buckets + len(own) - 2
        conversions[index] = begins[-1], period, gain, shift, num_buckets, last_bucket
        buckets.append(own + num_stretches)
        stretches.append(table)
        num_buckets, num_stretches = num_buckets + len(own), num_stretches + len(table)
    joined = np.concatenate(stretches, dtype=STRETCH)
    return conversions, np.concatenate(buckets).astype(np.int32), joined


def _written_out(clock: Clock) -> Clock:
    begins, worked, period, gain = clock
    if period == gain:
        return clock
    repeats = begins > begins[-1] - period
    count = min(WRITTEN_OUT // repeats.sum(), (_NO_CAP // 4 - begins[-1]) // period)
    laps = np.arange(1, count + 1)[:, None]
    begins = np.append(begins, begins[repeats] + laps * period)
    return Clock(begins, np.append(worked, worked[repeats] + laps * gain), period, gain)


def _buckets(begins: Longs) -> tuple[int, Longs]:
    """Return how many low bits of a time a bucket spans, and the stretch in which each begins."""
    span = max(int(begins[-2]), 0)
    shift = (span // (BUCKETS_PER_STRETCH * len(begins))).bit_length()
    edges = np.arange((span >> shift) + 2) << shift
    stretches = np.searchsorted(begins[:-1], edges, "right") - 1
    stretches[0] = 0  # times before zero
    return shift, stretches
