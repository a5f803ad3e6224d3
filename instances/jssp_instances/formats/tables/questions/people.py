"""Tables and names that were read as people's, though they may be something else."""

from collections import defaultdict

from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.grid import Row
from jssp_instances.formats.tables.cells.words import phrase
from jssp_instances.formats.tables.guessing.vocabulary import search, title_hint
from jssp_instances.formats.tables.reading.answers import ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.rota import has_row_per_person, person_of
from jssp_instances.formats.tables.reading.table import Column, InputTable, Line, text_of
from jssp_instances.formats.tables.reading.terms import PEOPLE
from jssp_instances.model.shop import Shop


def ask_about_people(shop: Shop, tables: ReadTables, findings: Findings) -> None:
    """Ask about what the tables of people and their absences leave in doubt."""
    for table, lines in tables.of_kind(*PEOPLE).items():
        _ask_about_name(table, findings)
        _ask_about_counts(table, findings)
        if has_row_per_person(table):
            _ask_about_repeats(table, lines, findings)
    for table, lines in tables.of_kind("downtime").items():
        _ask_if_leave(table, lines, shop, findings)
    for table in tables.of_kind("machines"):
        _ask_if_people_among(table, findings)
    if names := [name for name in shop.workers if search("people", "learner", name)]:
        text = f"The workers {quoted_names(names)} seem to be learning, and may not work alone."
        findings.ask("skill", None, text, "they work like the others", names=names)
    if names := [name for name in shop.workers if search("people", "several", name)]:
        text = f"{quoted_names(names)} may stand for several people."
        findings.ask("one-worker", None, text, "each is one worker", names=names)


def _ask_about_name(table: InputTable, findings: Findings) -> None:
    """The same grid may hold what people can do, what they may not, or what they did."""
    name = table.own_name[:200]
    is_apt = any(search("people", kind, name) for kind in ("skills", "workers", "grid"))
    is_plain = title_hint(name) in ("shifts", "machines") or search(
        "doubts", "untelling", name[:40]
    )
    if not table.stated.kind and (search("people", "unable", name) or not (is_apt or is_plain)):
        what = "who can run what" if table.having("machine", "skilled") else "the shop's people"
        text = f"Read {table.title} as {what}, but it may hold something else."
        findings.ask("table-kind", table, text, "that is right", ignoring_table(table))


def _ask_if_people_among(table: InputTable, findings: Findings) -> None:
    """A list of resources may have people beside machines, and tell them by a type."""
    for column in table.having("work-center"):
        kinds = [cell for cell in column.cells if search("people", "human", text_of(cell)[:200])]
        if kinds and not table.having("workers", "skilled"):
            text = f"The column {column.title} says {quoted(kinds[0])} of some machines."
            findings.ask("workers", column, text, "they are machines, and no work needs both")


def _ask_about_counts(table: InputTable, findings: Findings) -> None:
    for column in (c for c in table.columns if c.is_free and search("people", "count", c.heading)):
        if any(text_of(cell) != "1" for cell in column.cells):
            text = f"The column {column.title} may count people, but each needs a row."
            findings.ask("unused-column", column, text, "a row is one person", guessed=[column])


def _ask_about_repeats(table: InputTable, lines: list[Line], findings: Findings) -> None:
    """Ask about a name with two rows in a grid, or with rows that an unused column tells apart."""
    rows: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        rows[person_of(line)].append(line)
    spare = [column for column in table.columns if column.is_free and not column.describes]
    is_grid = any(column.group for column in table.having("skilled"))
    for name, (first, *others) in rows.items():
        for line in others if name else ():
            has_hours = not line.fields.keys().isdisjoint(("working-hours", "opens"))
            telling = [column for column in spare if _differ(column, first.row, line.row)]
            if telling if has_hours else is_grid:
                text = f"{line.place}: {quoted(name)} has a row already."
                findings.ask(
                    "two-values",
                    line,
                    text,
                    "it is one person, and both always count",
                    guessed=telling,
                )


def _differ(column: Column, one: Row, other: Row) -> bool:
    return column.at(one).cell != column.at(other).cell


def _ask_if_leave(table: InputTable, lines: list[Line], shop: Shop, findings: Findings) -> None:
    """Ask about a stop of the whole shop that seems to be about one person."""
    is_leave = search("people", "leave", table.own_name) and title_hint(table.own_name) is None
    is_shared = is_leave and not (table.having("person", "machine") or table.stated.kind)
    workers = [phrase(name) for name in shop.workers if not name.isdecimal()]
    spare = [column for column in table.columns if column.is_free or column.describes]
    for line in (x for x in lines if x.fields.keys().isdisjoint(("machine", "person"))):
        texts = (phrase(text_of(column.at(line.row).cell)[:200]) for column in spare)
        if is_shared or any(name in text for text in texts for name in workers):
            text = f"{line.place} seems to be about a person, but has none in a column Worker."
            findings.ask("leave", line, text, "the whole shop stops", ignoring_table(table))
