"""What the second stage hands to the third."""

from typing import NamedTuple

from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.reading.table import InputTable, Line
from jssp_instances.formats.tables.reading.terms import NEEDS, PEOPLE
from jssp_instances.formats.tables.reading.values import Values


class ReadTables(NamedTuple):
    """The tables that make the shop, with their reading applied to their cells.

    Attributes
    ----------
    work, operations
        The table of operations or routings, and a line for each operation.
    modes
        The tables that gave those lines their machines and times, if any.
    others
        The lines of each table of orders, and of each standing table.
    options
        With the start, unit and working hours that count.
    values
        Reads numbers and dates in the tables' notation.
    """

    work: InputTable
    operations: list[Line]
    modes: list[InputTable]
    others: dict[InputTable, list[Line]]
    options: ReadOptions
    values: Values

    @property
    def tables(self) -> list[InputTable]:
        """All of them."""
        return [self.work, *self.modes, *self.others]

    @property
    def has_needs(self) -> bool:
        """Whether any of them speaks of people or tools."""
        return any(
            table.kind in (*PEOPLE, "tools") or table.having(*NEEDS, "skilled")
            for table in self.tables
        )

    def of_kind(self, *kinds: str) -> dict[InputTable, list[Line]]:
        """Return some of the others."""
        return {table: lines for table, lines in self.others.items() if table.kind in kinds}

    def lines(self, *kinds: str) -> list[Line]:
        """Return the lines of all the others of some kinds."""
        return [line for lines in self.of_kind(*kinds).values() for line in lines]
