"""What a user can say about how a shop is to be read."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Self

from jssp_instances.building.builder import DUE_FACTOR, ShopBuilder
from jssp_instances.model.reading import Reading
from jssp_instances.times.numbers import Number

_CALENDAR = ("start", "unit", "working_hours", "lateness")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read`, which describes them.

    `defaults` may hold a calendar, a lateness and a notation for a file that shows none.
    `earlier` is the reading of an earlier input, with its standing tables.
    """

    due_factor: Number = DUE_FACTOR
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore_columns: Sequence[str] = ()
    start: date | str | None = None
    unit: str | None = None
    working_hours: str | None = None
    lateness: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    ignore_sheets: Sequence[str] = ()
    reading: str | os.PathLike[str] | None = None
    answers: Mapping[str, str] = field(default_factory=dict)
    earlier: Reading | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict)

    def completed(self) -> Self:
        """Fill in the `defaults`, once the file has had its say."""
        lacking: dict[str, Any] = {
            k: self.defaults.get(k) for k in _CALENDAR if not getattr(self, k)
        }
        return replace(self, **lacking)

    def builder(self, name: str) -> ShopBuilder:
        """Return an empty builder with these settings."""
        given = self.completed()
        return ShopBuilder(
            name,
            self.due_factor,
            start=given.start,
            unit=given.unit,
            working_hours=given.working_hours,
            lateness=given.lateness,
        )
