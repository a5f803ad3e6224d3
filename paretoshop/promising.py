"""`promise`: when can an order be complete, and who suffers?"""

import logging
import os
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from jssp_instances.errors import located
from jssp_instances.formats.rereading import Files
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.promises import seeking_date_for, slip_limits, without_slips
from jssp_instances.replanning.stops import Stop
from jssp_instances.replanning.time_conversion import When
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.schedule import on_shop
from paretoshop.errors import (
    ImpossiblePinsError,
    InputError,
    Interrupted,
    MissedPinsError,
    RunError,
    as_early_end,
)
from paretoshop.offers import Promise, promise_of
from paretoshop.replanning import shop_to_replan
from paretoshop.report.findings.offers import offer_of
from paretoshop.report.notes import log_notes
from paretoshop.report.offer_wording import date_note
from paretoshop.report.wording import counted
from paretoshop.report.writing import write_reports
from paretoshop.result import Result, refuse_earlier_work, write_result
from paretoshop.run.options import check_seconds
from paretoshop.solving import solve
from paretoshop.storage import OVERWRITE, locked_folder, out_folder

OBJECTIVES = ("completion", "weighted-tardiness")
#: The search for the safe date gets this share of the time.
SAFE_SHARE = 0.25
#: By default a promise takes a second for so many operations, within these limits.
OPERATIONS_PER_SECOND, SHORTEST, LONGEST = 100, 2.0, 6.0
_NOT_FOR_A_PROMISE = ("objectives", "initial", "callback", "resume")


def promise(
    plan: Result | str | os.PathLike[str],
    shop: Shop | Files | None = None,
    *,
    at: When,
    job: str,
    point: int | None = None,
    down: Iterable[Stop] = (),
    absent: Iterable[Stop] = (),
    overtime: Iterable[Stop] = (),
    freeze: When | None = None,
    out: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Promise:
    """Find the dates by which a job can be complete, and the orders that slip for each.

    It is a replan that trades the job's completion against the others' weighted tardiness
    (docs/promises.md).

    Parameters
    ----------
    plan, shop, at, point, down, absent, overtime, freeze
        As for `replan`. A new order comes in with the `shop`.
    job
        The name of the job whose date is sought.
    out, options
        The keywords of `solve`, but for `objectives`, `initial`, `callback` and `resume`. Without
        a limit it searches for 2 to 6 seconds, by the size of the shop.

    Returns
    -------
    Promise
        The dates on offer. Its `accept` makes a plan of one.

    Raises
    ------
    InputError
        If the shop has no such job, or as for `replan`.
    RunError, Interrupted
        If the run fails or is interrupted. The `result` attribute holds the offers so far, if any.
    """
    replanned = shop_to_replan(
        plan,
        shop,
        at=at,
        point=point,
        down=down,
        absent=absent,
        overtime=overtime,
        freeze=freeze,
        out=out,
    )
    return find_offers(replanned, job, out=out, **options)


def find_offers(
    replanned: Shop,
    job: str,
    *,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    **options: Any,
) -> Promise:
    """Do what `promise` does, given its `shop_to_replan`."""
    for name in options.keys() & _NOT_FOR_A_PROMISE:
        raise InputError(f"a promise takes no {name}")
    with located(Option("job")):
        shop = seeking_date_for(replanned, str(job))
    folder = out_folder(out, resume=False, overwrite=overwrite)
    with locked_folder(folder) if folder else nullcontext():
        if folder and not overwrite:
            refuse_earlier_work(folder, Message(OVERWRITE, " replaces it"))
        try:
            found = _Search(shop, options).run()
        except (RunError, Interrupted) as stop:
            _save(stop.result, folder, hurried=True)
            raise
        _save(found, folder)
    return found


class _Search:
    """Two runs: one for the safe date, with every slip ruled out by a pin; then the front."""

    def __init__(self, shop: Shop, options: dict[str, Any]) -> None:
        self._shop, self._options = shop, options
        self._unnoted = replace(shop, notes=(), warnings=())  # so that no run repeats those
        self._strict = without_slips(self._unnoted)
        self._time = options.pop("time", None)
        check_seconds("time", self._time)
        if self._time is None and all(
            options.get(n) is None for n in ("generations", "evaluations")
        ):
            self._time = min(max(shop.num_operations / OPERATIONS_PER_SECOND, SHORTEST), LONGEST)
        self._first: Result | None = None
        self._has_told = False

    def run(self) -> Promise:
        log_notes(self._shop)
        try:
            with suppress(ImpossiblePinsError, MissedPinsError):
                self._first = self._solve(self._strict, OBJECTIVES[:1], SAFE_SHARE)
                self._tell_first_date(self._first)  # it may be proven before any generation
            return self._concluded(self._solve(self._unnoted, OBJECTIVES, 1 - SAFE_SHARE))
        except (RunError, KeyboardInterrupt) as error:
            stop = error if isinstance(error, Interrupted) else as_early_end(error)
            found = stop.result or self._first
            stop.result = found and self._concluded(found)
            raise stop from error.__cause__

    def _solve(self, shop: Shop, objectives: tuple[str, ...], share: float) -> Result:
        options: dict[str, Any] = self._options | (
            {"seed": self._first.seed} if self._first else {}
        )
        return solve(
            shop,
            objectives=objectives,
            time=self._time and share * self._time,
            initial=self._first,
            callback=self._tell_first_date,
            **options,
        )

    def _tell_first_date(self, so_far: Any) -> None:
        """Print a date of a generation or a result, unless one has been printed."""
        if self._has_told or not so_far.values:
            return
        offer = offer_of(on_shop(self._shop, so_far.front[-1]), slip_limits(self._shop))
        slips = f"{counted(len(offer.slips), 'orders')} slipping" if offer.slips else "no slip"
        logging.getLogger("paretoshop").info("A first date: %s, with %s.", date_note(offer), slips)
        self._has_told = True

    def _concluded(self, found: Result) -> Promise:
        """Return a run's front with the first safe date. An early end may leave only that."""
        front = tuple(on_shop(self._shop, schedule) for schedule in found.front)
        is_whole = found.objectives == OBJECTIVES
        first = self._first if is_whole else None
        candidates = [
            *front,
            *(on_shop(self._shop, each) for each in (first.front if first else ())),
        ]
        candidates.sort(key=lambda each: each.exact("completion"))
        safe = (each for each in candidates if not conflicts(on_shop(self._strict, each)))
        result = replace(
            found,
            shop=self._shop,
            objectives=OBJECTIVES,
            front=front,
            seconds=round(found.seconds + (first.seconds if first else 0), 3),
            optimal=found.optimal and is_whole,
        )
        return promise_of(result, next(safe, None))


def _save(found: Promise | None, folder: Path | None, *, hurried: bool = False) -> None:
    if found and folder:
        write_result(found, folder)
        write_reports(found, folder, hurried=hurried)
