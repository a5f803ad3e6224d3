"""Another program's runs in a study."""

import json

import pandas
import pytest

from paretoshop import InputError, compare, load_study
from tests.support.commands import json_of
from tests.support.own_parts import MISSED_DUES

pytestmark = pytest.mark.slow

HEADER = "entrant,shop,run,makespan,max-tardiness\n"
RIVAL = (
    HEADER + "rival,ft06,10,60,9.4\nrival,ft06,10,61,30\nrival,ft06,2,57,20\nrival,ft06,2,66,9\n"
)
FRONTS = [((57, 20), (66, 9)), ((60, 9.4),)]


def alone(outside, **options):
    return compare("ft06", selectors="", outside=outside, **{"runs": 2} | options)


def fronts_of(study, name="rival"):
    return [run.front for run in study.instances["ft06"].runs[name]]


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ours")
    sizes = {"runs": 3, "generations": 4, "population": 8, "local_search": "none"}
    return compare("ft06", selectors="nsga2,random", keep="schedules", out=folder, **sizes), folder


@pytest.mark.parametrize(
    "content",
    [
        RIVAL.encode(),
        RIVAL.replace("\n", "\r\n").encode("utf-8-sig"),
        RIVAL.replace(",", "\t").encode("utf-16"),
        RIVAL.replace(",", ";").replace(".", ",").encode(),
        RIVAL.replace("9.4", "9.400000000000002").replace("ft06", "FT06").encode(),
        RIVAL.replace(
            HEADER, "# by our GA\nAlgorithm, Instance, Seed, Makespan, max_tardiness\n"
        ).encode(),
        (RIVAL + "\n" + HEADER + "rival,la01,1,700,300\n").encode(),
    ],
)
def test_a_table_as_people_save_it(content, tmp_path):
    (tmp_path / "runs.csv").write_bytes(content)

    assert fronts_of(alone(tmp_path / "runs.csv")) == FRONTS


def test_it_is_marked_as_unchecked_and_saved_whole(tmp_path):
    (tmp_path / "runs.csv").write_text(RIVAL)
    flags = "--selectors=nsga2 --runs=2 --generations=2 --population=6 --outside runs.csv --out s"

    printed = json_of("compare", "ft06", *flags.split(), cwd=tmp_path)

    study = load_study(tmp_path / "s")
    assert (printed["format"], study.to_dict()) == (3, printed)
    assert study.settings["rival"] == {"outside": "runs.csv", "checked": False}
    assert "The values of rival (unchecked) came without schedules" in study.verdict
    assert "rival (unchecked)" in study.tables["by-shop"].latex()


def test_our_own_runs_score_the_same_from_a_frame_and_from_pisa_files(ours):
    study, folder = ours
    files = [(name, "ft06", folder / "pisa" / f"runs-ft06.{name}.txt") for name in study.settings]

    for outside in (study.data["fronts"].frame(), folder / "data" / "fronts.csv", files):
        again = alone(outside, runs=3)
        for table in ("indicators", "tests", "by-shop", "effectiveness"):
            assert again.tables[table].rows == study.tables[table].rows


def test_a_history_comes_along(ours):
    study, folder = ours

    again = alone(folder / "data" / "history.csv", runs=3)

    assert again.data["history"].rows == study.data["history"].rows


def with_schedules(study, **changes):
    rows = [
        {"entrant": "rival", "shop": "ft06", "run": number, "starts": json.dumps(schedule.starts)}
        | dict(zip(study.objectives, point, strict=True))
        for number, run in enumerate(study.instances["ft06"].runs["nsga2"])
        for point, schedule in zip(run.front, run.schedules, strict=True)
    ]
    return pandas.DataFrame([rows[0] | changes, *rows[1:]])


def test_runs_with_schedules_are_checked(ours):
    study = alone(with_schedules(ours[0]), runs=3, keep="schedules")

    assert (study.settings["rival"]["checked"], study.labels) == (True, None)
    assert fronts_of(study) == fronts_of(ours[0], "nsga2")
    assert not alone(with_schedules(ours[0], starts=None), runs=3).settings["rival"]["checked"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"makespan": 50}, "row 0: makespan is given as 50, but the schedule's is"),
        ({"starts": " ".join("0" * 36)}, "row 0: the schedule is infeasible"),
        ({"starts": "1 2 3"}, "row 0: 3 starts for 36 operations"),
    ],
)
def test_a_wrong_schedule_is_refused(ours, changes, cause):
    with pytest.raises(InputError, match=cause):
        alone(with_schedules(ours[0], **changes), runs=3)


def test_an_own_objective_is_checked_by_its_function(ours):
    frame = with_schedules(ours[0]).assign(**{"missed-dues": 1})

    with pytest.raises(InputError, match="missed-dues is given as 1, but the schedule's is"):
        alone(frame, runs=3, objectives=["makespan", MISSED_DUES])


def test_a_variators_output_is_one_run_and_checked_if_it_holds_start_times(ours, tmp_path):
    run = ours[0].instances["ft06"].runs["nsga2"][0]
    starts = [start for job in run.schedules[0].starts for start in job]
    (tmp_path / "ours").write_text(" ".join(map(str, [7, *run.front[0], *starts])))
    (tmp_path / "theirs").write_text("3 6.000000000e+01 9.4 0110\n5 70 30 1001\n")

    study = alone([(name, "ft06", tmp_path / name) for name in ("ours", "theirs")], runs=1)

    assert (fronts_of(study, "ours"), fronts_of(study, "theirs")) == ([run.front[:1]], FRONTS[1:])
    assert [each["checked"] for each in study.settings.values()] == [True, False]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RIVAL.replace("max-tardiness", "delay"), "runs.csv: it has no column 'max-tardiness'"),
        (RIVAL.replace("61", "sixty"), "runs.csv: line 3: makespan: 'sixty' is not a number"),
        (RIVAL.replace("61", "nan"), "line 3: makespan"),
        (RIVAL.replace("61", ""), "line 3: makespan: the cell is empty"),
        (RIVAL.replace("9.4", "9,4"), "line 2: it has more cells than there are headings"),
        (RIVAL.replace("ft06", "ft6"), "no row about any of the study's shops"),
        (RIVAL.replace(",2,", ",10,"), "'rival' has 1 run on ft06, and the study has 2.* runs=1"),
        (RIVAL.replace("rival", "nsga2"), "entrant 'nsga2' is given more than once"),
    ],
)
def test_a_bad_table_is_refused_with_the_place(text, cause, tmp_path):
    (tmp_path / "runs.csv").write_text(text)

    with pytest.raises(InputError, match=cause):
        compare("ft06", outside=tmp_path / "runs.csv", runs=2)


@pytest.mark.parametrize("text", ["60 9\n61\n", "60 9\n61 8 7\n", "60 9\n61 x\n", "\n60 9 100\n"])
def test_a_bad_pisa_file_is_refused_with_the_line(text, tmp_path):
    (tmp_path / "runs").write_text(text)

    with pytest.raises(InputError, match="runs: line 2: "):
        alone(("rival", "ft06", tmp_path / "runs"), runs=1)


def test_values_beyond_a_proven_front_get_a_warning(tmp_path, caplog):
    (tmp_path / "runs").write_text("54 0\n")

    alone(("rival", "ft06", tmp_path / "runs"), runs=1)

    assert "rival claims values on ft06 that are proven impossible" in caplog.text
