"""What a run found, as a table, as JSON and as a folder of files."""

import json
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from jssp_instances.errors import InputError
from jssp_instances.formats.json.remarks import remarks_to_dict
from jssp_instances.messages import Message
from jssp_instances.model.shop import counts_elapsed, format_of
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.objectives import OBJECTIVES, objectives_of
from jssp_instances.schedules.schedule import (
    Schedule,
    timeline_of,
)
from jssp_instances.times.calendar_table import date_of
from paretoshop.report.folder import PAGE, clear_reports, spreadsheets
from paretoshop.report.recommending import reason
from paretoshop.report.run_data import RunData, run_fields
from paretoshop.report.tradeoff import describe
from paretoshop.report.wording import counted, open_questions, optimality, short_numbers, wrapped
from paretoshop.report.writing import write_reports
from paretoshop.storage import CHECKPOINT, locked_folder, replacing

FORMAT = 3
RESULT_FILE = "result.json"
REPLAN_OBJECTIVES = ("weighted-tardiness", "moved-operations")


@dataclass(frozen=True, kw_only=True)
class Result(RunData):
    """A Pareto front of checked schedules. Printing it gives the command's table.

    The attributes are those of the JSON (docs/solving.md#the-result).

    Attributes
    ----------
    shop
        The `Shop` that was solved.
    objectives
        The names of the objectives that were minimised.
    front
        A `Schedule` for each non-dominated point, sorted by its values.
    seed
        The run's seed, whether given or drawn.
    generations, seconds
        The length of the search.
    method, selector
        The names of the method and the selector.
    optimal
        Whether the front is proven complete.
    """

    @property
    def recommended(self) -> Schedule:
        """The schedule on which the report opens (docs/planning.md#3-choose).

        It is the best compromise among those that meet the user's due dates, or else among all.
        """
        return self.front[self.recommended_index]

    def best(self, objective: str) -> Schedule:
        """Pick the front's best schedule for one objective.

        Parameters
        ----------
        objective
            The name of any built-in objective, searched for or not, or of the run's own.

        Returns
        -------
        Schedule
            The first with the least value.

        Raises
        ------
        InputError
            If no objective has that name.
        """
        return min(self.front, key=lambda schedule: schedule.exact(objective))

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write result.json, the report and the spreadsheets (docs/planning.md#4-hand-it-out).

        Parameters
        ----------
        folder
            Where to write. It is made if need be.
        overwrite
            Whether to replace an earlier plan there.

        Raises
        ------
        InputError
            If the folder cannot be used, or holds earlier work and `overwrite` is false.
        RunError
            If a file cannot be written.
        """
        with locked_folder(Path(folder)):
            if not overwrite:
                refuse_earlier_work(Path(folder), "overwrite=True replaces it")
            write_result(self, Path(folder))
            write_reports(self, Path(folder))

    def to_dict(self) -> dict[str, Any]:
        """Describe the result as data.

        Returns
        -------
        dict
            The content of result.json.
        """
        own = [name for name in self.objectives if name not in OBJECTIVES]
        return {
            "format": FORMAT if own else format_of(self.shop),
            "objectives": list(self.objectives),
            **({"own_objectives": own} if own else {}),
            "method": self.method,
            "selector": self.selector,
            "seed": self.seed,
            "generations": self.generations,
            "seconds": self.seconds,
            "optimal": self.optimal,
            "recommended": self.recommended_index + 1,
            "front": list(map(point_to_dict, self.values, self.front)),
            "shop": self.shop.to_dict(),
            **remarks_to_dict(self.shop),
        }

    def __str__(self) -> str:
        from tabulate import tabulate

        choice, several = self.recommended_index, len(self.front) > 1
        columns = {"schedule": [str(index + 1) for index in range(len(self.front))]}
        for name, values in zip(self.objectives, zip(*self.values, strict=True), strict=True):
            columns[name] = short_numbers(values)
        if self.shop.calendar:
            ends = (date_of(Moments(timeline_of(s)).completions.max().item()) for s in self.front)
            columns["ends"] = [end.isoformat(" ", "minutes") for end in ends]
        if several:
            columns[""] = [""] * len(self.front)
            columns[""][choice] = "recommended"
        table = tabulate(columns, "keys", disable_numparse=True, stralign="right")
        lines = [wrapped(self._headline()), "", *map(str.rstrip, table.splitlines()), ""]
        if doubt := open_questions(self.shop):
            lines.insert(0, wrapped(doubt))
        if several:
            lines.append(wrapped(f"Schedule {choice + 1}: {describe(self, choice)}"))
            lines.append(wrapped(reason(self.front, self.values, choice)))
        if self.optimal:
            lines.append(wrapped(optimality(self.shop)))
        return "\n".join(lines).rstrip()

    def __repr__(self) -> str:
        return f"<Result of {self.shop.name!r}: {', '.join(self.objectives)} {self.values}>"

    def _headline(self) -> str:
        unit = f", times in {self.shop.unit}" if self.shop.unit else ""
        unit += ", delays in calendar time" if counts_elapsed(self.shop) else ""
        return (
            f"{self.shop.name}: {self.method} with {self.selector}, seed {self.seed}, "
            f"{counted(self.generations, 'generations')} in {self.seconds:.1f} s{unit}"
        )


def as_plan(run: RunData, schedule: Schedule) -> Result:
    """Return a result that has one schedule, which came of a run but may be of another shop."""
    known = tuple(name for name in run.objectives if name in objectives_of(schedule.shop))
    plan = replace(Result(**run_fields(run)), shop=schedule.shop, front=(schedule,), optimal=False)
    return replace(plan, objectives=known or ("weighted-tardiness",))


def point_to_dict(values: tuple[int | float, ...], schedule: Schedule) -> dict[str, Any]:
    """Describe a schedule as result.json does."""
    starts = list(map(list, schedule.starts))
    machines = list(map(list, schedule.machines))
    point = {"values": list(values), "starts": starts, "machines": machines}
    return (
        point | {"workers": list(map(list, schedule.workers))} if schedule.shop.resources else point
    )


def refuse_infeasible(result: Result) -> None:
    """Raise `InputError` unless there is a front, and all its schedules can be carried out."""
    if not result.front:
        raise InputError("the front is empty")
    for number, schedule in enumerate(result.front, 1):
        if faults := conflicts(schedule):
            raise InputError(f"schedule {number} is infeasible: {faults[0]}")


def refuse_earlier_work(folder: Path, remedy: str) -> None:
    """Raise `InputError` if the folder holds a study, or a file that a run would replace."""
    named = (folder / name for name in (RESULT_FILE, CHECKPOINT, "runs.jsonl", PAGE))
    for file in (*named, *spreadsheets(folder)):
        if file.exists():
            raise InputError(Message(f"{file} exists already; ", remedy))


def write_result(result: Result, folder: Path) -> None:
    """Write result.json, from which all reports can be made.

    An earlier plan's reports go once the new file is whole, so the folder never holds two plans.
    """
    with replacing(folder / RESULT_FILE, when_whole=lambda: clear_reports(folder)) as draft:
        draft.write_text(json.dumps(result.to_dict()) + "\n", encoding="utf-8", newline="")
