"""Finds a table by its header, and the columns by what they are called."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted, shown
from jssp_instances.tables.grid import Cell, Row, Sheet
from jssp_instances.tables.roles import Role, same_heading

_ROWS_SEARCHED = 200
_CELLS_SEARCHED = 1_000
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Table:
    """The rows of `sheet` below `header`. `columns` gives the position of each role found."""

    sheet: Sheet
    header: Row
    columns: Mapping[str, int]

    def rows(self) -> Iterator[Row]:
        """Yield the rows below the header, skipping blank ones and repeats of the header."""
        for row in self.sheet.rows():
            if row.number <= self.header.number:
                continue
            if any(row.cells.get(at) != self.header.cells[at] for at in self.columns.values()):
                yield row

    def cell(self, row: Row, role: str) -> Cell | None:
        """Return a row's cell for a role; None if it is blank or there is no such column."""
        return row.cells.get(self.columns.get(role, -1))

    def heading(self, role: str) -> str:
        """Return the heading of a role's column, as written; "" if there is no such column."""
        return str(self.cell(self.header, role) or "")

    def place(self, row: Row, role: str | None = None) -> str:
        """Return where a row is, or its cell for a role."""
        if role is None:
            return self.sheet.place(row.number)
        place = self.sheet.place(row.number, self.columns[role])
        return f"{place}, column {shown(self.heading(role))}"


class _Candidate(NamedTuple):
    sheet: Sheet
    header: Row
    matches: dict[str, list[int]]
    missing: list[str]

    @property
    def merit(self) -> tuple[bool, int, bool]:
        # Any title falls apart into words at its spaces, so they are the last resort.
        is_wordy = self.sheet.separator == " "
        if self.missing:
            return False, -1 if is_wordy else len(self.matches), len(self.header.cells) > 2
        return True, 0 if is_wordy else len(self.matches), True


def find_table(
    sheets: Sequence[Sheet],
    roles: Sequence[Role],
    chosen: Mapping[str, str] | None = None,
    ignored: Sequence[str] = (),
) -> Table:
    """Return the one table whose header has every required role, or raise InputError.

    `chosen` gives the user's own heading for some roles, and `ignored` headings to pass over.
    """
    chosen = {role.strip().lower(): heading for role, heading in (chosen or {}).items()}
    names = [role.name for role in roles]
    if unknown := [role for role in chosen if role not in names]:
        raise InputError(f"--column: {quoted(unknown[0])} is not one of {', '.join(names)}")
    found = [best for sheet in sheets if (best := _best_header(sheet, roles, chosen, ignored))]
    if not found:
        raise InputError("the file is empty")
    best = max(found, key=lambda candidate: candidate.merit)
    if best.missing:
        raise InputError(_describe_missing(best, chosen))
    if best.sheet.name is not None:
        best = _only_sheet([candidate for candidate in found if not candidate.missing])
    return _table(best)


def _best_header(
    sheet: Sheet, roles: Sequence[Role], chosen: Mapping[str, str], ignored: Sequence[str]
) -> _Candidate | None:
    wanted = [role.name for role in roles if role.required or role.name in chosen]
    candidates = []
    for row in _opening(sheet):
        headings = {
            at: cell[:_LONGEST_HEADING]
            for at, cell in islice(row.cells.items(), _CELLS_SEARCHED)
            if isinstance(cell, str) and not any(same_heading(cell, other) for other in ignored)
        }
        matches = _match(headings, roles, chosen)
        candidates.append(_Candidate(sheet, row, matches, [r for r in wanted if r not in matches]))
        if not candidates[-1].missing:
            break
    return max(candidates, key=lambda candidate: candidate.merit, default=None)


def _opening(sheet: Sheet) -> Iterator[Row]:
    """Yield the first rows. Splitting at the wrong separator may fail, which only ends them."""
    rows = islice(sheet.rows(), _ROWS_SEARCHED)
    if sheet.separator == " ":
        with suppress(InputError):
            yield from rows
    else:
        yield from rows


def _match(
    headings: dict[int, str], roles: Sequence[Role], chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """Return the best-fitting columns of each role. A column serves the first role that asks."""
    matches = {
        role: [at for at, heading in headings.items() if same_heading(heading, wanted)]
        for role, wanted in chosen.items()
    }
    for role in roles:
        if role.name not in chosen:
            taken = {at for columns in matches.values() for at in columns}
            ranks = {at: role.rank(heading) for at, heading in headings.items() if at not in taken}
            best = min(filter(None, ranks.values()), default=None)
            matches[role.name] = [at for at, rank in ranks.items() if best and rank == best]
    return {role: columns for role, columns in matches.items() if columns}


def _only_sheet(complete: list[_Candidate]) -> _Candidate:
    used = [c for c in complete if any(row.number > c.header.number for row in c.sheet.rows())]
    if len(used) > 1:
        names = ", ".join(quoted(candidate.sheet.name) for candidate in used)
        raise InputError(f"the sheets {names} each hold such a table; choose one with --sheet")
    return (used or complete)[0]


def _table(found: _Candidate) -> Table:
    for role, columns in found.matches.items():
        if len(columns) > 1:
            first, second = (str(found.header.cells[at]) for at in columns[:2])
            remedy = f'choose with --column {role}="{shown(first)}"'
            raise InputError(
                f"{_header_place(found)}: both {quoted(first)} and {quoted(second)} could be the "
                f"{role} column; {'rename one' if same_heading(first, second) else remedy}"
            )
    return Table(found.sheet, found.header, {role: at[0] for role, at in found.matches.items()})


def _describe_missing(found: _Candidate, chosen: Mapping[str, str]) -> str:
    place, role = _header_place(found), found.missing[0]
    headings = ", ".join(quoted(cell) for cell in islice(found.header.cells.values(), 12))
    if role in chosen:
        return f"{place}: --column names {quoted(chosen[role])}, which is not among {headings}"
    return (
        f"{place}: found no {' or '.join(found.missing)} column among {headings}; "
        f'list one operation a row under a header, or give --column {role}="HEADER"'
    )


def _header_place(found: _Candidate) -> str:
    return found.sheet.place(found.header.number) if found.header.number > 0 else "the header"
