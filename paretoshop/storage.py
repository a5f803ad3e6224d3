"""Saved files: a crash leaves the old one or the new one, and a damaged one is refused."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from jssp_instances.errors import located
from paretoshop.errors import InputError, RunError

Saved = TypeVar("Saved")

DRAFT_PREFIX = ".draft-"
#: What building from JSON of the wrong shape may raise.
DAMAGE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft path, with the same suffix, that becomes `path` once it is written whole."""
    draft = path.with_name(f"{DRAFT_PREFIX}{os.getpid()}-{path.name}")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise RunError(f"{path}: cannot be written: {error.strerror or error}") from error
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
    if data["format"] != version:
        raise InputError(f"it has format {data['format']!r}, and this release reads {version}")
