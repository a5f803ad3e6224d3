"""All that a front leaves unexplored, as boxes (Klamroth, Lacour and Vanderpooten, 2015).

A proof needs every box. The search's own gaps are only a sample from three objectives on.
"""

from collections.abc import Iterable
from operator import le

from jssp_variator.core.arrays import NEVER
from paretoshop.proof.model import TickPoint


def covers(point: TickPoint, other: TickPoint) -> bool:
    """Tell whether `point` is nowhere above `other`."""
    return all(map(le, point, other))


class Boxes:
    """Any missing point of the front lies at or below one of the `corners`."""

    def __init__(self, dim: int, points: Iterable[TickPoint]) -> None:
        self.corners: list[TickPoint] = [(NEVER,) * dim]
        self._empty: list[TickPoint] = []
        for point in points:
            self.cut(point)

    def cut(self, point: TickPoint) -> None:
        """Take away all that a known point dominates or equals."""
        kept = [corner for corner in self.corners if not covers(point, corner)]
        parts = {
            (*corner[:axis], value - 1, *corner[axis + 1 :])
            for corner in self.corners
            if covers(point, corner)
            for axis, value in enumerate(point)
            if value > 0
        }
        others = [*kept, *self._empty]
        self.corners = kept + [
            part
            for part in sorted(parts)
            if not any(covers(part, other) for other in (*others, *(parts - {part})))
        ]

    def close(self, corner: TickPoint) -> None:
        """Note that a box holds no schedule."""
        self.corners.remove(corner)
        self._empty.append(corner)
