"""Compile every kernel for a portable processor, and pack the code into the wheel."""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from pisa_protocol.kernels.cache import BUNDLED, SUFFIX
from pisa_protocol.kernels.processors import portable_processor

ROOT = Path(__file__).resolve().parents[1]


def portable_environment(cache: Path) -> dict[str, str]:
    """Return the variables with which numba compiles as for any user, and not for this machine."""
    processor = portable_processor()
    others = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    return others | {
        "NUMBA_CACHE_DIR": str(cache),
        "NUMBA_CPU_NAME": processor.name,
        "NUMBA_CPU_FEATURES": processor.features,
    }


def pack(cache: Path, out: Path) -> None:
    """Build the wheel from a copy of the sources, so that no compiled file enters the checkout."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, copy)
        for name in settings["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        bundled = copy / BUNDLED.resolve().relative_to(ROOT)
        bundled.mkdir()
        for kernel in cache.rglob(f"*{SUFFIX}"):
            shutil.copy(kernel, bundled)
        build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", str(out)]
        subprocess.run(build, cwd=copy, check=True)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "paretoshop", "compile"]
        status = subprocess.call(command, cwd=ROOT, env=portable_environment(Path(folder)))
        if status == 0:
            pack(Path(folder), ROOT / "dist")
        return status


if __name__ == "__main__":
    sys.exit(main())
