"""From an operation as a caller states it to a `Draft`, with its times read and checked."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from jssp_instances.building.resources import worker_names
from jssp_instances.building.steps import Draft, Step, names_of
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.model.names import checked_name
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures

_NamedPair = tuple[str, str | None, Fraction]


def read_durations(measures: Measures, given: list[tuple[object, object]]) -> dict[str, Fraction]:
    """Return an operation's duration by the name of each of its machines."""
    modes: dict[str, Fraction] = {}
    for machine, duration in given:
        length = measures.duration(parse_time(duration))
        if (name := checked_name(machine, "machine")) in modes:
            raise InputError(f"the machine {quoted(name)} is named twice")
        modes[name] = length
    if not modes:
        raise InputError("it has no machine")
    return modes


def draft_of_modes(measures: Measures, step: Step) -> Draft:
    """Read the `modes` of a step."""
    if not (step.machines is step.duration is step.workers is None):
        raise InputError("its modes have the machines, workers and durations, so leave those out")
    if isinstance(step.modes, str) or not isinstance(step.modes, Iterable):
        raise InputError(f"{quoted(step.modes)} is not a list of modes")
    pairs: dict[tuple[str, str | None], _NamedPair] = {}
    shortest: dict[str, Fraction] = {}
    for mode in step.modes:
        machine, worker, duration = pair = _pair(measures, mode)
        if pairs.setdefault((machine, worker), pair) is not pair:
            who = "nobody" if worker is None else quoted(worker)
            raise InputError(f"the machine {quoted(machine)} is named twice with {who}")
        shortest[machine] = min(duration, shortest.get(machine, duration))
    if not pairs:
        raise InputError("it has no modes, so nobody can do it")
    return Draft(shortest, pairs=list(pairs.values()))


def with_details(measures: Measures, draft: Draft, step: Step) -> Draft:
    """Add to a draft what a step has besides its modes and its family."""
    parts = dict.fromkeys(checked_name(job, "job") for job in names_of(step.after, "jobs"))
    draft = draft._replace(wait=measures.wait(parse_time(step.wait)), after=list(parts))
    if step.workers is not None:
        draft = draft._replace(workers=worker_names(step.workers))
    if step.attended is not None:
        with located("its attended time"):
            draft = draft._replace(attended=measures.duration(parse_time(step.attended)))
    if step.tool is not None:
        draft = draft._replace(tool=checked_name(step.tool, "tool"))
    if step.earliest_start:
        with located("its earliest start"):
            given = parse_time(step.earliest_start)
            time = measures.release(given)
        draft = draft._replace(earliest_start=given if isinstance(given, date) else time)
    if step.fixed_start is not None:
        with located("its fixed start"):
            given = parse_time(step.fixed_start)
            time = measures.due(given)
        draft = draft._replace(fixed_start=given if isinstance(given, date) else time)
    return draft


def _pair(measures: Measures, mode: object) -> _NamedPair:
    if not isinstance(mode, tuple | list) or len(mode) != 3:
        raise InputError(f"{quoted(mode)} is not a (machine, worker, duration)")
    machine, worker, duration = mode
    name = None if worker is None else checked_name(worker, "worker")
    return checked_name(machine, "machine"), name, measures.duration(parse_time(duration))
