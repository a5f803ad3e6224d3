"""Saving and resuming a run. A checkpoint holds integer arrays and a JSON header, and no pickle."""

import json
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from jssp_instances.errors import InputError, located
from jssp_instances.formats.earlier_releases import as_misread
from jssp_instances.messages import Message, Option
from jssp_instances.model.shop import Shop, format_of
from jssp_variator.core.schedules import Converter
from jssp_variator.params import MOST_GENES, SearchParams
from jssp_variator.snapshot import Snapshot, check_snapshot
from paretoshop.loading import load_result
from paretoshop.result import Result
from paretoshop.storage import DAMAGE, OVERWRITE, check_format, replacing

FORMAT = 3
#: Rises when a correction gives some input another fingerprint. The first had no number.
READING = 2
_ARRAYS = ("front", "genes", "orders")
_DAMAGE = (*DAMAGE, EOFError, MemoryError, OSError, RuntimeError, zipfile.BadZipFile, zlib.error)


def save_checkpoint(path: Path, shop: Shop, params: SearchParams, snapshot: Snapshot) -> None:
    """Replace the checkpoint in one step."""
    header = {
        "format": FORMAT if params.own.objectives else format_of(shop),
        "shop": shop.fingerprint,
        "reading": READING,
        "objectives": params.objectives,
        "encoding": params.settings.chromosome,
        "seed": params.seed,
        "generations": snapshot.generations,
        "seconds": snapshot.seconds,
    }
    arrays = {name: getattr(snapshot, name) for name in _ARRAYS}
    with replacing(path) as draft:
        np.savez(draft, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)


def load_checkpoint(path: Path, shop: Shop, params: SearchParams) -> tuple[Snapshot, int]:
    """Return a checkpoint's state and seed, or raise `InputError` if it is not of this run."""
    with located(str(path)):
        try:
            header, (front, genes, orders) = _unpack(path)
            _check_header(header, shop, params, path.parent)
            work_done = int(header["generations"]), float(header["seconds"])
            snapshot = Snapshot(front, genes, orders, *work_done)
            check_snapshot(snapshot, shop, params.settings)
            return snapshot, abs(int(header["seed"]))
        except InputError:
            raise
        except _DAMAGE as error:
            cause = f"the checkpoint is damaged ({error}); "
            raise InputError(Message(cause, OVERWRITE, " starts afresh")) from error


def earlier_result(folder: Path, shop: Shop, params: SearchParams) -> Result | None:
    """Return this run's saved result, if it is sound. A proof may have taken it further."""
    with suppress(InputError):
        result = load_result(folder)
        if (result.shop.fingerprint, result.objectives) == (shop.fingerprint, params.objectives):
            return result
    return None


def with_front_of(result: Result, snapshot: Snapshot) -> Snapshot:
    """Add the schedules that a snapshot lacks. Others would only shift a seeded run's draws."""
    converter = Converter(result.shop)
    known = set(map(converter.schedule, snapshot.front))
    orders = [converter.order(schedule) for schedule in result.front if schedule not in known]
    return snapshot._replace(front=np.vstack([snapshot.front, *orders], dtype=np.int32))


def _unpack(path: Path) -> tuple[dict[str, Any], list[Any]]:
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > 8 * MOST_GENES:
            raise ValueError("it unpacks to more than any run saves")
        if archive.testzip() is not None:
            raise ValueError("a checksum is wrong")
    with np.load(path, allow_pickle=False) as saved:
        return json.loads(saved["header"].tobytes()), [saved[name] for name in _ARRAYS]


def _check_header(header: dict[str, Any], shop: Shop, params: SearchParams, folder: Path) -> None:
    check_format(header, FORMAT)
    if header["shop"] != shop.fingerprint and not _is_of_misread_shop(header, shop, folder):
        raise InputError(f"the checkpoint is of another shop than {shop.name}, or other due dates")
    if tuple(header["objectives"]) != params.objectives:
        names = ",".join(header["objectives"])
        raise InputError(
            Message("the checkpoint needs ", Option("objectives", f'"{names}"', names))
        )
    if header["encoding"] != params.settings.chromosome:
        raise InputError(f"the checkpoint needs a method with the {header['encoding']} encoding")


def _is_of_misread_shop(header: dict[str, Any], shop: Shop, folder: Path) -> bool:
    """Tell whether an earlier release made the checkpoint, from this input read wrongly."""
    if header["format"] < 3:
        shop = replace(shop, rates=())  # which those releases passed over
    if "reading" in header:
        return bool(header["shop"] == shop.fingerprint)
    saved = None
    with suppress(InputError):
        saved = load_result(folder).shop
    return bool(header["shop"] == as_misread(shop, saved).fingerprint)
