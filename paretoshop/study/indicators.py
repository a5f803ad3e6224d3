"""Quality indicators of a front, on scaled objectives."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple, Self

import moocore
import numpy as np
from numpy.typing import NDArray

from paretoshop.fronts import Front, Point

# Past the worst value, so that the ends of a front add volume.
_REFERENCE_POINT = 1.1


class Scores(NamedTuple):
    """One front's indicators. More hypervolume is better, and less of the others."""

    hypervolume: float
    epsilon: float
    igd_plus: float
    spacing: float | None


class Indicators:
    """Scores fronts of one shop against a `reference` front.

    Each objective is scaled so that `best` is 0, and `best` + `span` is 1. Hypervolume is a share
    of that of `whole`.
    """

    def __init__(
        self, reference: Front, best: NDArray[np.float64], span: NDArray[np.float64], whole: Front
    ) -> None:
        self._best, self._span = best, span
        self._reference = self._scaled(reference)
        self._full_volume = _volume(self._scaled(whole))

    @classmethod
    def spanning(cls, reference: Front, fronts: Iterable[Front]) -> Self:
        """Scale from the best value to the worst among the reference and all runs' `fronts`."""
        points = np.array(list(chain(reference, *fronts)), dtype=float)
        best = points.min(axis=0)
        span = points.max(axis=0) - best
        # Where all fronts agree any span scores them alike. This one suits early generations.
        return cls(
            reference, best, np.where(span > 0, span, np.maximum(np.abs(best), 1)), reference
        )

    @classmethod
    def up_to(cls, point: Point, reference: Front, *, is_fixed: bool) -> Self:
        """Scale up to a given reference point, so that hypervolume is the same whoever took part.

        Unless the reference front `is_fixed` too, 0 in every objective stands in for it. Where the
        point is not above 0, a value twice as far below does.
        """
        whole = (
            reference
            if is_fixed
            else (tuple(0 if value > 0 else 2 * value - 1 for value in point),)
        )
        best = np.array(whole, dtype=float).min(axis=0)
        return cls(reference, best, (point - best) / _REFERENCE_POINT, whole)

    @property
    def reference_point(self) -> Point:
        """The point that hypervolumes are measured from, in the objectives' own units."""
        return tuple((self._best + _REFERENCE_POINT * self._span).tolist())

    def hypervolume(self, front: Front) -> float:
        """Return a front's hypervolume as a share of the reference front's."""
        return _volume(self._scaled(front)) / self._full_volume

    def epsilon(self, front: Front) -> float:
        """Return the additive epsilon from a front to the reference front."""
        return float(moocore.epsilon_additive(self._scaled(front), ref=self._reference))

    def igd_plus(self, front: Front) -> float:
        """Return IGD+ from a front to the reference front."""
        return float(moocore.igd_plus(self._scaled(front), ref=self._reference))

    def scores(self, front: Front) -> Scores:
        """Return all the indicators of a front."""
        distances = self.epsilon(front), self.igd_plus(front)
        return Scores(self.hypervolume(front), *distances, spacing(self._scaled(front)))

    def _scaled(self, front: Front) -> NDArray[np.float64]:
        return np.asarray((np.array(front, dtype=float) - self._best) / self._span)


def spacing(points: NDArray[np.float64]) -> float | None:
    """Return Schott's (1995) spacing, or None for a single point.

    It is the sample standard deviation of each point's Manhattan distance to its nearest neighbour.
    """
    if len(points) < 2:
        return None
    distances = np.abs(points[:, None] - points[None, :]).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(distances.min(axis=1).std(ddof=1))


def _volume(points: NDArray[np.float64]) -> float:
    return float(moocore.hypervolume(points, ref=np.full(points.shape[1], _REFERENCE_POINT)))
