"""Finds in a plan's folder the schedule that was followed, and the lists that state progress.

A folder stands for the plan as it was saved, and a file in it for what that file holds now. No edit
is passed over in silence: one that is not used gets a warning.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from jssp_instances.errors import InputError, located
from jssp_instances.messages import Message, Option
from jssp_instances.schedules.schedule import Schedule
from paretoshop.check.rows import read_schedule
from paretoshop.readback.lists import WorkList, lists_in
from paretoshop.report.folder import WORKBOOK, edited_schedules, number_in_name
from paretoshop.report.workbook import WORK_SHEET
from paretoshop.result import Result

_MOST_TOLD = 5


@dataclass
class FollowedPlan:
    """A schedule, the `lists` in which its progress is filled in, and the remarks on both."""

    schedule: Schedule
    lists: list[WorkList] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def followed_plan(
    result: Result, folder: Path, file: Path | None, point: int | None, encoding: str | None
) -> FollowedPlan:
    """Read the `file` that was given, if any, and what has changed beside it in the folder."""
    given = lists_in(result.shop, file, encoding) if file else []
    is_workbook = file is not None and all(each.table.sheet.name for each in given)
    number = _number_of_csv(result, file, point) if file and not is_workbook else point
    unreadable: list[str] = []
    beside = _edited_lists(result, folder, file, number, unreadable)
    sheets = given if is_workbook else [each for each in beside if each.file.name == WORKBOOK]

    worked_on = [
        each for each in sheets if each.filled_rows or (is_workbook and _is_edited(result, each))
    ]
    chosen = number or _only_number(result, worked_on) or result.recommended_index + 1
    plan = FollowedPlan(result.front[chosen - 1], warnings=unreadable)
    if number is None and chosen != result.recommended_index + 1:
        plan.notes.append(f"Took schedule {chosen} as the one followed, as its lists were used.")
    source = _schedule_list(given, file, chosen) if file else None
    if source and source.differs_from(plan.schedule):
        _follow(plan, source)

    own = [each for each in sheets if each.number in (chosen, None)]
    own += [each for each in beside if not file and _is_csv_of(result, each, chosen)]
    plan.lists = [
        each for each in dict.fromkeys([*filter(None, [source]), *own]) if each.filled_rows
    ]
    plan.warnings += _unused(
        result, plan, [each for each in (*given, *beside) if each is not source]
    )
    return plan


def _number_of_csv(result: Result, file: Path, point: int | None) -> int | None:
    number = _named_number(result, file)
    if number and point and number != point:
        cause = f"{file} holds schedule {number}, and not {point}; leave out "
        raise InputError(Message(cause, Option("point")))
    return number or point


def _named_number(result: Result, file: Path) -> int | None:
    if file.name == "schedule.csv":
        return result.recommended_index + 1
    number = number_in_name(file)
    return number if number and number <= len(result.front) else None


def _number(result: Result, found: WorkList) -> int | None:
    """Return the number of the saved schedule that a list was written for, if that is known."""
    number = found.number or _named_number(result, found.file)
    return number if number and number <= len(result.front) else None


def _is_csv_of(result: Result, found: WorkList, number: int) -> bool:
    return found.table.sheet.name is None and _number(result, found) == number


def _is_edited(result: Result, found: WorkList) -> bool:
    number = _number(result, found)
    return number is not None and found.differs_from(result.front[number - 1])


def _edited_lists(
    result: Result, folder: Path, given: Path | None, number: int | None, warnings: list[str]
) -> list[WorkList]:
    """Return the lists in the files that may have changed. Add a warning for each unreadable."""
    lists = []
    for file in edited_schedules(folder, number or result.recommended_index + 1):
        if given and file.samefile(given):
            continue
        try:
            lists += lists_in(result.shop, file)
        except InputError as error:
            warnings.append(f"{error}. So no edit or progress in that file is used.")
    return lists


def _only_number(result: Result, lists: Iterable[WorkList]) -> int | None:
    by_number = {number: each for each in lists if (number := _number(result, each))}
    if len(by_number) > 1:
        first, second, *_ = by_number.values()
        cause = (
            f"{first.name} and {second.table.sheet.title} are both edited or filled in, but belong "
            "to different schedules; say which was followed with "
        )
        raise InputError(Message(cause, Option("point")))
    return next(iter(by_number), None)


def _schedule_list(lists: Sequence[WorkList], file: Path, number: int) -> WorkList:
    """Choose the sheet of a schedule or, if that was renamed, the only one without a number."""
    for wanted in number, None:
        found = [each for each in lists if each.is_schedule and each.number == wanted]
        if len(found) == 1:
            return found[0]
    cause = f"{file} has no sheet '{WORK_SHEET} {number}'; choose another schedule with "
    raise InputError(Message(cause, Option("point"), ", or give the plan's folder"))


def _follow(plan: FollowedPlan, source: WorkList) -> None:
    with located(str(source.file)):
        verdict, schedule = read_schedule(plan.schedule.shop, source.table, source.name)
        if schedule is None:
            conflicts = _the_first(verdict.conflicts)
            raise InputError(
                "\n  - ".join(["it cannot be the plan that was followed:", *conflicts])
            )
    plan.schedule = schedule
    plan.notes.append(f"The plan that was followed is {source.name}, as it is edited.")
    plan.notes += [f"{source.file}: {remark}." for remark in _the_first(verdict.remarks)]


def _the_first(texts: list[str]) -> list[str]:
    others = len(texts) - _MOST_TOLD
    return [*texts[:_MOST_TOLD], f"and {others:,} more, which check lists"] if others > 0 else texts


def _unused(result: Result, plan: FollowedPlan, others: list[WorkList]) -> list[str]:
    """Warn of the edits and the progress that do not count."""
    warnings = []
    for each in others:
        is_saved = _number(result, each) is not None
        if (not is_saved or _is_edited(result, each)) and each.differs_from(plan.schedule):
            warnings.append(
                f"{each.name} has been edited, but its starts, machines and workers are not used. "
                "If it is the schedule that was followed, give that file as the plan."
            )
        if each.filled_rows and each not in plan.lists:
            warnings.append(
                f"{each.name} has progress filled in, which is not used, since another schedule "
                "or file was chosen as the plan."
            )
    return warnings
