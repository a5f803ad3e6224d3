"""paretoshop-selector as a real process."""

import subprocess
import sys

import pytest

from pisa_selectors.catalogue import SELECTORS
from tests.support.processes import ROOT, SELECTOR
from tests.support.transcripts import load_transcript, replay_to_selector


def run(command, folder=None):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("recording", "name", "c_rule"),
    [
        ("nsga2-a", "nsga2", "normalize 0"),
        ("spea2-a", "spea2", "k 1"),
        ("spea2-sizes", "spea2", "k 1"),
    ],
)
class TestRecordingsOfTheCModules:
    def test_their_rule_gives_their_archives(self, recording, name, c_rule, tmp_path):
        transcript = load_transcript(recording)
        selections = replay_to_selector(transcript, [*SELECTOR, name], tmp_path, c_rule)
        assert [sorted(arc) for arc, _ in selections] == [r["arc"] for r in transcript["rounds"]]

    def test_the_default_departs_where_the_paper_does(self, recording, name, c_rule, tmp_path):
        transcript = load_transcript(recording)
        selections = replay_to_selector(transcript, [*SELECTOR, name], tmp_path)
        rounds = transcript["rounds"]
        same = [sorted(arc) == r["arc"] for (arc, _), r in zip(selections, rounds, strict=True)]
        assert same.index(False) == [r["paper_rule_same"] for r in rounds].index(False)


@pytest.mark.parametrize(
    ("recording", "name"),
    [
        ("dtlz-femo", "spea"),
        ("knapsack-nsga2", "jgga"),
        ("monitor-reset", "nsga"),
        ("monitor-reset", "family"),
    ],
)
def test_other_variators_and_the_monitor_play_through(recording, name, tmp_path):
    transcript = load_transcript(recording)
    writes = [step for step in transcript["steps"] if step["by"] == "selector"]
    recorded = [step for step in writes if step["file"].endswith("sel")]
    assert len(replay_to_selector(transcript, [*SELECTOR, name], tmp_path)) == len(recorded) > 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("nsga2 good.txt", "required: BASE, POLL"),
        ("nsga9 good.txt PISA_ 0.1", "unknown selector 'nsga9'; choose from nsga, spea"),
        ("nsga2 absent.txt PISA_ 0.1", "absent.txt: cannot be read"),
        ("nsga2 bad.txt PISA_ 0.1", "bad.txt: unknown key 'tornament'"),
        ("nsga2 good.txt PISA_ soon", "POLL must be a number"),
    ],
)
def test_bad_usage_gets_one_line_and_status_2(arguments, cause, tmp_path):
    (tmp_path / "good.txt").write_text("seed 1")
    (tmp_path / "bad.txt").write_text("tornament 2")
    done = run([*SELECTOR, *arguments.split()], tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_help_lists_every_selector():
    done = run([*SELECTOR, "--help"])
    assert done.returncode == 0
    lines = [line.split(maxsplit=1) for line in done.stdout.splitlines()]
    assert all([name, entry.description] in lines for name, entry in SELECTORS.items())


def test_the_catalogue_does_not_load_numba():
    code = "import sys, pisa_selectors.__main__; print('numba' in sys.modules)"
    assert run([sys.executable, "-c", code]).stdout == "False\n"


WARM_UP = """
import pathlib, sys
import numpy as np
from pisa_protocol import Individuals, Sizes
from pisa_selectors.catalogue import SELECTORS
from pisa_selectors.selector import BuiltinSelector
from tests.support.kernels import loaded_signatures

random = np.random.default_rng(1)
for name in SELECTORS:
    selector = BuiltinSelector(name, pathlib.Path(sys.argv[1]))
    selector.warm_up()
    warm = loaded_signatures()
    for size, dim in [(1, 1), (9, 1), (9, 2), (9, 5)]:
        selector.start(Sizes(size, size, size, dim))
        for first in range(0, 3 * size, size):
            selector.select(Individuals(first + np.arange(size), random.random((size, dim))))
    assert loaded_signatures() == warm > set(), name
"""


def test_nothing_is_compiled_after_the_warm_up(tmp_path):
    (tmp_path / "empty.txt").touch()
    done = run([sys.executable, "-c", WARM_UP, tmp_path / "empty.txt"], ROOT)
    assert done.returncode == 0, done.stderr
