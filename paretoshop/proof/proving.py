"""`prove`: ask CP-SAT about each gap in a front."""

import math
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from numbers import Real
from time import monotonic
from typing import Any

from jssp_instances.errors import quoted
from jssp_instances.schedules.objectives import objective_tick
from jssp_instances.schedules.schedule import own_objectives_of
from jssp_instances.times.numbers import plain
from jssp_variator.core.arrays import NEVER
from paretoshop.errors import InputError, RunError, as_early_end
from paretoshop.proof.boxes import Boxes, covers
from paretoshop.proof.model import ShopModel, TickPoint, point_of
from paretoshop.result import Result, refuse_infeasible
from paretoshop.run.options import available_cores, check_progress, whole_number
from paretoshop.run.progress import spinner

#: Each round gives every open gap four times as long, so one hard gap cannot take all the time.
FIRST_SLICE = 8.0
MOST_GAPS_SHOWN = 20


@dataclass(frozen=True)
class Proof:
    """A front after CP-SAT has looked at its gaps.

    Attributes
    ----------
    result
        The `Result`, with any points that CP-SAT added.
    added
        The values of those points.
    open_gaps
        For each undecided gap, the most that each objective may be in it; None for any value.
    """

    result: Result
    added: tuple[tuple[int | float, ...], ...]
    open_gaps: tuple[tuple[int | float | None, ...], ...]

    @property
    def complete(self) -> bool:
        """Whether no point is missing from the front."""
        return not self.open_gaps

    def to_dict(self) -> dict[str, Any]:
        """Describe the proof as data.

        Returns
        -------
        dict
            The command's JSON (docs/solving.md#prove): the result's, with the keys `complete`,
            `added` and `open_gaps`.
        """
        added = list(map(list, self.added))
        gaps = list(map(list, self.open_gaps))
        return dict(self.result.to_dict(), complete=self.complete, added=added, open_gaps=gaps)

    def __str__(self) -> str:
        lines = [str(self.result), f"Points added by CP-SAT: {len(self.added)}."]
        if self.complete:
            scope = " for the shop as read" if self.result.shop.warnings else ""
            return "\n".join([*lines, f"The front is complete{scope}."])
        lines.append(f"Time ran out. Gaps still open: {len(self.open_gaps)}. A schedule may have")
        for gap in self.open_gaps[:MOST_GAPS_SHOWN]:
            caps = zip(self.result.objectives, gap, strict=True)
            lines.append("  " + " and ".join(f"{n} <= {c}" for n, c in caps if c is not None))
        if len(self.open_gaps) > MOST_GAPS_SHOWN:
            lines.append("  ...")
        return "\n".join(lines)


def prove(
    result: Result, *, time: float | None = None, threads: int | None = None, progress: bool = False
) -> Proof:
    """Have CP-SAT decide each gap of a front, and add whatever it lacks (docs/solving.md#prove).

    This needs the extra ``prove``.

    Parameters
    ----------
    result
        The front to start from, as `solve` returns it.
    time
        The most seconds to spend. By default, as many as it takes.
    threads
        By default, one for each core.
    progress
        Whether to count the open gaps in a terminal or notebook.

    Returns
    -------
    Proof
        The front, and the gaps that were still open when time ran out.

    Raises
    ------
    InputError
        If an argument is wrong, a schedule is infeasible, or OR-Tools is not installed.
    RunError, Interrupted
        If CP-SAT fails, or on Ctrl-C. The `result` attribute holds the front so far.
    """
    if not isinstance(result, Result):
        raise InputError(f"prove takes what solve returns, not a {type(result).__name__}")
    if time is not None and not (isinstance(time, Real) and float(time) >= 0):
        raise InputError(f"time must be a number of seconds, not {time!r}")
    check_progress(progress)
    refuse_infeasible(result)
    if own := own_objectives_of(result.front[0]):
        raise InputError(f"CP-SAT cannot prove a front of your own objective {quoted(own[0])}")
    if result.optimal:  # by the search's own lower bounds, or an earlier proof
        return Proof(result, (), ())
    deadline = monotonic() + (math.inf if time is None else time)
    prover = _Prover(result, whole_number("threads", threads or available_cores(), 1, 1024))
    try:
        with spinner("Asking CP-SAT") if progress else nullcontext(lambda _: None) as show:
            prover.ask_all(deadline, show)
    except (RunError, KeyboardInterrupt) as error:
        stop = as_early_end(error)
        stop.result = prover.proof().result
        raise stop from error.__cause__
    return prover.proof()


class _Prover:
    """A front, and the boxes in which a point may still be missing."""

    def __init__(self, result: Result, threads: int) -> None:
        self._result = result
        self._threads = threads
        self._front = {point_of(schedule, result.objectives): schedule for schedule in result.front}
        self.boxes = Boxes(len(result.objectives), self._front)

    def ask_all(self, deadline: float, show: Callable[[str], None]) -> None:
        """Ask about each open gap, and each that a new point leaves, round after round."""
        if not self.boxes.corners or monotonic() >= deadline:
            return
        try:
            model = ShopModel(self._result.shop, self._result.objectives, self._threads, deadline)
        except TimeoutError:
            return
        asked: set[TickPoint] = set()
        seconds = FIRST_SLICE
        while self.boxes.corners and monotonic() < deadline:
            if asked.issuperset(self.boxes.corners):
                asked, seconds = set(), 4 * seconds
            corner = next(corner for corner in self.boxes.corners if corner not in asked)
            asked.add(corner)
            show(f"Asking CP-SAT about the gaps: {len(self.boxes.corners)} open")
            self._ask(model, corner, seconds, deadline)

    def proof(self) -> Proof:
        """Sum up what is known."""
        result = self._result
        front = tuple(self._front[point] for point in sorted(self._front))
        ticks = [objective_tick(result.shop, name) for name in result.objectives]
        gaps = tuple(
            tuple(plain(c * t) if c < NEVER else None for c, t in zip(gap, ticks, strict=True))
            for gap in sorted(self.boxes.corners)
        )
        proven = replace(result, front=front, optimal=not gaps)
        return Proof(proven, tuple(v for v in proven.values if v not in result.values), gaps)

    def _ask(self, model: ShopModel, corner: TickPoint, seconds: float, deadline: float) -> None:
        seconds = min(seconds, max(deadline - monotonic(), 0))
        schedule, proven = model.minimise([1] * len(corner), corner, seconds, deadline)
        if schedule is not None:
            point = point_of(schedule, self._result.objectives)
            others = {p: s for p, s in self._front.items() if not covers(point, p)}
            self._front = others | {point: schedule}
            self.boxes.cut(point)
        elif proven:
            self.boxes.close(corner)
