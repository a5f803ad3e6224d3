"""The files and arguments that people write: parameters, cfg and the poll interval."""

import codecs
import math
import os
import re
from pathlib import Path

from pisa_protocol.errors import ParameterError
from pisa_protocol.model import Sizes

MAX_PARAMETER_BYTES = 1 << 20
_SIZE_KEYS = ("alpha", "mu", "lambda", "dim")
_COMMENT = re.compile(r"(?:^\s*#|\s#(?:\s|$)).*")


def read_parameters(path: str | os.PathLike[str]) -> dict[str, str]:
    """Read a file of ``key value`` lines, in which the value is the rest of the line.

    A ``#`` starts a comment at the start of a line, or between spaces. A key may not have two
    values, except `seed`, whose first counts: the monitor turns a blank line after it into another
    seed.

    Parameters
    ----------
    path
        The parameter file.

    Returns
    -------
    dict
        Each key's value, as a string.

    Raises
    ------
    ParameterError
        If the file cannot be read, or a key has no value or two.
    """
    parameters: dict[str, str] = {}
    for number, line in enumerate(_read_lines(path), start=1):
        if not line:
            continue
        key, *rest = line.split(maxsplit=1)
        if not rest:
            raise ParameterError(
                f"{path}, line {number}: {key[:40]!r} has no value; write a key, a space, a value"
            )
        if parameters.setdefault(key, rest[0]) != rest[0] and key != "seed":
            raise ParameterError(f"{path}, line {number}: {key[:40]!r} is set twice")
    return parameters


def read_sizes(path: str) -> Sizes:
    """Read a cfg file, which like the C modules we split at any whitespace."""
    words = " ".join(_read_lines(path)).split()
    given = dict(zip(words[::2], words[1::2], strict=False))
    for key in _SIZE_KEYS:
        if key not in given:
            raise ParameterError(f"{path}: {key} is missing; cfg sets {', '.join(_SIZE_KEYS)}")
        if not re.fullmatch(r"\+?0{0,9}[1-9][0-9]{0,8}", given[key]):
            raise ParameterError(
                f"{path}: {key} must be a whole number from 1 to 999999999, not {given[key][:40]!r}"
            )
    return Sizes(*(int(given[key]) for key in _SIZE_KEYS))


def parse_poll(text: str) -> float:
    """Convert a module's POLL argument.

    Parameters
    ----------
    text
        The argument, as it was typed.

    Returns
    -------
    float
        The longest sleep between two looks at the state, in seconds.

    Raises
    ------
    ParameterError
        If it is not a finite number above 0.
    """
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ParameterError(f"POLL must be a number of seconds above 0, not {text!r}")
    return seconds


def read_parameter_bytes(path: str | os.PathLike[str]) -> bytes:
    """Read a parameter file of any layout, or raise `ParameterError`."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_PARAMETER_BYTES + 1)
    except OSError as error:
        raise ParameterError(f"{path}: cannot be read: {error.strerror}") from error
    if len(content) > MAX_PARAMETER_BYTES:
        raise ParameterError(f"{path}: a parameter file may hold at most 1 MB")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)


def _read_lines(path: str | os.PathLike[str]) -> list[str]:
    content = read_parameter_bytes(path)
    if b"\0" in content:
        raise ParameterError(f"{path}: is not a text file")
    # Bytes that are not UTF-8 are escaped, so that a file's name still leads to the file.
    lines = (line.decode("utf-8", "surrogateescape") for line in content.splitlines())
    return [_COMMENT.sub("", line).strip() for line in lines]
