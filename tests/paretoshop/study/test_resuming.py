import json
import shutil
from importlib import metadata

import pytest

from paretoshop import InputError, compare, load_study
from tests.support.commands import DATA, json_of
from tests.support.processes import ROOT
from tests.support.studies import outcomes

pytestmark = pytest.mark.slow

SMALL = {"local_search": "none", "generations": 3, "population": 8, "workers": 1, "progress": False}
RELEASED = {"generations": 5, "population": 20, "workers": 1, "progress": False}


def timeless(data):
    if isinstance(data, dict):
        return {key: timeless(value) for key, value in data.items() if key != "seconds"}
    return list(map(timeless, data)) if isinstance(data, list) else data


def journal_of(folder):
    return list(map(json.loads, (folder / "runs.jsonl").read_text().splitlines()))


def test_a_study_grown_in_two_steps_equals_one_made_at_once(tmp_path):
    flags = ["--local-search=none", "--evaluations=120", "--population=8", "--workers=1"]
    large = ["la02", "ft06", "--runs=3", "--entrant", "big", "population=30", "--selectors=random"]
    json_of("compare", "ft06", "--runs=2", "--selectors=random", *flags, "--out", tmp_path)
    first_step = journal_of(tmp_path)[1:]

    grown = json_of("compare", *large, *flags, "--out", tmp_path, "--resume")

    assert timeless(grown) == timeless(json_of("compare", *large, *flags))
    assert journal_of(tmp_path)[1:3] == first_step
    assert len(journal_of(tmp_path)) == 1 + 12
    assert grown["version"] == journal_of(tmp_path)[0]["version"] == metadata.version("paretoshop")
    runs = {name: runs[0] for name, runs in load_study(tmp_path).instances["la02"].runs.items()}
    assert [(run.generations, run.evaluations) for run in runs.values()] == [(14, 120), (3, 120)]
    assert "the control random" in grown["verdict"]


def test_a_study_of_the_first_release_grows_with_a_warning(tmp_path, caplog):
    folder = shutil.copytree(DATA / "format-1/study", tmp_path / "study")
    saved = outcomes(load_study(folder))
    larger = {"shops": ["ft06", "la01"], "selectors": "nsga2,spea2,ibea", "runs": 4, **RELEASED}

    grown = compare(**larger, out=folder, resume=True)

    assert "of unknown version" in caplog.text
    assert {key: outcomes(grown)[key][:3] for key in saved} == saved
    assert outcomes(grown) == outcomes(compare(**larger))
    assert load_study(folder).versions == (None, metadata.version("paretoshop"))


def test_another_releases_defaults_are_kept_and_a_second_method_renames_the_first(tmp_path, caplog):
    small = {"shops": "ft06", "generations": 2, "workers": 1, "out": tmp_path, "runs": 1}
    compare(**small, methods="basic-ga", population=12, settings={"rates": "chances"})
    header, run = journal_of(tmp_path)
    lines = [header | {"version": "0.0.7"}, run]
    (tmp_path / "runs.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))

    grown = compare(**small, methods="basic-ga,enhanced-ga", resume=True)

    assert "runs by paretoshop 0.0.7" in caplog.text
    assert "basic-ga/elitist keeps its saved population=12 rates=chances" in caplog.text
    assert grown.settings["basic-ga/elitist"] == header["selector"]["elitist"]
    assert grown.instances["ft06"].runs["basic-ga/elitist"][0].seconds == run["seconds"]
    assert not list(tmp_path.glob("pisa/runs-ft06.elitist*"))


def test_an_edited_program_and_fewer_runs_are_refused(tmp_path):
    program = tmp_path / "mine.py"
    shutil.copy(ROOT / "examples/selector.py", program)
    mine = [("mine", program, ROOT / "examples/selector_param.txt")]
    study = {"shops": "ft06", "selectors": "", "external": mine, "out": tmp_path / "out", **SMALL}
    compare(**study, runs=2)

    with pytest.raises(InputError, match="runs was 2, and is now 1"):
        compare(**study, runs=1, resume=True)
    program.write_text(program.read_text() + "# changed\n")
    with pytest.raises(InputError, match="mine selector-program was sha256"):
        compare(**study, runs=3, resume=True)
