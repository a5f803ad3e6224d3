"""From another program's points to entrants with as many runs as the study's own."""

import logging
import math
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from jssp_instances.errors import quoted, shown
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop
from paretoshop.errors import InputError
from paretoshop.fronts import Front, num_dominated, pooled
from paretoshop.report.wording import counted
from paretoshop.study.entrant_options import check_name
from paretoshop.study.outside.pisa_files import pisa_runs
from paretoshop.study.outside.points import OutsidePoint, Scoring
from paretoshop.study.outside.tables import table_points
from paretoshop.study.run_record import Run
from paretoshop.study.shops import check_has_shop

Entry = TypeVar("Entry")
#: A table's file or a DataFrame; or an entrant, a shop and one of PISA's output files.
OutsideRuns = str | os.PathLike[str] | tuple[str, str, str | os.PathLike[str]] | Any


class OutsideEntrant(NamedTuple):
    """Its `runs` are by shop. It `is_checked` if every point of theirs came with its schedule."""

    runs: Mapping[str, tuple[Run, ...]]
    source: str
    is_checked: bool

    @property
    def settings(self) -> dict[str, Any]:
        """What a study records of it."""
        return {"outside": self.source, "checked": self.is_checked}


def outside_entrants(
    given: OutsideRuns | Sequence[OutsideRuns],
    shops: Mapping[str, Shop],
    scoring: Scoring,
    num_runs: int,
    keeps_schedules: bool,
) -> dict[str, OutsideEntrant]:
    """Read and check the runs, or raise `InputError`."""
    grouped: dict[str, dict[str, dict[Any, list[OutsidePoint]]]] = {}
    sources: dict[str, dict[str, None]] = defaultdict(dict)
    for index, source in enumerate(_listed(given)):
        for point in _points(source, shops, scoring):
            by_shop = grouped.setdefault(point.entrant, {name: defaultdict(list) for name in shops})
            by_shop[point.shop][index, _natural(point.run)].append(point)
            sources[point.entrant][_title(source)] = None
    entrants = {}
    for name, by_shop in grouped.items():
        _check(name, {shop: len(runs) for shop, runs in by_shop.items()}, num_runs)
        runs = {
            shop: tuple(_run(points[key], scoring) for key in sorted(points))
            for shop, points in by_shop.items()
        }
        is_checked = all(run.schedules for made in runs.values() for run in made)
        if not keeps_schedules:
            runs = {
                shop: tuple(replace(run, schedules=None) for run in runs[shop]) for shop in runs
            }
        entrants[name] = OutsideEntrant(runs, ", ".join(sources[name]), is_checked)
    return entrants


def warn_of_impossible(
    name: str, entrant: OutsideEntrant, proven: Mapping[str, Front | None]
) -> None:
    """Say so if an entrant claims to beat a proven front."""
    for shop, front in proven.items():
        if front and any(num_dominated(front, by=run.front) for run in entrant.runs[shop]):
            logging.getLogger("paretoshop").warning(
                "Warning: %s claims values on %s that are proven impossible. It may have other due"
                " dates or another shop.",
                name,
                shop,
            )


def _listed(given: Any) -> Sequence[Any]:
    is_pisa = isinstance(given, tuple) and len(given) == 3 and not os.path.exists(str(given[0]))  # noqa: PTH110
    is_several = isinstance(given, list | tuple) and not (is_pisa and isinstance(given[0], str))
    return given if is_several else [given]


def _title(source: Any) -> str:
    file = source[2] if isinstance(source, tuple | list) else source
    return Path(file).name if isinstance(file, str | os.PathLike) else "a DataFrame"


def _points(source: Any, shops: Mapping[str, Shop], scoring: Scoring) -> Iterator[OutsidePoint]:
    if isinstance(source, str | os.PathLike) or hasattr(source, "itertuples"):
        yield from table_points(source, shops, scoring)
        return
    if not (isinstance(source, tuple | list) and len(source) == 3):
        cause = f" takes tables, and triples of entrant, shop and file, not {shown(repr(source))}"
        raise InputError(Message(Option("outside"), cause))
    entrant, shop, file = source
    check_has_shop(shops, shop, f"{file}: ")
    for number, run in enumerate(pisa_runs(Path(file), shops[shop], scoring)):
        yield from (OutsidePoint(str(entrant), shop, str(number), *point) for point in run)


def _natural(run: str) -> tuple[str | int, ...]:
    """Sort "run 2" before "run 10"."""
    return tuple(int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d+)", run)))


def _check(name: str, counts: Mapping[str, int], num_runs: int) -> None:
    check_name(name, "an entrant")
    for shop, count in counts.items():
        if count != num_runs:
            cause = (
                f"the outside entrant {quoted(name)} has {counted(count, 'runs')} on {shop}, and"
                f" the study has {num_runs}; the tests pair them, so "
            )
            is_even = set(counts.values()) == {count}
            remedy = Message("give ", Option("runs", str(count), str(count)))
            raise InputError(Message(cause, remedy if is_even else "each shop needs that many"))


def _run(points: Iterable[OutsidePoint], scoring: Scoring) -> Run:
    """Take the last generation's points as the front, and any others as the history."""
    by_generation = defaultdict(list)
    for point in points:
        by_generation[math.inf if point.generation is None else point.generation].append(
            _exact(point, scoring)
        )
    stages = [by_generation[generation] for generation in sorted(by_generation)]
    last, front = stages[-1][0], _front(stages[-1])
    schedules = {point.values: point.schedule for point in stages[-1] if point.schedule}
    stages = [stage for stage in stages if stage[0].generation is not None]
    return Run(
        front=front,
        generations=last.generation,
        seconds=last.seconds,
        history=tuple((stage[0].generation or 0, _front(stage)) for stage in stages),
        evaluations=last.evaluations,
        history_evaluations=_whole([stage[0].evaluations for stage in stages]),
        history_seconds=_whole([stage[0].seconds for stage in stages]),
        schedules=_whole(list(map(schedules.get, front))),
    )


def _exact(point: OutsidePoint, scoring: Scoring) -> OutsidePoint:
    """Take a point's values from its schedule, if it has one: the file's may be rounded."""
    if point.schedule is None:
        return point
    return point._replace(values=tuple(map(point.schedule.value, scoring.names)))


def _front(points: Iterable[OutsidePoint]) -> Front:
    return pooled([tuple(point.values for point in points)])


def _whole(entries: Sequence[Entry | None]) -> tuple[Entry, ...] | None:
    """Return some entries only if none is missing."""
    known = tuple(entry for entry in entries if entry is not None)
    return known if known and len(known) == len(entries) else None
