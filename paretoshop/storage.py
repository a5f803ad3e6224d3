"""Saved files and their folder: a crash leaves the old file or the new, and damage is refused."""

import json
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from jssp_instances.errors import located
from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError, RunError

Saved = TypeVar("Saved")

CHECKPOINT = "checkpoint.npz"
DRAFT_PREFIX = ".draft-"
_LOCK = ".lock"
RESUME, OVERWRITE = Option("resume", "True"), Option("overwrite", "True")
#: What building from JSON of the wrong shape may raise.
DAMAGE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


@contextmanager
def naming_write_errors(path: Path | None = None) -> Iterator[None]:
    """Turn an `OSError` into a `RunError` that names `path`, or else the error's own file."""
    try:
        yield
    except OSError as error:
        file, cause = path or error.filename, error.strerror or error
        raise RunError(f"{file}: cannot be written: {cause}") from error


@contextmanager
def replacing(path: Path, when_whole: Callable[[], None] = lambda: None) -> Iterator[Path]:
    """Yield a draft path, with the same suffix, that becomes `path` once it is written whole.

    `when_whole` is called just before that.
    """
    draft = path.with_name(f"{DRAFT_PREFIX}{os.getpid()}-{path.name}")
    try:
        with naming_write_errors(path):
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            when_whole()
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Replace a file's content with UTF-8 text."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")


def load_saved(
    path: str | os.PathLike[str], name: str, version: int, build: Callable[[Any], Saved]
) -> Saved:
    """Build something from a JSON file of ours, or from the one with this `name` in a folder."""
    file = Path(path, name) if os.path.isdir(path) else Path(path)  # noqa: PTH112
    with located(str(file)):
        try:
            data = json.loads(file.read_bytes())
            check_format(data, version)
            return build(data)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from error
        except InputError:
            raise
        except DAMAGE as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise InputError(f"cannot be opened as a {Path(name).stem}: {cause}") from error


def check_format(data: Any, version: int) -> None:
    """Refuse what a later release has saved."""
    if data["format"] not in range(1, version + 1):
        known = f"1 to {version}"
        raise InputError(f"it has format {data['format']!r}, and this release reads {known}")


def out_folder(out: str | os.PathLike[str] | None, *, resume: bool, overwrite: bool) -> Path | None:
    """Return the folder, if any, or raise `InputError` if the three arguments do not fit."""
    if resume and overwrite:
        raise InputError(Message(RESUME, " and ", OVERWRITE, " cannot be given together"))
    if out is None and (resume or overwrite):
        raise InputError(Message(RESUME if resume else OVERWRITE, " needs ", Option("out")))
    return None if out is None else Path(out)


@contextmanager
def locked_folder(folder: Path) -> Iterator[None]:
    """Make a folder, prove it writable, and keep other runs out of it meanwhile.

    A new folder that stays empty is removed again.
    """
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK, timeout=0)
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
        _remove(*_abandoned_drafts(folder))
        yield
    finally:
        _remove(folder / _LOCK)
        lock.release()
        with suppress(OSError):
            for each in made:
                each.rmdir()


def _abandoned_drafts(folder: Path) -> Iterator[Path]:
    """Yield what a killed run left half written. A folder inside may be that of a live run."""
    yield from folder.glob(f"{DRAFT_PREFIX}*")
    for draft in folder.glob(f"*/{DRAFT_PREFIX}*"):
        if not draft.with_name(_LOCK).exists():
            yield draft


def _remove(*files: Path) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()
