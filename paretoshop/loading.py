"""Opening a saved result, of this release or an earlier one."""

import os
from collections.abc import Sequence
from dataclasses import replace
from math import isclose
from typing import Any

from jssp_instances.errors import InputError
from jssp_instances.formats.json.remarks import with_remarks
from jssp_instances.formats.json.shop import shop_from_dict
from jssp_instances.model.shop import Shop, promised_job
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import check_own_name, find_objective
from jssp_instances.schedules.schedule import (
    Schedule,
    value_without_overruns,
    with_own_values,
)
from paretoshop.offers import Promise, promise_of
from paretoshop.report.recommending import compromise
from paretoshop.result import FORMAT, RESULT_FILE, Result, refuse_infeasible
from paretoshop.storage import load_saved

_RESCORED = (
    "An earlier release called a job on time whose last wait ends after its due date. The "
    "schedules are as saved and their scores are corrected, so solving again may find better ones."
)


def load_result(path: str | os.PathLike[str]) -> Result:
    """Open a saved result, and check its schedules (docs/reliability.md#bad-input).

    Parameters
    ----------
    path
        A result.json, or the folder that holds one.

    Returns
    -------
    Result
        The front as it was saved. That of a promise is a `Promise`.

    Raises
    ------
    InputError
        If the file is missing, damaged or of a later format, or a schedule is infeasible or scores
        other values than those stored.
    """
    return load_saved(path, RESULT_FILE, FORMAT, _from_dict)


def _from_dict(data: Any) -> Result:
    shop = with_remarks(shop_from_dict(data["shop"]), data)
    own = list(data.get("own_objectives", ()))
    for name in own:
        check_own_name(name)
    names = tuple(name if name in own else find_objective(name).name for name in data["objectives"])
    result = Result(
        shop=shop,
        objectives=names,
        front=_stored_front(shop, data, own),
        seed=int(data["seed"]),
        generations=int(data["generations"]),
        seconds=float(data["seconds"]),
        method=str(data["method"]),
        selector=str(data["selector"]),
        optimal=bool(data["optimal"]),
    )
    refuse_infeasible(result)
    stored = [point.get("values") for point in data["front"]]
    if _is_rescored(result, stored):
        shop = replace(shop, warnings=(*shop.warnings, _RESCORED))
        result = replace(result, shop=shop, front=_stored_front(shop, data, own), optimal=False)
    if "promise" in data:
        result = _stored_promise(result, data["promise"]["safe"])
    # Not a field, so that a copy with another front chooses afresh.
    vars(result)["recommended_index"] = _stored_recommendation(data, result)
    return result


def _stored_front(shop: Shop, data: Any, own: list[str]) -> tuple[Schedule, ...]:
    """Return the schedules. The values of a user's `own` objectives have to be taken on trust."""
    axes = {name: data["objectives"].index(name) for name in own}
    return tuple(
        with_own_values(
            _stored_schedule(shop, point),
            {name: point["values"][axis] for name, axis in axes.items()},
        )
        for point in data["front"]
    )


def _stored_schedule(shop: Shop, point: Any) -> Schedule:
    return Schedule(shop, point["starts"], point.get("machines"), point.get("workers"))


def _stored_promise(result: Result, safe: Any) -> Promise:
    if promised_job(result.shop) is None:
        raise InputError("it holds a promise, but names no promised job")
    schedule = None if safe is None else _stored_schedule(result.shop, safe)
    if schedule and (faults := conflicts(schedule)):
        raise InputError(f"the safe date's schedule is infeasible: {faults[0]}")
    return promise_of(result, schedule)


def _is_rescored(result: Result, stored: list[Any]) -> bool:
    """Tell whether the stored values missed a late job, and refuse any other difference."""
    is_rescored = False
    for number, (given, values) in enumerate(zip(stored, result.values, strict=True), 1):
        if given is None or _are_close(given, values):
            continue
        schedule = result.front[number - 1]
        earlier = [value_without_overruns(schedule, name) for name in result.objectives]
        if not _are_close(given, earlier):
            raise InputError(f"schedule {number} scores {list(values)}, not the stored {given}")
        is_rescored = True
    return is_rescored


def _are_close(given: Sequence[float], values: Sequence[float]) -> bool:
    return len(given) == len(values) and all(map(isclose, given, values))


def _stored_recommendation(data: Any, result: Result) -> int:
    if "recommended" not in data:
        return compromise(result.values)
    number, count = data["recommended"], len(result.front)
    if type(number) is not int or not 1 <= number <= count:
        raise InputError(f'"recommended" must be a number from 1 to {count}, not {number!r}')
    return number - 1
