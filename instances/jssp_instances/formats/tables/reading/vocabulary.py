"""The words of planners' tables, which `vocabulary.toml` holds."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.reading.roles import Role, Roles, letters, phrase, words
from jssp_instances.times.calendar import UNIT_WORDS
from jssp_instances.times.dates import looks_like_date, parse_span

KINDS = ("work", "machines", "changeovers", "downtime")

_AMOUNT = re.compile(
    r"['(]?[-+−]?[.,]?\d[\d.,:'’\s/]*(?:[eE][-+]?\d+)?\)?([a-zA-Z%][a-zA-Z\d. ]{0,12})?"
)
_STATUSES = {
    "finished": "finished",
    "cancelled": "finished",
    "begun": "begun",
    "not_begun": "open",
    "open": "open",
}
_BLANKS = {"-", "--", "–", "\N{EM DASH}", "n/a", "na", "null", "none", "nan", "nat"}


class System(NamedTuple):
    """A program that exports tables: the roles of its own headings, and its unit of time.

    It may put a table's name, one of `affixes`, before or after a heading.
    """

    name: str = ""
    headings: Mapping[str, str] = {}
    unit: str | None = None
    affixes: str = "(?!)"

    def bare(self, heading: str) -> str:
        """Return a heading without the name of its table."""
        return re.sub(self.affixes, "", heading, flags=re.IGNORECASE)

    def role(self, heading: str) -> str | None:
        """Return the role that it gives a heading, if any."""
        return self.headings.get(letters(heading)) if self.headings else None


class Measure(NamedTuple):
    """What a number means: a time in `unit`, for so many `pieces`; or pieces in a `unit`."""

    unit: str | None = None
    pieces: int | None = None
    is_speed: bool = False


class Concern(NamedTuple):
    """A reason why a column that is not used would change the plan.

    `topic` names it for the code, as in "workers". `why` and `advice` are parts of a warning.
    """

    topic: str
    why: str
    advice: str


@cache
def _data() -> dict[str, Any]:
    text = (
        files("jssp_instances.formats.tables.reading")
        .joinpath("vocabulary.toml")
        .read_text("utf-8")
    )
    return tomllib.loads(text)


def _expanded(pattern: str) -> str:
    return re.sub(r"\{([a-z]+)}", lambda name: _data()["fragments"][name[1]], pattern)


@cache
def roles_of(kind: str) -> Roles:
    """Return the roles of one of `KINDS`."""
    roles = []
    for name, own in _data()[kind].items():
        keys = (_data()[own["like"]][name] if "like" in own else {}) | own
        keys = {key: value for key, value in keys.items() if key != "like"}
        keys |= {key: _expanded(keys[key]) for key in ("pattern", "unless") if key in keys}
        roles.append(Role(name, **keys))
    return Roles(roles)


def role_names() -> list[str]:
    """Return every role that --column can name."""
    return list(dict.fromkeys(name for kind in KINDS for name in roles_of(kind).names))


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
            return Concern(topic, entry["why"], entry.get("advice", ""))
    return None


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
    """Return "finished", "begun" or "open" for a known status. SAP lists several in capitals."""
    text = str(cell)
    codes = text.split() if re.fullmatch(r"(?!NOT )[A-ZÄÖÜ]{2,4}( +[A-ZÄÖÜ]{2,4})+", text) else []
    for parts in ([text], codes):
        for meaning, status in _STATUSES.items():
            if any(says(part, meaning) for part in parts):
                return status
    return None


def is_blank(cell: Cell | None) -> bool:
    """Tell whether a cell is empty, or holds a placeholder such as a dash."""
    return cell is None or (isinstance(cell, str) and cell.lower() in _BLANKS)


def is_amount(cell: Cell | None) -> bool:
    """Tell whether a cell looks like a number or a length of time, in any notation."""
    if isinstance(cell, str):
        match = _AMOUNT.fullmatch(unicodedata.normalize("NFKC", cell[:200]))
        return bool(match and (not match[1] or match[1] == "%" or _leads_with_unit(match[1])))
    return isinstance(cell, int | float | timedelta) or hasattr(cell, "as_integer_ratio")


def is_date(cell: Cell | None) -> bool:
    """Tell whether a cell is meant as a date."""
    return isinstance(cell, date) or (isinstance(cell, str) and looks_like_date(cell))


def is_time_of_day(cell: Cell | None) -> bool:
    """Tell whether a cell could be a time on the clock, without a date."""
    return isinstance(cell, timedelta) or (isinstance(cell, str) and parse_span(cell) is not None)


def _leads_with_unit(text: str) -> bool:
    return unit_of(re.split(r"[\d. ]", text)[0]) is not None or text.lower() in ("am", "pm")


def system_of(headings: Mapping[int, str]) -> System:
    """Return the system that exports these headings, or one without a name."""
    present = {letters(heading) for heading in headings.values()}
    return next((system for sign, system in _signs() if sign <= present), System())


@cache
def _signs() -> list[tuple[set[str], System]]:
    signs = []
    for data in _data()["systems"]:
        before, after = (
            "|".join(".?".join(name.split()) for name in data.get(key, "(?!)").split(","))
            for key in ("prefixes", "suffixes")
        )
        headings = {letters(heading): role for heading, role in data["headings"].items()}
        system = System(data["name"], headings, data.get("unit"), rf"^({before})/|\(({after})\)$")
        signs += [({*map(letters, sign.split(","))}, system) for sign in data["signs"]]
    return signs


def unit_of(word: str) -> str | None:
    """Return the unit of time that a word names."""
    key = letters(word)
    return UNIT_WORDS.get(key) or next(
        (u for u in _data()["units"] if key in _set("units", u)), None
    )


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
    if not found or re.search(r"[hm]:[ms]", text.lower()):
        return Measure(None, pieces)
    if found[-1] == "std" and found[1:] and not re.search("zeit|dauer|rüst", text.lower()):
        return Measure(None, pieces)  # standard, and not Stunden
    # A short word, such as "min", is a unit only at the end.
    last = words(rate.string[: rate.start()])[-1:] if rate else []
    places = [found[-1], *last]
    if len(found[0]) > 3 and found[0] != "second":
        places.append(found[0])
    return Measure(next(filter(None, map(unit_of, places)), None), pieces)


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
    is_unit = unit_of(cell) or measure.pieces or measure.is_speed or "/" in cell
    return measure if measure.unit and is_unit else None
