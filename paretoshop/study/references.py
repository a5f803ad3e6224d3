"""The reference points and fronts that a user fixes, so that two studies' indicators compare."""

import math
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from jssp_instances.errors import located
from jssp_instances.formats.source import Source
from jssp_instances.messages import Message, Option
from jssp_instances.schedules.objectives import OBJECTIVES
from paretoshop.errors import InputError
from paretoshop.fronts import Front, Point, pooled
from paretoshop.loading import load_result
from paretoshop.study.record import STUDY_FILE, Study, load_study
from paretoshop.study.shops import check_has_shop

#: Numbers, or their text joined by commas.
GivenPoint = str | Sequence[float]
#: Points, a file of them, or a study or result, saved or not.
GivenFront = str | os.PathLike[str] | Study | Sequence[Sequence[float]]


class Reference(NamedTuple):
    """What is fixed for one shop."""

    point: Point | None = None
    front: Front | None = None


def fix_references(
    proven: Mapping[str, Front | None],
    objectives: tuple[str, ...],
    points: GivenPoint | Mapping[str, GivenPoint] | None,
    fronts: GivenFront | Mapping[str, GivenFront] | None,
) -> dict[str, Reference]:
    """Return each shop's reference, given its proven front if any."""
    references = dict.fromkeys(proven, Reference())
    with located(Option("reference_front")):
        if fronts is not None and not isinstance(fronts, Mapping):
            fronts = _opened(fronts)
            if len(proven) > 1 and not isinstance(fronts, Study):
                example = Option("reference_front", "{SHOP: FILE}", flag="SHOP=FILE")
                raise InputError(Message("a front belongs to one shop; name it, as in ", example))
        for shop, front in _by_shop(fronts, proven).items():
            references[shop] = _reference(_opened(front), shop, objectives)
    with located(Option("reference_point")):
        for shop, given in _by_shop(points, proven).items():
            point = _point(given, objectives)
            front = references[shop].front
            _check_beyond(point, front or proven[shop], shop, objectives)
            references[shop] = Reference(point, front)
    return references


def _by_shop(given: Any, shops: Collection[str]) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        return {} if given is None else dict.fromkeys(shops, given)
    for name in given:
        check_has_shop(shops, name)
    return given


def _opened(given: GivenFront) -> GivenFront:
    """Open a saved study. Anything else stays as it is."""
    if isinstance(given, str | os.PathLike):
        path = Path(given)
        if os.path.isfile(path / STUDY_FILE) or b'"instances":' in _json_in(path):  # noqa: PTH113
            return load_study(path)
    return given


def _json_in(path: Path) -> bytes:
    return path.read_bytes() if path.suffix == ".json" and os.access(path, os.R_OK) else b""


def _reference(given: GivenFront, shop: str, objectives: tuple[str, ...]) -> Reference:
    if isinstance(given, Study):
        _check_objectives(given.objectives, objectives)
        if shop not in given.instances:
            example = Option("reference_front", "{SHOP: STUDY}", flag="SHOP=STUDY")
            cause = f"that study has no shop {shop!r}"
            raise InputError(Message(cause, "; use ", example, " for those it has"))
        other = given.instances[shop]
        if other.reference_point:
            return Reference(other.reference_point, other.reference_front)
        return Reference(other.indicators.reference_point, other.reference)
    if isinstance(given, str | os.PathLike):
        points = _read_points(Path(given), objectives)
    else:
        points = [_point(point, objectives) for point in given]
    if not points:
        raise InputError(f"the front for {shop} has no points")
    front = pooled([tuple(points)])
    return Reference(tuple(map(_well_beyond, zip(*front, strict=True))), front)


def _read_points(path: Path, objectives: tuple[str, ...]) -> list[Point]:
    if path.suffix == ".json" or os.path.isdir(path):  # noqa: PTH112
        result = load_result(path)
        _check_objectives(result.objectives, objectives)
        return list(result.values)
    points = []
    with located(str(path)):
        for number, line in enumerate(Source.load(path, None).text.splitlines(), start=1):
            if text := line.partition("#")[0].strip():
                with located(f"line {number}"):
                    points.append(_point(text, objectives))
    return points


def _point(given: object, objectives: Sequence[str]) -> Point:
    values = given.replace(",", " ").split() if isinstance(given, str) else given
    point = tuple(map(_number, values if isinstance(values, Iterable) else [values]))
    if len(point) != len(objectives) or not all(map(math.isfinite, point)):
        raise InputError(f"{given!r} is not one number for each of {', '.join(objectives)}")
    return point


def _number(value: object) -> int | float:
    try:
        number = float(value) if isinstance(value, str | Real) else math.nan
    except ValueError:
        return math.nan
    return int(number) if number.is_integer() else number


def _well_beyond(values: Sequence[float]) -> float:
    """Leave room for poor runs to score: the front's range again, or a tenth of its worst value."""
    return max(values) + (max(max(values) - min(values), abs(max(values)) / 10) or 1)


def _check_objectives(theirs: Sequence[str], ours: Sequence[str]) -> None:
    if tuple(theirs) != tuple(ours):
        raise InputError(f"its objectives are {','.join(theirs)}, not {','.join(ours)}")


def _check_beyond(point: Point, front: Front | None, shop: str, objectives: Sequence[str]) -> None:
    inner = front or [tuple(0 if name in OBJECTIVES else -math.inf for name in objectives)]
    if not any(all(a < b for a, b in zip(other, point, strict=True)) for other in inner):
        limit = f"some point of {shop}'s reference front" if front else "0"
        raise InputError(f"{','.join(map(str, point))} must exceed {limit} in every objective")
