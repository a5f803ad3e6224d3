"""Rank tests on the runs' values of the chosen indicator.

Run r has the same seed for every selector, so runs are paired, and the test is Wilcoxon's
signed-rank test. Over several shops, differences are ranked within each shop and the signed ranks
added up, so that no shop's scale outweighs another's.

A paired test measures its two selectors on their own scale, so no third has a part in it before
Holm's correction. Mean ranks and Friedman's test describe all the selectors, on their common scale.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import chi2, norm, rankdata, studentized_range

from paretoshop.study.comparison import Comparison
from paretoshop.study.measures import MEASURES

SIGNIFICANCE = 0.05
_MOST_EXACT_PAIRS = 200
_DECIMALS = 12  # equal values may differ in their last bits


class PairedTest(NamedTuple):
    """The test of two selectors. Wins, ties and losses count `first`'s runs.

    `better` is the selector with the higher ranks if `adjusted_p` is significant, else None.
    `a12` is the effect size, as a mean over the shops.
    """

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float
    adjusted_p: float
    better: str | None
    a12: float


class Friedman(NamedTuple):
    """Friedman's test over shops, with the selectors' mean `ranks`, the best first.

    Two differ by Nemenyi's test if their ranks are more than `critical_difference` apart.
    """

    ranks: Mapping[str, float]
    statistic: float
    p: float
    critical_difference: float

    def cliques(self) -> list[list[str]]:
        """Return the largest groups of neighbours in rank among whom nothing differs."""
        reach = self.critical_difference if self.p < SIGNIFICANCE else np.inf
        groups: list[list[str]] = []
        for lowest in self.ranks.values():
            group = [name for name, rank in self.ranks.items() if 0 <= rank - lowest <= reach]
            if not groups or group[-1] != groups[-1][-1]:
                groups.append(group)
        return groups


def paired_tests(comparisons: Sequence[Comparison]) -> list[PairedTest]:
    """Test every two selectors over some shops, with Holm's correction across those tests."""
    alone = [_test_alone(comparisons, pair) for pair in combinations(comparisons[0].runs, 2)]
    return [
        test._replace(adjusted_p=p, better=test.better if p < SIGNIFICANCE else None)
        for test, p in zip(alone, holm([test.p for test in alone]), strict=True)
    ]


def _test_alone(comparisons: Sequence[Comparison], pair: tuple[str, str]) -> PairedTest:
    """Test two selectors as if there were no others, and so with no correction."""
    first, second = np.stack([shop.paired_merits[pair] for shop in comparisons], axis=1)
    differences = np.round(first - second, _DECIMALS)
    wins, ties, losses = (int((np.sign(differences) == sign).sum()) for sign in (1, 0, -1))
    lead, p = signed_rank_test(differences)
    better = None
    if p < SIGNIFICANCE:
        better = pair[1] if lead < 0 else pair[0]
    a12 = fmean(map(vargha_delaney, first, second))
    return PairedTest(*pair, wins, ties, losses, p, p, better, a12)


def mean_ranks(comparisons: Sequence[Comparison]) -> dict[str, float]:
    """Rank the selectors on each shop and seed, 1 for the best, and average their ranks."""
    merits = _merits(comparisons)
    ranks = rankdata(-np.round(list(merits.values()), _DECIMALS), axis=0)
    return dict(zip(merits, ranks.mean(axis=(1, 2)).tolist(), strict=True))


def mean_scores(comparisons: Sequence[Comparison]) -> dict[str, float]:
    """Average each selector's values of the indicator over all shops and seeds."""
    sign = MEASURES[comparisons[0].indicator].sign
    return {name: fmean(sign * merits.ravel()) for name, merits in _merits(comparisons).items()}


def vargha_delaney(first: NDArray[np.float64], second: NDArray[np.float64]) -> float:
    """Return A12: the chance that a run of `first` scores above one of `second`; a tie is half."""
    ranks = rankdata(np.round(np.concatenate((first, second)), _DECIMALS))
    return float(ranks[: len(first)].mean() - (len(first) + 1) / 2) / len(second)


def friedman_test(comparisons: Sequence[Comparison]) -> Friedman | None:
    """Rank the selectors' means on each shop, if there are several of both."""
    merits = _merits(comparisons)
    count, num_shops = len(merits), len(comparisons)
    if min(count, num_shops) < 2:
        return None
    ranks = rankdata(-np.round(np.mean(list(merits.values()), axis=2), _DECIMALS), axis=0)
    deviations = ranks - (count + 1) / 2
    # This form allows for ties. scipy's test needs three selectors, and fails if all tie.
    spread = (deviations**2).sum()
    statistic = (count - 1) * (deviations.sum(axis=1) ** 2).sum() / spread if spread else 0.0
    quantile = studentized_range.ppf(1 - SIGNIFICANCE, count, np.inf) / sqrt(2)
    means = zip(merits, ranks.mean(axis=1).tolist(), strict=True)
    return Friedman(
        dict(sorted(means, key=lambda entry: entry[1])),
        float(statistic),
        float(chi2.sf(statistic, count - 1)),
        float(quantile * sqrt(count * (count + 1) / (6 * num_shops))),
    )


def signed_rank_test(differences: NDArray[np.float64]) -> tuple[float, float]:
    """Return the sum of signed ranks and its two-sided p-value, given one row for each shop.

    Zero differences are dropped, and equal ones share their mean rank.
    """
    nonzero = [row[row != 0] for row in differences]
    signed = np.concatenate([np.sign(row) * rankdata(np.abs(row)) for row in nonzero])
    lead = float(signed.sum())
    if len(signed) > _MOST_EXACT_PAIRS:
        return lead, float(2 * norm.sf(abs(lead) / np.linalg.norm(signed)))
    return lead, _exact_p(np.rint(2 * signed).astype(np.int64))


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjust p-values by Holm's (1979) step-down rule, keeping their order."""
    adjusted = list(p_values)
    highest = 0.0
    for step, index in enumerate(np.argsort(p_values)):
        highest = max(highest, (len(p_values) - step) * p_values[index])
        adjusted[index] = min(1.0, highest)
    return adjusted


def _exact_p(signed_ranks: NDArray[np.int64]) -> float:
    """Count over all assignments of signs. scipy's exact test allows neither ties nor strata."""
    chances = np.ones(1)  # of each sum of the positive ranks
    for rank in np.abs(signed_ranks):
        chances = (np.pad(chances, (0, rank)) + np.pad(chances, (rank, 0))) / 2
    lesser_sum = min(signed_ranks.clip(min=0).sum(), -signed_ranks.clip(max=0).sum())
    return min(1.0, 2 * float(chances[: lesser_sum + 1].sum()))


def _merits(comparisons: Sequence[Comparison]) -> Mapping[str, NDArray[np.float64]]:
    """Return each selector's merits on the common scale, by shop and run."""
    return {
        name: np.array([shop.merits[name] for shop in comparisons]) for name in comparisons[0].runs
    }
