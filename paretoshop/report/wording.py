"""Objectives and amounts in a planner's words."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from itertools import count

from jssp_instances.model.shop import Shop, counts_elapsed
from jssp_instances.schedules.objectives import OBJECTIVES, Wording

#: A sentence names so many jobs or machines, and counts the others.
MOST_NAMED = 8


def with_unit(label: str, shop: Shop) -> str:
    """Add the shop's unit of time to a heading, where it is known."""
    return f"{label} ({shop.unit})" if shop.unit else label


def objective_title(objective: str, shop: Shop) -> str:
    """Return the heading of an objective's column or axis."""
    label = objective_label(objective, shop)
    return with_unit(label, shop) if is_timed(objective) else label


def objective_label(objective: str, shop: Shop) -> str:
    """Return an objective's name for people, which says so if it counts calendar time."""
    label = wording_of(objective).label
    is_delay = is_timed(objective) and OBJECTIVES[objective].counts_tardiness
    return f"{label}, calendar time" if is_delay and counts_elapsed(shop) else label


def wording_of(objective: str) -> Wording:
    """Return how to speak of an objective. Of a user's own, only the name is known."""
    if objective in OBJECTIVES:
        return OBJECTIVES[objective].wording
    name = objective.replace("{", "{{").replace("}", "}}")
    return Wording(objective, f"{name} is {{}} higher", f"{name} is {{}} lower")


def is_timed(objective: str) -> bool:
    """Tell whether an objective is known to be in the shop's unit of time."""
    return objective in OBJECTIVES and OBJECTIVES[objective].is_in_time_units


def optimality(shop: Shop) -> str:
    """Say that a front is proven. After a warning, the shop may not be the one that was meant."""
    scope = " for the shop as read" if shop.warnings else ""
    return f"Proven optimal{scope}: no schedule is better, and no trade-off is missing."


def open_questions(shop: Shop) -> str:
    """Say how many questions about a shop's input are open; nothing if none is."""
    if not (count := len(shop.questions)):
        return ""
    are = (
        "1 question about the input is" if count == 1 else f"{count} questions about the input are"
    )
    return f"{are} open, so this may not be the shop that you meant."


def size_facts(shop: Shop) -> list[str]:
    """Count a shop's jobs, machines, workers, tools and operations, and say when it begins."""
    facts = [
        counted(shop.num_jobs, "jobs"),
        counted(shop.num_machines, "machines"),
        counted(shop.num_operations, "operations"),
    ]
    for names, plural in (shop.workers, "workers"), (shop.resources.tools, "tools"):
        if names:
            facts.insert(-1, counted(len(names), plural))
    if shop.calendar:
        facts.append(f"from {shop.calendar.start.isoformat(' ', 'minutes')}")
    return facts


def counted(number: float, plural: str) -> str:
    """Write an amount with its noun: "1 hour", "2.5 hours", "1,200 jobs"."""
    digits = number_text(number)
    return f"{digits} {plural.removesuffix('s') if digits == '1' else plural}"


def number_text(number: float) -> str:
    """Write an amount that is not negative: "2.5", "1,200"."""
    return f"{number:,}" if isinstance(number, int) else _rounded(number)


def listed(parts: Sequence[str]) -> str:
    """Join words as a sentence does: "a, b and c"."""
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]


def some_of(parts: Sequence[str]) -> str:
    """Join the first few words as `listed` does, and count the others."""
    others = len(parts) - MOST_NAMED
    return listed([*parts[:MOST_NAMED], f"{others:,} more"] if others > 0 else parts)


def short_numbers(values: Sequence[int | float]) -> list[str]:
    """Write a column with two decimals at most, or as many as keep it apart and off zero."""
    distinct = {0, *values}
    enough = (n for n in count(2) if len({round(value, n) for value in distinct}) == len(distinct))
    decimals = next(enough)
    return [
        str(value) if isinstance(value, int) else f"{value:.{decimals}f}".rstrip("0").rstrip(".")
        for value in values
    ]


def wrapped(text: str, widest: int = sys.maxsize) -> str:
    """Break a paragraph between its words, to fit the terminal if there is one."""
    width = min(shutil.get_terminal_size((widest, 0)).columns, widest)
    return textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)


def _rounded(number: float) -> str:
    # A small gain must not read as none.
    return f"{number:,.2f}".rstrip("0").rstrip(".") if number >= 0.1 else f"{number:.2g}"
