"""The text of the four data files: a count, that many numbers, and END.

Numbers go through orjson, which prints and reads doubles exactly and several times faster than
`repr` and `float`. Each parser takes the file's name, for its messages.
"""

from array import array
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np
import orjson

from pisa_protocol.errors import NotReadyError, ProtocolError, ProtocolRule
from pisa_protocol.model import Ids, Individuals

Numeral = TypeVar("Numeral", int, float)

CLEARED = b"0"
_COMMAS = bytes.maketrans(b" \n", b",,")
_MAX_ID_DIGITS = 18


def format_ids(ids: Ids) -> bytes:
    """Write sel or arc, one id to a line."""
    listed = orjson.dumps(np.ascontiguousarray(ids, np.int64), option=orjson.OPT_SERIALIZE_NUMPY)
    return b"%d\n%b\nEND" % (len(ids), listed[1:-1].replace(b",", b"\n"))


def format_individuals(individuals: Individuals) -> bytes:
    """Write ini or var, one individual to a line, at full precision."""
    ids, vectors = individuals
    rows = list(zip(ids.tolist(), *vectors.T.tolist(), strict=True))
    listed = orjson.dumps(rows)[2:-2].replace(b"],[", b"\n").replace(b",", b" ")
    return b"%d\n%b\nEND" % (ids.size + vectors.size, listed)


def parse_ids(text: bytes, name: str) -> list[int]:
    """Read sel or arc."""
    ids = _counted(_numbers(text, name, b"0123456789", _identity), name)
    if max(ids, default=0) >= 10**_MAX_ID_DIGITS:
        raise ProtocolError(
            f"{name} holds an id of over {_MAX_ID_DIGITS} digits", ProtocolRule.LAYOUT
        )
    return ids


def parse_individuals(text: bytes, name: str, size: int, dim: int) -> Individuals:
    """Read ini or var, which must hold `size` individuals of `dim` objectives."""
    numbers = _counted(_numbers(text, name, b"0123456789.+-eE", _value), name)
    if len(numbers) != size * (dim + 1):
        raise ProtocolError(
            f"{name} holds {len(numbers)} numbers, but cfg calls for {size} × ({dim} + 1)",
            ProtocolRule.NEWCOMERS,
        )
    table = np.frombuffer(array("d", numbers)).reshape(size, dim + 1)
    return Individuals(_distinct_ids(numbers[:: dim + 1], name), table[:, 1:].copy())


def quote(text: bytes) -> str:
    """Show the start of what a partner wrote, safely."""
    return ascii(text[:40].decode("latin-1")) + ("..." if len(text) > 40 else "")


def _numbers(
    text: bytes, name: str, alphabet: bytes, convert: Callable[[bytes], Numeral]
) -> list[Numeral]:
    """Return every number before END, the count included."""
    body, end, _ = text.partition(b"END")
    if not end:
        if text.strip() in (b"", CLEARED):
            raise NotReadyError(f"{name} has not been written", ProtocolRule.STATE_LAST)
        raise NotReadyError(f"{name} has no END; it starts with {quote(text)}", ProtocolRule.LAYOUT)
    if not body.translate(None, alphabet + b" \n"):
        with suppress(orjson.JSONDecodeError):  # other spacing and spelling take the slow way
            numbers: list[Numeral] = orjson.loads(b"[%b]" % body.strip().translate(_COMMAS))
            return numbers
    try:
        return [convert(word) for word in body.split()]
    except ValueError as error:
        raise ProtocolError(f"{name} holds {error}", ProtocolRule.LAYOUT) from None


def _identity(word: bytes) -> int:
    if not word.isdigit() or len(word) > _MAX_ID_DIGITS:
        raise ValueError(f"{quote(word)}, which is not a whole number from 0 up")
    return int(word)


def _value(word: bytes) -> float:
    if word.isdigit() and len(word) <= _MAX_ID_DIGITS:
        return int(word)
    with suppress(ValueError):
        if (value := float(word)) == value:
            return value
    raise ValueError(f"{quote(word)}, which is not a number")


def _counted(numbers: list[Numeral], name: str) -> list[Numeral]:
    if not numbers:
        raise ProtocolError(f"{name} has no count before END", ProtocolRule.LAYOUT)
    if numbers[0] != len(numbers) - 1:
        raise ProtocolError(
            f"{name} starts with the count {numbers[0]}, but {len(numbers) - 1} numbers follow",
            ProtocolRule.LAYOUT,
        )
    return numbers[1:]


def _distinct_ids(column: list[float], name: str) -> Ids:
    ids = np.array(column)
    if ids.dtype.kind != "i" or ids.min() < 0:
        raise ProtocolError(
            f"{name} holds an id that is not a whole number from 0 up", ProtocolRule.NEWCOMERS
        )
    if len(set(column)) < len(column):
        raise ProtocolError(
            f"{name} holds the id {most_repeated(column)} twice", ProtocolRule.NEWCOMERS
        )
    return ids


def most_repeated(ids: list[Numeral]) -> Numeral:
    """Return an id that occurs more than once."""
    return Counter(ids).most_common(1)[0][0]
