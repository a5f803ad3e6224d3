"""Which rows of a table count, and the job to which each belongs."""

import re

from jssp_instances.errors import quoted
from jssp_instances.formats.tables.cells.grid import Cell, Row
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import RUN_TIMES, Column, Field, InputTable, Line
from jssp_instances.formats.tables.reading.vocabulary import is_blank

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum(me)?:?|gesamt:?|.* total|\*+", re.IGNORECASE)
_RULE = re.compile(r"[-=:+_` ]+")
#: "NA" and "-" can be names.
_NAMES = ("job", "machine", "step")


def lines_of(table: InputTable, findings: Findings) -> list[Line]:
    """Return the rows by role, without repeated headers, totals, comments and footnotes."""
    _drop_remarks(table, findings)
    columns = [
        (role, column, column.index, {None} if role in _NAMES else _blanks(column))
        for role, column in table.roles.items()
    ]
    width, lines = table.header.row.width, []
    for row in table.rows:
        cell_at = row.cells.get
        fields = {
            role: Field(column, row, cell)
            for role, column, at, blanks in columns
            if (cell := cell_at(at)) not in blanks
        }
        lines.append(Line(table, row, fields))
        if row.width > width and max(row.cells) >= width:
            findings.fault(
                lines.pop(),
                f"{max(row.cells) + 1} cells under a header of {width}; put quotation marks "
                f"around a value that holds {quoted(table.sheet.separator)}",
            )
    if hidden := next((line for line in lines if line.row.hidden), None):
        findings.note(f"Hidden and filtered rows count too, such as {hidden.place}.", "hidden")
    return lines


def with_jobs(lines: list[Line], findings: Findings) -> list[Line]:
    """Let a blank continue the job above, if no name stands twice.

    Such a job may open with a row of its own, which has neither a machine nor a time.
    """
    named = [line for line in lines if "job" in line.fields]
    names = {(line.fields["job"].cell, _part(line)) for line in named}
    if not len(names) == len(named) < len(lines):
        return lines
    findings.note("Rows without a job belong to the job above them.")
    filled: list[Line] = []
    for line in lines:
        if filled and "job" not in line.fields:
            above = filled[-1].fields
            shared = {}
            if above.keys().isdisjoint(("machine", *RUN_TIMES)):  # the job's opening row
                shared = filled.pop().fields
            elif "job" in above:
                shared = {"job": above["job"]}
            line = line._replace(fields=shared | line.fields)
        filled.append(line)
    return filled


def _blanks(column: Column) -> set[Cell | None]:
    return {None, *filter(is_blank, {row.cells.get(column.index) for row in column.table.rows})}


def _part(line: Line) -> object:
    return line.fields["part"].cell if "part" in line.fields else None


def _drop_remarks(table: InputTable, findings: Findings) -> None:
    header = table.header.row
    known = {column.index for column in table.roles.values()}
    keys = {table.roles[role].index for role in ("job", "machine") if role in table.roles}
    times = [table.roles[role].index for role in RUN_TIMES if role in table.roles]
    is_work = table.kind == "operations"
    headings = {*header.cells.values()}
    kept: list[Row] = []
    skipped: list[Row] = []
    last_number = header.number
    for row in table.rows:
        cells = row.cells
        first = next(iter(cells.values()))
        is_odd = isinstance(first, str) and (first in headings or first[0] in "#-=:+_`")
        if is_work and not is_odd and len(keys) == 2 and cells.keys() >= keys:
            is_remark = False  # the usual case
        elif known and all(cells.get(at) == header.cells.get(at) for at in known):
            continue
        elif known.isdisjoint(cells) and table.kind != "changeovers":
            is_remark = max(cells) < header.width
        elif is_work and len(keys) == 2 and cells.keys() >= keys:
            is_remark = _is_comment(row, times) or _is_rule(row)
        else:
            stands_apart = row.number > last_number + 1
            is_remark = _is_total_or_footnote(table, row, stands_apart) or _is_rule(row)
        if is_remark:
            skipped.append(row)
        else:
            kept.append(row)
            last_number = row.number
    table.rows = kept
    if skipped:
        for column in table.columns:
            vars(column).pop("cells", None)  # cached with the skipped rows among them
        others = f" and {len(skipped) - 1} more" if skipped[1:] else ""
        place = table.sheet.place(skipped[0].number)
        findings.note(f"Skipped {place}{others}: a total or a remark.")


def _is_total_or_footnote(table: InputTable, row: Row, stands_apart: bool) -> bool:
    at, first = next(iter(row.cells.items()))
    machine = table.roles.get("machine")
    is_work = table.kind == "operations"
    if is_work and machine and machine.index in row.cells:
        return at == machine.index and _TOTAL.fullmatch(str(first)) is not None
    if _TOTAL.fullmatch(str(first)):
        return first != "*" or is_work
    times = [table.roles[role].index for role in RUN_TIMES if role in table.roles]
    if len(row.cells) > 1 or at in times:
        return _is_comment(row, times)
    # In other tables, a lone name or date is a whole row.
    is_prose = is_work or len(str(first).split()) > 3
    return str(first).startswith("#" if is_work else "# ") or (stands_apart and is_prose)


def _is_comment(row: Row, times: list[int]) -> bool:
    first = next(iter(row.cells.values()))
    if not (isinstance(first, str) and first.startswith("# ")):
        return False
    return any(not str(row.cells[at])[0].isdigit() for at in times if at in row.cells)


def _is_rule(row: Row) -> bool:
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in row.cells.values())
