"""A shop's pins and overtime, as `inspect` shows them."""

from fractions import Fraction
from typing import Any

from jssp_instances.errors import shown
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import date_text, finish_text, time_text
from jssp_instances.times.numbers import plain
from paretoshop.cli.staff import plain_table

_RULES = {
    "earliest_start": "starts no sooner than",
    "fixed_start": "starts exactly at",
    "finish_by": "is complete by",
}


def pins_to_list(shop: Shop) -> list[dict[str, Any]]:
    """Describe each pin: its job, step, kind and time, and in a dated shop its date."""
    pins = []
    for job in shop.jobs:
        for place, operation in enumerate(job.operations, 1):
            step = operation.step or str(place)
            if time := operation.earliest_start:
                pins.append(_pin(job.name, step, "earliest_start", time, time_text(shop, time)))
            if (fixed := operation.fixed_start) is not None:
                pins.append(_pin(job.name, step, "fixed_start", fixed, time_text(shop, fixed)))
        if job.finish_by is not None:
            pins.append(_pin(job.name, None, "finish_by", job.finish_by, finish_text(shop, job)))
    return pins if shop.calendar else [pin | {"date": None} for pin in pins]


def overtime_to_list(shop: Shop) -> list[dict[str, Any]]:
    """Describe each row of overtime. One with neither a machine nor a worker is for all."""
    return [
        {"machine": machine, "worker": worker, "from": date_text(begin), "to": date_text(end)}
        for machine, worker, begin, end in shop.overtime
    ]


def pin_table(shop: Shop) -> str:
    """Return a row for each pin."""
    rows = [
        {
            "Pinned job": shown(pin["job"]),
            "Step": shown(pin["step"]) if pin["step"] else "",
            "Rule": f"{_RULES[pin['kind']]} {pin['date'] or pin['time']}",
        }
        for pin in pins_to_list(shop)
    ]
    return plain_table(rows)


def overtime_table(shop: Shop) -> str:
    """Return a row for each stretch of overtime."""
    rows = [
        {
            "Overtime": shown(row["machine"] or row["worker"] or "everybody"),
            "From": row["from"],
            "To": row["to"],
        }
        for row in overtime_to_list(shop)
    ]
    return plain_table(rows)


def _pin(job: str, step: str | None, kind: str, time: Fraction, date: str) -> dict[str, Any]:
    return {"job": job, "step": step, "kind": kind, "time": plain(time), "date": date}
