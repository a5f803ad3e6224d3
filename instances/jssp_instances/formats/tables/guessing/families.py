"""The columns that give operations the families of each table of changeovers."""

from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.tables.cells.shapes import is_amount, is_blank
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import says
from jssp_instances.formats.tables.reading.answers import ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of


def find_families(rules: InputTable, tables: list[InputTable], findings: Findings) -> None:
    """Give a table of changeovers its columns of families, from the tables about jobs."""
    written = [text_of(cell) for side in rules.having("from", "to") for cell in side.written]
    written += [column.group for column in rules.columns if column.group]
    names = dict.fromkeys(name for name in written if not says(name, "any"))
    rules.families = _stated(rules, tables) or tuple(_guessed(rules, tables, [*names], findings))
    if not rules.families:
        text = (
            f"The changeovers in {rules.title} were not used, as no column gives operations the "
            f"families {quoted_names(names)} (--column family=HEADER)."
        )
        findings.ask("unused-table", rules, text, "not now", ignoring_table(rules))
        rules.left_out.update(row.number for row in rules.rows)
    # "None" is a family like any other, where both the rules and the operations have it.
    own = {text_of(cell).casefold() for column in rules.families for cell in column.written}
    literal = {n.casefold() for n in names if is_blank(n) and n.isalpha()} & own
    for column in (*rules.families, *rules.having("from", "to")):
        column.values |= {c: c for c in column.written if text_of(c).casefold() in literal}


def _stated(rules: InputTable, tables: list[InputTable]) -> tuple[Column, ...]:
    found = {key: [c for t in tables if (c := t.column(key))] for key in rules.stated.families}
    for key in (key for key in found if not found[key] and not rules.stated.complete):
        raise InputError(f"{rules.stated.origin()}: no table of jobs has a column {quoted(key)}")
    return tuple(column for columns in found.values() for column in columns)


def _guessed(
    rules: InputTable, tables: list[InputTable], names: list[str], findings: Findings
) -> list[Column]:
    """Return the columns headed as families or, failing those, the one with most of the names."""
    keys = Keys(names)
    headed = [table.roles["family"] for table in tables if "family" in table.roles]
    if not names or any(column.overlap(keys) for column in headed):
        return headed
    headings = [{*words(column.heading)} for column in rules.columns]

    def is_named(column: Column) -> bool:
        """Tell "Colour" by the changeovers' "From colour"."""
        return any({*words(column.heading)} <= heading for heading in headings)

    columns = [
        column
        for table in tables
        for column in table.columns
        if column.role in (None, "part", "job", "operation", "routing", "tool")
        if not column.ignored
        if column.role or is_named(column) or not all(map(is_amount, column.cells))
    ]
    best = max(columns, key=lambda column: (column.overlap(keys), is_named(column)), default=None)
    if best is None or not best.overlap(keys):
        return headed
    findings.note(f"The column {best.title} gives the families for the changeovers.")
    return [best]
