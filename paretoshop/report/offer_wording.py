"""The dates of a promise, and the orders that slip for them, in a planner's words."""

from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.model.shop import Shop
from paretoshop.report.findings.offers import Offer, Slip, When
from paretoshop.report.run_data import PromiseData
from paretoshop.report.time_wording import gap_text, moment_text, span_text, time_text
from paretoshop.report.wording import MOST_NAMED, listed, some_of


class OfferRow(NamedTuple):
    """A date, and its slips: the furthest in a sentence, and then any others."""

    date: str
    summary: str
    others: list[str]


def offer_row(offer: Offer) -> OfferRow:
    """Describe an offer for a table."""
    slips = slip_texts(offer)
    return OfferRow(date_text(offer), some_of(slips) if slips else "none", slips[MOST_NAMED:])


def safe_note(promise: PromiseData) -> str:
    """Tell the safe date, or that none was found."""
    if promise.safe:
        return safe_date_note(promise.safe)
    return (
        f"No date was found for {promised_name(promise.shop)} that keeps every other order to its "
        "due date or, if it is late already, to the plan. If the shop is behind that plan, replan "
        "first without the new order."
    )


def safe_date_note(offer: Offer) -> str:
    """Tell a date that makes no order slip."""
    note = f"{date_note(offer)} without making any order slip."
    if begun := slip_texts(offer):
        note += f" Whatever the date, begun work makes {listed(begun)} slip."
    return note


def date_note(offer: Offer) -> str:
    """Tell a date, as a clause."""
    name, on = promised_name(offer.schedule.shop), "on" if offer.schedule.shop.calendar else "at"
    return f"{name} can be complete {on} {date_text(offer)}"


def promised_name(shop: Shop) -> str:
    """Return the name of the job whose date is sought."""
    assert shop.replanning and shop.replanning.promised
    return shop.replanning.promised


def date_text(offer: Offer) -> str:
    """Write an offer's date."""
    return _when_text(offer.date, offer.schedule.shop)


def slip_texts(offer: Offer) -> list[str]:
    """Name each order that slips, and by how much: in a dated shop, in calendar time."""
    return [f"{slip.job} ({_gap(slip, offer.schedule.shop)})" for slip in offer.slips]


def _gap(slip: Slip, shop: Shop) -> str:
    if isinstance(slip.limit, datetime) and isinstance(slip.completion, datetime):
        return gap_text(slip.limit, slip.completion, shop)
    return span_text(Fraction(str(slip.by)), shop)


def _when_text(when: When, shop: Shop) -> str:
    if isinstance(when, datetime):
        return moment_text(when, shop)
    return time_text(Fraction(str(when)), shop, end=True)
