"""A run's output folder: whether the run may write there, and saving as it goes."""

import time
from pathlib import Path

from jssp_instances.errors import InputError
from jssp_instances.messages import Message
from jssp_instances.model.shop import Shop
from jssp_variator.params import SearchParams
from jssp_variator.variator import ShopVariator
from paretoshop.result import Result, refuse_earlier_work, write_result
from paretoshop.run.checkpoint import save_checkpoint
from paretoshop.storage import CHECKPOINT, OVERWRITE, RESUME

CHECKPOINT_SECONDS = 4.0


def check_folder(folder: Path, *, resume: bool, overwrite: bool) -> None:
    """Raise `InputError` if the run would replace earlier work unasked, or has none to resume."""
    if resume and not (folder / CHECKPOINT).exists():
        raise InputError(f"{folder}: there is no {CHECKPOINT} to resume from")
    if not (resume or overwrite):
        remedy = Message(OVERWRITE, " starts afresh")
        if (folder / CHECKPOINT).exists():
            remedy = Message(RESUME, " carries on and ", remedy)
        refuse_earlier_work(folder, remedy)


class RunSaver:
    """Saves a run's state as soon as it has a schedule, then every few seconds."""

    def __init__(self, folder: Path, shop: Shop, params: SearchParams) -> None:
        self.folder, self._shop, self._params = folder, shop, params
        self.has_checkpoint = self.has_result = False
        self._due = 0.0

    def checkpoint_if_due(self, variator: ShopVariator) -> None:
        """Save the state, unless that was done a moment ago."""
        if time.monotonic() >= self._due:
            self._checkpoint(variator)

    def save(self, variator: ShopVariator, result: Result) -> None:
        """Save the result and then, if the disk has room, the last state."""
        write_result(result, self.folder)
        self.has_result = True
        self._checkpoint(variator)

    def _checkpoint(self, variator: ShopVariator) -> None:
        if snapshot := variator.snapshot():
            save_checkpoint(self.folder / CHECKPOINT, self._shop, self._params, snapshot)
            self.has_checkpoint = True
            self._due = time.monotonic() + CHECKPOINT_SECONDS
