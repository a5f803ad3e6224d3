"""Brings the progress that is stated on the work lists into a replan.

The lists overrule the plan and the shop. A step keeps its whole duration where it can, and its
state tells how much of that is done, so a later replan with the same orders loses nothing.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from math import ceil
from typing import Literal, NamedTuple

from jssp_instances.errors import InputError
from jssp_instances.model.jobs import Operation, StatedProgress
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.progress import FloorProgress, Progress
from jssp_instances.replanning.stated_progress import with_work_left
from jssp_instances.replanning.steps import steps_of, with_steps
from jssp_instances.times.calendar import unit_seconds

Baseline = Sequence[BaselineOperation | None]


class Statement(NamedTuple):
    """What the work lists say of an operation, at a `place` in a file.

    It is "open" if they only say that it is not done, and "started up" if its attended part is.
    With the `share` of its pieces that is left, it is "under way". So may it be with a time `left`.
    """

    place: str
    kind: Literal["done", "open", "not begun", "under way", "started up", "time left"]
    left: Fraction | None = None
    share: Fraction | None = None


def statements_by_operation(
    stated: Mapping[int, Statement], found: Sequence[int | None]
) -> dict[int, Statement]:
    """Number statements as the new shop does. `found` has its operations' numbers in the plan."""
    return {k: stated[old] for k, old in enumerate(found) if old is not None and old in stated}


def with_lost_statements_noted(
    old: Shop, new: Shop, stated: Mapping[int, Statement], found: Sequence[int | None]
) -> Shop:
    """Warn of unfinished work that the shop no longer has, which cannot be planned."""
    gone = stated.keys() - set(found)
    if not (lost := sorted(k for k in gone if stated[k].kind not in ("done", "started up"))):
        return new
    warning = (
        f"The work lists have {listed_operations(old, lost)} unfinished ({stated[lost[0]].place}), "
        "but in the shop it is finished or gone, so it is not planned."
    )
    return replace(new, warnings=(*new.warnings, warning))


def progress_with_floor(
    shop: Shop, baseline: Baseline, stated: Mapping[int, Statement]
) -> Progress:
    """Decide what has begun. The `shop` of the result has the statements in its steps."""
    if not stated:
        return Progress(shop, baseline)
    floor = _Floor(shop, baseline, stated)
    progress = Progress(floor.stated_shop(), baseline, floor.progress)
    if not (waiting := sorted(floor.progress.left.keys() - progress.running.keys())):
        return progress
    for operation in waiting:
        floor.plan_what_is_left(operation)
    return Progress(floor.stated_shop(), baseline, floor.progress)


class _Floor:
    """Enters the statements into a shop's steps, with all that follows from them."""

    def __init__(self, shop: Shop, baseline: Baseline, stated: Mapping[int, Statement]) -> None:
        self._shop, self._baseline, self._stated = shop, baseline, stated
        self._steps = steps_of(shop)
        self._shops_word = [step.progress for step in self._steps]
        self._first = [0, *accumulate(len(job.operations) for job in shop.jobs)]
        self._leads = set(self._first)
        self._differing: set[int] = set()
        self._implied: set[int] = set()
        self.progress = FloorProgress(set(), {})
        for operation, statement in stated.items():
            self._enter(operation, statement)
        for operation in sorted(self.progress.finished):
            self._finish_all_before(operation)
        for operation in sorted(self.progress.left):
            if self._steps[operation].progress == "begun":
                self._finish_what_can_be_before(operation)

    def stated_shop(self) -> Shop:
        """Return the shop with the statements, and with the remarks on them."""
        shop = with_steps(self._shop, self._steps)
        if differing := sorted(self._differing):
            warning = (
                f"The shop and the work lists differ on the progress of "
                f"{listed_operations(shop, differing)}. The work lists count."
            )
            shop = replace(shop, warnings=(*shop.warnings, warning))
        if implied := sorted(self._implied):
            names = listed_operations(shop, implied)
            note = f"By the work lists, work that follows {names} has begun, so that is done."
            shop = replace(shop, notes=(*shop.notes, note))
        return shop

    def plan_what_is_left(self, operation: int) -> None:
        """Make the time left the duration of an operation that cannot be running."""
        step, planned = self._steps[operation], self._planned(operation)
        left = self.progress.left[operation]
        attended = planned.attended_part(step, left)
        step = with_work_left(self._shop, step, planned.machine, left, attended)
        is_under_way = step.progress == "begun"
        self._steps[operation] = replace(step, fixed_start=None) if is_under_way else step

    def _enter(self, operation: int, statement: Statement) -> None:
        step, planned = self._steps[operation], self._planned(operation)
        if statement.kind == "done":
            self._finish(operation)
        elif statement.kind == "open":
            if step.progress is None:
                self._steps[operation] = _open(step, planned)
        elif statement.kind == "not begun":
            if step.progress == "begun":
                self._differing.add(operation)
            self._steps[operation] = replace(step, progress="not begun")
        elif (left := self._left(operation, statement)) is not None:
            self._enter_amount(operation, left, has_begun=statement.kind != "time left")

    def _left(self, operation: int, statement: Statement) -> Fraction | None:
        """Return the time that is left, unless the statement only confirms the plan."""
        step, planned = self._steps[operation], self._planned(operation)
        duration = self._duration(operation)
        if statement.share is not None:
            grain = _grain(self._shop)
            return ceil(duration * statement.share / grain) * grain
        if statement.kind != "started up":
            return statement.left
        rest = max(duration - (duration if step.attended is None else step.attended), Fraction(0))
        if planned.has_ended or (planned.is_running and planned.work_left <= rest):
            return rest if step.progress == "not begun" else None
        return rest

    def _enter_amount(self, operation: int, left: Fraction, *, has_begun: bool) -> None:
        step, planned = self._steps[operation], self._planned(operation)
        duration = self._duration(operation)
        is_under_way = has_begun or left < duration or (planned.has_begun and left > duration)
        has_other_amount = step.progress == "begun" and step.has_begun and left != duration
        if has_other_amount or (is_under_way and step.progress in ("not begun", "all left")):
            self._differing.add(operation)
        progress: StatedProgress = "all left" if planned.has_begun else "not begun"
        if is_under_way or step.progress == "begun":
            progress = "begun"
        self._steps[operation] = replace(step, progress=progress)
        if left != duration or progress == "begun":
            self.progress.left[operation] = left

    def _finish(self, operation: int) -> None:
        if self._shops_word[operation] is not None:
            self._differing.add(operation)
        self._steps[operation] = replace(self._steps[operation], progress=None)
        self.progress.finished.add(operation)

    def _finish_all_before(self, operation: int) -> None:
        earlier = list(self._awaited(operation))
        for other in earlier:
            if other in self._stated and self._stated[other].kind != "started up":
                raise InputError(
                    f"{self._stated[operation].place} has {self._name(operation)} done, but "
                    f"{self._stated[other].place} has {self._name(other)} unfinished, which comes "
                    "before it; correct one of them"
                )
        self._imply(earlier)

    def _finish_what_can_be_before(self, operation: int) -> None:
        """If work that it waits for is said to be unfinished, the steps overlap on the floor."""
        earlier = list(self._awaited(operation))
        if not any(self._is_unfinished(other) for other in earlier):
            self._imply(earlier)

    def _is_unfinished(self, operation: int) -> bool:
        if operation in self._stated:
            return self._stated[operation].kind != "started up"
        return self._steps[operation].progress == "begun"

    def _imply(self, operations: list[int]) -> None:
        for operation in operations:
            if not self._planned(operation).has_ended:
                self._implied.add(operation)
            self.progress.left.pop(operation, None)
            self._finish(operation)

    def _awaited(self, operation: int) -> Iterator[int]:
        """Yield the planned work that comes before an operation, and is not known to be done."""
        stack, seen = [operation], set[int]()
        while stack:
            later = stack.pop()
            previous = [] if later in self._leads else [later - 1]
            if previous and self._baseline[later - 1] is None and self._is_of_job(later, operation):
                raise InputError(
                    f"{self._stated[operation].place} has {self._name(operation)} begun, but the "
                    f"shop puts {self._name(later - 1)} before it; if that is rework, make it a "
                    "job of its own"
                )
            for other in *previous, *(self._first[job + 1] - 1 for job in self._steps[later].after):
                if self._baseline[other] and not (other in seen or other in self.progress.finished):
                    seen.add(other)
                    stack.append(other)
                    yield other

    def _is_of_job(self, earlier: int, operation: int) -> bool:
        return earlier <= operation and self._leads.isdisjoint(range(earlier + 1, operation + 1))

    def _planned(self, operation: int) -> BaselineOperation:
        planned = self._baseline[operation]
        assert planned is not None
        return planned

    def _duration(self, operation: int) -> Fraction:
        step, planned = self._steps[operation], self._planned(operation)
        return planned.modes_in(self._shop, step).get(planned.machine, step.duration)

    def _name(self, operation: int) -> str:
        return listed_operations(self._shop, [operation])


def _open(step: Operation, planned: BaselineOperation) -> Operation:
    return replace(step, progress="unfinished" if planned.is_running else "not begun")


def _grain(shop: Shop) -> Fraction:
    """Return to what a share of a duration is rounded, since any ratio would make a finer tick."""
    if shop.calendar is None and shop.unit in (None, "days"):
        return shop.ticks.tick / 100
    seconds = shop.calendar.unit_seconds if shop.calendar else unit_seconds(str(shop.unit), None)
    return min(shop.ticks.tick, Fraction(60, seconds))
