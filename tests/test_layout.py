"""The source stays easy to see: no circles, and a quick start."""

import subprocess
import sys
import tomllib
from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

from tests.support.processes import ROOT

BUILD = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
FOLDERS = [ROOT / folder for folder in BUILD["targets"]["wheel"]["packages"]]


def circle_in(*packages):
    """Return modules that import each other, in any way and anywhere in their files."""
    graph = grimp.build_graph(*packages, cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return set(error.args[1])
    return set()


def test_no_modules_import_each_other_in_a_circle():
    assert circle_in(*(folder.name for folder in FOLDERS)) == set()


@pytest.mark.parametrize(
    ("way_back", "circle"),
    [
        ("", set()),
        ("from planted import one", {"planted.one", "planted.two"}),
        ("def later():\n    from . import one", {"planted.one", "planted.two"}),
        ("if TYPE_CHECKING:\n    import planted.one", {"planted.one", "planted.two"}),
        ("from planted import NAME", {"planted", "planted.one", "planted.two"}),
    ],
)
def test_a_planted_circle_is_found(tmp_path, monkeypatch, way_back, circle):
    (tmp_path / "planted").mkdir()
    files = {"__init__": "import planted.one", "one": "import planted.two", "two": way_back}
    for name, text in files.items():
        (tmp_path / "planted" / f"{name}.py").write_text(text + "\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert circle_in("planted") == circle


def test_the_commands_start_without_the_slow_libraries():
    script = """if True:
        import sys, click, paretoshop.cli.main as main
        for name in main.commands.list_commands(None):
            main.commands.get_command(None, name)
        print(*sys.modules)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    loaded = set(done.stdout.decode().split())
    assert "paretoshop.solving" in loaded
    assert not loaded & {"numba", "matplotlib", "scipy", "jinja2", "xlsxwriter", "ortools", "rich"}
