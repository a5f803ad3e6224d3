"""A study counts the moves of local search, which a limit on evaluations leaves free."""

import csv
import json
import shutil
from dataclasses import replace

import pytest

from paretoshop import InputError, compare, load_study
from paretoshop.study.report.plots import hypervolume_figure
from tests.support.commands import DATA, paretoshop
from tests.support.studies import comparison_of, records, study_of

pytestmark = pytest.mark.slow

# Each of the 60 individuals of `small` gets 7 moves.
SMALL = "population=10 local-search-rate=1 local-search-moves=7"
PLAIN = "population=20 local-search=none"
SENTENCE = "small made 420 moves a run on average and plain made 0."


@pytest.fixture(scope="module")
def unequal(tmp_path_factory):
    """The folder and the finished command of a study at equal evaluations."""
    folder = tmp_path_factory.mktemp("unequal")
    entrants = ["--entrant", "small", SMALL, "--entrant", "plain", PLAIN]
    flags = ["--evaluations=60", "--runs=2", "--workers=1", "--out", folder]
    return folder, paretoshop("compare", "la02", *entrants, *flags)


def test_the_moves_are_reported_and_their_difference_is_warned_of(unequal):
    folder, done = unequal
    study = load_study(folder)
    runs = csv.DictReader((folder / "tables/study-runs.csv").read_text().splitlines())

    assert study.tables["effort"].rows == [["small", 5, 60, 420], ["plain", 2, 60, 0]]
    assert [row["moves"] for row in runs] == ["420", "420", "0", "0"]
    assert SENTENCE in done.stderr
    assert SENTENCE in (folder / "report.html").read_text("utf-8")


def test_the_plot_is_against_evaluations(unequal):
    shop = load_study(unequal[0]).instances["la02"]

    (panel,) = hypervolume_figure("la02", shop).axes

    assert panel.get_xlabel().startswith("evaluations")
    for line, (name, size) in zip(panel.lines, [("small", 10), ("plain", 20)], strict=True):
        sampled = {size * (1 + at) for run in shop.runs[name] for at, _ in run.history}
        final = [run.hypervolume for run in shop.scores[name]]
        assert list(line.get_xdata()) == sorted(sampled | {60})
        assert line.get_ydata()[-1] == pytest.approx(sum(final) / 2)


@pytest.mark.parametrize(
    ("limit", "moves", "is_said"),
    [
        ("evaluations", (1000, 899), True),
        ("evaluations", (1000, 900), False),
        ("evaluations", (0, 0), False),
        ("evaluations", (1000, None), False),
        ("time", (1000, 0), False),
    ],
)
def test_the_verdict_speaks_of_moves_that_differ_by_over_a_tenth(limit, moves, is_said):
    (run,) = comparison_of({"a": [[(1, 1)]]}).runs["a"]
    runs = {name: (replace(run, moves=count),) for name, count in zip("ab", moves, strict=True)}
    study = study_of({"x": replace(comparison_of({}), runs=runs)})

    study = replace(study, settings={name: {limit: 50} for name in runs})

    assert ("do not count local search" in study.verdict) == is_said


def test_runs_saved_without_counts_grow_and_are_drawn_by_generation(tmp_path):
    shutil.copy(DATA / "format-1/study/runs.jsonl", tmp_path)
    sizes = {"runs": 3, "generations": 5, "population": 20, "workers": 1}

    study = compare(
        ["ft06", "la01"], selectors="nsga2,spea2,spea", out=tmp_path, resume=True, **sizes
    )

    effort = records(study.tables["effort"])
    assert [row["evaluations"] for row in effort] == [None, None, 120]
    assert [row["moves"] is None for row in effort] == [True, True, False]
    assert hypervolume_figure("", study.instances["ft06"]).axes[0].get_xlabel() == "generation"


def test_counts_that_do_not_fit_their_history_are_refused(unequal, tmp_path):
    saved = json.loads((unequal[0] / "study.json").read_text())
    saved["instances"]["la02"]["selectors"]["small"]["details"][0]["history_evaluations"].pop()
    (tmp_path / "study.json").write_text(json.dumps(saved))

    with pytest.raises(InputError, match="history does not fit"):
        load_study(tmp_path)
