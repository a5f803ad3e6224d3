from dataclasses import replace

import numpy as np
import pytest

from jssp_instances import read
from paretoshop import InputError
from paretoshop.methods import METHODS
from paretoshop.run.options import Options
from paretoshop.study.entrant_options import options_by_entrant
from paretoshop.study.entrants import checked_entrants, list_tasks, warn_of_equals
from paretoshop.study.presets import PRESETS
from paretoshop.study.runs.runner import History

SHOP = read("ft06")


def planned(methods, selectors, **options):
    return tasks_of(Options(**options), methods=methods, selectors=selectors)


def tasks_of(base=None, preset="frutos", **field):
    entrants = checked_entrants(
        SHOP, options_by_entrant(base or Options(), PRESETS[preset], **field)
    )
    return {task.key.selector: task for task in list_tasks({"ft06": SHOP}, entrants, [7])}


@pytest.fixture(autouse=True)
def two_more_methods(monkeypatch):
    for name, selector in [("one", "elitist"), ("two", "roulette")]:
        method = replace(METHODS["memetic"], objectives=("makespan",), selector=selector)
        monkeypatch.setitem(METHODS, name, method)


def test_several_methods_are_named_with_their_selectors():
    assert list(planned(["one"], ["nsga2", "spea"])) == ["nsga2", "spea"]
    assert list(planned(["one", "two"], ["spea"])) == ["one/spea", "two/spea"]
    assert list(planned(["one", "two"], None)) == ["one/elitist", "two/roulette"]


def test_methods_share_their_objectives():
    def objectives(*methods, **options):
        return {task.spec.objectives for task in planned(methods, None, **options).values()}

    assert objectives("one", "two") == {("makespan",)}
    assert objectives("one", "memetic") == {("makespan", "max-tardiness")}
    assert objectives("one", "memetic", objectives="tardy-jobs") == {("tardy-jobs",)}


def test_a_history_keeps_only_changes_and_stays_short_however_long_the_run():
    task = planned(["memetic"], None, objectives="tardy-jobs")["nsga2"]
    steady, improving = History(task), History(task)

    for generation in range(20_000):
        steady.sample(generation, 2 * generation, np.array([[60], [55]]))
        improving.sample(generation, 2 * generation, np.array([[30_000 - generation]]))

    assert steady.changes == [(0, ((55,),))]
    assert [generation for generation, _ in improving.changes[:5]] == [0, 1, 2, 3, 4]
    assert len(improving.changes) < 100


def test_an_entrants_settings_override_the_studys_and_replace_the_default_five():
    base = Options(population=30, generations=9, settings={"mutation-rate": 0.5, "forcing": 0})
    entrants = {
        "small": "selector=spea2 local-search=none population=8 mutation-rate=0.2",
        "by key": {"method": "jgga", "generations": 3},
        "plain": "",
    }

    specs = {name: task.spec for name, task in tasks_of(base, entrants=entrants).items()}

    assert [
        (name, spec.method, spec.selector.name, spec.sizes.alpha, spec.params.limits.generations)
        for name, spec in specs.items()
    ] == [
        ("small", "frutos", "spea2", 8, 9),
        ("by key", "jgga", "jgga", 30, 3),
        ("plain", "frutos", "nsga2", 30, 9),
    ]
    small, _, plain = (spec.params.settings for spec in specs.values())
    assert (small.local_search, small.mutation_rate, small.forcing) == ("none", 0.2, 0)
    assert (plain.local_search, plain.mutation_rate) == ("anneal", 0.5)
    assert list(tasks_of(selectors="spea", entrants={"x": ""})) == ["spea", "x"]


@pytest.mark.parametrize(
    ("entrants", "cause"),
    [
        ({"x": "populaton=3"}, "entrant x: unknown key 'populaton'; did you mean population"),
        ({"x": "spea2"}, "entrant x: 'spea2' is not of the form KEY=VALUE"),
        ({"x": "population=few"}, "entrant x: population must be a whole number"),
        ({"x": "selector=nsga9"}, "entrant x: unknown selector"),
        ({"x": "crossover=gox"}, "entrant x: the crossover gox works on"),
        ({"x": "objectives=makespan"}, "all entrants share `objectives`"),
        ({"x": "time=1 time=2"}, "key 'time' is given more than once"),
        ({"x": "selector='a"}, "quotation mark"),
        ({"x": "evaluations=5"}, "at least the first population's 200"),
        ([("x", ""), ("x", "")], "entrant 'x' is given more than once"),
        ({" ": ""}, "will not do"),
        (["x"], "a name and its settings"),
    ],
)
def test_a_bad_entrant_is_named(entrants, cause):
    with pytest.raises(InputError, match=cause):
        tasks_of(entrants=entrants)


def test_the_three_objectives_preset_and_flags_that_override_it():
    tasks = tasks_of(preset="three-objectives")
    spec = tasks["moead"].spec
    timed = tasks_of(Options(time=2, population=7), "three-objectives")["moead"].spec

    assert len(tasks) == 11
    assert spec.objectives == ("makespan", "max-tardiness", "total-flow-time")
    assert (spec.method, spec.sizes.alpha, spec.params.limits.generations) == ("frutos", 100, 100)
    assert (timed.sizes.alpha, timed.params.limits.generations) == (7, None)


@pytest.mark.parametrize(("method", "is_same"), [("jgga", True), ("frutos", False)])
def test_one_algorithm_under_two_names_is_warned_of(method, is_same, caplog):
    warn_of_equals(list(tasks_of(method=method, selectors="nsga2,jgga,spea2").values()))

    assert ["nsga2 and jgga are the same" in line for line in caplog.messages] == [True] * is_same
