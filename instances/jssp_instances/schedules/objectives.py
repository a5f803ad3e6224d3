"""The objectives, by their definitions. All are minimised.

The search scores schedules with kernels of its own; these definitions have the last word.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from jssp_instances.errors import InputError, quoted, shown
from jssp_instances.model.constraints import elapsed_scale
from jssp_instances.model.shop import Shop, counts_elapsed, has_rates, promised_job, rates_of


class Outcome(NamedTuple):
    """How each job fared and how long each machine worked, in whole steps of time and weight."""

    completion: list[int]
    flow_time: list[int]
    tardiness: list[int]
    weight: list[int]
    workload: Sequence[int] = ()
    changeover: int = 0
    moved: int = 0
    cost: int = 0
    promised: int = 0


class Wording(NamedTuple):
    """How to speak of an objective to a planner. In the phrases, `{}` stands for an amount."""

    label: str
    worse: str
    better: str


@dataclass(frozen=True)
class Definition:
    """An objective: its name, its meaning, what it is measured in, and its formula.

    Its `kind` says whether it takes the worst job, adds over the jobs, or needs more than the jobs'
    ends. That steers the search, as does whether it `counts_tardiness`.
    """

    name: str
    description: str
    measure: Literal["time", "weighted time", "jobs", "operations", "cost"]
    score: Callable[[Outcome], int]
    kind: Literal["job maximum", "job sum", "whole schedule"]
    wording: Wording
    counts_tardiness: bool = False

    @property
    def is_in_time_units(self) -> bool:
        """Whether its value is a time, weighted or not, rather than a count."""
        return self.measure in ("time", "weighted time")

    def step(
        self, time_step: Fraction, weight_step: Fraction, rate_step: Fraction = Fraction(1)
    ) -> Fraction:
        """Return the user's units in one step of the score."""
        factors = {"time": Fraction(1), "weighted time": weight_step, "cost": rate_step}
        return time_step * factors[self.measure] if self.measure in factors else Fraction(1)


#: Files list their scores in this order, so a new objective goes last.
OBJECTIVES: Mapping[str, Definition] = {
    objective.name: objective
    for objective in (
        Definition(
            "makespan",
            "When the last job ends",
            "time",
            lambda jobs: max(jobs.completion),
            "job maximum",
            Wording("Makespan", "it takes {} longer", "it finishes {} sooner"),
        ),
        Definition(
            "max-tardiness",
            "The longest that any job runs past its due date",
            "time",
            lambda jobs: max(jobs.tardiness),
            "job maximum",
            Wording("Worst delay", "the worst delay is {} longer", "the worst delay is {} shorter"),
            counts_tardiness=True,
        ),
        Definition(
            "total-tardiness",
            "The time past their due dates, summed over the jobs",
            "time",
            lambda jobs: sum(jobs.tardiness),
            "job sum",
            Wording("Total delay", "the delays add up to {} more", "the delays add up to {} less"),
            counts_tardiness=True,
        ),
        Definition(
            "weighted-tardiness",
            "Each job's tardiness times its weight, summed",
            "weighted time",
            lambda jobs: sum(w * late for w, late in zip(jobs.weight, jobs.tardiness, strict=True)),
            "job sum",
            Wording(
                "Weighted delay", "the weighted delay is {} more", "the weighted delay is {} less"
            ),
            counts_tardiness=True,
        ),
        Definition(
            "total-flow-time",
            "The time from release to completion, summed over the jobs",
            "time",
            lambda jobs: sum(jobs.flow_time),
            "job sum",
            Wording(
                "Total flow time",
                "jobs spend {} more in the shop",
                "jobs spend {} less in the shop",
            ),
        ),
        Definition(
            "tardy-jobs",
            "How many jobs end after their due dates",
            "jobs",
            lambda jobs: sum(late > 0 for late in jobs.tardiness),
            "job sum",
            Wording("Late jobs", "the late list grows by {}", "the late list shrinks by {}"),
            counts_tardiness=True,
        ),
        Definition(
            "total-workload",
            "The durations on the chosen machines, summed",
            "time",
            lambda schedule: sum(schedule.workload),
            "whole schedule",
            Wording("Total workload", "the machines work {} more", "the machines work {} less"),
        ),
        Definition(
            "max-workload",
            "The durations on the busiest machine, summed",
            "time",
            lambda schedule: max(schedule.workload),
            "whole schedule",
            Wording(
                "Highest workload",
                "the busiest machine works {} more",
                "the busiest machine works {} less",
            ),
        ),
        Definition(
            "total-changeover",
            "All changeover times, summed",
            "time",
            lambda schedule: schedule.changeover,
            "whole schedule",
            Wording("Total changeover", "changeovers take {} more", "changeovers take {} less"),
        ),
        Definition(
            "moved-operations",
            "In a replan, how many operations change their machine or their place on it",
            "operations",
            lambda schedule: schedule.moved,
            "whole schedule",
            Wording("Moved operations", "it moves {} more", "it moves {} fewer"),
        ),
        Definition(
            "total-cost",
            "Each machine's and worker's rate times its work and changeovers, summed",
            "cost",
            lambda schedule: schedule.cost,
            "whole schedule",
            Wording("Total cost", "it costs {} more", "it costs {} less"),
        ),
        Definition(
            "completion",
            "In a promise, when the job ends whose date is sought",
            "time",
            lambda jobs: jobs.promised,
            "job sum",
            Wording(
                "Completion", "the order is complete {} later", "the order is complete {} sooner"
            ),
        ),
    )
}


def find_objective(name: str) -> Definition:
    """Return the objective called `name`, or raise InputError with the choices."""
    if name not in OBJECTIVES:
        raise InputError(f"unknown objective {quoted(name)}; choose from {', '.join(OBJECTIVES)}")
    return OBJECTIVES[name]


def objectives_of(shop: Shop) -> list[str]:
    """List the objectives that mean something for a shop."""
    applies = {"moved-operations": bool(shop.replanning), "total-cost": has_rates(shop)}
    applies["completion"] = promised_job(shop) is not None
    return [name for name in OBJECTIVES if applies.get(name, True)]


def check_own_name(name: object) -> None:
    """Raise `InputError` unless a user may call an objective of their own by this name."""
    if not (isinstance(name, str) and name and name == name.strip() and name.isprintable()):
        raise InputError(f"{shown(repr(name))} will not do as the name of an objective")
    if "," in name:
        raise InputError(f"{quoted(name)} has a comma, which would make it two objectives' names")
    if name in OBJECTIVES:
        raise InputError(f"{quoted(name)} is a built-in objective; give yours another name")


def objective_tick(shop: Shop, name: str, resolution: Fraction | None = None) -> Fraction:
    """Return the user's units in one step of a score, with times in ticks or in a `resolution`."""
    objective, time_step = find_objective(name), resolution or shop.ticks.tick
    if objective.counts_tardiness and counts_elapsed(shop):
        time_step /= elapsed_scale(shop.calendar)
    return objective.step(time_step, shop.ticks.weight_tick, rates_of(shop).tick)
