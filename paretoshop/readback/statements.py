"""Makes one statement of all that the lists say of an operation."""

from collections.abc import Callable, Sequence
from datetime import date
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.floor import Statement
from jssp_instances.replanning.matching import matches
from jssp_instances.replanning.steps import steps_of
from paretoshop.readback.entries import Entries, Entry, Said, contradiction
from paretoshop.readback.lists import WorkList
from paretoshop.readback.quantities import quantities
from paretoshop.report.wording import counted, listed
from paretoshop.report.work_lists import DONE, HOURS_LEFT


class FloorReport(NamedTuple):
    """The statements by the plan's operations, and what to tell the planner of them."""

    statements: dict[int, Statement]
    notes: list[str]
    warnings: list[str]


def floor_report(
    lists: Sequence[WorkList], planned: Shop, now: Shop | None, today: date | None
) -> FloorReport:
    """Read the lists of a plan of the shop `planned`. `now` is the shop as it is, if given."""
    gathered = Entries(planned, today)
    for each in lists:
        gathered.read(each)
    quantity_of = _quantity_finder(planned, now)
    statements = {
        operation: _statement(
            entry, listed_operations(planned, [operation]), partial(quantity_of, operation)
        )
        for operation, entry in gathered.entries.items()
        if entry != Entry()
    }
    notes = []
    if statements:
        names = listed([each.name for each in lists])
        notes.append(f"Read the progress of {counted(len(statements), 'operations')} from {names}.")
    if planned.unit is None and any(entry.left for entry in gathered.entries.values()):
        notes.append(f"The plan has no unit of time, so {HOURS_LEFT} count like its durations.")
    unsettled = [row for k, row in gathered.partial_ticks if k not in statements]
    return FloorReport(statements, notes, _warnings(unsettled))


def _warnings(rows: list[str]) -> list[str]:
    if not rows:
        return []
    more = f" (and {len(rows) - 1:,} more)" if len(rows) > 1 else ""
    return [
        f"{rows[0]}{more} ticks only a changeover or one day's share of a step, so the plan is "
        f"believed for that step. If it is finished, tick its last row; if not, enter {HOURS_LEFT}."
    ]


def _statement(entry: Entry, name: str, quantity: Callable[[], Fraction | str]) -> Statement:
    """Done weighs most, then the hours left, which need no guess at the pace."""
    done, made, left = entry.done, entry.made, entry.left
    if done and left and done.value != (left.value == 0):
        raise contradiction(done, left, name)
    if done and done.value:
        if made and made.row != done.row and _is_short(made.value, quantity()):
            raise contradiction(done, made, name)
        return Statement(done.row, "done")
    if left and left.value:
        has_begun = entry.started_up or (made and made.value)
        return Statement(left.row, "under way" if has_begun else "time left", left=left.value)
    if left:
        return Statement(left.row, "done")
    if made and (made.value or not entry.started_up):
        return _by_pieces(made, done, name, quantity)
    if entry.started_up:
        return Statement(entry.started_up.row, "started up")
    assert done is not None
    return Statement(done.row, "open")


def _by_pieces(
    made: Said[Fraction],
    done: Said[bool] | None,
    name: str,
    quantity: Callable[[], Fraction | str],
) -> Statement:
    if not made.value:
        return Statement(made.row, "not begun")
    if isinstance(whole := quantity(), str):
        raise InputError(f"{made.cell}: for {name}, {whole}; enter {HOURS_LEFT} or {DONE} instead")
    if made.value < whole:
        return Statement(made.row, "under way", share=1 - made.value / whole)
    if done:
        raise contradiction(done, made, name)
    return Statement(made.row, "done")


def _is_short(made: Fraction, quantity: Fraction | str) -> bool:
    return not made or (isinstance(quantity, Fraction) and made < quantity)


def _quantity_finder(planned: Shop, now: Shop | None) -> Callable[[int], Fraction | str]:
    """Return what gives the quantity of one of the plan's operations, or why none can be used."""

    @cache
    def tables() -> tuple[list[Fraction | None], list[bool]]:
        wholes, steps = quantities(planned), steps_of(planned)
        if now is not None:
            for old, whole, step in zip(
                matches(planned, now), quantities(now), steps_of(now), strict=True
            ):
                if old is not None:
                    wholes[old], steps[old] = whole or wholes[old], step
        return wholes, [step.has_begun or step.progress == "left" for step in steps]

    def quantity(operation: int) -> Fraction | str:
        whole, is_remainder = (table[operation] for table in tables())
        if whole is None:
            return "the order's quantity is not known, so the pieces made cannot tell what is left"
        if is_remainder:
            return "the shop has only the time that was left, and not that for all the pieces"
        return Fraction(whole)

    return quantity
