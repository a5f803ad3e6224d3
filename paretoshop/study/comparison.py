"""All of a study's runs on one shop, and what follows from them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

from jssp_instances.formats.json.shop import shop_from_dict
from paretoshop.fronts import Front, Point, pooled, share_within
from paretoshop.study.measures import DEFAULT_INDICATOR, MEASURES
from paretoshop.study.run_record import Run as Run
from paretoshop.study.run_record import listed_front, present, run_from_dict, saved_front

if TYPE_CHECKING:
    from paretoshop.study.indicators import Indicators, Scores


class Published(NamedTuple):
    """What a paper reports on one shop, by entrant. `paper` is the name of its preset."""

    paper: str
    figures: Mapping[str, int]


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
    indicator
        The one that the tests go by.
    published
        A paper's figures, if the study repeats its table.
    """

    runs: Mapping[str, tuple[Run, ...]]
    proven: Front | None = None
    best_known: int | None = None
    reference_point: Point | None = None
    reference_front: Front | None = None
    indicator: str = DEFAULT_INDICATOR
    published: Published | None = None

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

    def score(self, front: Front) -> float:
        """Return a front's value of the chosen `indicator`."""
        if self.indicator == "effectiveness":
            return share_within(front, self.y_bk)
        scale = self.indicators
        by_name = {
            "hypervolume": scale.hypervolume,
            "igd+": scale.igd_plus,
            "epsilon": scale.epsilon,
        }
        return by_name[self.indicator](front)

    @cached_property
    def merits(self) -> dict[str, list[float]]:
        """Each selector's runs by the chosen `indicator`, signed so that more is better."""
        sign = MEASURES[self.indicator].sign
        return {
            name: [sign * self.score(run.front) for run in runs] for name, runs in self.runs.items()
        }

    @cached_property
    def paired_merits(self) -> dict[tuple[str, str], list[list[float]]]:
        """For each two selectors, the `merits` of their runs in a study of those two alone.

        A third selector's fronts would stretch the scale and move the reference point and Y_BK,
        which can change which of two runs is the better.
        """
        return {
            pair: list(replace(self, runs={name: self.runs[name] for name in pair}).merits.values())
            for pair in combinations(self.runs, 2)
        }

    def to_dict(self) -> dict[str, Any]:
        """Return this shop's entry in study.json."""
        selectors = {
            name: {
                "runs": [listed_front(run.front) for run in runs],
                "front": listed_front(self.fronts[name]),
                "effectiveness": self.effectiveness(name),
                "coverage": self.coverage(name),
                "proven_share": self.proven_share(name),
                "hypervolume": [scores.hypervolume for scores in self.scores[name]],
                "details": [run.details() for run in runs],
            }
            for name, runs in self.runs.items()
        }
        kept = (run.schedules for runs in self.runs.values() for run in runs if run.schedules)
        schedules = next(kept, None)
        proven = listed_front(self.proven) if self.proven else None
        return {
            "y_bk": listed_front(self.y_bk),
            "proven": proven,
            "selectors": selectors,
        } | present(
            best_known=self.best_known,
            reference_point=self.reference_point and list(self.reference_point),
            reference_front=self.reference_front and listed_front(self.reference_front),
            published=self.published and self.published._asdict(),
            shop=schedules and schedules[0].shop.to_dict(),
        )


def comparison_from_dict(data: Any, objectives: Sequence[str], indicator: str) -> Comparison:
    """Rebuild a shop's entry in study.json from its runs."""
    num_objectives = len(objectives)
    shop = shop_from_dict(data["shop"]) if "shop" in data else None
    runs = {
        name: tuple(
            run_from_dict(front, details, objectives, shop)
            for front, details in zip(entry["runs"], entry["details"], strict=True)
        )
        for name, entry in data["selectors"].items()
    }
    point = data.get("reference_point")
    front = data.get("reference_front")
    return Comparison(
        runs,
        data["proven"] and saved_front(data["proven"], num_objectives),
        data.get("best_known") and int(data["best_known"]),
        point and saved_front([point], num_objectives)[0],
        front and saved_front(front, num_objectives),
        indicator,
        _published(data["published"]) if "published" in data else None,
    )


def _published(data: Any) -> Published:
    figures = {name: int(figure) for name, figure in data["figures"].items()}
    return Published(str(data["paper"]), figures)
