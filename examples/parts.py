"""An objective, two operators and a selector to copy from. docs/own-parts.md explains them."""

from dataclasses import dataclass

import numpy as np

import paretoshop as ps

spread = ps.Objective("spread", lambda batch: batch.completions.std(axis=1), batched=True)


def cross(a, b, rng):
    """Keep some jobs where they are, and take the others in the mate's order."""
    kept = rng.random(a.max() + 1) < 0.5
    a[~kept[a]] = b[~kept[b]]
    return a


def mutate(genes, rng):
    """Reverse a short stretch."""
    begin = rng.integers(len(genes))
    genes[begin : begin + 4] = np.flip(genes[begin : begin + 4])
    return genes


@dataclass
class Greedy(ps.Rule):
    """The least sums of the objectives survive, and only the very best breed."""

    breeders: int = 5

    def choose(self, pool, num_old):
        survivors = np.argsort(pool.sum(axis=1), kind="stable")[: self.sizes.alpha]
        return survivors, self.random.choice(survivors[: self.breeders], self.sizes.mu)
