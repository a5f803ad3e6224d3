"""Starts that may be an order's or a step's, and binding or only another system's plan."""

from jssp_instances.errors import quoted, shown
from jssp_instances.formats.tables.guessing.vocabulary import is_flag, roles_of, search
from jssp_instances.formats.tables.reading.answers import (
    Amendment,
    about_columns,
    as_role,
    describing,
)
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.shop.jobs.remaining_work import OpenJob


def ask_about_starts(work: InputTable, plans: list[OpenJob], findings: Findings) -> None:
    """Ask about a heading such as "Earliest start", whose cells leave its meaning in doubt."""
    for plan in (plan for plan in plans if plan.operations):
        _ask_if_for_one_step(plan, findings)
        _ask_if_step_must_end(plan, findings)
    column = work.roles.get("earliest-start")
    if column and _may_be_scheduled(column) and any(plan.route[1:] for plan in plans):
        text = (
            f"The column {column.title} has a time for every step, so it may be another plan's, "
            "and no rule."
        )
        findings.doubt("earliest-start", column, text, "no step starts sooner", describing(column))


def pin_answers(column: Column) -> tuple[Amendment, ...]:
    """Return the answers that make pins of a column of starts or ends."""
    if search("doubts", "ends", column.bare):
        return (as_role(column, "finish-by", "the job must be complete by then"),)
    if "fixed-start" in column.table.roles:
        return ()
    answers = [
        as_role(column, "fixed-start", "the step starts exactly then"),
        as_role(column, "earliest-start", "the step starts no sooner"),
    ]
    for flags in [other for other in column.table.columns if says_if_firm(other)][:1]:
        text = f"the step starts exactly then where {quoted(flags.heading)} says yes"
        roles = {column: {"role": "fixed-start"}, flags: {"role": "firm"}}
        answers.append(about_columns("firm", text, roles))
    return tuple(answers)


def says_if_firm(column: Column) -> bool:
    """Tell a column of yes and no, without a role, that is headed like "Locked"."""
    is_headed = column.role is None and search("doubts", "firm", column.bare) is not None
    return is_headed and all(map(is_flag, column.cells))


def _ask_if_for_one_step(plan: OpenJob, findings: Findings) -> None:
    first, *later = (stage.first("release") for stage in plan.route)
    given = None if first else next(filter(None, later), None)
    if given and "earliest-start" in roles_of("work").fits(given.column.bare):
        findings.doubt(
            "earliest-start",
            given,
            f"{given.place} stands on a later step of job {shown(plan.order.name)}.",
            "the whole job waits",
            as_role(given.column, "earliest-start", "only that step waits"),
        )


def _ask_if_step_must_end(plan: OpenJob, findings: Findings) -> None:
    ends = [stage.first("finish-by") for stage in plan.route]
    if not (ends[0] or ends[-1]) and (given := next(filter(None, ends), None)):
        text = f"{given.place} stands on a step in the middle of job {shown(plan.order.name)}."
        findings.ask("finish-by", given, text, "the whole job is complete by then")


def _may_be_scheduled(column: Column) -> bool:
    is_full = all(column.at(row).cell is not None for row in column.table.rows)
    return is_full and search("doubts", "scheduled", column.bare) is not None
