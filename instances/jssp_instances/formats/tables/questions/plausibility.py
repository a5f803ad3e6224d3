"""A shop that can be planned, but is unlikely to be the one that was meant."""

from jssp_instances.errors import quoted_names, shown
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import (
    says,
    search,
    title_hint,
)
from jssp_instances.formats.tables.reading.answers import about_table, ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings, slug
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import InputTable, name_of
from jssp_instances.model.shop import Shop
from jssp_instances.times.shifts import HOUR

_MOST_ANSWERS = 8
_FEWEST_HOURS = 8  # in a week


def ask_about_shop(shop: Shop, tables: ReadTables, findings: Findings) -> None:
    """Ask about changeovers, queues and working hours that seem out of place."""
    for table in (table for table in tables.of_kind("changeovers") if table.families):
        _ask_where_changeovers_apply(shop, table, findings)
    _ask_about_machines(shop, tables, findings)
    _ask_about_hours(shop, list(tables.of_kind("machines")), findings)


def _ask_about_machines(shop: Shop, tables: ReadTables, findings: Findings) -> None:
    unlimited = {shop.machines[at] for at, machine in shop.plant.machines if machine.unlimited}
    limited = [name for name in shop.machines if name not in unlimited]
    groups = {
        name_of(line.fields.get("machine")): name_of(line.fields.get("work-center"))
        for line in tables.lines("machines")
    }
    if seeming := [n for n in limited if _seems_unlimited(n) or says(groups.get(n), "outside")]:
        text = (
            f"Jobs queue for {quoted_names(seeming)} as for any machine. If it takes any number "
            "at once, enter yes in a column headed Subcontracted."
        )
        findings.ask("queue", None, text, "it takes one at a time", names=seeming)


def _ask_about_hours(shop: Shop, tables: list[InputTable], findings: Findings) -> None:
    """Ask about hours that may be those in which no work is done."""
    weeks = [machine.working_hours for _, machine in shop.plant.machines if machine.working_hours]
    weeks += [shop.calendar.week] if shop.calendar else []
    is_brief = any(week.seconds < _FEWEST_HOURS * HOUR for week in weeks)
    for table in (table for table in tables if "opens" in table.roles and not table.stated.kind):
        is_named = title_hint(table.name) or search("doubts", "untelling", table.own_name[:40])
        if is_brief or not is_named:
            text = f"Read {table.title} as the only hours of work, but it may hold others."
            findings.ask("table-kind", table, text, "they are working hours", ignoring_table(table))


def _seems_unlimited(machine: str) -> bool:
    return says(machine, "no_machine") or any(says(word, "outside") for word in words(machine))


def _ask_where_changeovers_apply(shop: Shop, table: InputTable, findings: Findings) -> None:
    """Ask if what a whole job has, such as its colour, is to cost time on all of its machines."""
    if "machine" in table.roles or not table.has_families_of_jobs:
        return
    if table.machines:
        _ask_if_never_applied(shop, table, findings)
        return
    steps = (step for job in shop.jobs for step in job.operations if step.family)
    names = dict.fromkeys(shop.machines[at].partition(" #")[0] for s in steps for at, _ in s.modes)
    if len(names) > 1:
        answers = (
            about_table(slug([name]), f"only on {shown(name)}", table, machines=(name,))
            for name in list(names)[:_MOST_ANSWERS]
        )
        text = f"The changeovers in {table.title} name no machine, so they apply on all."
        if table.is_wash:
            text = f"The washes in {table.title} name no machine."
            findings.assume("changeover-machines", table, text, "all need them", *answers)
        else:
            findings.ask("changeover-machines", table, text, "on all", *answers)


def _ask_if_never_applied(shop: Shop, table: InputTable, findings: Findings) -> None:
    """The machines that they were guessed to be for may all be subcontractors."""
    is_guessed = any(each.about is table for each in findings.assumed)
    if is_guessed and not shop.plant.changeovers:
        names = quoted_names(table.machines)
        text = f"The changeovers in {table.title} were taken for those of {names}, and never apply."
        findings.ask("unmatched", table, text, "plan without them", names=table.machines)
