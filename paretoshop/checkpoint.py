"""Checkpoints: a NumPy archive of integer arrays and a JSON header. Nothing in it is pickled."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from jssp_instances.errors import InputError, located
from jssp_instances.shop import Shop
from jssp_variator.snapshot import Snapshot, check_snapshot
from jssp_variator.task import MOST_GENES, Task
from paretoshop.storage import DAMAGE, check_format, replacing

FORMAT = 1
_ARRAYS = ("front", "genes", "orders")
_DAMAGE = (*DAMAGE, EOFError, MemoryError, OSError, RuntimeError, zipfile.BadZipFile, zlib.error)


def save_checkpoint(path: Path, shop: Shop, task: Task, snapshot: Snapshot) -> None:
    """Replace the checkpoint in one step."""
    header = {
        "format": FORMAT,
        "shop": shop.fingerprint,
        "objectives": task.objectives,
        "encoding": task.settings.chromosome,
        "seed": task.seed,
        "generations": snapshot.generations,
        "seconds": snapshot.seconds,
    }
    arrays = {name: getattr(snapshot, name) for name in _ARRAYS}
    with replacing(path) as draft:
        np.savez(draft, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)


def load_checkpoint(path: Path, shop: Shop, task: Task) -> tuple[Snapshot, int]:
    """Return a checkpoint's state and seed, or raise `InputError` if it is not of this run."""
    with located(str(path)):
        try:
            header, (front, genes, orders) = _unpack(path)
            _check_header(header, shop, task)
            snapshot = Snapshot(
                front, genes, orders, int(header["generations"]), float(header["seconds"])
            )
            check_snapshot(snapshot, shop, task.settings)
            return snapshot, abs(int(header["seed"]))
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"the checkpoint is damaged ({error}); --overwrite starts afresh"
            ) from error


def _unpack(path: Path) -> tuple[dict[str, Any], list[Any]]:
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > 8 * MOST_GENES:
            raise ValueError("it unpacks to more than any run saves")
        if archive.testzip() is not None:
            raise ValueError("a checksum is wrong")
    with np.load(path, allow_pickle=False) as saved:
        return json.loads(saved["header"].tobytes()), [saved[name] for name in _ARRAYS]


def _check_header(header: dict[str, Any], shop: Shop, task: Task) -> None:
    check_format(header, FORMAT)
    if header["shop"] != shop.fingerprint:
        raise InputError(f"the checkpoint is of another shop than {shop.name}, or other due dates")
    if tuple(header["objectives"]) != task.objectives:
        raise InputError(f"the checkpoint needs --objectives {','.join(header['objectives'])}")
    if header["encoding"] != task.settings.chromosome:
        raise InputError(f"the checkpoint needs a method with the {header['encoding']} encoding")
