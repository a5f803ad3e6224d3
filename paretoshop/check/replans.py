"""A replan's schedule is checked with its begun work and breakdowns, which the shop may lack."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from jssp_instances.errors import InputError
from jssp_instances.formats.reading import read
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.machines import Downtime
from jssp_instances.model.replanning import OperationState
from jssp_instances.model.shop import Shop, named_modes
from jssp_instances.model.wording import time_text
from jssp_instances.replanning.machines import with_machines
from jssp_instances.replanning.overtime import with_overtime
from jssp_instances.replanning.stated_progress import with_work_left
from jssp_instances.replanning.steps import steps_of, with_steps
from jssp_instances.replanning.stored import with_saved_replanning
from jssp_instances.replanning.time_conversion import from_plans_origin
from jssp_instances.replanning.workers import crew_of, with_workers
from paretoshop.report.folder import folder_of
from paretoshop.report.wording import listed
from paretoshop.result import RESULT_FILE


def as_replanned(shop: Shop, path: Path) -> tuple[Shop, list[str]]:
    """Return the shop to check the file `path` against, and a remark if that is a replan's."""
    file = _result_file(path)
    if shop.replanning or not (saved := _replanned_shop(file)) or not saved.replanning:
        return shop, []
    at = saved.replanning.at
    try:
        given = with_overtime(saved, from_plans_origin(saved, shop, at), saved.overtime, at)
        if given.calendar != saved.calendar:
            raise InputError("the working hours differ")
        given = _with_lost_machines(given, saved, saved.replanning.operations)
        given = _with_downtime(_with_inherited_times(given, saved), saved)
        given = _with_lost_workers(given, saved, saved.replanning.operations)
        given = _with_absences(given, saved)
        given = with_saved_replanning(given, saved.to_dict()["replanning"])
    except InputError:
        return shop, [
            f"{file.name} is a replan of another shop than this, so begun work was checked like "
            f"any other; give {file} as the shop to check against that"
        ]
    further = {
        "absences": saved.workers,
        "overtime": saved.overtime,
        "freeze": saved.replanning.freeze,
    }
    taken = listed(["the begun work", "the downtime", *(f"the {k}" for k in further if further[k])])
    return given, [f"checked as a replan at {time_text(saved, at)}, with {taken} in {file.name}"]


def _result_file(path: Path) -> Path:
    if path.suffix.lower() == ".json":
        return path
    return folder_of(path) / RESULT_FILE


def _replanned_shop(file: Path) -> Shop | None:
    with suppress(OSError, InputError):
        if file.is_file() and b'"replanning"' in file.read_bytes():
            return read(file)
    return None


def _with_inherited_times(shop: Shop, saved: Shop) -> Shop:
    """Take over what the replan had from its plan: derived due dates, and the work left."""
    earlier = {job.name: job for job in saved.jobs}

    def inherited(job: Job) -> Job:
        own = earlier.get(job.name)
        if own is None or len(own.operations) != len(job.operations):
            return job
        steps = tuple(map(work_left, job.operations, own.operations))
        return replace(job, operations=steps, due=own.due if job.is_due_derived else job.due)

    def work_left(step: Operation, own: Operation) -> Operation:
        if step.has_begun or not own.has_begun:
            return step
        step = step if own.fixed_start is not None else replace(step, fixed_start=None)
        return with_work_left(shop, step, saved.machines[own.machine], own.duration, own.attended)

    return replace(shop, jobs=tuple(map(inherited, shop.jobs)))


def _with_lost_machines(shop: Shop, saved: Shop, states: Sequence[OperationState]) -> Shop:
    """Give begun work back a machine that it has lost, as when nobody's hours meet that one's."""
    pairs = zip(_keys(saved), steps_of(saved), states, strict=True)
    begun = {key: own for key, own, state in pairs if state.has_begun}
    shop = with_machines(shop, (saved.machines[own.machine] for own in begun.values()))

    def as_begun(key: tuple[str, int], step: Operation) -> Operation:
        if (own := begun.get(key)) is None or saved.machines[own.machine] in named_modes(
            shop, step
        ):
            return step
        machine = shop.machines.index(saved.machines[own.machine])
        step = replace(step, machine=machine, alternatives=(), pairs=())
        return replace(step, duration=own.duration, attended=own.attended)

    return with_steps(shop, map(as_begun, _keys(shop), steps_of(shop)))


def _with_lost_workers(shop: Shop, saved: Shop, states: Sequence[OperationState]) -> Shop:
    """Bring back those who have begun work, and their times where the shop has none for them."""
    pairs = zip(states, steps_of(saved), strict=True)
    begun = {key: pair for key, pair in zip(_keys(saved), pairs, strict=True) if pair[0].has_begun}
    shop = with_workers(saved, shop, (state.worker for state, _ in begun.values()))

    def as_begun(key: tuple[str, int], step: Operation) -> Operation:
        if key not in begun or not shop.workers:
            return step
        state, own = begun[key]
        machine = saved.machines[own.machine]
        if state.worker in crew_of(shop, step, machine):
            return step
        return with_work_left(shop, step, machine, own.duration, own.attended)

    return with_steps(shop, map(as_begun, _keys(shop), steps_of(shop)))


def _keys(shop: Shop) -> list[tuple[str, int]]:
    return [(job.name, position) for job in shop.jobs for position in range(len(job.operations))]


def _with_downtime(shop: Shop, saved: Shop) -> Shop:
    indices = {
        at: shop.machines.index(name)
        for at, name in enumerate(saved.machines)
        if name in shop.machines
    }
    rows = [
        Downtime(None if machine is None else indices[machine], begin, end)
        for machine, begin, end in saved.plant.downtime
        if machine is None or machine in indices
    ]
    return replace(shop, plant=replace(shop.plant, downtime=(*shop.plant.downtime, *rows)))


def _with_absences(shop: Shop, saved: Shop) -> Shop:
    indices = {name: index for index, name in enumerate(shop.workers)}
    rows = [
        absence._replace(worker=indices[name])
        for absence in saved.resources.absences
        if (name := saved.workers[absence.worker]) in indices
    ]
    absences = (*shop.resources.absences, *rows)
    return replace(shop, resources=replace(shop.resources, absences=absences))
