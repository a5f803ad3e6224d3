"""A shop's workers and tools, as `inspect` shows them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from tabulate import tabulate

from jssp_instances.errors import shown
from jssp_instances.model.shop import Shop, pairs_of
from jssp_instances.replanning.steps import steps_of
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import WorkingWeek

_ROWS_SHOWN, _NAMES_SHOWN = 100, 8


def workers_to_list(shop: Shop) -> list[dict[str, Any]]:
    """Describe each worker: hours, rate, machines, absences, and a count of their operations."""
    counts = Counter(
        worker
        for step in (steps_of(shop) if shop.workers else ())
        for worker in {pair.worker for pair in pairs_of(shop, step)}
    )
    machines, absences = defaultdict(list), defaultdict(list)
    for machine, workers in shop.resources.skills:
        for worker in workers:
            machines[worker].append(shop.machines[machine])
    for worker, begin, end in shop.resources.absences:
        stretch = {"from": _moment(shop, begin, end=False), "to": _moment(shop, end, end=True)}
        absences[worker].append(stretch)
    return [
        {
            "name": name,
            "working_hours": hours and _week(hours),
            "rate": plain(rate),
            "machines": machines[at],
            "absences": absences[at],
            "operations": counts[at],
        }
        for at, (name, hours, rate) in enumerate(shop.resources.workers)
    ]


def tools_to_list(shop: Shop) -> list[dict[str, Any]]:
    """Describe each tool: its copies, and how many operations hold one."""
    counts = Counter(step.tool for step in steps_of(shop))
    return [
        {"name": name, "count": copies, "operations": counts[at]}
        for at, (name, copies) in enumerate(shop.resources.tools)
    ]


def worker_table(shop: Shop) -> str:
    """Return a row for each worker, without the columns that are blank for all."""
    usual = "the shop's" if shop.calendar else ""
    rows = [
        {
            "Worker": shown(each["name"]),
            "Operations": str(each["operations"]),
            "Can run": listed(each["machines"], ", "),
            "Hours": each["working_hours"] or usual,
            "Away": listed([f"{a['from']} to {a['to']}" for a in each["absences"]], "; "),
            "Rate": f"{each['rate']:.4g}" if each["rate"] else "",
        }
        for each in workers_to_list(shop)
    ]
    return plain_table(rows)


def tool_table(shop: Shop) -> str:
    """Return a row for each tool."""
    rows = [
        {"Tool": shown(e["name"]), "Copies": str(e["count"]), "Operations": str(e["operations"])}
        for e in tools_to_list(shop)
    ]
    return plain_table(rows)


def listed(names: Sequence[str], separator: str) -> str:
    """Join the first of some names, and count the rest."""
    more = [f"{len(names) - _NAMES_SHOWN:,} more"] if names[_NAMES_SHOWN:] else []
    return separator.join([*map(shown, names[:_NAMES_SHOWN]), *more])


def plain_table(rows: list[dict[str, str]]) -> str:
    """Lay out the first of some rows, without the columns that are blank in all."""
    headers = [key for key in (rows[0] if rows else ()) if any(row[key] for row in rows)]
    cells = [[row[key] for key in headers] for row in rows[:_ROWS_SHOWN]]
    more = f"\nand {len(rows) - _ROWS_SHOWN:,} more" if rows[_ROWS_SHOWN:] else ""
    return tabulate(cells, headers, "plain", disable_numparse=True) + more if rows else ""


def _moment(shop: Shop, time: Fraction, *, end: bool) -> str | float:
    if shop.calendar is None:
        return plain(time)
    return shop.calendar.moment(time, end=end).isoformat(" ", "minutes")


def _week(week: WorkingWeek) -> str:
    """Write the days that have the same hours together, as in "Mon,Tue,Wed 08:00-16:00"."""
    days = [text.split(" ") for text in str(week).split("; ")]
    groups = groupby(days, key=lambda day: day[1])
    return "; ".join(f"{','.join(day for day, _ in own)} {hours}" for hours, own in groups)
