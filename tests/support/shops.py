"""Tiny awkward shops, and their fronts by brute force in plain Python."""

import random
from fractions import Fraction

from jssp_instances import ShopBuilder

DURATIONS = (0, 0, 1, 2, 3, 5, 8, Fraction(5, 2))


def awkward_shop(seed, jobs=4, machines=3, longest=3, durations=DURATIONS):
    """Draw a shop with uneven jobs, revisits, zeros, releases, past due dates and decimals."""
    chance, builder = random.Random(seed), ShopBuilder(f"awkward {seed}")
    for job in range(jobs):
        steps = range(chance.randint(1, longest))
        route = [(f"M{chance.randrange(machines)}", chance.choice(durations)) for _ in steps]
        builder.add_job(
            f"J{job}",
            route,
            release=chance.choice([0, 0, 2, 7]),
            due=chance.choice([None, chance.randint(-3, 6 * longest)]),
            weight=chance.choice([1, 2, 0.5, 4]),
        )
    return builder.build()


def any_awkward_shop(seed, most_jobs=5, durations=DURATIONS):
    """Draw the size too, down to one job on one machine."""
    chance = random.Random(-seed)
    return awkward_shop(seed, chance.randint(1, most_jobs), chance.randint(1, 4), 5, durations)


def values_of(shop, ends):
    """Score the jobs' ends on every objective, from the definitions."""
    late = [max(0, end - job.due) for job, end in zip(shop.jobs, ends, strict=True)]
    return {
        "makespan": max(ends),
        "max-tardiness": max(late),
        "total-tardiness": sum(late),
        "weighted-tardiness": sum(job.weight * t for job, t in zip(shop.jobs, late, strict=True)),
        "total-flow-time": sum(ends) - sum(job.release for job in shop.jobs),
        "tardy-jobs": sum(t > 0 for t in late),
    }


#: The objectives that `values_of` knows, and so those that the search is tested on.
SCORED = tuple(values_of(awkward_shop(0, jobs=1), [0]))


def every_outcome(shop):
    """Return the jobs' ends in every semi-active schedule."""
    jobs = shop.jobs
    states = {((0,) * len(jobs), tuple(job.release for job in jobs), (0,) * shop.num_machines)}
    for _ in range(shop.num_operations):
        states = {
            _advanced(state, index, job.operations[state[0][index]])
            for state in states
            for index, job in enumerate(jobs)
            if state[0][index] < len(job.operations)
        }
    return {ends for _, ends, _ in states}


def _advanced(state, job, operation):
    done, ends, free = map(list, state)
    done[job] += 1
    ends[job] = max(ends[job], free[operation.machine]) + operation.duration
    free[operation.machine] = ends[job]
    return tuple(done), tuple(ends), tuple(free)


def nondominated(points):
    """Return the distinct points that no other dominates, sorted."""
    front = []
    for point in sorted(set(map(tuple, points))):
        if not any(all(a <= b for a, b in zip(kept, point, strict=True)) for kept in front):
            front.append(point)
    return front


def true_front(shop, objectives):
    """Return the exact front by brute force."""
    scored = [values_of(shop, ends) for ends in every_outcome(shop)]
    return nondominated([values[name] for name in objectives] for values in scored)


def exact_values(result):
    """Return a result's front as fractions."""
    return [tuple(map(schedule.exact, result.objectives)) for schedule in result.front]
