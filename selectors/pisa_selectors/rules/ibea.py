"""IBEA: Zitzler and Künzli, Parallel Problem Solving from Nature VIII, 2004.

The objectives are scaled to the pool's range, and a binary indicator I tells how far one member is
from covering another. With c the largest |I|, a member's loss is the sum over the others of
exp(-I(other, member) / (c * kappa)). The member with the greatest loss is dropped and its terms are
taken off the others' losses, until alpha are left. Parents win tournaments on the loss.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pisa_protocol.kernels import inline_kernel, kernel
from pisa_selectors.mating import tournaments
from pisa_selectors.points import covers, scaled_to_range
from pisa_selectors.rule import Choice, Floats, Rule

_EPSILON = 0
_LARGEST_EXPONENT = 600.0  # a tiny kappa would overflow the sums


class _Indicator(NamedTuple):
    vectors: Floats
    kind: int
    rho: float


@dataclass
class Ibea(Rule):
    """The member whose loss costs least by an indicator goes, until the rest fit.

    Attributes
    ----------
    indicator
        0 for additive epsilon, 1 for hypervolume.
    kappa
        The smaller it is, the more a member's strongest rival outweighs the others.
    rho
        The hypervolume's reference point, where the pool's range is 0 to 1.
    """

    tournament: int = 2
    indicator: int = _EPSILON
    kappa: float = 0.05
    rho: float = 1.1

    def choose(self, pool: Floats, num_old: int) -> Choice:
        indicator = _Indicator(scaled_to_range(pool), self.indicator, self.rho)
        scale = _largest(indicator) * self.kappa or 1.0
        losses = np.zeros(len(pool))
        _truncate(indicator, scale, self.sizes.alpha, losses)
        survivors = np.flatnonzero(losses > -np.inf)
        parents = tournaments(self.random, survivors, self.sizes.mu, self.tournament, losses)
        return Choice(survivors, parents)


@kernel
def _largest(indicator: _Indicator) -> float:
    largest = 0.0
    for one in range(len(indicator.vectors)):
        for other in range(len(indicator.vectors)):
            largest = max(largest, abs(_value(indicator, one, other)))
    return largest


@kernel
def _truncate(indicator: _Indicator, scale: float, size: int, losses: Floats) -> None:
    """Leave the survivors' losses, and minus infinity for the rest. The oldest of equals goes."""
    for member in range(len(losses)):
        _add_terms(indicator, scale, member, 1.0, losses)
    for _ in range(len(losses) - size):
        worst = 0
        for member in range(len(losses)):
            if losses[member] > losses[worst]:
                worst = member
        losses[worst] = -np.inf
        _add_terms(indicator, scale, worst, -1.0, losses)


@inline_kernel
def _add_terms(
    indicator: _Indicator, scale: float, rival: int, sign: float, losses: Floats
) -> None:
    for member in range(len(losses)):
        if member != rival and losses[member] > -np.inf:
            exponent = -_value(indicator, rival, member) / scale
            losses[member] += sign * math.exp(min(exponent, _LARGEST_EXPONENT))


@inline_kernel
def _value(indicator: _Indicator, one: int, other: int) -> float:
    """Return I(one, other): how far `one` is from covering `other`, or below 0 if it is past."""
    vectors = indicator.vectors
    if indicator.kind == _EPSILON:
        shift = -np.inf
        for objective in range(vectors.shape[1]):
            shift = max(shift, vectors[one, objective] - vectors[other, objective])
        return shift
    corner = one if covers(vectors, one, other) else other
    return _shared_volume(indicator, other, other) - _shared_volume(indicator, one, corner)


@inline_kernel
def _shared_volume(indicator: _Indicator, one: int, other: int) -> float:
    """Return the share of the box from 0 to rho that both points dominate."""
    vectors, volume = indicator.vectors, 1.0
    for objective in range(vectors.shape[1]):
        volume *= 1 - max(vectors[one, objective], vectors[other, objective]) / indicator.rho
    return volume
