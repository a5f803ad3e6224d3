"""All of a study's runs on one shop, and what follows from them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from paretoshop.fronts import Front, Point, pooled, share_within

if TYPE_CHECKING:
    from paretoshop.study.indicators import Indicators, Scores


@dataclass(frozen=True)
class Run:
    """One run of one selector.

    Attributes
    ----------
    front
        The non-dominated values of the selector's final archive, sorted.
    generations, seconds, evaluations
        The length of the search. The first release counted no evaluations.
    history
        Pairs of a sampled generation and the front then, wherever it differs from the last sample.
    moves
        The moves of local search, which are not among the evaluations. None in a run that was
        saved without them.
    history_evaluations
        The evaluations made up to each entry of `history`. None in a run that was saved without
        them.
    """

    front: Front
    generations: int
    seconds: float
    history: tuple[tuple[int, Front], ...]
    evaluations: int | None = None
    moves: int | None = None
    history_evaluations: tuple[int, ...] | None = None

    def details(self) -> dict[str, Any]:
        """Return all but the front as JSON data."""
        history = [[generation, _listed(front)] for generation, front in self.history]
        details = {"generations": self.generations, "seconds": self.seconds, "history": history}
        return details | _present(
            evaluations=self.evaluations,
            moves=self.moves,
            history_evaluations=self.history_evaluations and list(self.history_evaluations),
        )


@dataclass(frozen=True)
class Comparison:
    """The selectors' runs on one shop.

    Attributes
    ----------
    runs
        Each selector's runs, in order of their seeds.
    proven
        The complete Pareto front, where it has been proven.
    best_known
        The best published value, for a benchmark shop with one objective.
    reference_point, reference_front
        What the user has fixed of the indicators' scale.
    """

    runs: Mapping[str, tuple[Run, ...]]
    proven: Front | None = None
    best_known: int | None = None
    reference_point: Point | None = None
    reference_front: Front | None = None

    @cached_property
    def fronts(self) -> dict[str, Front]:
        """Each selector's pooled front: the non-dominated union of its runs' fronts."""
        return {name: pooled(run.front for run in runs) for name, runs in self.runs.items()}

    @cached_property
    def y_bk(self) -> Front:
        """The best known front: the non-dominated union of all pooled fronts."""
        return pooled(self.fronts.values())

    def effectiveness(self, selector: str) -> float:
        """Return the share of a selector's pooled front that lies in Y_BK."""
        return share_within(self.fronts[selector], self.y_bk)

    def coverage(self, selector: str) -> float:
        """Return the share of Y_BK that lies in a selector's pooled front."""
        return share_within(self.y_bk, self.fronts[selector])

    def proven_share(self, selector: str) -> float | None:
        """Return the share of the proven front that a selector found, if one is known."""
        return share_within(self.proven, self.fronts[selector]) if self.proven else None

    @property
    def reference(self) -> Front:
        """The front that runs are measured against: the user's, the proven one, or Y_BK."""
        return self.reference_front or self.proven or self.y_bk

    @cached_property
    def indicators(self) -> Indicators:
        """The scale of this shop's indicators."""
        from paretoshop.study.indicators import Indicators

        if self.reference_point:
            is_fixed = bool(self.reference_front or self.proven)
            return Indicators.up_to(self.reference_point, self.reference, is_fixed=is_fixed)
        fronts = [run.front for runs in self.runs.values() for run in runs]
        return Indicators.spanning(self.reference, fronts)

    @cached_property
    def scores(self) -> dict[str, list[Scores]]:
        """The indicators of each selector's runs."""
        return {
            name: [self.indicators.scores(run.front) for run in runs]
            for name, runs in self.runs.items()
        }

    @cached_property
    def paired_hypervolumes(self) -> dict[tuple[str, str], list[list[float]]]:
        """For each two selectors, the hypervolumes of their runs in a study of those two alone.

        A third selector's fronts would stretch the scale and move the reference point, which can
        change which of two runs has the greater volume.
        """
        volumes = {}
        for pair in combinations(self.runs, 2):
            alone = replace(self, runs={name: self.runs[name] for name in pair})
            volumes[pair] = [
                [alone.indicators.hypervolume(run.front) for run in self.runs[name]]
                for name in pair
            ]
        return volumes

    def to_dict(self) -> dict[str, Any]:
        """Return this shop's entry in study.json."""
        selectors = {
            name: {
                "runs": [_listed(run.front) for run in runs],
                "front": _listed(self.fronts[name]),
                "effectiveness": self.effectiveness(name),
                "coverage": self.coverage(name),
                "proven_share": self.proven_share(name),
                "hypervolume": [scores.hypervolume for scores in self.scores[name]],
                "details": [run.details() for run in runs],
            }
            for name, runs in self.runs.items()
        }
        proven = _listed(self.proven) if self.proven else None
        return {"y_bk": _listed(self.y_bk), "proven": proven, "selectors": selectors} | _present(
            best_known=self.best_known,
            reference_point=self.reference_point and list(self.reference_point),
            reference_front=self.reference_front and _listed(self.reference_front),
        )


def comparison_from_dict(data: Any, num_objectives: int) -> Comparison:
    """Rebuild a shop's entry in study.json from its runs."""
    runs = {
        name: tuple(
            run_from_dict(front, details, num_objectives)
            for front, details in zip(entry["runs"], entry["details"], strict=True)
        )
        for name, entry in data["selectors"].items()
    }
    point = data.get("reference_point")
    front = data.get("reference_front")
    return Comparison(
        runs,
        data["proven"] and _front(data["proven"], num_objectives),
        data.get("best_known") and int(data["best_known"]),
        point and _front([point], num_objectives)[0],
        front and _front(front, num_objectives),
    )


def run_from_dict(front: Any, details: Any, num_objectives: int) -> Run:
    """Rebuild a saved run. Damage raises KeyError, TypeError or ValueError."""
    history = tuple((int(at), _front(then, num_objectives)) for at, then in details["history"])
    history_evaluations = None
    if "history_evaluations" in details:
        history_evaluations = tuple(map(int, details["history_evaluations"]))
        if len(history_evaluations) != len(history):
            raise ValueError("a history does not fit its counts of evaluations")
    return Run(
        front=_front(front, num_objectives),
        generations=int(details["generations"]),
        seconds=float(details["seconds"]),
        history=history,
        evaluations=int(details["evaluations"]) if "evaluations" in details else None,
        moves=int(details["moves"]) if "moves" in details else None,
        history_evaluations=history_evaluations,
    )


def _front(points: Any, num_objectives: int) -> Front:
    front: tuple[Point, ...] = tuple(map(tuple, points))
    if {len(point) for point in front} != {num_objectives}:
        raise ValueError("a front does not fit the objectives")
    if not all(isinstance(value, int | float) for point in front for value in point):
        raise ValueError("a front holds something other than numbers")
    return front


def _present(**values: object) -> dict[str, object]:
    return {key: value for key, value in values.items() if value is not None}


def _listed(front: Front) -> list[list[int | float]]:
    return [list(point) for point in front]
