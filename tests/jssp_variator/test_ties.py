"""Among the schedules of one point, the least weighted tardiness, and then the least flow time."""

import json
import random

import pytest

from jssp_instances import read, shop_from_dict
from paretoshop import solve
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from tests.support.commands import DATA
from tests.support.real_shops import real_shop
from tests.support.searches import search
from tests.support.simulator import Simulator

TIE_BREAKERS = ("weighted-tardiness", "total-flow-time")
CASES = json.loads((DATA / "ties" / "expected.json").read_text())


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_point_has_the_proven_least_weighted_tardiness(case):
    result = solve(DATA / "ties" / case["file"], generations=60, seed=1)
    found = [[s.makespan, s.max_tardiness, s.weighted_tardiness] for s in result.front]
    assert found == case["front"]


def test_tiny_shops_match_brute_force():
    others = ["makespan", "max-tardiness", "tardy-jobs", "total-changeover", "weighted-tardiness"]
    for seed in range(40):
        data, objectives = real_shop(seed, 3), random.Random(seed).sample(others, 1 + seed % 2)
        data["downtime"].append({"machine": "M0", "from": 900, "to": 901})  # so none is classic
        names = list(dict.fromkeys([*objectives, *TIE_BREAKERS]))
        quick = {"generations": 20, "population": 8, "settings": {"local-search-moves": 30}}
        result = search(shop_from_dict(data), ties=True, objectives=objectives, **quick)
        candidates = sorted(map(tuple, Simulator(data).front(names)))
        for schedule in result.front:
            found = tuple(map(schedule.exact, names))
            equals = [c for c in candidates if c[: len(objectives)] == found[: len(objectives)]]
            assert found == equals[0], seed


def test_no_point_gets_worse_and_the_threads_do_not_matter():
    options = {"objectives": "makespan", "generations": 3}
    plain = search(read("la21"), **options).recommended
    one, three = (search(read("la21"), ties=True, threads=n, **options) for n in (1, 3))
    assert one.front == three.front
    assert one.recommended.makespan <= plain.makespan
    assert one.recommended.weighted_tardiness < plain.weighted_tardiness


@pytest.mark.parametrize(
    "options", [{"method": "frutos"}, {"method": "jgga"}, {"local_search": "none"}]
)
def test_only_the_default_search_breaks_ties(options):
    assert not specify_run(read("ft06"), Options(**options)).breaking_ties().params.tie_breakers
