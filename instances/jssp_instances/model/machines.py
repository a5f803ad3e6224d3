"""A shop's rules about its machines, exact and in the user's units."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from jssp_instances.times.calendar import Calendar
from jssp_instances.times.numbers import lossless
from jssp_instances.times.shifts import WorkingWeek


class Machine(NamedTuple):
    """A machine's own working hours, the family it starts in, and whether it has no limit."""

    working_hours: WorkingWeek | None = None
    family: str | None = None
    unlimited: bool = False


class Changeover(NamedTuple):
    """The time to change to the family `target`. None is any machine, or any other family."""

    machine: int | None
    source: str | None
    target: str
    time: Fraction


class Downtime(NamedTuple):
    """A machine, or with None every machine, does not work from `begin` up to `end`."""

    machine: int | None
    begin: Fraction
    end: Fraction


@dataclass(frozen=True)
class Plant:
    """A shop's constraints on its machines.

    Attributes
    ----------
    machines
        Pairs of a machine's index and what is special about it. Most machines have no entry.
    changeovers
        The rules for the time between two families.
    downtime
        When machines do not work, besides the calendar's breaks and holidays.
    """

    machines: tuple[tuple[int, Machine], ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    downtime: tuple[Downtime, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.machines or self.changeovers or self.downtime)


def machines_to_dict(
    plant: Plant,
    names: Sequence[str],
    calendar: Calendar | None,
    rates: Sequence[tuple[int, Fraction]],
) -> dict[str, Any]:
    """Return the keys of a shop's JSON that are about its machines."""
    machines: list[Any] = list(names)
    for index, (hours, family, unlimited) in plant.machines:
        own = {"working_hours": hours and str(hours), "family": family, "unlimited": unlimited}
        machines[index] = {"name": names[index]} | {key: own[key] for key in own if own[key]}
    for index, rate in rates:
        entry = machines[index] if isinstance(machines[index], dict) else {"name": names[index]}
        machines[index] = entry | {"rate": lossless(rate)}

    def row(machine: int | None, source: object, target: object) -> dict[str, Any]:
        cells = {"machine": None if machine is None else names[machine], "from": source}
        return {key: cell for key, cell in cells.items() if cell is not None} | {"to": target}

    changeovers = [row(*rule[:3]) | {"time": lossless(rule.time)} for rule in plant.changeovers]
    downtime = [row(at, lossless(begin), lossless(end)) for at, begin, end in plant.downtime]
    if calendar:
        for begin, end in calendar.holidays:
            downtime.append(row(None, begin.isoformat(), end.isoformat()))
    listed = {"machines": machines, "changeovers": changeovers, "downtime": downtime}
    return {key: rows for key, rows in listed.items() if rows}
