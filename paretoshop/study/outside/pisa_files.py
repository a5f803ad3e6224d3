"""Runs in PISA's output files.

The monitor writes a point a line, and a blank line after each run. A variator writes one run's
archive: an id, the values, and then the solution in its own notation.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from jssp_instances.errors import located, quoted
from jssp_instances.formats.source import Source
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from paretoshop.errors import InputError
from paretoshop.fronts import Point
from paretoshop.study.outside.points import Scoring, by_job


def pisa_runs(
    path: Path, shop: Shop, scoring: Scoring
) -> list[list[tuple[Point, Schedule | None]]]:
    """Return each run's points, with their schedules if the solutions are such."""
    with located(str(path)):
        runs = list(_blocks(Source.load(path).text))
        if not runs:
            raise InputError("it holds no points")
        has_ids = len(next(iter(runs[0].values()))) > len(scoring.names)
        return [_run(lines, shop, scoring, has_ids) for lines in runs]


def _blocks(text: str) -> Iterator[dict[int, list[str]]]:
    """Yield the words by line of each run. PISA's tools end one at a blank line or a comment."""
    block: dict[int, list[str]] = {}
    for number, line in enumerate([*text.splitlines(), ""], 1):
        if words := line.partition("#")[0].split():
            block[number] = words
        elif block:
            yield block
            block = {}


def _run(
    lines: dict[int, list[str]], shop: Shop, scoring: Scoring, has_ids: bool
) -> list[tuple[Point, Schedule | None]]:
    points, ids, dim = [], set[str](), len(scoring.names)
    for number, words in lines.items():
        with located(f"line {number}"):
            # With nothing after the values, an id could as well be one more objective.
            is_id = has_ids and re.fullmatch(r"\d+", words[0]) and words[0] not in ids
            if not (is_id and len(words) > dim + 1 if has_ids else len(words) == dim):
                raise InputError(
                    f"expected a value of each of {', '.join(scoring.names)}; or an id, those "
                    "values and a solution"
                )
            ids.add(words[0])
            rest = words[1:] if has_ids else words
            values = list(map(_number, rest[:dim]))
            schedule = _schedule(shop, scoring, values, rest[dim:])
            points.append((scoring.on_grid(shop, values), schedule))
    return points


def _number(word: str) -> float:
    with suppress(ValueError):
        if math.isfinite(number := float(word)):
            return number
    raise InputError(f"{quoted(word)} is not a number")


def _schedule(
    shop: Shop, scoring: Scoring, values: Sequence[float], solution: Sequence[str]
) -> Schedule | None:
    """Read a solution as paretoshop's variator writes it. Any other notation stays unchecked."""
    size = shop.num_operations
    with suppress(InputError, IndexError, ValueError):
        machines = [shop.machines[int(word) - 1] for word in solution[size : 2 * size]]
        workers = [(None, *shop.workers)[int(word)] for word in solution[2 * size :]]
        schedule = Schedule(
            shop,
            by_job(shop, solution[:size], "starts"),
            by_job(shop, machines, "machines") if machines else None,
            by_job(shop, workers, "workers") if workers else None,
        )
        return scoring.checked(schedule, values)
    return None
