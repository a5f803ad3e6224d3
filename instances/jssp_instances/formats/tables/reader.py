"""From sheets to a shop, through the stages, with the user's readings and answers."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from jssp_instances.building.notes import ColumnNote, RoutineNote
from jssp_instances.errors import quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.guessing.given import Given, names_of
from jssp_instances.formats.tables.guessing.guessing import complete_reading
from jssp_instances.formats.tables.guessing.joins import machine_names
from jssp_instances.formats.tables.guessing.layout.sheets import FoundTables, Sheets, find_tables
from jssp_instances.formats.tables.questions.changes import ask_about_changes, check_statements
from jssp_instances.formats.tables.questions.columns import ask_about_columns, fate
from jssp_instances.formats.tables.questions.contents import Contents
from jssp_instances.formats.tables.questions.names import ask_about_names
from jssp_instances.formats.tables.questions.people import ask_about_people
from jssp_instances.formats.tables.questions.plausibility import ask_about_shop
from jssp_instances.formats.tables.questions.routes import ask_about_routes
from jssp_instances.formats.tables.questions.starts import ask_about_starts
from jssp_instances.formats.tables.questions.stops import ask_about_stops
from jssp_instances.formats.tables.questions.tables import (
    ask_about_files,
    ask_about_lists,
    ask_about_tables,
    ask_about_titles,
)
from jssp_instances.formats.tables.questions.times import ask_about_times
from jssp_instances.formats.tables.reading.answers import with_layouts
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.pending import PendingAnswers
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.stated import StatedReading, merged
from jssp_instances.formats.tables.reading.table import InputTable
from jssp_instances.formats.tables.readings import Readings, kept_reading
from jssp_instances.formats.tables.shop.making import MadeShop, make_shop
from jssp_instances.model.reading import Question, warning_of
from jssp_instances.model.shop import Shop


class TableAsRead(NamedTuple):
    """A table's title and kind, and each of its headings with the role or fate of its column."""

    title: str
    kind: str
    columns: list[tuple[str, str]]


class ShopAsRead(NamedTuple):
    """A shop, the tables from which it was read, and how some durations were worked out.

    The `assumptions` are no open questions, but an answer can overrule each.
    """

    shop: Shop
    tables: Sequence[TableAsRead] = ()
    workings: Sequence[str] = ()
    assumptions: Sequence[Question] = ()


def read_tables(
    name: str, sheets: Sheets, options: ReadOptions, unreadable: Sequence[str] = ()
) -> ShopAsRead:
    """Read a shop, given each sheet as the ways in which it can be split into cells.

    `unreadable` are the names of further files of tables, in formats that cannot be read.
    An answer changes the reading, and so the questions. Hence the tables are read anew after each.
    """
    columns = {role.strip().lower().replace("_", "-"): h for role, h in options.columns.items()}
    readings = Readings.of(options)
    options = readings.applied_to(replace(options, columns=columns))
    pending = PendingAnswers(options.answers)
    answered = [StatedReading(kept=pending.kept)]
    while True:
        with _without_collecting():
            result, findings, tables = _read_once(
                name, sheets, unreadable, options, readings, answered
            )
        if not (chosen := pending.take_next(findings)):
            return result
        answered = [with_layouts(each, tables) for each in chosen] + answered


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The collector would go through millions of young cells, and find nothing to free."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _read_once(
    name: str,
    sheets: Sheets,
    unreadable: Sequence[str],
    options: ReadOptions,
    readings: Readings,
    answered: list[StatedReading],
) -> tuple[ShopAsRead, Findings, list[InputTable]]:
    layers = [*answered, readings.own, readings.earlier]
    stated = replace(merged(layers, StatedReading()), kept=tuple(q for r in layers for q in r.kept))
    findings = Findings(stated.kept)
    names = [each for ways in sheets for each in names_of(ways[0])]
    given = Given(options, layers, readings.system, names)
    ask_about_files(unreadable, findings)
    found = find_tables(sheets, readings.standing, given, findings)
    is_replan = options.earlier is not None
    for reading in (readings.own, readings.earlier):
        check_statements(reading, found, findings, is_replan=is_replan)
    tables = complete_reading(found.tables, given, findings)
    ask_about_changes(found.tables, findings)
    made = make_shop(name, tables, stated.changeovers)
    _ask(made, tables, found, findings)
    questions = tuple(each.question for each in findings.asked)
    shop = replace(
        made.shop,
        notes=_notes(made.shop, tables, findings),
        warnings=(*map(warning_of, questions), *made.shop.warnings),
        questions=questions,
        reading=kept_reading(stated, options, tables, found, findings),
    )
    shown = [
        TableAsRead(
            t.sheet.title, t.kind, [(c.heading, fate(c)) for c in (*t.columns, *t.formulas)]
        )
        for t in tables.tables
    ]
    assumptions = [each.question for each in findings.assumed]
    return ShopAsRead(shop, shown, made.workings, assumptions), findings, tables.tables


def _ask(made: MadeShop, tables: ReadTables, found: FoundTables, findings: Findings) -> None:
    shop = made.shop
    jobs = {name for plan in made.plans for name in (plan.order.number, plan.order.name)}
    machines = {*shop.machines, *machine_names(tables.tables)}
    families = {
        name for rule in shop.plant.changeovers for name in (rule.source, rule.target) if name
    }
    contents = Contents(found.tables, jobs, machines, families, shop.workers)
    ask_about_routes(tables.work, made.plans, findings)
    ask_about_times(tables, findings)
    ask_about_starts(tables.work, made.plans, findings)
    ask_about_people(shop, tables, findings)
    ask_about_stops(tables)
    ask_about_columns(tables.tables, contents, findings)
    ask_about_tables([table for table in found.tables if table.kind == ""], contents, findings)
    ask_about_titles(tables, findings)
    ask_about_lists(tables, contents, findings)
    ask_about_names(shop, tables, findings)
    ask_about_shop(shop, tables, findings)


def _notes(shop: Shop, tables: ReadTables, findings: Findings) -> tuple[str, ...]:
    notes = [note for table in tables.tables for note in _column_notes(table)]
    notes += findings.notes.values()
    if len({job.weight for job in shop.jobs}) > 1:
        text = "Weights count only in the objective weighted-tardiness (--objectives)."
        notes.append(RoutineNote(text))
    return tuple(dict.fromkeys([*notes, *tables.values.notes(), *shop.notes]))


def _column_notes(table: InputTable) -> list[str]:
    used = ", ".join(
        column.role
        if column.heading.lower() == column.role
        else f"{quoted(column.heading)} as {column.role}"
        for column in table.columns[:40]
        if column.used and column.role
    )
    source = f" of {table.sheet.title}" if table.sheet.title else ""
    if table.system:
        source += f", as {table.system} exports them"
    return [ColumnNote(f"Used the columns{source}: {used}.")] if used else []
