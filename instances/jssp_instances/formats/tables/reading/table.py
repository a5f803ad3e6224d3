"""One table of a shop's input: its columns, its rows by role, and their cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from jssp_instances.errors import quoted, shown
from jssp_instances.formats.tables.cells.grid import Cell, Fault, Row, Sheet, label
from jssp_instances.formats.tables.reading.headers import Header
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.vocabulary import Measure, is_blank, title_hint

#: The roles that say how long an operation runs. The first that states a unit gives the shop's.
RUN_TIMES = ("duration", "piece-time", "total-time", "hours-left", "speed")
#: The roles of the other lengths of time.
SIDE_TIMES = ("setup", "teardown", "wait", "drying", "move", "lead-time", "changeover", "length")


@dataclass(eq=False)
class Column:
    """A column with a heading. Whatever reads it marks it as `used`, and the rest are warned of.

    Its numbers have the `measure` that the heading states, or that the column `units` gives by row.
    """

    table: "InputTable"
    index: int
    heading: str
    role: str | None = None
    measure: Measure = field(default_factory=Measure)
    units: "Column | None" = None
    used: bool = False
    ignored: bool = False
    describes: bool = False

    @cached_property
    def cells(self) -> list[Cell]:
        """The distinct cells that are not blank."""
        cells = dict.fromkeys(row.cells.get(self.index) for row in self.table.rows)
        return [cell for cell in cells if cell is not None and not is_blank(cell)]

    @property
    def title(self) -> str:
        """Its name in a message."""
        sheet = self.table.sheet.title
        return f"{quoted(self.heading)} of {sheet}" if sheet else quoted(self.heading)

    def overlap(self, keys: "Keys") -> int:
        """Count its distinct cells that are among some names."""
        return sum(keys.find(text_of(cell)) is not None for cell in self.cells)

    def at(self, row: Row) -> "Field":
        """Return its cell in a row, which may be blank."""
        return Field(self, row, row.cells.get(self.index))


class Field(NamedTuple):
    """A value, and where it stands."""

    column: Column
    row: Row
    cell: Cell | None

    @property
    def place(self) -> str:
        """Where it is, for a message."""
        place = self.column.table.sheet.place(self.row.number, self.column.index)
        return f"{place}, column {shown(self.column.heading)}"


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
        return [self.fields, *[self.fields | other for other in self.alternatives]]

    @property
    def place(self) -> str:
        """Where its row is."""
        return self.table.sheet.place(self.row.number)


@dataclass(eq=False)
class InputTable:
    """One table: what `kind` of rows it has, and the `name` of its sheet, file or caption.

    `left_out` are the numbers of the rows that are not planned.
    """

    kind: str
    header: Header
    rows: list[Row]
    name: str = ""
    columns: list[Column] = field(default_factory=list)
    roles: dict[str, Column] = field(default_factory=dict)
    left_out: set[int] = field(default_factory=set)

    @property
    def hint(self) -> str | None:
        """What its name says that it holds."""
        return title_hint(self.name)

    @property
    def sheet(self) -> Sheet:
        """The sheet in which it stands."""
        return self.header.sheet

    @property
    def title(self) -> str:
        """Its name in a message."""
        return self.sheet.title or f"the table at {self.header.place}"

    def blank(self, roles: Sequence[str], row: Row) -> Field:
        """Return the cell of a row that should hold one of these roles, to name its fault."""
        columns = [column for role in roles for column in self.columns if column.role == role]
        return columns[0].at(row) if columns else Field(self.columns[0], row, None)

    def give(self, column: Column, role: str | None) -> None:
        """Let a column have another role, or none."""
        if column.role and self.roles.get(column.role) is column:
            del self.roles[column.role]
        column.role = role
        if role:
            if role in self.roles:
                self.roles[role].role = None
            self.roles[role] = column


def name_of(given: Field | None) -> str:
    """Return a cell as a name, only to look at it."""
    return "" if given is None else text_of(given.cell)


def text_of(cell: Cell | None) -> str:
    """Return a cell as a name; "" if it has no value."""
    if isinstance(cell, str):
        return cell
    return "" if cell is None or isinstance(cell, Fault) else label(cell)
