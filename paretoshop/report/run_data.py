"""What a run found: all that the reports need. `Result` adds printing and saving."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from jssp_instances.model.shop import Shop
from jssp_instances.replanning.promises import slip_limits
from jssp_instances.schedules.schedule import Schedule
from paretoshop.report.findings.offers import Offer, offer_of
from paretoshop.report.recommending import recommend


@dataclass(frozen=True, kw_only=True)
class RunData:
    """A front and how it was found. `Result` describes the fields."""

    shop: Shop
    objectives: tuple[str, ...]
    front: tuple[Schedule, ...]
    seed: int
    generations: int
    seconds: float
    method: str
    selector: str
    optimal: bool

    @cached_property
    def values(self) -> list[tuple[int | float, ...]]:
        """A tuple of plain numbers for each schedule, in the order of `objectives`."""
        return [tuple(map(schedule.value, self.objectives)) for schedule in self.front]

    @cached_property
    def recommended_index(self) -> int:
        """The recommended schedule's place in `front`, from 0. A saved result keeps its own."""
        return recommend(self.front, self.values)


@dataclass(frozen=True, kw_only=True)
class PromiseData(RunData):
    """The front of a promise, and the schedule of its safe date. `Promise` describes them."""

    safe_schedule: Schedule | None = None

    @cached_property
    def offers(self) -> tuple[Offer, ...]:
        """The date of each schedule of the front, the soonest first, and who slips for it."""
        limits = slip_limits(self.shop)
        return tuple(offer_of(schedule, limits) for schedule in self.front)

    @cached_property
    def safe(self) -> Offer | None:
        """The first date found that makes no order slip, or None."""
        schedule = self.safe_schedule
        return None if schedule is None else offer_of(schedule, slip_limits(self.shop))


def run_fields(run: RunData) -> dict[str, Any]:
    """Return the fields that every kind of result has."""
    return {field.name: getattr(run, field.name) for field in fields(RunData)}
