"""Which work is finished, cancelled or under way, going by columns of statuses and flags."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.reading.answers import ignoring, spelling
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.lines.leaving_out import LEFT_OUT
from jssp_instances.formats.tables.reading.table import (
    Column,
    Field,
    InputTable,
    Line,
    name_of,
    text_of,
)
from jssp_instances.formats.tables.shop.jobs.orders import Order
from jssp_instances.formats.tables.shop.jobs.routes import RouteStep
from jssp_instances.model.jobs import StatedProgress

_ROLES = ("status", "order-status", "done", "active")
_MEANINGS = {
    "open": "open",
    "not begun": "open",
    "begun": "begun",
    "finished": "finished",
    "cancelled": "finished",
}
_UNFINISHED = ("open", "not begun", "begun")
_ANSWERS = {"begun": ("begun", "it is under way"), "closed": ("cancelled", "leave it out")}
_MOST_DOUBTS = 10


class Statuses:
    """A status is "finished", "begun" or "open". One that is not known is open, with a question."""

    def __init__(self, tables: Iterable[InputTable], findings: Findings) -> None:
        self._findings = findings
        self._roles = [role for role in _ROLES if any(role in table.roles for table in tables)]
        self._known: dict[tuple[Column, Cell | None], str | None] = {}
        self._doubts: dict[tuple[Column, Cell | None], list[str]] = defaultdict(list)
        self._with_begun: dict[Column, bool] = {}
        self._not_begun: tuple[Order | None, bool] = None, False  # the last job asked about

    def is_closed(self, order: Order) -> bool:
        """Tell whether a whole job is finished or cancelled."""
        own = order.own("order-status") or _of_first_row(order)
        found = [self._of_line(head, order) for head in order.heads]
        return "finished" in (*found, own and self._of_cell(own, order))

    def of(self, stage: RouteStep, order: Order) -> tuple[RouteStep, str]:
        """Return an operation's status, and the operation without the machines that are ruled out.

        Of alternatives, one that is done finishes it, and one that has begun is its machine.
        """
        if len(stage.lines) == 1:
            return stage, self._of_line(stage.lines[0], order)
        lines: dict[str, list[Line]] = defaultdict(list)
        for line in stage.lines:
            lines[self._of_line(line, order)].append(line)
        is_done = any(not is_ruled_out(line) for line in lines["finished"])
        status = next((s for s in ("begun", "open") if lines[s] and not is_done), "finished")
        return stage._replace(lines=lines[status]), status

    def open_progress(self, stage: RouteStep, order: Order) -> StatedProgress | None:
        """Return what the statuses say of an open operation: "not begun", "unfinished" or nothing.

        Beside steps that are in progress, any other status means that a step has not begun.
        """
        if not self._roles:
            return None
        own = stage.first("status"), stage.first("done")
        for given in own:
            if given and (given.cell == "not begun" or self._tells_begun(given.column)):
                return "not begun"
        if self._not_begun[0] is not order:
            whole = [order.own("order-status"), order.head("status"), order.head("order-status")]
            self._not_begun = order, "not begun" in map(name_of, whole)
        if self._not_begun[1]:
            return "not begun"
        return "unfinished" if any(own) else None

    def report(self, without_work: list[Order]) -> None:
        """Ask about the statuses that were not understood, and about open orders without work."""
        for (column, cell), jobs in islice(self._doubts.items(), _MOST_DOUBTS):
            answers = (
                spelling(name, text, [column], {text_of(cell): meaning})
                for name, (meaning, text) in _ANSWERS.items()
            )
            self._findings.ask(
                "status",
                column,
                f"The column {column.title} says {quoted(cell)} for {quoted_names(jobs)}, which "
                "was planned like the rest.",
                "it is open",
                *answers,
                ignoring(column)._replace(
                    text="pass over all statuses, and plan finished work too"
                ),
                names=[text_of(cell)],
            )
        if names := [order.name for order in without_work if self._is_said_open(order)]:
            text = f"The orders {quoted_names(names, 20)} are open, but no work is left of them."
            self._findings.ask("no-work-left", None, text, "leave them out", names=names)

    def _is_said_open(self, order: Order) -> bool:
        """Tell whether a status says that an order, or one of its steps, is still to be done."""
        lines = (*order.heads, *order.lines)
        if self.is_closed(order) or any(LEFT_OUT in line.fields for line in lines):
            return False
        whole = [order.own("order-status"), order.head("status"), order.head("order-status")]
        steps = [line.fields.get("status") for line in order.lines]
        return any(whole) or all(name_of(given) in _UNFINISHED for given in steps)

    def _tells_begun(self, column: Column) -> bool:
        if column not in self._with_begun:
            self._with_begun[column] = "begun" in column.meanings
        return self._with_begun[column]

    def _of_line(self, line: Line, order: Order) -> str:
        status = "open"
        if LEFT_OUT in line.fields:
            return "finished"
        for role in self._roles:
            own = self._of_cell(line.fields[role], order) if role in line.fields else "open"
            if own == "finished":
                return own
            if role == "status":
                status = own
        return status

    def _of_cell(self, given: Field, order: Order) -> str:
        key = given.column, given.cell
        if key not in self._known:
            self._known[key] = _meaning(given, self._findings.text(given))
        if self._known[key] is None:
            self._doubts[key].append(order.name)
        return self._known[key] or "open"


def _meaning(given: Field, text: str) -> str | None:
    role = given.column.role
    if role in ("done", "active") and text in ("yes", "no"):
        return "finished" if (text == "yes") == (role == "done") else "open"
    return "finished" if role == "done" and is_date(given.cell) else _MEANINGS.get(text)


def is_ruled_out(line: Line) -> bool:
    """Tell whether a row is cancelled or left out, so that its work was never done."""
    fields = line.fields
    is_inactive = LEFT_OUT in fields or name_of(fields.get("active")) == "no"
    return is_inactive or name_of(fields.get("status")) == "cancelled"


def _of_first_row(order: Order) -> Field | None:
    """Return the status that cancels a whole job from its first row, if there is one.

    A job that is cancelled on its first row, with no status on the others, is so as a whole.
    """
    first, *others = (line.fields.get("status") for line in order.lines)
    return first if first and first.cell == "cancelled" and not any(others) else None
