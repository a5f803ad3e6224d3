"""Promise dates: against enumeration, and as a planner asks for them."""

import json
import random
import signal
import subprocess
import time
from copy import deepcopy
from datetime import datetime

import pytest

from jssp_instances import Schedule, ShopBuilder, conflicts, shop_from_dict
from paretoshop import InputError, Promise, load_result, promise, replan, solve
from tests.support.commands import PARETOSHOP, json_of, paretoshop
from tests.support.pinned_shops import unpinned_shop
from tests.support.pinned_simulator import PinnedSimulator
from tests.support.plans import result_of

pytestmark = pytest.mark.slow


def drawn_promise(seed):
    """Return a random plan, its shop with a new job, a time, and the simulators of both."""
    jobs = 2 + seed % 2  # with workers, there are many more orders to list
    chance, data = random.Random(seed), unpinned_shop(seed, without=["zeros"], jobs=jobs, longest=2)
    old = PinnedSimulator(data)
    run = old.run(old.random_order(chance))
    at, now = chance.randint(0, run.values["makespan"] // 3), deepcopy(data)
    now["jobs"].append(deepcopy(chance.choice(data["jobs"])) | {"name": "new", "weight": 0})
    simulator = old.replanned(run, now, at)
    now = deepcopy(now)
    now["jobs"][-1]["weight"] = 5  # which a promise must not count
    plan = Schedule(shop_from_dict(data), run.starts, run.machines, run.workers)
    limits = [
        max(old.finish(job, ready), old.by_wall(data["jobs"][job]["due"]))
        for job, ready in enumerate(old.readies(run))
    ]
    return result_of([plan]), shop_from_dict(now), at, simulator, limits


def slipping(simulator, readies, limits):
    pairs = enumerate(zip(readies, limits, strict=False))
    jobs = [job for job, (ready, limit) in pairs if simulator.finish(job, ready) > limit]
    return {simulator.jobs[job]["name"] for job in jobs}


@pytest.mark.parametrize("seed", range(20))
def test_the_front_the_slips_and_the_safe_date_are_those_of_enumeration(seed):
    plan, shop, at, simulator, limits = drawn_promise(seed)
    found = promise(plan, shop, at=at, job="new", generations=12, seed=1)
    states = [state for state, _ in simulator.endings]
    simulator.outcomes = [
        simulator.values(state) | {"completion": simulator.clock(state.ready[-1])}
        for state in states
    ]
    assert found.values == simulator.front(("completion", "weighted-tardiness"))
    safe = [s.ready[-1] for s in states if not slipping(simulator, s.ready, limits)]
    assert found.safe_schedule.completion == simulator.clock(min(safe))
    for number, offer in [*enumerate(found.offers, 1), ("safe", found.safe)]:
        each = offer.schedule
        readies = simulator.readies(simulator.follow(each.starts, each.machines, each.workers))
        assert {slip.job for slip in offer.slips} == slipping(simulator, readies, limits)
        accepted = found.accept(number).recommended
        assert (accepted.shop.jobs[-1].finish_by, conflicts(accepted)) == (each.completion, [])


def press(*new_jobs, **calendar):
    """A is on time by an hour, and B is late already."""
    builder = ShopBuilder(name="press", unit="hours", **calendar)
    builder.add_job("A", [("press", 3)], due=4, weight=3).add_job("B", [("press", 4)], due=5)
    for name in new_jobs:
        builder.add_job(name, [("press", 2)])
    return builder.build()


@pytest.fixture(scope="module")
def dated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("promise")
    calendar = {"start": datetime(2027, 3, 1, 8), "working_hours": "Mon-Fri 08:00-16:00"}
    solve(press(**calendar), objectives="weighted-tardiness", generations=1, out=folder / "plan")
    (folder / "now.json").write_text(json.dumps(press("<b>=N", **calendar).to_dict()))
    flags = "--shop", "now.json", "--at", "2027-03-01 08:00", "--job", "<b>=N", "--out", "offers"
    done = paretoshop("promise", "plan", *flags, "--generations", 3, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder, done


def test_the_command_lists_each_date_with_its_slips_and_the_safe_date(dated):
    _, done = dated
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert "1 Mon 1 Mar, 10:00 7 B (18 hours) and A (1 hour)" in lines
    assert "2 Mon 1 Mar, 13:00 4 B (18 hours)" in lines
    assert "3 Tue 2 Mar, 09:00 2 none" in lines
    assert "safe Tue 2 Mar, 09:00 2 none" in lines
    assert "<b>=N can be complete on Tue 2 Mar, 09:00 without" in " ".join(lines)
    assert "A first date: <b>=N can be complete on" in done.stderr


def test_a_saved_promise_opens_whole(dated):
    saved = json.loads((dated[0] / "offers" / "result.json").read_text())
    found = load_result(dated[0] / "offers")
    assert isinstance(found, Promise)
    assert (found.to_dict(), saved["format"]) == (saved, 3)
    assert saved["promise"]["safe"]["date"] == "2027-03-02T09:00:00"
    slip = {
        "job": "B",
        "by": 2,
        "completion": "2027-03-02T09:00:00",
        "limit": "2027-03-01T15:00:00",
    }
    assert saved["promise"]["offers"][1] == {"date": "2027-03-01T13:00:00", "slips": [slip]}


def test_an_accepted_date_outlasts_a_replan_or_that_fails(dated):
    folder, _ = dated
    plan = json_of("promise", "offers", "--accept", 2, "--out", "agreed", cwd=folder)
    assert plan["shop"]["jobs"][2]["finish_by"] == 5
    stop = "--at", 0, "--generations", 3, "--down", "press", 0
    later = json_of("replan", "agreed", *stop, 3, cwd=folder)
    assert {point["starts"][2][0] for point in later["front"]} == {3}
    before = {file: file.read_bytes() for file in (folder / "agreed").glob("*.*")}
    failed = paretoshop("replan", "agreed", *stop, 4, "--out", "never", cwd=folder)
    assert failed.returncode == 2
    assert "job <b>=N is complete 1 hour after" in " ".join(failed.stderr.split())
    assert before == {file: file.read_bytes() for file in (folder / "agreed").glob("*.*")}
    assert not (folder / "never").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("plan --at 0", "Missing option '--job'"),
        ("plan --job A", "Missing option '--at'"),
        ("plan --at 0 --job N", "no job 'N'; a new order must be in the shop"),
        ("plan --at 0 --job X --shop now.json", "new since the plan: '<b>=N'"),
        ("plan --at 0 --job A --out offers", "exists already; --overwrite replaces it"),
        ("plan --at 0 --job A --out plan --overwrite", "holds the plan that is being replanned"),
        ("plan --at 0 --job A --time 0", "must be a positive number of seconds"),
        ("plan --accept 1 --out x", "holds a plan, and no offers"),
        ("offers --accept 1", "--accept needs --out"),
        ("offers --accept 4 --out x", "no offer 4; choose 1 to 3, or safe"),
        ("offers --accept 1 --at 3 --out x", "--at has no use"),
        ("offers --accept safe --out plan", "exists already; --overwrite replaces it"),
    ],
)
def test_a_wrong_command_is_refused(dated, words, message):
    done = paretoshop("promise", *words.split(), cwd=dated[0])
    assert done.returncode == 2
    assert message in " ".join(done.stderr.split())


def test_after_a_breakdown_no_date_may_be_safe(caplog):
    plan = solve(press(), objectives="weighted-tardiness", generations=1)
    found = promise(plan, press("N"), at=0, job="N", down=[("press", 0, 1)], generations=3)
    assert [(offer.date, len(offer.slips)) for offer in found.offers] == [(3, 2), (6, 1), (10, 1)]
    assert (found.safe, found.to_dict()["promise"]["safe"]) == (None, None)
    assert "No date was found for N" in str(found)
    with pytest.raises(InputError, match="there is no safe date; choose 1 to 3"):
        found.accept("safe")
    replan(found, at=1, generations=1)
    assert "None was accepted" in caplog.text


@pytest.mark.parametrize("seconds", [400, 5], ids=["for the safe date", "for the front"])
def test_a_search_that_is_interrupted_saves_its_offers(tmp_path, seconds):
    solve("ta01", objectives="weighted-tardiness", generations=0, out=tmp_path / "plan")
    job = load_result(tmp_path / "plan").shop.jobs[0].name
    words = [*PARETOSHOP, "promise", "plan", "--at", "0", "--job", job, "--out", "offers"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*words, "--time", str(seconds)], cwd=tmp_path, **pipes) as process:
        assert any(line.startswith("A first date") for line in process.stderr)
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        printed, errors = process.communicate()
    assert (process.returncode, "Traceback" in errors) == (130, False)
    found = load_result(tmp_path / "offers")
    assert found.safe.slips == ()
    assert printed.strip() == str(found)


def test_a_promise_leaves_frozen_work_alone():
    plan = solve(press(), objectives="weighted-tardiness", generations=1)
    found = promise(plan, press("N"), at=0, job="N", freeze=1, generations=3)
    assert [offer.date for offer in found.offers] == [5, 9]
