"""The words of planners' tables, which `vocabulary.toml` holds."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import unit_of
from jssp_instances.formats.tables.cells.words import letters, phrase, words
from jssp_instances.formats.tables.reading.measures import Measure
from jssp_instances.formats.tables.reading.roles import Role, Roles
from jssp_instances.formats.tables.reading.terms import COUNTS, DATED
from jssp_instances.times.calendar import UNIT_WORDS

KINDS = ("work", "machines", "changeovers", *DATED, "workers", "skills", "shifts", "tools")

_NAMING = ("synonyms", "hints", "others", "pattern")
#: The name of the field that holds a unit, which SAP puts to a heading.
_UNIT_FIELD = re.compile(r"\((\w{3}ZE|[GM]?MEIN[HS]?|VGE0\d)\)")
#: Each list of words, and the status that it spells.
_STATUSES = {
    "finished": "finished",
    "cancelled": "cancelled",
    "begun": "begun",
    "not_begun": "not begun",
    "open": "open",
}


class Concern(NamedTuple):
    """A reason why a column that is not used would change the plan.

    `topic` names it for the code, as in "workers", and `why` is part of a question. It
    `is_unplanned` if no column could express it.
    """

    topic: str
    why: str
    is_unplanned: bool


@cache
def _data() -> dict[str, Any]:
    text = files(__package__).joinpath("vocabulary.toml").read_text("utf-8")
    return tomllib.loads(text)


def _expanded(pattern: str) -> str:
    return re.sub(r"\{([a-z]+)}", lambda name: _data()["fragments"][name[1]], pattern)


@cache
def roles_of(kind: str) -> Roles:
    """Return the roles of one of `KINDS`, or those of an operation's "needs"."""
    roles = []
    for name, own in _data()["workers" if kind == "skills" else kind].items():
        keys = (_data()[own["like"]][name] if "like" in own else {}) | own
        keys = {key: value for key, value in keys.items() if key != "like"}
        keys |= {key: _expanded(keys[key]) for key in ("pattern", "unless") if key in keys}
        roles.append(Role(name, **keys))
    return Roles(roles)


@lru_cache(maxsize=4096)
def search(section: str, name: str, heading: str) -> re.Match[str] | None:
    """Look for one of the vocabulary's patterns in a heading."""
    return _pattern(_data()[section][name]).search(phrase(heading))


@cache
def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(_expanded(text), re.VERBOSE)


def title_hint(title: str) -> str | None:
    """Return what a table's name says that it holds."""
    return next((kind for kind in _data()["titles"] if search("titles", kind, title)), None)


def concern(heading: str) -> Concern | None:
    """Return why a column or key with this heading would change the plan, if it is known to."""
    for topic, entry in _data()["unused"]["concerns"].items():
        if _pattern(entry["pattern"]).search(phrase(heading)):
            return Concern(topic, entry["why"], entry.get("unplanned", False))
    return None


def table_concern(name: str) -> Concern | None:
    """Return why a table of this name is none of jobs or machines: it is of people or overtime."""
    found = concern(name)
    return found if found and found.topic in ("workers", "overtime") else None


def names_overtime(title: str) -> bool:
    """Tell whether a title speaks of overtime."""
    return search("extra", "mention", title[:200]) is not None


def names_stops(title: str) -> bool:
    """Tell whether a title speaks of downtime, holidays or leave."""
    return title_hint(title) == "downtime" or search("people", "leave", title) is not None


def is_flag(cell: Cell | None) -> bool:
    """Tell whether a cell says yes or no."""
    return says(cell, "yes") or says(cell, "no")


def is_mark(cell: Cell | None) -> bool:
    """Tell whether a cell could say who can run a machine: a tick, a yes or no, or a level."""
    is_word = any(says(cell, meaning) for meaning in ("yes", "no", "able", "unable", "learning"))
    return is_word or re.fullmatch(r"\d([.,]\d+)?|\d{1,3} ?%|[ILUO]", str(cell)) is not None


def states_a_rule(cell: Cell | None) -> bool:
    """Tell whether a remark closes, holds or sends out work, or seems to give a rule."""
    if not isinstance(cell, str) or not any(map(str.isalpha, cell[:200])):
        return False
    text = cell[:200]
    is_status = says(text, "held") or status_of(text) in ("finished", "cancelled")
    return is_status or says(text, "outside") or search("doubts", "rule", text) is not None


def setting_name(cell: Cell | None) -> str | None:
    """Return the keyword of `read` that a cell names."""
    found = (name for name in _data()["settings"] if letters(str(cell)) in _set("settings", name))
    return next(found, None)


@lru_cache(maxsize=4096)
def says(cell: Cell | None, meaning: str) -> bool:
    """Tell whether a cell is one of the words for `meaning`, such as "yes" or "finished"."""
    return cell is not None and (letters(str(cell)) or str(cell)) in _set("words", meaning)


@cache
def _set(section: str, name: str) -> frozenset[str]:
    return frozenset(letters(word) or word.strip() for word in _data()[section][name].split(","))


@lru_cache(maxsize=4096)
def status_of(cell: Cell | None) -> str | None:
    """Return the status that a cell spells, if it is known. It may list several in capitals."""
    text = str(cell)
    codes = text.split() if re.fullmatch(r"(?!NOT )[A-ZÄÖÜ]{2,4}( +[A-ZÄÖÜ]{2,4})+", text) else []
    if any(says(code, "held") for code in codes):
        return None
    for parts in ([text], codes):
        for meaning, status in _STATUSES.items():
            if any(says(part, meaning) for part in parts):
                return status
    return None


def strange_words(heading: str, role: str, kind: str) -> list[str]:
    """Return the parts of a heading that are neither its role's own nor known to qualify it.

    Beside a stated basis, as in "Fill rate (l/h)", the words before the role's only name the work.
    """
    entries = (_data()[each].get(role, {}) for each in ("work", kind))
    texts = [role, *(text for entry in entries for key, text in entry.items() if key in _NAMING)]
    known = {word for text in texts for word in words(re.sub(r"\(\?!.*?\)", "", text))}
    measure = measure_of(heading)
    known = {word for word in known if not word.isdecimal()} | {str(measure.pieces)}
    plain = _UNIT_FIELD.sub("", heading)
    own = phrase(plain).strip("_").split("_")
    is_known = [bool(w in known or unit_of(w) or search("doubts", "qualifiers", w)) for w in own]
    first = is_known.index(True) if measure.has_basis and any(is_known) else 0
    strange = [word for word, is_so in zip(own[first:], is_known[first:], strict=True) if not is_so]
    units = (word for word in own[1:] if len(word) > 2 and word in UNIT_WORDS)
    strange += [] if measure.unit or role in COUNTS else units  # one that was not understood
    odd = [] if measure.has_basis else re.findall(r"(?i)(?:/|\bper )\s*\w+", plain)
    return strange or odd or re.findall(r"(?i)\b(?:h+\.m+|m+\.s+)\b", plain)


def is_descriptive(heading: str) -> bool:
    """Tell whether a heading is known to be one that only describes, such as "Drawing No."."""
    own = {word.rstrip("0123456789") for word in words(heading)} - {""}
    is_known = bool(own) and own <= _set("unused", "descriptive")
    return is_known or search("unused", "remarks", heading) is not None


@lru_cache(maxsize=4096)
def measure_of(text: str) -> Measure:
    """Return what "Duration (min)", "Run hrs", "min/pc" or "Pieces per hour" say of a number."""
    if speed := search("measures", "per_time", text):
        return Measure(unit_of(speed["unit"]), is_speed=True)
    if letters(text) in ("pph", "uph"):
        return Measure("hours", is_speed=True)
    rate = search("measures", "per_piece", text)
    pieces = max(int(rate["pieces"] or 1), 1) if rate else None
    found = words(text)
    if clock := re.search(r"[hm]:[ms]", text.lower()):
        return Measure(None, pieces, clock="hh:mm" if clock[0][0] == "h" else "mm:ss")
    if not found:
        return Measure(None, pieces)
    if found[-1] == "std" and found[1:] and not re.search("zeit|dauer|rüst", text.lower()):
        return Measure(None, pieces)  # standard, and not Stunden
    # A short word, such as "min", is a unit only at the end.
    last = words(rate.string[: rate.start()])[-1:] if rate else []
    divided = re.search(r"([a-z]+)_per_(m|lot|batch|order|job)_$", phrase(text))  # M is a thousand.
    places = [divided[1] if divided else found[-1], *last]
    if len(found[0]) > 3 and found[0] != "second":
        places.append(found[0])
    is_for_lot = not pieces and search("measures", "whole_lot", text) is not None
    return Measure(next(filter(None, map(unit_of, places)), None), pieces, is_for_lot=is_for_lot)


def bracketed_measure(*titles: str) -> Measure:
    """Return the unit of the first title that states one beyond doubt: "Times (h)", "Setup min"."""
    ends = (re.search(r"[(\[].*|[^\W_]{3,}$", title) for title in titles)
    measures = (measure_of(end[0]) for end in ends if end)
    return next((measure for measure in measures if measure.unit), Measure())


def unit_measure(cell: Cell | None) -> Measure | None:
    """Return what a cell such as "MIN", "min/pc" or "pcs/h" says, if it is a unit."""
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    measure = measure_of(cell)
    is_unit = unit_of(cell) or measure.has_basis or "/" in cell
    return measure if measure.unit and is_unit else None
