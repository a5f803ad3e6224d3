"""One run of a study, and how it is saved."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.schedules.schedule import Schedule, with_own_values
from paretoshop.fronts import Front, Point

Number = TypeVar("Number", int, float)


@dataclass(frozen=True)
class Run:
    """One run of one entrant. What was not saved, or another program did not tell, is None.

    Attributes
    ----------
    front
        The non-dominated values of the selector's final archive, sorted.
    generations, seconds, evaluations
        The length of the search.
    history
        Pairs of a generation and the front then: every generation if the study keeps them, and
        otherwise samples that differ from the last.
    moves
        The moves of local search, which are not among the evaluations.
    history_evaluations, history_seconds
        The evaluations made and the time taken up to each entry of `history`.
    schedules
        A schedule for each point of `front`, if the study keeps them.
    """

    front: Front
    generations: int | None
    seconds: float | None
    history: tuple[tuple[int, Front], ...]
    evaluations: int | None = None
    moves: int | None = None
    history_evaluations: tuple[int, ...] | None = None
    history_seconds: tuple[float, ...] | None = None
    schedules: tuple[Schedule, ...] | None = None

    def details(self) -> dict[str, Any]:
        """Return all but the front as JSON data."""
        history = [[generation, listed_front(front)] for generation, front in self.history]
        details = {"generations": self.generations, "seconds": self.seconds, "history": history}
        return details | present(
            evaluations=self.evaluations,
            moves=self.moves,
            history_evaluations=self.history_evaluations and list(self.history_evaluations),
            # All that differs between studies with the same seeds is under keys named "seconds".
            history_clock=self.history_seconds and {"seconds": list(self.history_seconds)},
            schedules=self.schedules and list(map(_schedule_to_dict, self.schedules)),
        )


def run_from_dict(
    points: Any, details: Any, objectives: Sequence[str], shop: Shop | None = None
) -> Run:
    """Rebuild a saved run. Damage raises KeyError, TypeError or ValueError."""
    dim = len(objectives)
    front = saved_front(points, dim)
    history = tuple((int(at), saved_front(then, dim)) for at, then in details["history"])
    schedules = None
    if "schedules" in details:
        if shop is None:
            raise ValueError("a run has schedules, but no shop")
        pairs = zip(details["schedules"], front, strict=True)
        schedules = tuple(_schedule(shop, data, objectives, point) for data, point in pairs)
    return Run(
        front=front,
        generations=_optional(int, details["generations"]),
        seconds=_optional(float, details["seconds"]),
        history=history,
        evaluations=_optional(int, details.get("evaluations")),
        moves=_optional(int, details.get("moves")),
        history_evaluations=_along(int, details.get("history_evaluations"), len(history)),
        history_seconds=_along(
            float, details.get("history_clock", {}).get("seconds"), len(history)
        ),
        schedules=schedules,
    )


def saved_front(points: Any, num_objectives: int) -> Front:
    """Rebuild a front, or raise `ValueError`."""
    front: tuple[Point, ...] = tuple(map(tuple, points))
    if {len(point) for point in front} != {num_objectives}:
        raise ValueError("a front does not fit the objectives")
    if not all(isinstance(value, int | float) for point in front for value in point):
        raise ValueError("a front holds something other than numbers")
    return front


def listed_front(front: Front) -> list[list[int | float]]:
    """Return a front as JSON data."""
    return [list(point) for point in front]


def present(**values: object) -> dict[str, object]:
    """Leave out the keys that have no value."""
    return {key: value for key, value in values.items() if value is not None}


def _schedule_to_dict(schedule: Schedule) -> dict[str, Any]:
    machines = list(map(list, schedule.machines)) if schedule.shop.is_flexible else None
    workers = list(map(list, schedule.workers)) if schedule.shop.workers else None
    return present(starts=list(map(list, schedule.starts)), machines=machines, workers=workers)


def _schedule(shop: Shop, data: Any, objectives: Sequence[str], point: Point) -> Schedule:
    values = zip(objectives, point, strict=True)
    own = {name: value for name, value in values if name not in OBJECTIVES}
    return with_own_values(
        Schedule(shop, data["starts"], data.get("machines"), data.get("workers")), own
    )


def _optional(kind: type[Number], value: Any) -> Number | None:
    return None if value is None else kind(value)


def _along(kind: type[Number], values: Any, length: int) -> tuple[Number, ...] | None:
    if values is not None and len(values) != length:
        raise ValueError("a history does not fit its counts of evaluations or its times")
    return None if values is None else tuple(map(kind, values))
