"""A researcher's own parts, through `solve`."""

import csv
import json
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import openpyxl
import pytest

import paretoshop as ps
from pisa_selectors.catalogue import SELECTORS
from tests.support.commands import json_of, paretoshop, values_in
from tests.support.own_parts import LATE_ENDS, MISSED_DUES, Greedy, cross, missed_dues_of, mutate
from tests.support.processes import ROOT, SUPPORT
from tests.support.searches import search
from tests.support.shops import nondominated

BRIEF = {"generations": 4, "population": 10, "seed": 1, "settings": {"local-search-moves": 40}}
EVERY_PART = {
    "objectives": ["makespan", MISSED_DUES],
    "crossover": cross,
    "mutation": mutate,
    "selector": Greedy,
    "selector_params": {"breeders": 3},
}
PARTS_FILE = SUPPORT / "own_parts.py"


@pytest.fixture(scope="module")
def result():
    return ps.solve("la02", **EVERY_PART, **BRIEF, threads=1)


def test_the_values_are_what_the_function_returns(result):
    assert (result.objectives, result.selector) == (("makespan", "missed-dues"), "Greedy")
    for schedule, values in zip(result.front, result.values, strict=True):
        assert values == pytest.approx((schedule.makespan, missed_dues_of(schedule)))
    assert result.best("missed-dues") is result.best(MISSED_DUES) is result.front[-1]


@pytest.mark.parametrize("method", ["memetic", "jgga"])
def test_a_seeded_run_is_the_same_on_any_number_of_threads(method):
    options = EVERY_PART | BRIEF | {"method": method, "population": 60}
    one, two, three = (ps.solve("la21", **options, threads=count) for count in (1, 2, 3))

    assert one.front == two.front == three.front
    assert one.values == two.values == three.values


def test_the_command_line_forms_give_the_same(result):
    parts = {"--crossover": "cross", "--mutation": "mutate", "--selector": "Greedy"}
    flags = [word for flag, name in parts.items() for word in (flag, f"{PARTS_FILE}:{name}")]
    flags += [
        "--objectives",
        f"makespan,{PARTS_FILE}:MISSED_DUES",
        "--selector-params",
        "/dev/stdin",
    ]
    brief = ["--generations=4", "--population=10", "--seed=1", "--local-search-moves=40"]

    assert (
        values_in(json_of("solve", "la02", *flags, *brief, input="breeders 3\n")) == result.values
    )


def test_a_plain_function_gets_schedules():
    result = ps.solve("ft06", objectives=f"{PARTS_FILE}:missed_dues_of", **BRIEF)

    assert result.objectives == ("missed_dues_of",)
    assert result.values == [(float(missed_dues_of(result.front[0])),)]


def test_operators_are_called_with_valid_parents_and_a_generator_for_each_child():
    draws = []

    def spy(*arguments):
        *parents, rng = arguments
        assert all(np.bincount(genes).tolist() == [6] * 6 for genes in parents)
        draws.append((len(parents), rng.random()))
        return parents[0].tolist()

    ps.solve("ft06", crossover=spy, mutation=spy, generations=4, population=30, local_search="none")

    assert [count for count, _ in draws].count(2) == 4 * 30
    assert 1 in {count for count, _ in draws}
    assert len({draw for _, draw in draws}) == len(draws)


def test_a_rule_decides_who_breeds_and_gets_its_parameters(tmp_path):
    @dataclass
    class Worst(ps.Rule):
        log: object
        sign: float = 1

        def choose(self, pool, num_old):
            self.log.write_text(json.dumps(pool.tolist()))
            order = np.argsort(self.sign * pool[:, 0])[: self.sizes.alpha]
            return order, np.resize(order[:2], self.sizes.mu)

    def last_pool(sign):
        parameters = {"log": tmp_path / "pool.json", "sign": sign}
        options = {"method": "jgga", "generations": 20, "population": 10, "seed": 1}
        ps.solve(
            "la02", objectives=LATE_ENDS, selector=Worst, selector_params=parameters, **options
        )
        return np.array(json.loads(parameters["log"].read_text()))

    assert last_pool(1).mean() < last_pool(-1).mean() < 0


def test_a_dictionary_of_parameters_is_a_file_of_them(tmp_path):
    (tmp_path / "p").write_text("tournament 9\n")
    options = {"method": "jgga", "generations": 5, "population": 20, "seed": 1}

    usual, by_file, by_key = (
        ps.solve("la02", selector_params=given, **options).front
        for given in (None, tmp_path / "p", {"tournament": 9})
    )

    assert by_file == by_key != usual


def test_a_program_gets_its_parameters_and_no_negative_value(tmp_path):
    source = (ROOT / "examples" / "selector.py").read_text()
    spy = f"open({str(tmp_path / 'seen')!r}, 'a').write(source.read_text() + param.read_text())"
    opening = "def select(source, pool, given):\n"
    assert opening in source
    (tmp_path / "spy.py").write_text(source.replace(opening, f"{opening}    {spy}\n"))
    program = {"selector_command": tmp_path / "spy.py", "selector_params": {"tournament": 3}}

    result = ps.solve("ft06", objectives=["makespan", LATE_ENDS], **program, **BRIEF)

    seen = (tmp_path / "seen").read_text()
    assert "seed 1\ntournament 3\n" in seen
    assert " -" not in seen
    assert all(late < 0 for _, late in result.values)


@pytest.mark.slow
@pytest.mark.parametrize("selector", SELECTORS)
def test_every_built_in_selector_takes_negative_values(selector):
    options = {"method": "jgga", "selector": selector, "population": 12}
    first, last = (
        search(ps.read("la02"), objectives=LATE_ENDS, generations=count, **options).values[0][0]
        for count in (0, 15)
    )

    assert last < first < 0


def test_a_callback_sees_each_generation_and_can_end_the_run():
    seen = []

    def watch(generation):
        seen.append(generation)
        return generation.number == 3

    options = BRIEF | {"generations": 50}
    result = ps.solve("la02", objectives=["makespan", MISSED_DUES], callback=watch, **options)

    assert [(each.number, each.evaluations) for each in seen] == [(1, 20), (2, 30), (3, 40)]
    assert 0 < seen[0].seconds < seen[-1].seconds
    assert (result.generations, result.values, result.front) == (3, seen[-1].values, seen[-1].front)
    assert seen[0].values == [(s.makespan, s.value("missed-dues")) for s in seen[0].front]


@pytest.mark.parametrize("method", ["memetic", "frutos", "p-ga"])
def test_a_run_is_nowhere_worse_than_its_initial_result(result, method):
    options = {"objectives": ["makespan", MISSED_DUES], "method": method, "local_search": "none"}
    cold = ps.solve("la02", **options, generations=1, population=4, seed=1)

    warm = ps.solve("la02", **options, generations=1, population=4, seed=1, initial=result)

    assert nondominated([*cold.values, *result.values]) != cold.values
    assert nondominated([*warm.values, *result.values]) == warm.values


def test_the_population_begins_with_the_initial_schedules(result):
    parents = []

    def first_parent(a, b, rng):
        parents.append(a.tolist())
        return a

    options = {"method": "jgga", "selector": "elitist", "settings": {"jumping-genes": "off"}}
    options |= {"objectives": "makespan", "generations": 1, "population": 1}
    ps.solve("la02", initial=result.front[0], crossover=first_parent, **options, seed=1)

    starts = sorted((start, job) for job, row in enumerate(result.front[0].starts) for start in row)
    assert parents == [[job for _, job in starts]]


def test_an_initial_schedule_keeps_the_idle_time_that_it_gains_from():
    shop = ps.ShopBuilder().add_job("A", [("saw", 2)], due=10).build()
    waiting = ps.Schedule(shop, [[8]])

    result = ps.solve(shop, objectives=["makespan", MISSED_DUES], initial=[waiting], **BRIEF)

    assert result.values == [(2, 8), (10, 0)]


def test_a_result_opens_and_resumes_without_running_anything(tmp_path):
    odd = ps.Objective('=<b>{x} "y"', LATE_ENDS.function, batched=True)
    options = {"objectives": ["makespan", odd], "out": tmp_path} | BRIEF
    result = ps.solve("ft06", **options)
    script = "import paretoshop, sys; r = paretoshop.load_result(sys.argv[1]); print(r.values, r)"

    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True)

    assert done.stdout.startswith(f"{result.values} ft06"), done.stderr
    assert f"{odd.name} is" in str(result).replace("\n", " ")
    header, *rows = csv.reader((tmp_path / "front.csv").read_text("utf-8").splitlines())
    assert (header[-1], float(rows[0][-1])) == (f"'{odd.name}", result.values[0][1])
    sheets = openpyxl.load_workbook(next(tmp_path.glob("*.xlsx")))
    cells = [cell for sheet in sheets for row in sheet for cell in row if cell.value == odd.name]
    assert {cell.data_type for cell in cells} == {"s"}
    assert paretoshop("check", "ft06", tmp_path / "result.json").returncode == 0
    resumed = ps.solve("ft06", resume=True, **options)
    assert resumed.generations == 8
    assert nondominated([*resumed.values, *result.values]) == resumed.values


def test_a_replan_takes_own_parts(result):
    replanned = ps.replan(result, at=200, objectives=[MISSED_DUES, "moved-operations"], **BRIEF)

    assert replanned.values[-1][1] == 0
    for schedule, (missed, _) in zip(replanned.front, replanned.values, strict=True):
        assert missed == pytest.approx(missed_dues_of(schedule))
