"""The ways in which a caller may state one operation of a job."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, timedelta
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted
from jssp_instances.model.jobs import StatedProgress
from jssp_instances.times.numbers import Number

Name = str | int
Length = Number | timedelta | str
#: Each machine's own duration.
DurationByMachine = Mapping[str, Length] | Mapping[int, Length]


@dataclass(frozen=True)
class Step:
    """An operation for `ShopBuilder.add_job` that has more than machines and durations.

    The rules are in docs/real-shops.md, docs/workers.md and docs/pins.md.

    Attributes
    ----------
    machines, duration
        A name or a list of names, with one duration; or a dictionary of each machine's own
        duration, and no other.
    family
        What decides its changeovers, such as a colour or a tool.
    wait
        Elapsed time after it, in which the job occupies no machine.
    after
        The names of the jobs that must be complete before it starts.
    workers
        Who can do it, in place of its machines' workers. An empty list means that it needs nobody.
    modes
        In place of `machines`, `duration` and `workers`: each (machine, worker, duration) that is
        allowed. The worker may be None.
    attended
        How much of its duration, from the start, needs the worker. By default all.
    tool
        The tool of which it holds one copy.
    earliest_start
        A time or date before which it cannot start.
    fixed_start
        A time or date at which it must start.
    """

    machines: Name | Iterable[Name] | DurationByMachine | None = None
    duration: Length | None = None
    _: KW_ONLY
    family: Name | None = None
    wait: Length = 0
    after: Name | Iterable[Name] = ()
    workers: Name | Iterable[Name] | None = None
    modes: Iterable[tuple[Name, Name | None, Length]] | None = None
    attended: Length | None = None
    tool: Name | None = None
    earliest_start: Length | date = 0
    fixed_start: Length | date | None = None


#: Headings and cells that merely describe a job or an operation.
DetailPairs = tuple[tuple[str, str], ...]


class Draft(NamedTuple):
    """An `Operation` whose machines, parts, workers and tool are still known by their names."""

    modes: dict[str, Fraction]
    family: str | None = None
    wait: Fraction = Fraction(0)
    after: Sequence[str] = ()
    step: str | None = None
    details: DetailPairs = ()
    has_begun: bool = False
    progress: StatedProgress | None = None
    workers: Sequence[str] | None = None
    pairs: Sequence[tuple[str, str | None, Fraction]] = ()  # `modes` has each machine's least
    attended: Fraction | None = None
    tool: str | None = None
    earliest_start: Fraction | date = Fraction(0)
    fixed_start: Fraction | date | None = None

    @property
    def needs_resources(self) -> bool:
        """Whether it says anything of workers or a tool."""
        return (
            bool(self.pairs or self.tool) or self.workers is not None or self.attended is not None
        )


AnyStep = tuple[Name | Iterable[Name], Length] | DurationByMachine | Step


def durations_of(step: object) -> list[tuple[object, object]]:
    """Return each machine of a step with its duration."""
    if isinstance(step, Step):
        if step.machines is None:
            raise InputError("it needs machines or modes")
        has_own = step.duration is None and isinstance(step.machines, Mapping)
        step = step.machines if has_own else (step.machines, step.duration)
    if not isinstance(step, tuple | list) or len(step) != 2:
        if isinstance(step, Mapping):
            return list(step.items())
        raise InputError(f"{quoted(step)} is not a (machine, duration) pair")
    machines, duration = step
    return [(name, duration) for name in names_of(machines, "machines")]


def names_of(given: object, kind: str) -> list[object]:
    """Return one name, or several, as a list."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return [given]
    names = sorted(given, key=str) if isinstance(given, set | frozenset) else list(given)
    if isinstance(given, Mapping) or any(isinstance(name, list | tuple | dict) for name in names):
        raise InputError(f"{quoted(given)} is not a list of {kind}' names")
    return names
