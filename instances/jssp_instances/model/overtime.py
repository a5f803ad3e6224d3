"""Overtime: when machines and workers work besides their hours."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

#: From one moment of the wall clock to another.
Span = tuple[datetime, datetime]


class DatedRow(NamedTuple):
    """A stretch of the wall clock for the `machine` or `worker` of that name, or else for all."""

    machine: str | None
    worker: str | None
    begin: datetime
    end: datetime

    def to_dict(self) -> dict[str, Any]:
        """Return the row as JSON."""
        owners = {"machine": self.machine, "worker": self.worker}
        named = {key: name for key, name in owners.items() if name is not None}
        return named | {"from": self.begin.isoformat(), "to": self.end.isoformat()}


class Overtime(NamedTuple):
    """Each machine's and each worker's stretches of overtime."""

    machines: list[tuple[Span, ...]]
    workers: list[tuple[Span, ...]]


def opening_spans(rows: Iterable[DatedRow]) -> tuple[Span, ...]:
    """Return when some machine works overtime, so that the shop's clock runs."""
    return tuple(sorted({(row.begin, row.end) for row in rows if row.worker is None}))


def by_owner(rows: Sequence[DatedRow], machines: Sequence[str], workers: Sequence[str]) -> Overtime:
    """Sort rows of overtime by who works them. One that names nobody is for everybody."""
    spans: dict[tuple[str | None, str | None], set[Span]] = {(None, None): set()}
    for machine, worker, begin, end in rows:
        spans.setdefault((machine, worker), set()).add((begin, end))

    def of(machine: str | None, worker: str | None) -> tuple[Span, ...]:
        return tuple(sorted(spans[None, None].union(spans.get((machine, worker), ()))))

    return Overtime([of(name, None) for name in machines], [of(None, name) for name in workers])
