"""`replan`: go on from a plan that is under way."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from jssp_instances.formats.rereading import Files, read_like
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.replanning.stops import Stop
from jssp_instances.replanning.time_conversion import When
from jssp_instances.schedules.schedule import Schedule
from paretoshop.errors import InputError
from paretoshop.report.folder import refuse_replacing
from paretoshop.result import RESULT_FILE, Result, load_result, refuse_infeasible
from paretoshop.run.options import Objectives, whole_number
from paretoshop.solving import solve

OBJECTIVES = ("weighted-tardiness", "moved-operations")


def replan(
    plan: Result | str | os.PathLike[str],
    shop: Shop | Files | None = None,
    *,
    at: When,
    point: int | None = None,
    down: Iterable[Stop] = (),
    objectives: Objectives | None = None,
    out: str | os.PathLike[str] | None = None,
    absent: Iterable[Stop] = (),
    overtime: Iterable[Stop] = (),
    freeze: When | None = None,
    **options: Any,
) -> Result:
    """Plan again from the time `at`. Work that has begun by then stays where it is.

    A time is a number on the plan's clock or, in a dated shop, a `date`, a `datetime` or text. The
    rules are in docs/replanning.md.

    Parameters
    ----------
    plan
        A `Result`, or the file or folder in which one is saved. It is never changed.
    shop
        The `Shop` as it is now, or one or more files, which are read with the plan's reading and
        standing tables. By default the plan's own.
    at
        The time of replanning.
    point
        The number of the plan's schedule that was followed, from 1. By default the recommended.
    down
        Further downtime, as triples of a machine's name, a start and an end.
    absent
        Further absences, as triples of a worker's name, a start and an end.
    overtime
        Further overtime, as triples of a machine's or worker's name or ``"all"``, and two dates.
    freeze
        Work that the plan starts before this time keeps its machine, worker and order.
    objectives
        By default weighted tardiness, and the number of operations that move.
    out, options
        Every other keyword of `solve` applies, with the same meaning.

    Returns
    -------
    Result
        The new front. Its `shop` is the replanned one.

    Raises
    ------
    InputError
        If the plan, the shop or an argument is wrong, or the shop does not fit the plan.
    RunError, Interrupted
        If the run fails or is interrupted. The `result` attribute holds the front so far, if any.
    """
    earlier = load_plan(plan, out)
    if shop is not None and not isinstance(shop, Shop):
        refuse_replacing(shop, None if out is None else Path(out))
        shop = read_like(earlier.shop, shop)
    replanned = replanned_shop(_followed(earlier, point), at, shop, down, absent, overtime, freeze)
    objectives = OBJECTIVES if objectives is None else objectives
    return solve(replanned, objectives=objectives, out=out, **options)


def load_plan(plan: Result | str | os.PathLike[str], out: str | os.PathLike[str] | None) -> Result:
    """Return the plan, unless saving in the folder `out` would replace it."""
    if not isinstance(plan, Result | str | os.PathLike):
        raise InputError(f"replan takes a result or its path, not a {type(plan).__name__}")
    result = plan if isinstance(plan, Result) else load_result(plan)
    refuse_infeasible(result)
    with suppress(OSError):  # the folder may not exist yet
        if out is not None and _holds(Path(out), plan):
            cause = f"{out} holds the plan that is being replanned"
            raise InputError(Message(cause, "; choose another ", Option("out")))
    return result


def _holds(folder: Path, plan: Result | str | os.PathLike[str]) -> bool:
    if not isinstance(plan, Result):
        file = Path(plan, RESULT_FILE) if Path(plan).is_dir() else Path(plan)
        return file.samefile(folder / RESULT_FILE)
    with suppress(InputError):
        return load_result(folder).front == plan.front
    return False


def _followed(plan: Result, point: int | None) -> Schedule:
    if point is None:
        return plan.recommended
    return plan.front[whole_number("point", point, 1, len(plan.front)) - 1]
