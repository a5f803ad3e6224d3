"""Tables that were not used. Each is asked about, unless it is known to hold remarks."""

from collections.abc import Sequence

from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.shapes import is_amount, is_date
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    is_descriptive,
    roles_of,
    search,
    states_a_rule,
    table_concern,
    title_hint,
)
from jssp_instances.formats.tables.questions.contents import Contents
from jssp_instances.formats.tables.reading.answers import ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of

_ROWS_SEEN = 1_000
_FEWEST_WORDS_OF_PROSE = 4
_NO_LIST_OF_PEOPLE = (
    "is about workers, but fits no table of people, skills or leave. "
    "A reading can give its kind and roles"
)
_NO_LIST_OF_OVERTIME = (
    "is about overtime, but is not clearly a list of that to be worked, with a date and times in "
    'each row. A reading can give its kind, "overtime", and its roles'
)


def ask_about_tables(tables: list[InputTable], contents: Contents, findings: Findings) -> None:
    """Ask about the tables of no known kind, and note those that only hold remarks."""
    passed = []
    for table in tables:
        if _is_remarks(table, contents):
            passed += [table.sheet.name or table.sheet.file] if table.sheet.title else []
        elif why := _unplanned(table, contents):
            text = f"Did not use {table.title}: it {why}."
            findings.ask("unplanned", table, text, "plan without it")
        else:
            findings.ask(
                "unused-table",
                table,
                f"Did not use {table.title}, though it may bear on the plan: its headings "
                f"{table.header.listed} fit no known table. A reading can give its kind and roles.",
                "pass over it",
            )
    if passed:
        findings.note(RoutineNote(f"Ignored the sheets {quoted_names(passed, 20)}."))


def _unplanned(table: InputTable, contents: Contents) -> str | None:
    """Say what rule a table seems to hold, if it is about overtime or people."""
    titles = (table.name, *(column.heading for column in table.columns[:1]))
    if found := next(filter(None, map(table_concern, titles)), None):
        return _NO_LIST_OF_PEOPLE if found.topic == "workers" else _NO_LIST_OF_OVERTIME
    names = (text_of(cell) for column in table.columns[:1] for cell in column.cells)
    has_people = any(name in contents.names["workers"] for name in names if not name.isdecimal())
    return _NO_LIST_OF_PEOPLE if has_people else None


def ask_about_files(names: Sequence[str], findings: Findings) -> None:
    """Ask about the files of tables whose format cannot be read."""
    for name in names:
        text = f"The file {quoted(name)} was not used: save it as xlsx or CSV."
        findings.ask("unused-table", None, text, "pass over it", names=[name])


def ask_about_lists(tables: ReadTables, contents: Contents, findings: Findings) -> None:
    """Ask about a table that picks some jobs or machines and says nothing of them but its name."""
    for table in tables.others:
        key = table.key if table.kind == "orders" else table.roles.get("machine")
        if table.kind not in ("orders", "machines") or key is None or key.joins == "routing":
            continue
        is_named = title_hint(table.name) == table.kind or search("unused", "remarks", table.name)
        if concern(table.name):  # "Rush orders" are only some.
            is_named = None
        says_more = any(c.used or c.is_in_doubt for c in table.columns if c is not key)
        every = contents.names["jobs" if table.kind == "orders" else "machines"]
        if not (is_named or says_more or table.stated.kind) and len(key.cells) < len(every):
            text = f"{table.title} lists some {table.kind}, but nothing that could be used."
            findings.ask("table-kind", table, text, "it only describes", ignoring_table(table))


def ask_about_titles(tables: ReadTables, findings: Findings) -> None:
    """Ask about a table in use whose name or section, such as "Cancelled", says that it is none."""
    for table in tables.tables:
        corner = [table.columns[0].heading] if table.kind == "changeovers" and table.layout else []
        is_odd = any(search("doubts", "other_table", title) for title in (table.own_name, *corner))
        if (
            is_odd
            and table.kind != "downtime"
            and table is not tables.work
            and not table.stated.kind
        ):
            text = f"Read {table.title} as {table.kind} that count, but its name says otherwise."
            findings.ask("table-kind", table, text, "it counts", ignoring_table(table))
        for row in table.remarks[:_ROWS_SEEN]:
            is_among = table.rows and row.number < table.rows[-1].number
            said = [cell for cell in row.cells.values() if states_a_rule(cell)]
            if said and is_among and not search("doubts", "stated_unit", text_of(said[0])):
                place = table.sheet.place(row.number)
                text = (
                    f"{place} says {quoted(said[0])}, but the rows below it count like all others."
                )
                findings.ask("remark", table, text, "they count")


def _is_about_a_rule(column: Column) -> bool:
    """Tell a heading such as "Priority", as a table of customers may have."""
    heading = column.heading
    if len(heading.split()) >= _FEWEST_WORDS_OF_PROSE or search("unused", "remarks", heading):
        return False
    return concern(heading) is not None or "weight" in roles_of("work").fits(heading)


def _has_unknown_figures(column: Column) -> bool:
    has_figures = any(is_amount(cell) or is_date(cell) for cell in column.cells)
    return has_figures and not is_descriptive(column.heading)


def _is_remarks(table: InputTable, contents: Contents) -> bool:
    """Go by its name or, for a few titles and sentences, by the lack of all figures and names."""
    rows = [table.header.row, *table.rows[:_ROWS_SEEN]]
    cells = [cell for row in rows for cell in row.cells.values()]
    texts = [*map(text_of, cells)]
    has_names = any(text in names for names in contents.names.values() for text in texts)
    lines = [" ".join(map(text_of, row.cells.values())) for row in rows]  # if split at spaces
    if any(map(states_a_rule, lines if table.sheet.separator == " " else cells)):
        return False
    if search("unused", "remarks", table.name):
        has_figures = has_names and any(map(_has_unknown_figures, table.columns))
        return not (has_figures or (table.rows and any(map(_is_about_a_rule, table.columns))))
    if has_names or any(is_amount(cell) or is_date(cell) for cell in cells):
        return False
    is_prose = all(len(row.cells) == 1 for row in rows) and any(
        len(text.split()) >= _FEWEST_WORDS_OF_PROSE for text in texts
    )
    return not table.rows or is_prose
