"""Shops and fronts for the tests of the reports, made without the search."""

import random
from dataclasses import replace

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.steps import Step
from jssp_instances.formats.json.shop import shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.schedules.schedule import Schedule
from paretoshop.result import Result

DEFAULT_OBJECTIVES = ("makespan", "max-tardiness")
CALENDAR = {
    "start": "2027-03-03 09:00",
    "unit": "hours",
    "working_hours": "Mon-Fri 08:00-12:00,13:00-17:00",
}
ODD_NAMES = [
    "</script><script>window.ran = true</script>",
    "<img src=x onerror='window.ran = true'>",
    "<r><t>rich</t></r>",
    "=1+1",
    "'=1+1",
    "@SUM(A1)",
    "-2+3",
    "a;=1+1",
    'Pipe 3/4", bent',
    "50% $rush$ $\\oops$",
    "[bold]{{ 7 * 7 }}",
    "bell\x07 _x0041_",
    "two\nlines",
    "Fräse",
    "NA",
    "007",
]


def random_shop(seed, jobs=6, machines=4, durations=range(1, 10), **settings):
    """Build a shop in which every job visits every machine. Names may be given for the counts."""
    rng = random.Random(seed)
    jobs = [f"Order {k + 1}" for k in range(jobs)] if isinstance(jobs, int) else jobs
    machines = [f"M{k + 1}" for k in range(machines)] if isinstance(machines, int) else machines
    builder = ShopBuilder(settings.pop("name", "Test shop"), **settings)
    for name in jobs:
        route = [(m, rng.choice(durations)) for m in rng.sample(machines, len(machines))]
        work = sum(duration for _, duration in route)
        builder.add_job(name, route, due=work * rng.randint(1, 3), weight=rng.randint(1, 3))
    return builder.build()


def dispatched(shop, rng):
    """Return a feasible schedule: the operations in a random order, each as early as it can."""
    ticks = shop.ticks
    following, job_free = ticks.first[:-1].tolist(), ticks.release.tolist()
    machines, durations = ticks.machine.tolist(), ticks.duration.tolist()
    machine_free, starts = [0] * shop.num_machines, [0] * shop.num_operations
    turns = [
        (step + rng.uniform(0, 3) + head, index)
        for index, job in enumerate(shop.jobs)
        for head in [rng.uniform(0, 3)]
        for step in range(len(job.operations))
    ]
    for _, job in sorted(turns):
        k = following[job]
        following[job] += 1
        starts[k] = max(job_free[job], machine_free[machines[k]])
        job_free[job] = machine_free[machines[k]] = starts[k] + durations[k]
    return Schedule.from_ticks(shop, starts)


def result_of(schedules, objectives=DEFAULT_OBJECTIVES):
    """Present schedules as a run's front, whether or not some dominate others."""
    by_values = {tuple(map(each.exact, objectives)): each for each in schedules}
    return Result(
        shop=schedules[0].shop,
        objectives=tuple(objectives),
        front=tuple(by_values[values] for values in sorted(by_values)),
        seed=1,
        generations=1,
        seconds=1.0,
        method="memetic",
        selector="nsga2",
        optimal=False,
    )


def random_result(shop, count=5, objectives=DEFAULT_OBJECTIVES):
    """Return a result of up to `count` random schedules."""
    rng = random.Random(0)
    return result_of([dispatched(shop, rng) for _ in range(count)], objectives)


def small_result(**settings):
    """Return a front that can be worked out by hand: A first gives (7, 3), B first (9, 0)."""
    builder = ShopBuilder("Small", **settings)
    builder.add_job("A", [("Saw", 1), ("Paint", 5)], due=12)
    builder.add_job("B", [("Saw", 3), ("Paint", 1)], due=4)
    shop = builder.build()
    return result_of([Schedule(shop, [[0, 1], [1, 6]]), Schedule(shop, [[3, 4], [0, 3]])])


def crew_result(anna="Anna", ben="Ben", vice="Vice"):
    """Return a plan with workers that can be followed by hand, from Monday 1 March at 08:00.

    The shop works until 16:00, but Ben only until noon. Anna is away on Tuesday morning.

        Anna   Mon 08-09 changeover, 09-10 starts A on the mill, which runs on until 14
               Mon 10-16 and Tue 12-14 saws B
        Ben    Tue 08-10 turns C, for which A held the vice until Ben had gone
    """
    builder = ShopBuilder(
        "Crew", start="2027-03-01 08:00", unit="hours", working_hours="Mon-Fri 08:00-16:00"
    )
    builder.add_worker(anna).add_worker(ben, working_hours="Mon-Fri 08:00-12:00").add_tool(vice)
    builder.add_machine("Mill", workers=anna).add_machine("Saw", workers=[anna, ben])
    builder.add_machine("Lathe", workers=[anna, ben]).add_changeover("steel", 1)
    builder.add_downtime("2027-03-02 08:00", "2027-03-02 12:00", worker=anna)
    builder.add_job(
        "A", [Step("Mill", 5, family="steel", attended=1, tool=vice), ("Oven", 1)], due=8
    )
    builder.add_job("B", [("Saw", 8)], due=8)
    builder.add_job("C", [Step("Lathe", 2, tool=vice)], due=8)
    workers = [[anna, None], [anna], [ben]]
    return result_of([Schedule(builder.build(), [[1, 6], [2], [8]], workers=workers)])


def pinned_result(**settings):
    """Return a plan with pins, from Thursday 4 March at 08:00. The mill also works on Saturday.

    Saw    Thu 12-14 A, whose material comes at noon; then D until Mon 09
    Mill   Thu 14 to Fri 09 A; Fri 10-12 B, which is fixed; then C until Sat 12, as it must be
    """
    hours = {"start": "2027-03-04 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
    builder = ShopBuilder("Pins", **hours | settings)
    builder.add_machine("Saw").add_machine("Mill")
    builder.add_overtime("2027-03-06 08:00", "2027-03-06 12:00", machine="Mill")
    route = [Step("Saw", 2, earliest_start="2027-03-04 12:00"), ("Mill", 3)]
    builder.add_job("A", route, due="2027-03-04 13:00")
    builder.add_job("B", [Step("Mill", 2, fixed_start="2027-03-05 10:00")], due="2027-03-04")
    builder.add_job("C", [("Mill", 8)], due="2027-03-05", finish_by="2027-03-06 12:00")
    builder.add_job("D", [("Saw", 11)], due="2027-03-05", weight=2)
    schedule = Schedule(builder.build(), [[4, 6], [10], [12], [6]])
    return result_of([schedule], ["weighted-tardiness", "max-tardiness"])


def frozen_result():
    """Return `pinned_result` replanned on Thursday at 13:00, and frozen for the rest of that day.

    A rush order R for the saw must wait behind D, and the saw now works on Saturday too.
    """
    plan = pinned_result().front[0]
    data = plan.shop.to_dict()
    data["jobs"].append({"name": "R", "due": 8, "operations": [{"machine": "Saw", "duration": 2}]})
    overtime = [("Saw", "2027-03-06 08:00", "2027-03-06 14:00")]
    shop = replanned_shop(plan, 5, shop_from_dict(data), overtime=overtime, freeze="2027-03-04")
    schedule = Schedule(shop, [[4, 6], [10], [12], [6], [17]])
    return result_of([schedule], ["weighted-tardiness", "moved-operations"])


def odd_columns(shop):
    """Give a shop the odd names as its warnings, and as its own headings, cells and steps."""
    jobs = []
    for index, job in enumerate(shop.jobs):
        text = ODD_NAMES[index % len(ODD_NAMES)]
        own = {"step": text, "details": ((ODD_NAMES[2], text), ("Start", text), ("=2+2", text))}
        steps = tuple(replace(step, **own) for step in job.operations)
        details = ((ODD_NAMES[1], text), ("Begin", "soon"))
        jobs.append(replace(job, operations=steps, details=details))
    return replace(shop, jobs=tuple(jobs), warnings=tuple(ODD_NAMES))
