"""The folder of `--out`, which one run or study at a time may write to."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from paretoshop.errors import InputError
from paretoshop.storage import DRAFT_PREFIX


def out_folder(out: str | os.PathLike[str] | None, *, resume: bool, overwrite: bool) -> Path | None:
    """Return the folder, if any, or raise `InputError` if the three arguments do not fit."""
    if resume and overwrite:
        raise InputError("--resume and --overwrite cannot be given together")
    if out is None and (resume or overwrite):
        raise InputError(f"--{'resume' if resume else 'overwrite'} needs --out")
    return None if out is None else Path(out)


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make a folder, prove it writable, and keep other runs out of it meanwhile.

    A new folder that stays empty is removed again.
    """
    from filelock import FileLock, Timeout

    lock = FileLock(folder / ".lock", timeout=0)
    try:
        made = [each for each in (folder, *folder.parents) if not each.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"0")
        lock.acquire()
    except Timeout:
        raise InputError(f"{folder}: another run is writing to this folder") from None
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror or error
        raise InputError(f"{folder}: cannot be used as the output folder: {cause}") from error
    try:
        _remove(*folder.glob(f"{DRAFT_PREFIX}*"))  # of a run that was killed
        yield
    finally:
        _remove(folder / ".lock")
        lock.release()
        with suppress(OSError):
            for each in made:
                each.rmdir()


def _remove(*files: Path) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()
