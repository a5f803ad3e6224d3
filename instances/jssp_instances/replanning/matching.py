"""Finds the operations of a shop in an earlier plan's."""

from collections.abc import Iterator

from jssp_instances.errors import InputError
from jssp_instances.model.jobs import Job
from jssp_instances.model.shop import Shop

#: For each operation of a job, its position in the earlier job, or None if it is new.
Places = list[int | None]


def matches(old: Shop, new: Shop) -> list[int | None]:
    """Return each operation's number in the `old` shop, or None if it is new."""
    jobs = {job.name: index for index, job in enumerate(old.jobs)}
    if not shares_a_job(old, new):
        raise InputError(
            f"the shop {new.name} shares no job with the plan of {old.name}; jobs are matched by "
            "name, and solve plans a new shop"
        )
    found: list[int | None] = []
    for job in new.jobs:
        if (index := jobs.get(job.name)) is None:
            found += [None] * len(job.operations)
            continue
        earlier, first = old.jobs[index], int(old.ticks.first[index])
        places = _places(earlier, job, _machines(old, earlier), _machines(new, job))
        found += [None if place is None else first + place for place in places]
    return found


def shares_a_job(old: Shop, new: Shop) -> bool:
    """Tell whether a replan can go on from one shop to the other."""
    return not {job.name for job in old.jobs}.isdisjoint(job.name for job in new.jobs)


def _places(old: Job, new: Job, before: list[set[str]], now: list[set[str]]) -> Places:
    """Go by step numbers. If either job lacks them, take the first guess that fits the machines."""
    numbers = {step: place for place, step in enumerate(_steps(old))}
    by_number = [numbers.get(step) for step in _steps(new)]
    if old.operations[0].step and new.operations[0].step and set(by_number) != {None}:
        return by_number

    def guesses() -> Iterator[Places]:
        by_place: Places = [k if k < len(before) else None for k in range(len(now))]
        longest = 2 * max(len(before), len(now))
        if all(step.isdecimal() and int(step) <= longest for step in {*numbers, *_steps(new)}):
            yield by_number  # The numbers are places, and finished rows may be left out.
        if len(now) < len(before) and (kept := _last_fitting(before, now)):
            yield kept
        yield by_place

    def fits(places: Places) -> bool:
        pairs = [(before[place], now[k]) for k, place in enumerate(places) if place is not None]
        return bool(pairs) and all(then & today for then, today in pairs)

    return next(filter(fits, guesses()), next(guesses()))


def _last_fitting(before: list[set[str]], now: list[set[str]]) -> Places:
    """Find the operations that are left among the earlier ones, as late as their machines allow."""
    earlier = reversed(range(len(before)))
    places = [next((k for k in earlier if before[k] & each), None) for each in reversed(now)]
    return [] if None in places else places[::-1]


def _steps(job: Job) -> list[str]:
    """Return a job's step numbers, or else its places, without leading zeros.

    A spreadsheet may drop leading zeros.
    """
    steps = (each.step or str(place) for place, each in enumerate(job.operations, 1))
    return [step.lstrip("0") or "0" for step in steps]


def _machines(shop: Shop, job: Job) -> list[set[str]]:
    return [{shop.machines[machine] for machine, _ in step.modes} for step in job.operations]
