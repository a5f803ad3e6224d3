"""Joins a `Replanning` to its shop, fresh or from the shop's JSON."""

from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar, get_args

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.messages import Message, Option
from jssp_instances.model.jobs import Job
from jssp_instances.model.replanning import (
    Event,
    EventKind,
    Freeze,
    FrozenWork,
    OperationState,
    Replanning,
)
from jssp_instances.model.shop import Shop, horizon_of, named_modes
from jssp_instances.replanning.steps import steps_of
from jssp_instances.replanning.workers import can_attend, crew_of, kept_to
from jssp_instances.times.dates import parse_time
from jssp_instances.times.numbers import as_written

T = TypeVar("T")

_KINDS = {dict: "an object", list: "a list", str: "a name", int: "a whole number"}
_EDITED = Message(
    'to change the shop, take "replanning" out and give the file to replan ', Option("shop", "FILE")
)


class _SavedJob(NamedTuple):
    states: list[OperationState]
    end: Fraction | None = None
    end_moment: datetime | None = None


def with_replanning(shop: Shop, replanning: Replanning) -> Shop:
    """Return the shop that is replanned, in which a begun operation has only its own mode."""
    states, jobs = iter(replanning.operations), []
    for job in shop.jobs:
        with located(f"job {shown(job.name)}"):
            jobs.append(_with_begun_modes(shop, job, [next(states) for _ in job.operations]))
    shop = replace(shop, jobs=tuple(jobs), replanning=replanning)
    horizon = horizon_of(shop)  # Find out now, not after the search, that a time is too large.
    if shop.calendar:
        shop.calendar.moment(horizon * shop.ticks.tick, end=True)
    return shop


def with_saved_replanning(shop: Shop, data: Any) -> Shop:
    """Return a shop with the replanning that its JSON has under that key. None adds nothing."""
    if data is None:
        return shop
    with located('"replanning"'):
        at = _time(_of(dict, data, "it").get("at"))
        if at is None:
            raise InputError('"at" is missing')
        jobs = _of(dict, data.get("jobs"), '"jobs"')
        if unknown := jobs.keys() - {job.name for job in shop.jobs}:
            raise InputError(Message(f"the shop has no job {quoted(min(unknown))}; ", _EDITED))
        entries = [_saved_job(job, jobs.get(job.name), at) for job in shop.jobs]
        families = _of(dict, data.get("families", {}), '"families"')
        dropped = _of(list, data.get("dropped", []), '"dropped"')
        replanning = Replanning(
            at,
            tuple(state for entry in entries for state in entry.states),
            tuple(entry.end for entry in entries),
            tuple((machine, _of(str, name, "a family")) for machine, name in families.items()),
            tuple(_of(str, name, "a dropped job") for name in dropped),
            tuple(entry.end_moment for entry in entries),
            tuple(map(_event, _of(list, data.get("events", []), '"events"'))),
            promised=_promised(shop, data.get("promised")),
        )
        with located('"assumed"'):
            assumed = _assumed(shop, replanning, data.get("assumed", []))
        replanning = replace(replanning, assumed=assumed)
        if data.get("freeze") is not None:
            with located('"freeze"'):
                replanning = replace(replanning, freeze=_freeze(shop, replanning, data["freeze"]))
        _check_lists(replanning, shop)
        return with_replanning(shop, replanning)


def _with_begun_modes(shop: Shop, job: Job, states: list[OperationState]) -> Job:
    steps = list(job.operations)
    for position, state in enumerate(states):
        if not state.has_begun:
            continue
        machine, worker = state.machine, state.worker
        if machine is None or machine not in named_modes(shop, steps[position]):
            raise InputError(f"operation {position + 1} cannot run on {quoted(machine)}")
        if worker is not None and not can_attend(shop, machine, worker):
            raise InputError(f"operation {position + 1} cannot be done by {quoted(worker)}")
        if position and not states[position - 1].has_begun:
            raise InputError(f"operation {position + 1} has begun, but not the one before it")
        steps[position] = kept_to(shop, steps[position], machine, worker)
    return replace(job, operations=tuple(steps))


def _saved_job(job: Job, data: Any, at: Fraction) -> _SavedJob:
    if data is None:
        return _SavedJob([OperationState()] * len(job.operations))
    with located(f"job {shown(job.name)}"):
        steps = _of(list, _of(dict, data, "it").get("operations"), '"operations"')
        if len(steps) != len(job.operations):
            raise InputError(
                Message(f"{len(steps)} entries for {len(job.operations)} operations; ", _EDITED)
            )
        states = [_state(_of(dict, step, "an operation"), at) for step in steps]
        moment = parse_time(data.get("end_moment"))
        if moment is not None and not isinstance(moment, datetime):
            raise InputError('"end_moment" must be a date with a time')
        return _SavedJob(states, _time(data.get("end")), moment)


def _promised(shop: Shop, name: Any) -> str | None:
    if name is not None and all(job.name != name for job in shop.jobs):
        raise InputError(f'"promised": the shop has no job {quoted(name)}')
    return None if name is None else str(name)


def _assumed(shop: Shop, replanning: Replanning, rows: Any) -> tuple[int, ...]:
    keys = ((job.name, k) for job in shop.jobs for k in range(len(job.operations)))
    begun = {key: k for k, key in enumerate(keys) if replanning.operations[k].has_begun}
    operations = []
    for row in _of(list, rows, "it"):
        job = _of(str, _of(dict, row, "a row").get("job"), '"job"')
        if (key := (job, _of(int, row.get("position"), '"position"'))) not in begun:
            raise InputError(Message(f"{quoted(row)} is no operation that has begun; ", _EDITED))
        operations.append(begun[key])
    return tuple(operations)


def _freeze(shop: Shop, replanning: Replanning, data: Any) -> Freeze:
    """Read a freeze. Each of its operations comes after all that it waits for."""
    until, steps = _time(_of(dict, data, "it").get("until")), steps_of(shop)
    if until is None:
        raise InputError('"until" is missing')
    first = [0, *accumulate(len(job.operations) for job in shop.jobs)]
    routes = {job.name: range(*first[index : index + 2]) for index, job in enumerate(shop.jobs)}
    settled = {k for k, state in enumerate(replanning.operations) if state.has_begun}
    work = []
    for row in _of(list, data.get("work"), '"work"'):
        route = routes.get(_of(str, _of(dict, row, "a row").get("job"), '"job"'), range(0))
        position, machine, worker = map(row.get, ("position", "machine", "worker"))
        if not 0 <= _of(int, position, '"position"') < len(route) or route[position] in settled:
            raise InputError(Message(f"{quoted(row)} is no operation to freeze; ", _EDITED))
        operation = route[position]
        awaited = [*route[:position], *(first[part + 1] - 1 for part in steps[operation].after)]
        crew = crew_of(shop, steps[operation], _of(str, machine, '"machine"'))
        if not (settled.issuperset(awaited) and isinstance(worker, str | None) and worker in crew):
            raise InputError(Message(f"{quoted(row)} cannot be done so; ", _EDITED))
        settled.add(operation)
        work.append(FrozenWork(operation, machine, worker))
    return Freeze(until, tuple(work))


def _event(data: Any) -> Event:
    kind = _of(dict, data, "an event").get("kind")
    name = data.get("name")
    begin, end = _time(data.get("begin")), _time(data.get("end"))
    if kind not in get_args(EventKind) or (kind in ("down", "absent") and None in (begin, end)):
        raise InputError(f"the event {quoted(data)} is not understood")
    return Event(data["kind"], None if name is None else _of(str, name, '"name"'), begin, end)


def _state(data: dict[str, Any], at: Fraction) -> OperationState:
    if unknown := data.keys() - OperationState._fields:
        raise InputError(f"the key {quoted(min(unknown))} is unknown")
    machine, rank, worker = map(data.get, ("machine", "rank", "worker"))
    state = OperationState(
        None if machine is None else _of(str, machine, '"machine"'),
        _time(data.get("start")),
        None if rank is None else _of(int, rank, '"rank"'),
        worker=None if worker is None else _of(str, worker, '"worker"'),
        done=_work_done(data.get("done"), has_begun=rank is None),
        **{key: _time(data.get(key)) for key in OperationState._fields[3:-2]},
    )
    if (machine is None) != state.is_new or (state.is_new and rank is not None):
        raise InputError('an operation of the earlier plan needs "machine" and "start"')
    if state.has_begun and not (state.start or 0) <= min(at, state.ended or at):
        raise InputError('an operation without "rank" has begun, so it starts by "at" and its end')
    return state


def _check_lists(replanning: Replanning, shop: Shop) -> None:
    listed = [(each.machine, each.rank) for each in replanning.operations if each.rank is not None]
    if len(set(listed)) < len(listed) or any(not 0 <= rank < len(listed) for _, rank in listed):
        raise InputError("the ranks on each machine must count from 0")
    changing = [each.machine for each in replanning.operations if each.changing_since is not None]
    if len(set(changing) & set(shop.machines)) < len(changing):
        raise InputError("each changeover under way needs a machine of the shop to itself")


def _work_done(value: Any, *, has_begun: bool) -> Fraction | None:
    """Of begun work, more may be left than it was to take."""
    return Fraction(as_written(value)) if has_begun and value is not None else _time(value)


def _time(value: Any) -> Fraction | None:
    if value is None:
        return None
    time = Fraction(as_written(value))
    if time < 0:
        raise InputError(f"the time {shown(value)} is negative")
    return time


def _of(kind: type[T], value: object, what: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_KINDS[kind]}")
    return value
