"""The stretches of time in which operations are worked on."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.clocks import Times

#: No list of an operation's stretches is read further than this. One more shows that it goes on.
MOST_STRETCHES = 40


class Stretches(NamedTuple):
    """A row for each stretch. Those of one operation stand together, in order of time."""

    operations: NDArray[np.intp]
    begins: Times
    ends: Times

    def without(self, pauses: Times) -> Self:
        """Cut out pauses, which are rows of begin and end, in order and apart."""
        if not len(pauses):
            return self
        stops, resumptions = pauses.T
        first = np.searchsorted(resumptions, self.begins, "right")
        last = np.searchsorted(stops, self.ends, "left")
        counts = np.clip(last - first + 1, 1, MOST_STRETCHES + 2)
        rows = np.repeat(np.arange(len(counts)), counts)
        # Each piece lies between the pause with this index and the one before.
        pause = first[rows] + np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        begins = np.where(pause > first[rows], resumptions[pause - 1], self.begins[rows])
        ends = np.where(pause < last[rows], stops[pause % len(stops)], self.ends[rows])
        lasts = begins < ends
        return type(self)(self.operations[rows][lasts], begins[lasts], ends[lasts])

    def by_operation(self) -> dict[int, list[tuple[int, int]]]:
        """Return each operation's pairs of begin and end."""
        found: dict[int, list[tuple[int, int]]] = {}
        for operation, begin, end in zip(*(column.tolist() for column in self), strict=True):
            own = found.setdefault(operation, [])
            if len(own) <= MOST_STRETCHES:
                own.append((begin, end))
        return found
