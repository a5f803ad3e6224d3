"""Texts that no cell of a spreadsheet can hold."""

import zlib

_EXCEL_CELL = 32_767  # in units of UTF-16
#: Python's csv module reads 131,072 characters, and apostrophes may be added.
CSV_CELL = 100_000
_KEPT = 1_000


def fitted(text: str, room: int = _EXCEL_CELL) -> str:
    """Return a text as it is or, if it is too long, its beginning and a checksum of the whole.

    The checksum keeps two such names apart, so that `check` can tell which is meant.
    """
    if 2 * len(text) <= room:
        return text
    encoded = text.encode("utf-16-le", "replace")
    if len(encoded) <= 2 * room:
        return text
    return f"{text[:_KEPT]}… ({zlib.crc32(encoded):08x})"
