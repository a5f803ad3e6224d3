"""Cells that hold several things: a choice of machines, a list of times, or a whole route."""

import re
from collections.abc import Collection

from jssp_instances.errors import InputError, quoted
from jssp_instances.model.names import trimmed

_BRACKETS = re.compile(r"\[([^][]*)]|\{([^{}]*)}|\(([^()]*)\)")
_ARROW = r"(?:-{1,3}>|=>|→|➔|>)\s*"
_SEPARATOR = re.compile(rf"{_ARROW}|[|,;/\n]\s*| or | oder ", re.IGNORECASE)
_AND = re.compile(r"\s*[+&]\s*| and | und ", re.IGNORECASE)
_TIME = r"\d[\d.,:]{0,20}?(?: ?(?:s|sec|min|mins|m|h|hrs?|hours?|d|days?))?"
_END = rf"(?:\s*{_ARROW}|\s*[;\n]\s*|\s*,(?!\d)\s*|\s+-\s+|\s*$)"
_NAME = r"[^][():=;,>→\n]{1,60}?"
_STOPS = (
    re.compile(rf"[(\[]\s*'?({_NAME})'?\s*[,;:]\s*({_TIME})\s*[)\]](?:{_END}|\s*)"),
    re.compile(rf"({_NAME})\s*[(\[]\s*({_TIME})\s*[)\]](?:{_END}|\s*[-,|/]?\s*)"),
    re.compile(rf"({_NAME})\s*[:=]\s*({_TIME})(?:{_END}|\s*\|\s*|\s+)"),
    re.compile(rf"({_NAME}) (\d[\d.,:]{{0,20}}? ?(?:s|sec|min|mins|h|hrs?|hours?|d|days?)){_END}"),
)


def items(text: str) -> list[str]:
    """Split a cell at every sign that can separate the items of a list."""
    inside = _inside(text)
    if inside is None:
        return [trimmed(part) for part in _SEPARATOR.split(text)]
    parts = _SEPARATOR.split(inside)
    if len(parts) == 1 and all(re.search(r"\d", word) for word in inside.split()):
        parts = inside.split() or parts
    return [trimmed(part).strip("'\"") for part in parts]


def names_in(text: str) -> list[str]:
    """Split a cell that lists people, skills or tools, which "and" may join as well."""
    return [name for item in items(text) for name in _AND.split(item) if name] or [text]


def is_joined(text: str) -> bool:
    """Tell whether a cell joins names as if all were meant, and not one of them."""
    return len(_AND.split(text)) > 1


def route_names(text: str) -> list[str]:
    """Split a cell that is known to list machines, for which hyphens or spaces may do."""
    names = items(text)
    if len(names) > 1:
        return names
    return [name.strip() for name in names[0].split("-" if "-" in text else None)]


def amounts(text: str, count: int) -> list[str] | None:
    """Return the `count` times that a cell lists, which may have decimal commas; or else None."""
    inside = _inside(text) or text
    for separator in (rf"{_ARROW}|[|;\n]", r",\s", ",", "/", r"\s+", "-"):
        parts = [part.strip() for part in re.split(separator, inside.strip())]
        if len(parts) == count and all(re.fullmatch(_TIME, part) for part in parts):
            return parts
    return None


def route_steps(text: str) -> list[tuple[str, str]] | None:
    """Return the machines and times of a route such as "saw(2) > mill(3)", or else None."""
    text = text.strip()
    text = text[1:-1].strip() if re.match(r"\[\s*[(\[]", text) else text
    for pattern in _STOPS:
        found, at = [], 0
        while at < len(text) and (match := pattern.match(text, at)):
            found.append((trimmed(match[1]), match[2]))
            at = match.end()
        if found and at == len(text):
            return found
    return None


def is_sequence(text: str) -> bool:
    """Tell whether arrows lead from one name to the next."""
    return re.search(rf"\w\s*{_ARROW}\w", text) is not None


def choice(text: str, known: Collection[str]) -> list[str]:
    """Return the machines among which a cell offers a choice. `known` ones stand alone elsewhere.

    "M1/M2" and "saw or mill" are two, but "Cut/trim" and "Press, large" are one.
    """
    parts = [trimmed(name) for name in text.split("|")] if "|" in text else items(text)
    if "|" in text and _inside(text) is not None:
        parts = items(text)
    if not all(parts) and "|" in text:
        raise InputError(f"{quoted(text)} lacks a machine's name beside a bar")
    together = [part.strip() for part in re.split(r"[+&]", text)]
    if len(together) > 1 and (all(part in known for part in together) or are_alike(together)):
        raise InputError(
            f"{quoted(text)} seems to need several machines at once, which cannot be planned; "
            "name one, or put bars between alternative machines, as in A|B"
        )
    if not all(parts) or not _is_choice(text, parts, known):
        return [text]
    if len(set(parts)) < len(parts):
        raise InputError(f"{quoted(text)} names a machine twice")
    return parts


def are_alike(names: list[str]) -> bool:
    """Tell whether names differ only in their numbers, as those of like machines do."""
    stems = {name.rstrip("0123456789").strip().casefold() for name in names}
    return len(stems) == 1 and stems != {""}


def _is_choice(text: str, parts: list[str], known: Collection[str]) -> bool:
    if len(parts) == 1:
        return _inside(text) is not None and (parts[0] in known or parts[0].isdecimal())
    if "|" in text or _inside(text) is not None or all(part in known for part in parts):
        return not is_sequence(text)
    if "," in text or is_sequence(text):
        return False
    return are_alike(parts) or re.search(r";| or | oder ", text, re.IGNORECASE) is not None


def _inside(text: str) -> str | None:
    match = _BRACKETS.fullmatch(text)
    return match[match.lastindex or 0].strip() if match else None
