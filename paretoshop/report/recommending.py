"""Which schedule of a front to recommend, and why."""

from collections.abc import Sequence

import numpy as np

from jssp_instances.schedules.schedule import Schedule, timeline_of

FrontValues = Sequence[tuple[int | float, ...]]


def recommend(front: Sequence[Schedule], points: FrontValues) -> int:
    """Return the index of the compromise among the `punctual` schedules, or else among all."""
    return compromise(points, punctual(front))


def punctual(front: Sequence[Schedule]) -> list[int]:
    """Return the schedules that meet all of the user's own due dates, if there are such dates."""
    is_own = np.array([not job.is_due_derived for job in front[0].shop.jobs])
    timelines = enumerate(map(timeline_of, front)) if is_own.any() else ()
    return [index for index, each in timelines if (each.lateness <= 0)[is_own].all()]


def compromise(points: FrontValues, among: Sequence[int] = ()) -> int:
    """Return the index of the point nearest to the best of every objective.

    Each objective is scaled to its range on the front. Between equally near points, such as the
    two of a two-point front, the one whose values are the smaller shares of the worst wins.
    Results that store no recommendation rely on this rule, so it must not change.
    """
    ranges = [(min(column), max(column)) for column in zip(*points, strict=True)]

    def regret(index: int) -> tuple[float, float]:
        varying = [
            (v, lo, hi) for v, (lo, hi) in zip(points[index], ranges, strict=True) if hi > lo
        ]
        distance = sum(((value - best) / (worst - best)) ** 2 for value, best, worst in varying)
        shares = (value / max(abs(best), abs(worst)) for value, best, worst in varying)
        return round(distance, 9), sum(shares)

    return min(among or range(len(points)), key=regret)


def reason(front: Sequence[Schedule], points: FrontValues, index: int) -> str:
    """Say in a sentence why the schedule at `index` is the recommended one."""
    derived = [job.is_due_derived for job in front[0].shop.jobs]
    on_time = punctual(front)
    dates = "every due date that you gave" if any(derived) else "every due date"
    nearest = "the nearest to the best value of every objective"
    if len(front) == 1:
        why = "no other schedule found is better in any objective"
    elif on_time == [index]:
        why = f"it is the only schedule found that meets {dates}"
    elif on_time and index == compromise(points, on_time):
        why = f"it meets {dates}, and of the {len(on_time)} that do it is {nearest}"
    elif index != compromise(points):
        why = "the saved result says so"
    elif on_time or all(derived):
        why = f"it is {nearest}"
    else:
        why = f"it is {nearest}, and no schedule found meets {dates}"
    return f"Recommended because {why}."
