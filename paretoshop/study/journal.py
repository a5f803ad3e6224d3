"""The runs finished so far, saved one to a line so that a study can resume and grow.

The first line describes the study. A crash can tear only the last, and that run is made again.
"""

import json
import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic
from typing import Any

from jssp_instances.errors import located
from jssp_instances.messages import Message
from jssp_instances.model.shop import Shop
from paretoshop.errors import InputError
from paretoshop.report.wording import listed
from paretoshop.storage import (
    DAMAGE,
    OVERWRITE,
    RESUME,
    check_format,
    locked_folder,
    naming_write_errors,
    write_text,
)
from paretoshop.study.export import exported_files
from paretoshop.study.record import FORMAT, VERSION
from paretoshop.study.resuming import (
    Description,
    RunKey,
    check_resumable,
    earlier_versions,
    new_labels,
)
from paretoshop.study.run_record import Run, run_from_dict

JOURNAL_FILE = "runs.jsonl"

logger = logging.getLogger("paretoshop")


class Journal:
    """The finished runs, also appended to `path` if any, and the study's `seconds` to the last."""

    def __init__(self, path: Path | None, runs: Mapping[RunKey, Run], seconds: float) -> None:
        self.earlier_versions: list[str | None] = []
        self.path = path
        self.runs = dict(runs)
        self.seconds = seconds
        self._began = monotonic() - seconds

    def add(self, key: RunKey, run: Run) -> None:
        """Keep a finished run."""
        self.seconds = monotonic() - self._began
        if self.path:
            entry = {"key": key, "elapsed": self.seconds, "front": run.front, **run.details()}
            _append(self.path, json.dumps(entry) + "\n")
        self.runs[key] = run


@contextmanager
def open_journal(
    folder: Path | None,
    description: Description,
    *,
    resume: bool,
    overwrite: bool,
    shops: Mapping[str, Shop] | None = None,
) -> Iterator[Journal]:
    """Claim the output folder, if any, and start its journal or carry on with it.

    Saved schedules are rebuilt on the `shops`.
    """
    if folder is None:
        yield Journal(None, {}, 0.0)
        return
    path = folder / JOURNAL_FILE
    is_newer = "keep" in description or "own_objectives" in description
    header = json.dumps({"format": FORMAT if is_newer else 1, **description, "version": VERSION})
    with locked_folder(folder):
        if resume and path.exists():
            yield _resumed(path, json.loads(header), shops or {})
        else:
            _clear_or_refuse(folder, overwrite)
            if resume:
                logger.info("%s holds no runs yet, so the study starts from the first.", folder)
            write_text(path, header + "\n")
            yield Journal(path, {}, 0.0)


def entrants_of_other_releases(folder: Path, labels: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Return a saved study's settings by entrant, if another release chose their defaults."""
    with suppress(OSError, *DAMAGE), (folder / JOURNAL_FILE).open("rb") as file:
        saved = json.loads(file.readline())
        if earlier_versions(saved, VERSION):
            return {new: saved["selector"][old] for old, new in new_labels(saved, labels).items()}
    return {}  # `open_journal` reports any damage


def _clear_or_refuse(folder: Path, overwrite: bool) -> None:
    results = exported_files(folder)
    journal = folder / JOURNAL_FILE
    try:
        if overwrite:
            for path in results:
                path.unlink()
        elif results:
            cause = f"{results[0]}: a finished result is here; "
            raise InputError(Message(cause, OVERWRITE, " replaces it"))
        elif journal.exists() and journal.read_bytes().count(b"\n") > 1:
            cause = f"{folder}: holds an unfinished study; "
            raise InputError(Message(cause, RESUME, " carries on, ", OVERWRITE, " starts anew"))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be replaced: {error.strerror}") from error


def _resumed(path: Path, description: Description, shops: Mapping[str, Shop]) -> Journal:
    """Take the saved runs into a study that holds them all, and save them under its description."""
    try:
        header, *lines = path.read_text("utf-8", errors="replace").split("\n")
        saved = json.loads(header)
        with located(str(path)):
            check_format(saved, FORMAT)
            # A changed shop must be refused, and not pass for damage to its runs' schedules.
            if "keep" in saved:
                check_resumable(saved, description, _keys(lines, saved))
            entries = dict(_entries(path, lines, saved, shops))
            check_resumable(saved, description, entries)
        earlier = earlier_versions(saved, VERSION) if entries else []
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(
            Message(f"{path}, line 1: damaged; ", OVERWRITE, " starts anew")
        ) from error
    if earlier:
        logger.warning(
            "Warning: %s holds runs by paretoshop %s, and this is version %s. Releases may search"
            " differently.",
            path,
            listed([version or "of unknown version" for version in earlier]),
            VERSION,
        )
        description = {**description, "earlier_versions": earlier}
    labels = new_labels(saved, description["selector"])
    runs = {}
    records = [description]
    for old, (run, entry) in entries.items():
        key = old._replace(selector=labels[old.selector])
        runs[key] = run
        records.append({**entry, "key": key})
    write_text(path, "".join(json.dumps(record) + "\n" for record in records))
    journal = Journal(path, runs, records[-1].get("elapsed", 0.0))
    journal.earlier_versions = earlier
    return journal


def _keys(lines: Iterable[str], saved: Description) -> Iterator[RunKey]:
    for line in lines:
        with suppress(*DAMAGE):
            yield _key(json.loads(line), saved)


def _key(entry: Any, saved: Description) -> RunKey:
    key = RunKey(*entry["key"])
    is_known = key.shop in saved["shop"] and key.selector in saved["selector"]
    if not (is_known and isinstance(key.seed, int)):
        raise KeyError(key)
    return key


def _entries(
    path: Path, lines: Iterable[str], saved: Description, shops: Mapping[str, Shop]
) -> Iterator[tuple[RunKey, tuple[Run, dict[str, Any]]]]:
    objectives = tuple(saved["objectives"])
    for number, line in enumerate(lines, start=2):
        try:
            entry = json.loads(line)
            key, entry["elapsed"] = _key(entry, saved), float(entry["elapsed"])
            run = run_from_dict(entry["front"], entry, objectives, shops.get(key.shop))
            yield key, (run, entry)
        except DAMAGE:
            if line:
                logger.warning("%s, line %d: damaged, so that run is made again", path, number)


def _append(path: Path, line: str) -> None:
    with naming_write_errors(path), path.open("ab") as file:
        file.write(line.encode())
        file.flush()
        os.fsync(file.fileno())
