"""Reads what the shop says of each step's progress in the light of the plan.

Hours left mean that a step is under way only if the plan had more, and "open" may be a column that
nobody keeps up. Afterwards a step has "begun" or "not begun", is "unfinished" and running as
planned, or has "all left" of work that the plan has begun. Of the others the shop says nothing, and
the plan is believed.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from jssp_instances.model.shop import (
    Operation,
    Shop,
    StatedProgress,
    listed_operations,
    named_modes,
)
from jssp_instances.replanning.cards import Card


def without_statements(shop: Shop) -> Shop:
    """Forget the progress in a plan's own shop, which is as old as that plan."""
    steps = _steps(shop)
    if not any(step.progress for step in steps):
        return shop
    return _with_steps(shop, [replace(step, progress=None) for step in steps])


def with_statements_settled(
    shop: Shop, cards: Sequence[Card | None], all_cards: Sequence[Card]
) -> Shop:
    """Settle each operation's `progress`, and warn if the shop looks out of date.

    `cards` holds each operation's card in the plan. `all_cards` has also those that are gone.
    """
    given = _steps(shop)
    steps = [_settled(shop, step, card) for step, card in zip(given, cards, strict=True)]
    if _shows_progress(shop, steps, cards, all_cards):
        return _with_steps(shop, list(map(_not_begun_unless_running, steps, cards)))

    planned = [k for k, card in enumerate(cards) if card and card.has_begun]
    warnings = list(shop.warnings)
    if overruled := [k for k in planned if steps[k].progress in ("not begun", "all left")]:
        warnings.append(
            f"The shop shows no progress at all since the plan, so "
            f"{listed_operations(shop, overruled)} is still to do in full, though the plan has "
            "begun it. If the shop is out of date, bring it up to date or give --ignore-column."
        )
    if ignored := [k for k in planned if steps[k].progress == "unfinished"]:
        warnings.append(
            f"The shop shows no progress at all since the plan, so "
            f"{listed_operations(shop, ignored)} counts as begun as planned, though the shop has "
            'it open. If it has not begun, enter "not started".'
        )
    steps = [replace(s, progress=None) if s.progress == "unfinished" else s for s in steps]
    return _with_steps(replace(shop, warnings=tuple(warnings)), steps)


def with_work_left(shop: Shop, step: Operation, machine: str, duration: Fraction) -> Operation:
    """Return an operation that is under way on a machine, if it can run there."""
    if machine not in named_modes(shop, step):
        return step
    index = shop.machines.index(machine)
    return replace(step, machine=index, duration=duration, alternatives=(), has_begun=True)


def _settled(shop: Shop, step: Operation, card: Card | None) -> Operation:
    if step.progress in ("left", "all left"):
        progress = _progress_by_work_left(shop, step, card)
        return replace(step, progress=progress, has_begun=progress == "begun")
    if step.has_begun and step.progress is None:  # as the pieces made of its whole order tell
        return replace(step, progress="begun")
    gives_no_amount = step.progress in ("begun", "unfinished") and not step.has_begun
    if gives_no_amount and card and card.is_running and card.operation.has_begun:
        # Its whole duration must not undo the hours left that the plan was told.
        return with_work_left(shop, replace(step, progress="begun"), card.machine, card.work_left)
    return step


def _progress_by_work_left(shop: Shop, step: Operation, card: Card | None) -> StatedProgress:
    if card is None:
        return "not begun"
    left = named_modes(shop, step).get(card.machine, step.duration)
    takes_longer = card.has_begun and left > card.duration
    is_under_way = left < card.duration or takes_longer or card.operation.has_begun
    if step.progress == "left" and is_under_way:
        return "begun"
    return "all left" if card.has_begun else "not begun"


def _not_begun_unless_running(step: Operation, card: Card | None) -> Operation:
    if step.progress == "unfinished" and not (card and card.is_running):
        return replace(step, progress="not begun")
    return step


def _shows_progress(
    shop: Shop, steps: list[Operation], cards: Sequence[Card | None], all_cards: Sequence[Card]
) -> bool:
    """Tell whether the shop has finished or advanced anything since the plan was made."""
    pairs = [(step, card) for step, card in zip(steps, cards, strict=True) if card]
    has_fewer_rows = sum(card.has_begun for _, card in pairs) < sum(c.has_begun for c in all_cards)
    return has_fewer_rows or any(_has_advanced(shop, step, card) for step, card in pairs)


def _has_advanced(shop: Shop, step: Operation, card: Card) -> bool:
    if step.progress != "begun":
        return False
    was_under_way = card.operation.has_begun or card.operation.progress == "begun"
    return not was_under_way or named_modes(shop, step).get(card.machine) != card.duration


def _steps(shop: Shop) -> list[Operation]:
    return [step for job in shop.jobs for step in job.operations]


def _with_steps(shop: Shop, steps: list[Operation]) -> Shop:
    remaining = iter(steps)
    jobs = (
        replace(job, operations=tuple(islice(remaining, len(job.operations)))) for job in shop.jobs
    )
    return replace(shop, jobs=tuple(jobs))
