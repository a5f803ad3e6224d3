"""With a numba in which a private name has changed, kernels still run."""

import ast
import re
import shutil
from pathlib import Path

import numba
import pytest

from pisa_protocol.kernels import compiler, fallback, lowering
from tests.support.kernels import CALL, CALLEE, as_a_user

NUMBA = Path(numba.__file__).parent


def changed_numba(folder, old, new):
    """Copy numba with a name replaced throughout, and return the variables that select it."""
    copy = folder / "site" / "numba"
    shutil.copytree(NUMBA, copy, ignore=shutil.ignore_patterns("tests", "cuda"))
    changed = 0
    for file in copy.rglob("*.py"):
        text, count = re.subn(rf"\b{old}\b", new, file.read_text("utf-8"))
        if count:
            file.write_text(text, "utf-8")
        changed += count
    assert changed
    return {"PYTHONPATH": str(copy.parent)}


def test_the_installed_numba_needs_no_fallback():
    assert not fallback.is_needed()


def test_every_private_name_in_use_is_checked():
    checked = set(" ".join(fallback.PRIVATE_NAMES.values()).split())
    ours = {
        "__init__",
        "__module__",
        "__name__",
        "_kernel",
        "_load",
        "_compile_and_save",
        "_replace",
    }
    for module in (compiler, lowering):
        nodes = list(ast.walk(ast.parse(Path(module.__file__).read_text())))
        used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        for kind in (node for node in nodes if isinstance(node, ast.ClassDef)):
            used |= {node.name for node in kind.body if isinstance(node, ast.FunctionDef)}
        assert {name for name in used if name[0] == "_"} - checked - ours == set()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["JITCodeLibrary", "_finalized", "_tm", "must_use_alloca"])
def test_a_changed_name_costs_only_speed(package, tmp_path, name):
    variables = changed_numba(tmp_path, name, f"{name}2")
    done = as_a_user("-c", CALL, cwd=tmp_path, **variables)
    assert done.stdout == "4\n"
    assert name in done.stderr
    assert "the search is slower" in done.stderr


def test_so_does_a_changed_signature_and_the_cache_still_follows_edits(package, tmp_path):
    variables = changed_numba(tmp_path, r"must_use_alloca\(blocks", "must_use_alloca(None, blocks")
    analysis = tmp_path / "site" / "numba" / "core" / "analysis.py"
    analysis.write_text(analysis.read_text().replace("(None, blocks", "(unused, blocks"))
    for step, answer in ((1, "4\n"), (2, "6\n")):
        (package / "callee.py").write_text(CALLEE.format(step))
        done = as_a_user("-c", CALL, cwd=tmp_path, **variables)
        assert done.stdout == answer
        assert "TypeError" in done.stderr
    assert list(package.rglob("*.nbc"))
