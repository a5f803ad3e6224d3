"""Parts as a researcher writes them."""

from dataclasses import dataclass

import numpy as np

from paretoshop import Objective, Rule


def _missed_dues(batch):
    dues = np.array([float(job.due) for job in batch.shop.jobs])
    return np.abs(batch.completions - dues).sum(axis=1)


def missed_dues_of(schedule):
    pairs = zip(schedule.completions, schedule.shop.jobs, strict=True)
    return sum(abs(end - job.due) for end, job in pairs)


#: Earliness plus tardiness, which may fall as a job ends later.
MISSED_DUES = Objective("missed-dues", _missed_dues, batched=True)
#: Negative and fractional.
LATE_ENDS = Objective("late-ends", lambda batch: -batch.completions.sum(axis=1) / 7, batched=True)


def cross(a, b, rng):
    """Keep some jobs' places, and fill the others in the mate's order."""
    kept = rng.random(a.max() + 1) < 0.5
    a[~kept[a]] = b[~kept[b]]
    return a


def mutate(genes, rng):
    return np.roll(genes, rng.integers(len(genes)))


@dataclass
class Greedy(Rule):
    breeders: int = 5

    def choose(self, pool, num_old):
        survivors = np.argsort(pool.sum(axis=1), kind="stable")[: self.sizes.alpha]
        return survivors, self.random.choice(survivors[: self.breeders], self.sizes.mu)
