"""A run's output folder: its checkpoints as it goes, and its result at the end."""

import json
import time
from pathlib import Path

from jssp_instances.shop import Shop
from jssp_variator.task import Task
from jssp_variator.variator import ShopVariator
from paretoshop.checkpoint import save_checkpoint
from paretoshop.errors import InputError
from paretoshop.report.writing import spreadsheets
from paretoshop.result import RESULT_FILE, Result
from paretoshop.storage import write_text

CHECKPOINT = "checkpoint.npz"
CHECKPOINT_SECONDS = 4.0


def check_folder(folder: Path, *, resume: bool, overwrite: bool) -> None:
    """Raise `InputError` if the run would replace earlier work unasked, or has none to resume."""
    if resume and not (folder / CHECKPOINT).exists():
        raise InputError(f"{folder}: there is no {CHECKPOINT} to resume from")
    if not (resume or overwrite):
        carry_on = "--resume carries on and " * (folder / CHECKPOINT).exists()
        refuse_earlier_work(folder, f"{carry_on}--overwrite starts afresh")


def refuse_earlier_work(folder: Path, remedy: str) -> None:
    """Raise `InputError` if the folder holds a study, or a file that a run would replace."""
    named = (folder / name for name in (RESULT_FILE, CHECKPOINT, "runs.jsonl", "report.html"))
    for file in (*named, *spreadsheets(folder)):
        if file.exists():
            raise InputError(f"{file} exists already; {remedy}")


def write_result(result: Result, folder: Path) -> None:
    """Write result.json, from which all reports can be made."""
    write_text(folder / RESULT_FILE, json.dumps(result.to_dict()) + "\n")


class Output:
    """Saves a run's state as soon as it has a schedule, then every few seconds."""

    def __init__(self, folder: Path, shop: Shop, task: Task) -> None:
        self.folder, self._shop, self._task = folder, shop, task
        self.has_checkpoint = False
        self._due = 0.0

    def checkpoint_if_due(self, variator: ShopVariator) -> None:
        """Save the state, unless that was done a moment ago."""
        if time.monotonic() >= self._due:
            self._checkpoint(variator)

    def save(self, variator: ShopVariator, result: Result) -> None:
        """Save the result and then, if the disk has room, the last state."""
        write_result(result, self.folder)
        self._checkpoint(variator)

    def _checkpoint(self, variator: ShopVariator) -> None:
        if snapshot := variator.snapshot():
            save_checkpoint(self.folder / CHECKPOINT, self._shop, self._task, snapshot)
            self.has_checkpoint, self._due = True, time.monotonic() + CHECKPOINT_SECONDS
