"""The example selectors and the launch script, used as the docs say."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from paretoshop.launcher import Pair, SelectorSpec
from pisa_protocol import Sizes
from tests.support.processes import PATIENCE, ROOT
from tests.support.toy_modules import ToyVariator

EXAMPLES = ROOT / "examples"
SCRIPTS = Path(sys.executable).parent


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", params=["selector.c", "selector.py"])
def example(request, tmp_path_factory):
    source = EXAMPLES / request.param
    if source.suffix == ".py":
        return source
    compiler = shutil.which("cc")
    if compiler is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no C compiler, cc")
    program = tmp_path_factory.mktemp("built here") / "selector"
    run(compiler, "-std=c99", "-Wall", "-Wextra", "-Werror", "-O2", "-o", program, source)
    return program


def test_an_example_keeps_every_rule(example):
    output = run(SCRIPTS / "paretoshop", "check-selector", example, EXAMPLES / "selector_param.txt")
    assert "keeps all" in output


@pytest.mark.slow
def test_an_example_drives_la04_to_its_exact_front(example):
    output = run(
        *(SCRIPTS / "paretoshop", "solve", "la04", "--json", "--seed", "1", "--generations", "20"),
        *("--selector-command", example, "--selector-params", EXAMPLES / "selector_param.txt"),
    )
    proven = json.loads((ROOT / "tests/data/fronts/la04.max-tardiness.json").read_text())
    assert [point["values"] for point in json.loads(output)["front"]] == [
        point["values"] for point in proven["front"]
    ]


def test_the_selector_in_the_docs_works(tmp_path):
    page = (ROOT / "docs/writing-a-selector.md").read_text(encoding="utf-8")
    (tmp_path / "mine.py").write_text(page.split("```python")[1].split("```")[0])
    variator = ToyVariator(generations=5)
    with Pair(SelectorSpec("mine", str(tmp_path / "mine.py"))) as pair:
        pair.run(variator, Sizes(6, 4, 5, 2), seed=1)
    assert variator.kept_the_best()


def launch_pair(folder, *arguments):
    environment = os.environ | {"PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"}
    command = [ROOT / "scripts/launch-pair", *arguments]
    # The output pipes close only when both halves have ended.
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )


def test_the_script_launches_a_pair(tmp_path):
    done = launch_pair(tmp_path, "ft06", "nsga2", "my run")
    assert done.returncode == 0, done.stderr
    assert "55" in done.stdout.split()
    assert (tmp_path / "my run/PISA_sta").read_text() == "7"


@pytest.mark.parametrize("arguments", [("nowhere", "nsga2"), ("ft06", "nowhere")])
def test_the_script_ends_both_halves_when_one_fails(tmp_path, arguments):
    done = launch_pair(tmp_path, *arguments)
    assert done.returncode != 0
    assert "nowhere" in done.stderr
