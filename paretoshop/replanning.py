"""`replan`: go on from a plan that is under way."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from jssp_instances.errors import located
from jssp_instances.formats.rereading import Files, read_like
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.replanning.floor import Statement
from jssp_instances.replanning.stops import Stop
from jssp_instances.replanning.time_conversion import When, read_time
from paretoshop.errors import InputError
from paretoshop.loading import load_result
from paretoshop.readback.followed import FollowedPlan, followed_plan
from paretoshop.readback.statements import floor_report
from paretoshop.report.folder import folder_of, refuse_replacing
from paretoshop.result import REPLAN_OBJECTIVES, RESULT_FILE, Result, refuse_infeasible
from paretoshop.run.options import Objectives, whole_number
from paretoshop.solving import solve

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

Plan = Result | str | os.PathLike[str]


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
        A `Result`, or the file or folder in which one is saved, or an edited CSV file or workbook
        in that folder. Progress that is filled in on the folder's work lists is used, unless a
        `Result` is given. The plan is never changed.
    shop
        The `Shop` as it is now, or one or more files, which are read with the plan's reading and
        standing tables. By default the plan's own.
    at
        The time of replanning.
    point
        The number of the plan's schedule that was followed, from 1. By default the one whose lists
        are filled in, or else the recommended.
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
        If the plan, the shop or an argument is wrong, the shop does not fit the plan, or an edited
        schedule breaks a rule.
    RunError, Interrupted
        If the run fails or is interrupted. The `result` attribute holds the front so far, if any.
    """
    replanned = shop_to_replan(
        plan,
        shop,
        at=at,
        point=point,
        down=down,
        absent=absent,
        overtime=overtime,
        freeze=freeze,
        out=out,
    )
    objectives = REPLAN_OBJECTIVES if objectives is None else objectives
    return solve(replanned, objectives=objectives, out=out, **options)


def shop_to_replan(
    plan: Plan,
    shop: Shop | Files | Callable[[Shop], Shop | None] | None = None,
    *,
    at: When,
    point: int | None = None,
    down: Iterable[Stop] = (),
    absent: Iterable[Stop] = (),
    overtime: Iterable[Stop] = (),
    freeze: When | None = None,
    out: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    stated: Mapping[int, Statement] | None = None,
    tells_progress: bool = True,
) -> Shop:
    """Return the shop that `replan` searches, given the same arguments.

    `shop` may also be a function that gets the plan's shop, and returns the shop as it is now or
    None. `encoding` is that of a CSV file which is given as the plan. Progress that is `stated`
    overrules the lists'. `replanned_shop` describes that, and `tells_progress`.
    """
    earlier = load_plan(plan, out)
    if earlier.shop.replanning and (job := earlier.shop.replanning.promised):
        logging.getLogger("paretoshop").warning(
            "warning: The plan only offers dates for %s. None was accepted, so none is kept.", job
        )
    followed = _followed(earlier, plan, point, encoding)
    now = _shop_now(earlier.shop, shop, out)
    floor = floor_report(followed.lists, earlier.shop, now, _day_of(at, earlier.shop))
    stated = {**floor.statements, **(stated or {})}
    events = down, absent, overtime, freeze
    new = replanned_shop(followed.schedule, at, now, *events, stated, tells_progress=tells_progress)
    notes = (*followed.notes, *floor.notes, *new.notes)
    warnings = dict.fromkeys([*new.warnings, *followed.warnings, *floor.warnings])
    return replace(new, notes=notes, warnings=tuple(warnings))


def load_plan(plan: Plan, out: str | os.PathLike[str] | None) -> Result:
    """Return the plan as it was saved, unless saving in the folder `out` would replace it."""
    if not isinstance(plan, Result | str | os.PathLike):
        raise InputError(f"replan takes a result or its path, not a {type(plan).__name__}")
    saved = plan if isinstance(plan, Result) else _result_file(Path(plan))
    result = saved if isinstance(saved, Result) else load_result(saved)
    refuse_infeasible(result)
    with suppress(OSError):  # the folder may not exist yet
        if out is not None and _holds(Path(out), saved):
            cause = f"{out} holds the plan that is being replanned"
            raise InputError(Message(cause, "; choose another ", Option("out")))
    return result


def _is_table(path: Path) -> bool:
    return path.suffix.lower() in _TABLES and not os.path.isdir(path)  # noqa: PTH112


def _result_file(path: Path) -> Path:
    if not _is_table(path):
        return path / RESULT_FILE if os.path.isdir(path) else path  # noqa: PTH112
    file = folder_of(path) / RESULT_FILE
    if not os.path.exists(file):  # noqa: PTH110
        raise InputError(
            f"{path}: a schedule must lie in its plan's folder to be replanned, but there is no "
            f"{file}"
        )
    return file


def _holds(folder: Path, plan: Result | Path) -> bool:
    if not isinstance(plan, Result):
        return plan.samefile(folder / RESULT_FILE)
    with suppress(InputError):
        return load_result(folder).front == plan.front
    return False


def _followed(result: Result, plan: Plan, point: int | None, encoding: str | None) -> FollowedPlan:
    number = None if point is None else whole_number("point", point, 1, len(result.front))
    if isinstance(plan, Result) or (saved := _result_file(Path(plan))).name != RESULT_FILE:
        return FollowedPlan(result.front[number - 1] if number else result.recommended)
    file = Path(plan) if _is_table(Path(plan)) else None
    return followed_plan(result, saved.parent, file, number, encoding)


def _shop_now(
    planned: Shop,
    shop: Shop | Files | Callable[[Shop], Shop | None] | None,
    out: str | os.PathLike[str] | None,
) -> Shop | None:
    if shop is None or isinstance(shop, Shop):
        return shop
    if callable(shop):
        return shop(planned)
    refuse_replacing(shop, None if out is None else Path(out))
    return read_like(planned, shop)


def _day_of(at: When, shop: Shop) -> date | None:
    if shop.calendar is None:
        return None
    with located(Option("at")):
        when = read_time(shop, at)
        return (
            when if isinstance(when, datetime) else shop.calendar.moment(when, end=False)
        ).date()
