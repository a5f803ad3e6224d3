"""A finished study, and its study.json."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import metadata
from typing import Any, TypeVar

from jssp_instances.schedules.objectives import OBJECTIVES
from paretoshop.report.wording import wrapped
from paretoshop.storage import load_saved
from paretoshop.study.comparison import Comparison, comparison_from_dict
from paretoshop.study.measures import DEFAULT_INDICATOR, indicator_name
from paretoshop.study.report.table import Table

#: No study has format 2, which added only to shops.
FORMAT = 3
VERSION = metadata.version("paretoshop")
STUDY_FILE = "study.json"

Value = TypeVar("Value")


@dataclass(frozen=True, kw_only=True, repr=False)
class Study:
    """The outcome of `compare`. Printing it gives the summary table and the verdict.

    Attributes
    ----------
    objectives
        The names of each point's values.
    instances
        The runs on each shop, by its name.
    seeds
        The seed of each run, the same for every shop and selector.
    settings
        By selector, the method and settings that it ran with.
    seconds
        The wall-clock time of the runs, added up over resumptions.
    versions
        The releases of paretoshop that made the runs, the latest last. None is one that saved no
        version.
    labels
        By name, what the verdict, tables and plots call an entrant instead; or None. Data, such as
        `instances`, a table's `rows`, CSV and JSON, always go by name.

    Notes
    -----
    An entry of `instances` has the fronts `y_bk` and `proven` (or None), and by selector its pooled
    `fronts` and its `runs`. Its methods `effectiveness`, `coverage` and `proven_share` take a
    selector's name. A run has `front`, `generations`, `evaluations`, the `moves` of its local
    search, `seconds`, `history`, which pairs sampled generations with their fronts, and
    `history_evaluations` and `history_seconds`, the effort up to each of those. If they were kept,
    it has the front's `schedules`. What a run was saved without is None.
    """

    objectives: tuple[str, ...]
    instances: Mapping[str, Comparison]
    seeds: tuple[int, ...]
    settings: Mapping[str, Mapping[str, Any]]
    seconds: float
    versions: tuple[str | None, ...] = (None,)
    labels: Mapping[str, str] | None = None

    @property
    def indicator(self) -> str:
        """The indicator that the tests and the verdict go by."""
        return next(iter(self.instances.values())).indicator

    @cached_property
    def verdict(self) -> str:
        """One paragraph on which selector is best, and whether that is significant."""
        from paretoshop.study.report.verdict import write_verdict

        shown = labelled(self)
        return write_verdict(shown.instances, shown.settings)

    @cached_property
    def tables(self) -> dict[str, Table]:
        """The tables by name.

        They are `summary`, `fronts`, `y-bk`, `effectiveness`, `dominance`, `indicators`, `effort`,
        `runs`, `by-shop`, `tests-by-shop` and `tests`, and where they apply `success`, `values`,
        `friedman` and `published`. Each has `headers`, `rows`, `markdown()`, `csv()`, `latex()` and
        `frame()`, which returns a DataFrame.
        """
        from paretoshop.study.report.tables import study_tables

        tables = study_tables(self.instances, self.objectives, self.seeds)
        return {table.name: replace(table, labels=self.labels or {}) for table in tables}

    @cached_property
    def data(self) -> dict[str, Table]:
        """The runs as tidy tables (docs/studies.md#keeping-more-of-each-run).

        They are `fronts`, `history` and, if those were kept, `schedules`.
        """
        from paretoshop.study.report.tidy import tidy_tables

        tables = tidy_tables(self.instances, self.objectives, self.seeds)
        return {table.name: table for table in tables}

    def to_dict(self) -> dict[str, Any]:
        """Describe the study as data.

        Returns
        -------
        dict
            The content of study.json.
        """
        return {
            "format": _oldest_format(self),
            "version": self.versions[-1],
            "earlier_versions": list(self.versions[:-1]),
            "objectives": list(self.objectives),
            "seeds": list(self.seeds),
            "seconds": self.seconds,
            "verdict": self.verdict,
            "settings": dict(self.settings),
            "instances": {name: shop.to_dict() for name, shop in self.instances.items()},
            **({"labels": dict(self.labels)} if self.labels else {}),
            **({"indicator": self.indicator} if self.indicator != DEFAULT_INDICATOR else {}),
        }

    def __str__(self) -> str:
        return f"{self.tables['summary'].text()}\n{wrapped(self.verdict, 100)}"

    def __repr__(self) -> str:
        shops = ", ".join(self.instances)
        selectors = ", ".join(self.settings)
        return f"<Study of {selectors} on {shops}, runs={len(self.seeds)}>"


def _oldest_format(study: Study) -> int:
    """Return the oldest format that can hold a study, in which it is saved."""
    runs = [run for shop in study.instances.values() for made in shop.runs.values() for run in made]
    is_newer = (
        study.indicator != DEFAULT_INDICATOR
        or not set(study.objectives) <= OBJECTIVES.keys()
        or any("outside" in settings for settings in study.settings.values())
        or any(run.schedules for run in runs)
    )
    return FORMAT if is_newer else 1


def labelled(study: Study) -> Study:
    """Return a study in which each entrant is named by its label."""
    if not (labels := study.labels):
        return study

    def renamed(by_name: Mapping[str, Value]) -> dict[str, Value]:
        return {labels.get(name, name): value for name, value in by_name.items()}

    instances = {
        name: replace(shop, runs=renamed(shop.runs), published=None)
        for name, shop in study.instances.items()
    }
    return replace(study, instances=instances, settings=renamed(study.settings), labels=None)


def load_study(path: str | os.PathLike[str]) -> Study:
    """Open a saved study.

    Parameters
    ----------
    path
        A study.json, or the folder that holds one.

    Returns
    -------
    Study
        The study, with its tables and verdict worked out anew from the runs.

    Raises
    ------
    InputError
        If the file is missing, damaged or of a later format.
    """
    return load_saved(path, STUDY_FILE, FORMAT, _study_from_dict)


def _study_from_dict(data: Any) -> Study:
    objectives = tuple(data["objectives"])
    seeds = tuple(data["seeds"])
    indicator = indicator_name(data.get("indicator", DEFAULT_INDICATOR))
    instances = {
        name: comparison_from_dict(entry, objectives, indicator)
        for name, entry in data["instances"].items()
    }
    expected = dict.fromkeys(data["settings"], len(seeds))
    counts = [{name: len(runs) for name, runs in shop.runs.items()} for shop in instances.values()]
    if not (seeds and expected and counts) or any(count != expected for count in counts):
        raise ValueError("some runs are missing")
    labels = {name: str(label) for name, label in dict(data.get("labels", {})).items()}
    if len({labels.get(name, name) for name in expected}) < len(expected):
        raise ValueError("two entrants have one label")
    return Study(
        objectives=objectives,
        instances=instances,
        seeds=seeds,
        settings=data["settings"],
        seconds=float(data["seconds"]),
        versions=(*data.get("earlier_versions", ()), data.get("version")),
        labels=labels or None,
    )
