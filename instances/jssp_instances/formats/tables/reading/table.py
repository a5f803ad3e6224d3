"""One table of a shop's input, with its reading: its columns, its rows by role, and their cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from jssp_instances.errors import quoted, shown
from jssp_instances.formats.tables.cells.grid import Cell, Fault, Row, Sheet, label
from jssp_instances.formats.tables.cells.shapes import is_blank
from jssp_instances.formats.tables.cells.words import letters, same_heading
from jssp_instances.formats.tables.reading.formulas.parsing import Reference
from jssp_instances.formats.tables.reading.headers import Header
from jssp_instances.formats.tables.reading.measures import Measure
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.stated import Formula, StatedColumn, StatedTable

#: The index of a column that a formula works out.
COMPUTED_INDEX = -1


@dataclass(eq=False)
class Column:
    """A column and how it is read.

    Attributes
    ----------
    key
        Its name in a reading: the heading, with a number if an earlier column has the same.
    bare
        The heading without the name of its table, which a system may put to it.
    measure, units
        What its numbers mean, and the column that says so row by row.
    values
        What cells stand for. None is a blank.
    includes, joins, group, may_be_material, formula
        The keys of these names in docs/readings.md.
    inputs
        The columns that its formula names. One that a system may export, but did not, is None.
    stated
        What a flag, a reading or a system said of it, if anything. The rest was guessed.
    used
        Whatever reads it marks it so. Any other must be `ignored`, be known to be one that only
        `describes`, or be asked about.
    is_in_doubt
        Whether a question about what was guessed is open.
    """

    table: "InputTable"
    index: int
    heading: str
    role: str | None = None
    key: str = ""
    bare: str = ""
    measure: Measure = field(default_factory=Measure)
    units: "Column | None" = None
    values: dict[Cell | None, Cell | None] = field(default_factory=dict)
    includes: tuple[str, ...] = ()
    joins: str | None = None
    group: str | None = None
    may_be_material: bool = False
    formula: Formula | None = None
    inputs: "dict[Reference, Column | None]" = field(default_factory=dict)
    stated: StatedColumn | None = None
    used: bool = False
    ignored: bool = False
    describes: bool = False
    is_in_doubt: bool = False

    @cached_property
    def written(self) -> list[Cell]:
        """The distinct cells as they stand in the file, placeholders among them."""
        at = self.index
        cells = dict.fromkeys([row.cells.get(at) for row in self.table.rows])
        return [cell for cell in cells if cell is not None]

    @cached_property
    def cells(self) -> list[Cell]:
        """The distinct cells that are not blank, as they stand in the file."""
        return [cell for cell in self.written if not is_blank(cell)]

    @property
    def meanings(self) -> list[Cell]:
        """What the distinct cells stand for, without the blanks."""
        meanings = dict.fromkeys(self.values.get(cell, cell) for cell in self.written)
        return [cell for cell in meanings if cell is not None]

    @property
    def is_free(self) -> bool:
        """Whether it has no role, and may be given one by a guess."""
        return self.role is None and self.stated is None

    @property
    def title(self) -> str:
        """Its name in a message."""
        sheet = self.table.sheet.title
        return f"{quoted(self.heading)} of {sheet}" if sheet else quoted(self.heading)

    def overlap(self, keys: Keys) -> int:
        """Count its distinct cells that are among some names."""
        return sum(keys.find(text_of(cell)) is not None for cell in self.cells)

    def at(self, row: Row) -> "Field":
        """Return what its cell in a row stands for, which may be a blank."""
        cell = row.cells.get(self.index)
        return Field(self, row, self.values.get(cell, cell))

    def forget_cells(self) -> None:
        """Let it look at the table's rows afresh."""
        for name in ("written", "cells"):
            vars(self).pop(name, None)


class Field(NamedTuple):
    """A value, and where it stands."""

    column: Column
    row: Row
    cell: Cell | None

    @property
    def place(self) -> str:
        """Where it is, for a message."""
        sheet, column = self.column.table.sheet, self.column
        if column.formula:
            return f"{sheet.place(self.row.number)}, by {column.formula.origin()}"
        return f"{sheet.place(self.row.number, column.index)}, column {shown(column.heading)}"

    @property
    def written(self) -> Cell | None:
        """The cell as it stands in the file."""
        return self.row.cells.get(self.column.index)


Fields = dict[str, Field]


class Line(NamedTuple):
    """An operation, order, machine or rule: its filled cells by role.

    Each of an operation's `alternatives` gives another machine, and what else differs there.
    """

    table: "InputTable"
    row: Row
    fields: Fields
    alternatives: tuple[Fields, ...] = ()

    @property
    def modes(self) -> list[Fields]:
        """The fields of each way to do an operation."""
        if not self.alternatives:
            return [self.fields]
        return [self.fields, *[self.fields | other for other in self.alternatives]]

    @property
    def place(self) -> str:
        """Where its row is."""
        return self.table.sheet.place(self.row.number)


@dataclass(eq=False)
class InputTable:
    """One table and how it is read.

    Attributes
    ----------
    kind
        One of the keys of `ROLES`, "settings", "ignore", or "" if it is not known.
    name
        That of its sheet, file or caption, if there are several tables.
    written_header, keys
        Its header as the file has it, if it has one, and each column's name in a reading.
    stated, sources, system
        All that readings said of it, their tables that said so, and the system whose export it is.
    roles
        The column of each role, but for those that belong to a `group`.
    formulas
        The columns that are worked out.
    layout, machines, same_step, leave_out
        The keys of these names in docs/readings.md.
    families
        The columns that give operations the families of a table of changeovers.
    is_wash
        Whether its changeovers clean a machine of the last product, as of an allergen.
    remarks
        The rows above and among its own that are no part of it, such as a title.
    left_out
        The numbers of the rows that are not planned.
    """

    kind: str
    header: Header
    rows: list[Row]
    name: str = ""
    written_header: Row | None = None
    keys: dict[int, str] = field(default_factory=dict)
    stated: StatedTable = field(default_factory=StatedTable)
    sources: list[StatedTable] = field(default_factory=list)
    system: str = ""
    columns: list[Column] = field(default_factory=list)
    roles: dict[str, Column] = field(default_factory=dict)
    formulas: list[Column] = field(default_factory=list)
    layout: str | None = None
    machines: tuple[str, ...] = ()
    same_step: str | None = None
    leave_out: Column | None = None
    families: tuple[Column, ...] = ()
    is_wash: bool = False
    remarks: list[Row] = field(default_factory=list)
    left_out: set[int] = field(default_factory=set)

    @property
    def sheet(self) -> Sheet:
        """The sheet in which it stands."""
        return self.header.sheet

    @property
    def title(self) -> str:
        """Its name in a message."""
        return self.sheet.title or f"the table at {self.header.place}"

    @property
    def own_name(self) -> str:
        """Its name in a reading, which does not change with the file that holds its sheet."""
        is_of_sheet = self.name == self.sheet.full_name
        return self.sheet.name if self.sheet.name and is_of_sheet else self.name

    @property
    def key(self) -> Column | None:
        """The column that names something in another table."""
        return next((c for c in self.columns if c.joins and c.role not in _LINKS), None)

    @property
    def has_families_of_jobs(self) -> bool:
        """Whether its changeovers go by what a whole job has, such as its colour."""
        return all(
            column.role is None and (column.table.kind == "orders" or column.table.layout)
            for column in self.families
        )

    def column(self, key: str) -> Column | None:
        """Return the column that a reading means, whatever its case and punctuation."""
        exact = (c for c in self.columns if same_heading(c.key, key))
        loose = (c for c in self.columns if letters(c.key) == letters(key) != "")
        return next(exact, None) or next(loose, None)

    def having(self, *roles: str) -> list[Column]:
        """Return the columns of some roles, also those of groups."""
        return [column for role in roles for column in self.columns if column.role == role]

    def blank(self, roles: Sequence[str], row: Row) -> Field:
        """Return the cell of a row that should hold one of these roles, to name its fault."""
        columns = self.having(*roles)
        return columns[0].at(row) if columns else Field(self.columns[0], row, None)

    def give(self, column: Column, role: str | None, group: str | None = None) -> None:
        """Let a column have another role, or none. Several may have one, each in its `group`."""
        if column.role and self.roles.get(column.role) is column:
            del self.roles[column.role]
        column.role, column.group = role, group
        if group is not None:
            column.used = True
        elif role:
            if role in self.roles:
                self.roles[role].role = None
            self.roles[role] = column

    def keep_rows(self, rows: list[Row]) -> None:
        """Leave all other rows out."""
        if len(rows) < len(self.rows):
            self.rows = rows
            for column in self.columns:
                column.forget_cells()


_LINKS = ("after", "before", "source")


def name_of(given: Field | None) -> str:
    """Return a cell as a name, only to look at it."""
    return "" if given is None else text_of(given.cell)


def text_of(cell: Cell | None) -> str:
    """Return a cell as a name; "" if it has no value."""
    if isinstance(cell, str):
        return cell
    return "" if cell is None or isinstance(cell, Fault) else label(cell)
