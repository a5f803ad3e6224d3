"""Before Holm's correction, the test of two entrants depends on those two alone."""

import csv
import random
from dataclasses import replace

import pytest

from paretoshop import compare
from tests.support.commands import paretoshop
from tests.support.studies import comparison_of, random_fronts, records, study_of

UNCORRECTED = ("wins", "ties", "losses", "p", "A12")


def results_of_pair(study, first, second):
    """Return the pair's uncorrected results over all shops, and then on each."""
    return [
        [row[key] for key in UNCORRECTED]
        for table in ("tests", "tests-by-shop")
        if table in study.tables
        for row in records(study.tables[table])
        if (row["first"], row["second"]) == (first, second)
    ]


def test_a_poor_third_entrant_does_not_turn_a_win_into_a_loss():
    # From the pair's point (11, 11), a's volume is 64 and b's 21. From (110, 110), b's is larger.
    pair = {"a": [[(3, 3)]], "b": [[(0, 10), (10, 0)]]}
    study = study_of({"x": comparison_of(pair | {"poor": [[(100, 100)]]})})

    volumes = {row["selector"]: row["hypervolume"] for row in records(study.tables["runs"])}

    assert volumes["a"] / volumes["b"] == pytest.approx(107**2 / (110**2 - 100))
    assert results_of_pair(study, "a", "b") == [[1, 0, 0, 1, 1]]


@pytest.mark.parametrize("seed", range(24))
def test_a_pairs_results_are_the_same_whoever_else_takes_part(seed):
    rng = random.Random(seed)
    dim, num_runs, shops = rng.randint(1, 3), rng.randint(3, 10), "xyz"[: rng.randint(1, 3)]
    # The others are far better than the pair, like it, and far worse.
    worst = {"a": 20, "b": 20, "better": 3, "alike": 20, "worse": 500}
    fronts = {
        shop: {name: random_fronts(rng, num_runs, dim, worst[name]) for name in worst}
        for shop in shops
    }
    fixed = [{}, {"proven": ((0,) * dim,)}, {"reference_point": (30,) * dim}][seed % 3]

    def results_among(*names):
        instances = {
            shop: replace(comparison_of({name: fronts[shop][name] for name in names}), **fixed)
            for shop in shops
        }
        return results_of_pair(study_of(instances, tuple("fgh"[:dim])), "a", "b")

    alone = results_among("a", "b")

    assert len(alone) == (1 if len(shops) == 1 else 1 + len(shops))
    assert results_among("a", "b", "worse") == alone
    assert results_among("better", "a", "alike", "b") == alone
    assert results_among("worse", "alike", "a", "better", "b") == alone


@pytest.mark.slow
def test_a_control_leaves_the_test_of_two_selectors_as_it_was(tmp_path):
    sizes = {"population": 50, "generations": 40, "workers": 1}
    alone = compare("la04", selectors="nsga2,spea2", progress=False, **sizes)
    flags = [f"--{key}={value}" for key, value in sizes.items()]

    paretoshop("compare", "la04", "--selectors=nsga2,random,spea2", *flags, "--out", tmp_path)

    rows = csv.DictReader((tmp_path / "tables/study-tests.csv").read_text().splitlines())
    (row,) = (row for row in rows if (row["first"], row["second"]) == ("nsga2", "spea2"))
    assert [[float(row[key]) for key in UNCORRECTED]] == results_of_pair(alone, "nsga2", "spea2")


@pytest.mark.parametrize("objectives", [None, "makespan,max-tardiness"])
def test_a_method_that_changes_anothers_objectives_is_warned_of(objectives, caplog):
    small = {"runs": 1, "generations": 0, "population": 4, "workers": 1, "local_search": "none"}

    compare("ft06", methods="basic-ga,frutos", objectives=objectives, **small)

    assert ("so all minimise makespan,max-tardiness" in caplog.text) == (objectives is None)
