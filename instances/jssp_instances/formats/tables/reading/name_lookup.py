"""Finds a name that a cell spells a little differently."""

import re
import unicodedata
from collections.abc import Callable, Iterable


class Keys:
    """Finds a name among others, even if its case, its spaces or its leading zeros differ."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            self._loose[loosened(name)] = None if loosened(name) in self._loose else name

    def find(self, name: str) -> str | None:
        """Return the one name that is meant, if any."""
        return name if name in self._exact else self._loose.get(loosened(name))


def machine_finder(names: Iterable[str]) -> Callable[[str], str | None]:
    """Return what finds a machine's name, for which its bare number may stand: "2" for "M2"."""
    listed = list(names)
    keys = Keys(listed)
    numbered = {re.sub(r"^\D+", "", name): name for name in listed}
    return lambda name: (
        keys.find(name) or (numbered.get(name) if len(numbered) == len(listed) else None)
    )


def loosened(name: str) -> str:
    """Return what all the spellings of a name have in common."""
    plain = unicodedata.normalize("NFKC", name).casefold().replace("#", "")
    key = "".join(plain.split()).rstrip(".")
    if key.isdecimal():
        return key.lstrip("0") or key
    return key
