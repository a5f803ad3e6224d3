"""What a promise found: the dates on offer, and the plan that one of them becomes."""

from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any, Literal

from jssp_instances.errors import shown
from jssp_instances.replanning.promises import keeping_date_of
from jssp_instances.schedules.schedule import Schedule, on_shop
from paretoshop.errors import InputError
from paretoshop.report.findings.offers import Offer
from paretoshop.report.offer_wording import offer_row, promised_name, safe_note
from paretoshop.report.run_data import PromiseData, run_fields
from paretoshop.report.wording import open_questions, optimality, short_numbers, wrapped
from paretoshop.result import REPLAN_OBJECTIVES, Result, as_plan, point_to_dict

_WIDEST_CELL = 56


@dataclass(frozen=True, kw_only=True, repr=False)
class Promise(PromiseData, Result):
    """A `Result` that trades one job's completion against the delay of the others.

    An *offer* has a `schedule`, the job's `date` in it, and its `slips`. Each of those has the
    name of a `job`, its `completion`, the `limit` that it passes, and `by` how much
    (docs/promises.md#the-result).

    Attributes
    ----------
    shop, objectives, front, seed, generations, seconds, method, selector, optimal
        As in any `Result`, whose other members it has too.
    safe_schedule
        The `Schedule` of the `safe` date, or None. It need not be on the front.
    """

    def accept(self, offer: int | Literal["safe"]) -> Result:
        """Make a plan of one date. The job's `finish_by` is set to it, so replans keep it.

        Parameters
        ----------
        offer
            A schedule's number in the front, from 1, or ``"safe"``.

        Returns
        -------
        Result
            A plan with that one schedule, to save or to replan from.

        Raises
        ------
        InputError
            If there is no such offer.
        """
        if (offers := self._by_number()).get(offer) is None:
            missing = "safe date" if offer == "safe" else f"offer {shown(offer)}"
            numbers = f"1 to {len(self.front)}" if len(self.front) > 1 else "1"
            raise InputError(
                f"there is no {missing}; choose {numbers}{', or safe' * bool(self.safe)}"
            )
        chosen = offers[offer].schedule
        plan = as_plan(self, on_shop(keeping_date_of(chosen), chosen))
        return replace(plan, objectives=REPLAN_OBJECTIVES)

    def to_dict(self) -> dict[str, Any]:
        """Describe the promise as data.

        Returns
        -------
        dict
            The content of result.json: a result's keys, and ``"promise"``.
        """
        safe = None
        if self.safe:
            values = tuple(map(self.safe.schedule.value, self.objectives))
            safe = _offer_to_dict(self.safe) | point_to_dict(values, self.safe.schedule)
        offers = list(map(_offer_to_dict, self.offers))
        promise = {"job": promised_name(self.shop), "offers": offers, "safe": safe}
        return super().to_dict() | {"promise": promise}

    def __str__(self) -> str:
        from tabulate import tabulate

        offers = self._by_number()
        delays = short_numbers([each.schedule.weighted_tardiness for each in offers.values()])
        rows = zip(offers, map(offer_row, offers.values()), delays, strict=True)
        table = tabulate(
            [(str(number), row.date, delay, row.summary) for number, row, delay in rows],
            ["offer", "complete", "weighted-tardiness", "orders that slip"],
            colalign=["right", "left", "right", "left"],
            maxcolwidths=[None, None, None, _WIDEST_CELL],
            disable_numparse=True,
        )
        lines = [wrapped(self._headline()), "", *map(str.rstrip, table.splitlines()), ""]
        if doubt := open_questions(self.shop):
            lines.insert(0, wrapped(doubt))
        lines.append(wrapped(safe_note(self)))
        if self.optimal:
            lines.append(wrapped(optimality(self.shop)))
        return "\n".join(lines)

    def _by_number(self) -> dict[int | str, Offer]:
        offers: dict[int | str, Offer] = dict(enumerate(self.offers, 1))
        return offers | {"safe": self.safe} if self.safe else offers


def promise_of(result: Result, safe_schedule: Schedule | None) -> Promise:
    """Return the result of a promise's search as a `Promise`."""
    return Promise(**run_fields(result), safe_schedule=safe_schedule)


def _offer_to_dict(offer: Offer) -> dict[str, Any]:
    slips = [{key: _cell(value) for key, value in asdict(s).items()} for s in offer.slips]
    return {"date": _cell(offer.date), "slips": slips}


def _cell(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime) else value
