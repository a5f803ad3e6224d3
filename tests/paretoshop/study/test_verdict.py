"""Each sentence of a verdict is true of the tables beside it."""

import random
import re
from dataclasses import replace

import pytest

from tests.support.studies import comparison_of, random_fronts, records, study_of

NAME = r"\bE\d\b"


def study_with(*shops, controls=()):
    """Make a study of one objective from each shop's makespans by entrant."""
    instances = {
        f"shop{number}": comparison_of({name: [[(m,)] for m in runs] for name, runs in by.items()})
        for number, by in enumerate(shops)
    }
    return with_controls(study_of(instances, ("makespan",)), controls)


def with_controls(study, controls):
    settings = dict(study.settings) | {name: {"selector": "random"} for name in controls}
    return replace(study, settings=settings)


def test_the_best_rank_is_not_called_first_beside_a_higher_mean():
    study = study_with({"often": [10, 10, 20], "steady": [11, 11, 11]})

    assert "ranks first" not in study.verdict
    assert "mean rank over the runs is best for often (1.33 of 2)" in study.verdict
    assert "mean hypervolume for steady (0.9091)" in study.verdict  # (1.1 - 0.1) / 1.1


def test_the_best_rank_is_not_called_first_beside_a_tie_over_the_shops():
    study = study_with({"a": [1, 1, 1], "b": [2, 2, 2]}, {"a": [1, 2, 2], "b": [2, 1, 1]})

    assert [row["mean rank"] for row in records(study.tables["friedman"])] == [1.5, 1.5]
    assert "ranks first" not in study.verdict
    assert "mean rank over the shops for a and b (1.50)" in study.verdict


def test_one_control_that_beats_another_is_not_left_out():
    makespans = {"mine": [1, 3] * 5, "elitist": [2] * 10, "blind": [9] * 10}

    verdict = study_with(makespans, controls=["elitist", "blind"]).verdict

    assert "Every other entrant beats the control blind significantly." in verdict
    assert "No entrant beats the control elitist significantly" in verdict
    assert "and the control beats blind." in verdict


def test_a_program_that_is_called_random_is_no_control():
    study = study_with({"a": [1], "mine": [2]})
    settings = {"a": {}, "mine": {"selector": "random", "selector-program": "sha256:0"}}

    assert "control" not in replace(study, settings=settings).verdict


def test_one_that_beats_all_by_the_tests_is_named_though_it_does_not_rank_first():
    # It loses 21 runs by a little, and wins 19 by much.
    study = study_with({"bold": [101] * 21 + [50] * 19, "timid": [100] * 40})

    assert study.tables["summary"].rows[0][0] == "timid"
    assert "bold is significantly better than timid" in study.verdict
    assert "no single best" not in study.verdict


def random_study(seed):
    rng = random.Random(seed)
    dim, num_runs = rng.randint(1, 2), rng.choice([1, 3, 8, 12])
    worst = {f"E{number}": rng.choice([1, 2, 4, 5, 40]) for number in range(rng.randint(2, 4))}
    instances = {
        shop: comparison_of(
            {name: random_fronts(rng, num_runs, dim, worst[name]) for name in worst}
        )
        for shop in "xyz"[: rng.randint(1, 3)]
    }
    controls = rng.sample(list(worst), rng.randint(0, 2))
    return with_controls(study_of(instances, tuple("fg"[:dim])), controls), controls


def best_in(table, column, best):
    """Return the entrants with a column's best figure, as a reader sees it."""
    figures = {row[0]: row[table.headers.index(column)] for row in table.shown_rows}
    top = best(figures.values(), key=lambda figure: float(figure.rstrip("%")))
    return {name for name, figure in figures.items() if figure == top}


def named(pattern, verdict):
    """Return the entrants in the pattern's group, wherever the pattern occurs."""
    return set(re.findall(NAME, " ".join(re.findall(pattern, verdict))))


def check_first_place(study):
    verdict, summary = study.verdict, study.tables["summary"]
    leaders = {
        "over the runs is best": best_in(summary, "rank", min),
        "mean hypervolume": best_in(summary, "hypervolume", max),
    }
    if "friedman" in study.tables:
        leaders["over the shops"] = best_in(study.tables["friedman"], "mean rank", min)
    first = named(r"^With [^,]*, (.*) (?:ranks first|share first place|tie on hyper)", verdict)
    for measure, names in leaders.items():
        assert (first or named(rf"{measure} for ([^(]*)", verdict)) == names


def check_standings(study, beats):
    verdict, names = study.verdict, set(study.settings)
    winners = {name for name in names if all((name, rival) in beats for rival in names - {name})}
    if "in every run" in verdict:
        assert not any(row["wins"] or row["losses"] for row in records(study.tables["tests"]))
    else:
        assert ("no single best" in verdict) == (not winners)
    if "too few runs" in verdict or "no difference is significant" in verdict:
        assert not beats
    assert named(r"so (\w+) is the best", verdict) == winners
    for name in names:
        rivals = rf"((?:{NAME} \([^)]*\)(?:, | and )?)+)"
        for rival in named(rf"{name} is significantly better than {rivals}", verdict):
            assert (name, rival) in beats
        for rival in named(rf"{name} is significantly worse than {rivals}", verdict):
            assert (rival, name) in beats
        for rival in named(rf"difference of {name} from {rivals}", verdict):
            assert not {(name, rival), (rival, name)} & beats


def check_control(study, beats, control):
    others = set(study.settings) - {control}
    (sentence,) = re.findall(rf"[^.]*the control {control}[^.]*", study.verdict)
    failing = others if "No entrant" in sentence else named(r"Here (.*) not beat", sentence)
    assert failing == {name for name in others if (name, control) not in beats}
    assert named(r"the control beats (.*)", sentence) == {
        name for name in others if (control, name) in beats
    }


def check_pooled(study):
    for measure in ("effectiveness", "coverage"):
        highest = named(rf"{measure} is highest for ([^(]*)", study.verdict)
        assert (highest or set(study.settings)) == best_in(study.tables["summary"], measure, max)


@pytest.mark.parametrize("seed", range(60))
def test_the_verdict_agrees_with_the_tables(seed):
    study, controls = random_study(seed)
    beats = {
        (row["better"], row["second"] if row["better"] == row["first"] else row["first"])
        for row in records(study.tables["tests"])
        if row["better"] != "not significant"
    }

    check_first_place(study)
    check_standings(study, beats)
    check_pooled(study)
    for control in controls:
        check_control(study, beats, control)
