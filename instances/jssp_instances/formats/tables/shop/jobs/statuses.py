"""Which work is finished, cancelled or under way, going by columns of statuses and flags."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, Field, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.vocabulary import is_date, says, status_of
from jssp_instances.formats.tables.shop.jobs.orders import Order
from jssp_instances.formats.tables.shop.jobs.routes import RouteStep
from jssp_instances.model.shop import StatedProgress

_ROLES = ("status", "order-status", "done", "active")
_MOST_DOUBTS = 10


class Statuses:
    """A status is "finished", "begun" or "open". One that is not known is open, with a warning."""

    def __init__(self, tables: Iterable[InputTable], findings: Findings) -> None:
        self._findings = findings
        self._roles = [role for role in _ROLES if any(role in table.roles for table in tables)]
        self._known: dict[tuple[Column, Cell | None], str | None] = {}
        self._doubts: dict[tuple[Column, Cell | None], list[str]] = defaultdict(list)
        self._with_begun: dict[Column, bool] = {}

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
        is_done = any(not _is_ruled_out(line) for line in lines["finished"])
        status = next((s for s in ("begun", "open") if lines[s] and not is_done), "finished")
        return stage._replace(lines=lines[status]), status

    def open_progress(self, stage: RouteStep, order: Order) -> StatedProgress | None:
        """Return what the statuses say of an open operation: "not begun", "unfinished" or nothing.

        Beside steps that are in progress, any other status means that a step has not begun.
        """
        if not self._roles:
            return None
        own = [given for role in ("status", "done") if (given := stage.first(role))]
        if any(says(c.cell, "not_begun") or self._tells_begun(c.column) for c in own):
            return "not begun"
        whole = [order.own("order-status"), order.head("status"), order.head("order-status")]
        if any(given and says(given.cell, "not_begun") for given in whole):
            return "not begun"
        return "unfinished" if own else None

    def report(self) -> None:
        """Warn of the statuses that were not understood."""
        for (column, cell), jobs in islice(self._doubts.items(), _MOST_DOUBTS):
            self._findings.warn(
                f"The column {column.title} says {quoted(cell)} for {quoted_names(jobs)}, which "
                'was planned like the rest. Enter "done" or "cancelled" to leave work out.'
            )

    def _tells_begun(self, column: Column) -> bool:
        if column not in self._with_begun:
            self._with_begun[column] = any(status_of(cell) == "begun" for cell in column.cells)
        return self._with_begun[column]

    def _of_line(self, line: Line, order: Order) -> str:
        status = "open"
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
    if role in ("done", "active") and (says(text, "yes") or says(text, "no")):
        return "finished" if says(text, "yes") == (role == "done") else "open"
    if role == "done" and is_date(given.cell):
        return "finished"
    return status_of(text) if text.strip("0.,:%") else "open"


def _is_ruled_out(line: Line) -> bool:
    is_inactive = "active" in line.fields and says(line.fields["active"].cell, "no")
    return is_inactive or says(name_of(line.fields.get("status")), "cancelled")


def _of_first_row(order: Order) -> Field | None:
    """Return the status that cancels a whole job from its first row, if there is one.

    A job that is cancelled on its first row, with no status on the others, is so as a whole.
    """
    first, *others = (line.fields.get("status") for line in order.lines)
    return first if first and says(first.cell, "cancelled") and not any(others) else None
