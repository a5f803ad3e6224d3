"""What a column's cells show, whatever its heading: names of jobs or machines, units, or flags."""

from collections.abc import Collection

from jssp_instances.errors import quoted
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_amount
from jssp_instances.formats.tables.cells.words import phrase, words
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    says,
    search,
    states_a_rule,
    unit_measure,
)
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import DATED, STANDING

_MOST_ROWS = 2_000
_JOINABLE = ("machines", "changeovers", *DATED, "tools")
_OF_THE_RULE = {
    "id",
    "no",
    "name",
    "title",
    "label",
    "ref",
    "reference",
    "type",
    "category",
    "week",
}


class Contents:
    """Knows the names in a shop's `tables`, and of its jobs, machines, families and workers."""

    def __init__(
        self,
        tables: list[InputTable],
        jobs: Collection[str],
        machines: Collection[str],
        families: Collection[str],
        planned_workers: Collection[str],
    ) -> None:
        self._tables = tables
        workers = {*planned_workers} | {
            text_of(cell)
            for table in tables
            for column in table.columns
            if not column.role and (found := concern(column.heading)) and found.topic == "workers"
            if not search("unused", "remarks", column.heading)
            for cell in column.cells
        }
        self.names = {"jobs": jobs, "machines": machines, "families": families, "workers": workers}

    def meaning(self, column: Column, cells: list[Cell]) -> str | None:
        """Say what most of some of a column's cells hold, if that may bear on the plan."""
        texts = {text_of(cell) for cell in cells if not _is_small_number(cell)}
        for what, names in self.names.items():
            shared = {text for text in texts if text in names}
            if 2 * len(shared) > len(cells) and not _repeats_own_row(column, shared):
                return f"names {what}"
        prose = [cell for cell in cells if isinstance(cell, str) and not is_amount(cell)]
        if cells and sum(len(w) > 2 and bool(unit_measure(w)) for w in prose) == len(cells):
            return "holds units of time"
        if prose and all(says(cell, "yes") for cell in cells):
            return "says yes or no"
        if rule := next(
            (text for text in prose[:_MOST_ROWS] if self._is_rule(text, column.table)), None
        ):
            return f"says {quoted(rule)}"
        if _has_several_plants(column) or (prose and _may_limit_rule(column)):
            return "may tell which machines are meant"
        if other := self._with_same_values(column, {*prose}):
            return f"shares values with {other.title}"
        return None

    def _is_rule(self, text: str, table: InputTable) -> bool:
        """Beside downtime "Closed" is only its reason, but it may name whom the stop is for."""
        if table.kind not in DATED:
            return states_a_rule(text)
        if search("doubts", "rule_of_stops", text[:200]):
            return True
        if "machine" in table.roles:
            return False
        has_names = any(c.role == "person" or words(c.heading) == ["name"] for c in table.columns)
        machines = (name for name in self.names["machines"] if not name.isdecimal())
        names_machine = any(phrase(name) in phrase(text[:200]) for name in machines)
        return names_machine or bool(not has_names and search("unused", "leave", text[:200]))

    def _with_same_values(self, column: Column, texts: set[str]) -> Column | None:
        """Return a column by which a table of jobs and one of machines or rules may be joined."""
        if column.table.kind in STANDING or search("unused", "remarks", column.heading):
            return None
        others = (c for table in self._tables if table.kind in _JOINABLE for c in table.columns)
        unused = (c for c in others if not (c.used or c.ignored or (c.stated and c.describes)))
        return next((c for c in unused if 2 * len(texts & {*c.cells}) > len(texts)), None)


def _has_several_plants(column: Column) -> bool:
    is_named = search("doubts", "sites", column.heading) is not None
    return is_named and column.table.kind != "machines" and len(column.cells) > 1


def _may_limit_rule(column: Column) -> bool:
    """Tell a column that may say which machines a changeover or a stop is for."""
    table, heading = column.table, column.heading
    if table.kind not in ("changeovers", *DATED) or "machine" in table.roles:
        return False
    return not (search("unused", "remarks", heading) or {*words(heading)} <= _OF_THE_RULE)


def _is_small_number(cell: Cell) -> bool:
    """Such numbers match the names of jobs and machines by chance."""
    return len(text := text_of(cell)) < 4 and text.isdecimal()


def _repeats_own_row(column: Column, names: set[str]) -> bool:
    """Tell whether some names only stand beside the same name in a column that is used."""
    used = [each.index for each in column.table.columns if each.used]
    return all(
        any(text_of(row.cells.get(at)) == name for at in used)
        for row in column.table.rows[:_MOST_ROWS]
        if (name := text_of(row.cells.get(column.index))) in names
    )
