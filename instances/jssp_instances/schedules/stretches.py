"""The stretches of time in which operations are worked on."""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from jssp_instances.schedules.timeline import Steps, Timeline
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

    def joined(self) -> Self:
        """Bring each operation's stretches together, and make one of any two that touch."""
        order = np.argsort(self.operations, kind="stable")
        operations, begins, ends = (column[order] for column in self)
        is_apart = (operations[1:] != operations[:-1]) | (begins[1:] > ends[:-1])
        opens, closes = np.r_[True, is_apart][: len(order)], np.r_[is_apart, True][: len(order)]
        return type(self)(operations[opens], begins[opens], ends[closes])

    def by_operation(self) -> dict[int, list[tuple[int, int]]]:
        """Return each operation's pairs of begin and end."""
        found: dict[int, list[tuple[int, int]]] = {}
        for operation, begin, end in zip(*(column.tolist() for column in self), strict=True):
            own = found.setdefault(operation, [])
            if len(own) <= MOST_STRETCHES:
                own.append((begin, end))
        return found


def stretches_of(times: Timeline) -> Stretches:
    """Return when the operations with `pauses` are worked on."""
    nothing = Stretches(np.empty(0, np.intp), times.starts[:0], times.ends[:0])
    pieces = [part.without(pauses) for part, pauses in _parts_by_clock(times)]
    return Stretches(*map(np.concatenate, zip(nothing, *pieces, strict=True))).joined()


def interruptions_of(times: Timeline) -> tuple[Steps, Steps]:
    """Return for the operations with `pauses` when the first begins, and the last is over."""
    stops, resumptions = times.ends.copy(), times.starts.copy()
    for part, pauses in _parts_by_clock(times):
        begins, ends = pauses.T
        first = np.searchsorted(ends, part.begins, "right")
        last = np.searchsorted(begins, part.ends) - 1
        is_paused = first <= last
        np.minimum.at(stops, part.operations[is_paused], begins[first[is_paused]])
        resumptions[part.operations[is_paused]] = ends[last[is_paused]]
    return stops, resumptions


def _parts_by_clock(times: Timeline) -> Iterator[tuple[Stretches, Steps]]:
    """Yield the paused operations' attended parts and then the rests, each with its pauses."""
    if (real := times.constraints) is None:
        return
    for clocks, begins, ends in (
        (times.shared_clocks, times.starts, times.attended_ends),
        (real.clock_of[times.machines], times.attended_ends, times.ends),
    ):
        paused = np.flatnonzero((times.pauses > 0) & (begins < ends))
        for clock in np.unique(clocks[paused]).tolist():
            rows = paused[clocks[paused] == clock]
            pauses = times.pauses_of(clock, int(ends[rows].max()))
            yield Stretches(rows, begins[rows], ends[rows]), pauses
