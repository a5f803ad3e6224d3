"""Pauses and single operations in shops with workers, against the tick-by-tick simulator."""

from dataclasses import replace
from fractions import Fraction

from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.one_operation import attended_end_of, end_of, first_start
from jssp_instances.schedules.schedule import timeline_of
from jssp_instances.schedules.stretches import interruptions_of
from jssp_instances.times.calendar_table import seconds_of
from tests.support.staffed_plans import attended_ticks, staffed_plan, staffed_replan, worked_ticks


def test_an_operation_pauses_whenever_the_shops_clock_runs_and_it_does_not():
    for_workers = 0
    for seed in range(200):
        schedule, simulator, run = staffed_plan(seed, with_gaps=True)
        times = timeline_of(schedule)
        stops, resumptions = interruptions_of(times)
        stretches = Moments(times).stretches
        origin, hour = (seconds_of(simulator.origin), 3600) if simulator.origin else (0, 1)
        for k, (_, stay) in enumerate(sorted(run.stays.items())):
            worked = worked_ticks(simulator, stay)
            ticks = filter(simulator.is_open, range(stay.start, stay.end))
            paused = [tick for tick in ticks if tick not in worked]
            deserted = sum(simulator.works(stay.choice.machine, tick) for tick in paused)
            assert (times.pauses[k], times.pauses_for_workers[k]) == (len(paused), deserted), seed
            assert (k in stretches) == bool(paused)
            if paused:
                edges = simulator.clock(paused[0]), simulator.clock(paused[-1] + 1)
                assert (stops[k], resumptions[k]) == edges, seed
                begins = [origin + hour * tick for tick in worked if tick - 1 not in worked]
                ends = [origin + hour * (tick + 1) for tick in worked if tick + 1 not in worked]
                assert stretches[k] == list(zip(begins, ends, strict=True)), seed
            for_workers += deserted > 0
    assert for_workers > 10


def test_the_work_left_at_a_replanning_is_what_advances_after_it():
    for seed in range(30):
        schedule, simulator, run = staffed_replan(seed)
        times, stays = timeline_of(schedule), [stay for _, stay in sorted(run.stays.items())]
        for left, ticks in (times.work_left, worked_ticks), (times.attended_left, attended_ticks):
            expected = [sum(t >= simulator.at for t in ticks(simulator, stay)) for stay in stays]
            assert times.numbers(left) == expected, seed


def without_choices(shop, simulator, run):
    def kept(step, choice):
        return replace(
            step,
            machine=shop.machines.index(choice.machine),
            duration=Fraction(simulator.duration(choice)),
            workers=(shop.workers.index(choice.worker),) if choice.worker else (),
            alternatives=(),
            pairs=(),
        )

    def route(j, job):
        return tuple(kept(step, run.stays[j, k].choice) for k, step in enumerate(job.operations))

    jobs = (replace(job, operations=route(j, job)) for j, job in enumerate(shop.jobs))
    return replace(shop, jobs=tuple(jobs))


def test_one_operation_is_timed_as_the_simulator_times_it():
    for seed in range(30):
        schedule, simulator, run = staffed_plan(seed, with_gaps=True)
        shop = without_choices(schedule.shop, simulator, run)
        for key, stay in run.stays.items():
            start = Fraction(simulator.clock(stay.start))
            assert attended_end_of(shop, *key, start) == simulator.clock(stay.attended_end), seed
            assert end_of(shop, *key, start) == simulator.clock(stay.end), seed


def test_a_first_start_leaves_time_for_a_changeover_once_the_worker_is_free():
    for seed in range(30):
        schedule, simulator, run = staffed_plan(seed)
        shop, free = without_choices(schedule.shop, simulator, run), seed % 13
        state = simulator.first._replace(workers=(simulator.wall(free),) * len(shop.workers))
        for choice in (stay.choice for stay in run.stays.values()):
            if (
                choice.worker
                and not choice.position
                and not simulator.step(*choice[:2]).get("after")
            ):
                release = shop.jobs[choice.job].release
                start = first_start(shop, *choice[:2], release, None, Fraction(free))
                assert start == simulator.clock(simulator.earliest(state, *choice)), seed
