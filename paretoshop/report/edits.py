"""Planners edit the schedules where they lie, so a new plan first sets the changed ones aside."""

import json
import logging
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from paretoshop.errors import RunError
from paretoshop.storage import DAMAGE, write_text

_CHECKSUMS = ".checksums.json"


@contextmanager
def edits_kept(folder: Path, listed: Callable[[Path], list[Path]]) -> Iterator[None]:
    """Rename the files that have changed since they were written; note those written meanwhile."""
    written: dict[str, int] = {}
    with suppress(OSError, *DAMAGE):
        written = dict(json.loads((folder / _CHECKSUMS).read_bytes()))
    for name, checksum in _checksums(folder, listed(folder)).items():
        if written and written.get(name) != checksum:
            _set_aside(folder / name)
    (folder / _CHECKSUMS).unlink(missing_ok=True)  # or a crash would make new files seem edited
    try:
        yield
    finally:
        with suppress(RunError):  # on a full disk, the plan's own error says more
            write_text(folder / _CHECKSUMS, json.dumps(_checksums(folder, listed(folder))))


def _checksums(folder: Path, files: list[Path]) -> dict[str, int]:
    return {file.relative_to(folder).as_posix(): zlib.crc32(file.read_bytes()) for file in files}


def _set_aside(file: Path) -> None:
    names = (file.with_name(f"edited-{number}-{file.name}") for number in count(1))
    kept = file.rename(next(name for name in names if not name.exists()))
    logging.getLogger("paretoshop").warning("%s was edited, and is kept as %s.", file, kept.name)
