"""The files of a plan in its folder: which they are, and how a planner's edits are spared."""

import json
import logging
import os
import re
import zlib
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from jssp_instances.formats.rereading import Files
from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError
from paretoshop.storage import DAMAGE, naming_write_errors, replacing, write_text

PAGE, WORKBOOK = "report.html", "schedules.xlsx"

_POINT_FILE = re.compile(r"schedule-([1-9]\d*)\.csv")
_CHECKSUMS = ".checksums.json"


class Spreadsheets:
    """Writes files that a planner may edit. Their checksums go first, in case of a kill."""

    def __init__(self, folder: Path, *, adding: bool = False) -> None:
        self._folder = folder
        self._checksums = _checksums(folder) if adding else {}

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write files, given by their paths in the folder."""
        self._checksums |= {name: zlib.crc32(content) for name, content in files.items()}
        write_text(self._folder / _CHECKSUMS, json.dumps(self._checksums))
        for name, content in files.items():
            path = self._folder / name
            with naming_write_errors():
                path.parent.mkdir(exist_ok=True)
            with replacing(path) as draft:
                draft.write_bytes(content)


def spreadsheets(folder: Path) -> list[Path]:
    """List the files in a folder that have the names of a plan's workbook or CSV files."""
    named = (folder / name for name in (WORKBOOK, "schedule.csv", "front.csv"))
    points = (file for file in folder.glob("schedules/*") if _POINT_FILE.fullmatch(file.name))
    return [file for file in (*named, *points) if file.is_file()]


def folder_of(file: Path) -> Path:
    """Return the folder of the plan to which a workbook or CSV file belongs."""
    is_in_subfolder = file.absolute().parent.name == "schedules"
    if is_in_subfolder and not file.with_name("result.json").exists():
        return file.parent.parent if file.parent.name else file.absolute().parent.parent
    return file.parent


def number_in_name(file: Path) -> int | None:
    """Return the N of a file that is called schedule-N.csv."""
    return int(named[1]) if (named := _POINT_FILE.fullmatch(file.name)) else None


def edited_schedules(folder: Path, number: int) -> list[Path]:
    """List the workbook and the schedules' CSV files, unless they are as they were written.

    Without checksums, any may have changed. Of the numbered files, only that of `number` is listed.
    """
    written, edited = _checksums(folder), []
    for file in (file for file in spreadsheets(folder) if file.name != "front.csv"):
        if (checksum := written.get(file.relative_to(folder).as_posix())) is None:
            edited += [file] if number_in_name(file) in (None, number) else []
        elif checksum != _checksum(file):
            edited.append(file)
    return edited


def clear_reports(folder: Path) -> None:
    """Remove the report and the spreadsheets. One that is not as it was written is set aside."""
    written = _checksums(folder)
    with naming_write_errors():
        # The workbook comes first: if Excel holds it open on Windows, the plan stays whole.
        for file in spreadsheets(folder):
            name = file.relative_to(folder).as_posix()
            if written.get(name) == zlib.crc32(file.read_bytes()):
                file.unlink()
            else:
                _set_aside(file, "was edited" if name in written else "may have been edited")
        (folder / PAGE).unlink(missing_ok=True)


def refuse_replacing(shop: Files, folder: Path | None) -> None:
    """Raise `InputError` if the spreadsheets would replace one of the shop's own files."""
    paths = shop if isinstance(shop, list | tuple) else [shop]
    for path in (each for each in paths if isinstance(each, str | os.PathLike)):
        with suppress(OSError):  # a classic shop has no file
            if folder and any(file.samefile(path) for file in spreadsheets(folder)):
                cause = f"{path}: the plan would replace this file"
                raise InputError(Message(cause, "; choose another ", Option("out")))


def _checksums(folder: Path) -> dict[str, int]:
    with suppress(OSError, *DAMAGE):
        return dict(json.loads((folder / _CHECKSUMS).read_bytes()))
    return {}


def _checksum(file: Path) -> int | None:
    with suppress(OSError):
        return zlib.crc32(file.read_bytes())
    return None


def _set_aside(file: Path, reason: str) -> None:
    names = (file.with_name(f"edited-{number}-{file.name}") for number in count(1))
    kept = file.rename(next(name for name in names if not name.exists()))
    logging.getLogger("paretoshop").warning("%s %s, and is kept as %s.", file, reason, kept.name)
