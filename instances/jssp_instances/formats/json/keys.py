"""A JSON shop's keys go by the headings' names too. One that is left over may be asked about."""

from collections.abc import Iterable
from typing import Any

from jssp_instances.errors import quoted
from jssp_instances.formats.answering import KEEP, refuse_unknown_answer
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.shapes import is_blank
from jssp_instances.formats.tables.cells.words import letters
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    measure_of,
    roles_of,
    search,
    status_of,
)
from jssp_instances.formats.tables.reading.findings import slug
from jssp_instances.model.reading import Place, Question
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import Number

#: The roles of headings that stand for a key.
_KEYS = {"job": "name", "id": "name", "drying": "wait"}
_ROUTES = ("steps", "tasks", "ops", "route", "routing")
_TIMES = ("duration", "wait", "release", "due", "earliest_start", "fixed_start", "finish_by")
_DESCRIBING = {"job", "id", "part", "operation", "quantity", "routing", "work-center", "family"}
_TAKEN = "plan without it"
_ABOUT_THE_FILE = ("nummachines", "numjobs", "njobs", "nmachines", "metadata", "seed", "optimum")


class JsonKeys:
    """Renames keys such as "due_date", and keeps a record of those that have no use."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._unit = options.unit
        self._ignored: set[str] = set()
        self._notes: dict[str, None] = {}
        self._warnings: dict[str, str] = {}

    def known(self, data: dict[str, Any], *keys: str, kind: str = "work") -> dict[str, Any]:
        """Return an object's values for `keys`, under whatever names it has them."""
        if data.keys() <= {*keys}:
            return data
        found = {key: data[key] for key in keys if key in data}
        fits = {key: roles_of(kind).fits(key[:200]) for key in data if key not in keys}
        for other in sorted(fits, key=lambda key: min(fits[key].values(), default=(0, 0))):
            meant = _keys_meant(other, fits[other], kind)
            taken = set(found)
            if "machines" in found:
                taken.add("machine")
            key = next((key for key in meant if key in keys and key not in taken), None)
            if key and _suits(key, data[other]) and not self._is_ignored(other):
                value = data[other]
                found[key] = self._in_shop_unit(other, value) if key in _TIMES else value
            else:
                self.pass_over(other, data[other], kind)
        return found

    def pass_over(self, key: str, value: object, kind: str = "work") -> None:
        """Note a key that is not used."""
        self._ignored.add(key)
        is_empty = not value or (isinstance(value, str) and is_blank(value))
        if not (is_empty or self._is_ignored(key)) and (why := _why(key[:200], value, kind)):
            self.warn(key, why)

    def warn(self, key: str, why: str) -> None:
        """Warn of a key."""
        self._warnings.setdefault(key, f"The key {quoted(key)} {why}.")

    def note(self, text: str) -> None:
        """Tell how a key was read."""
        self._notes[text] = None

    def notes(self) -> list[str]:
        """Name the keys that were passed over, or read in a way that may surprise."""
        names = ", ".join(map(quoted, sorted(self._ignored - self._warnings.keys())[:20]))
        return [*([f"Ignored the keys {names}."] if names else []), *self._notes]

    def questions(self) -> tuple[Question, ...]:
        """Ask about the keys that were passed over, though they would change the plan."""
        asked = [
            Question(f"unused-key:{slug([key])}", "unused-key", Place(column=key), text, _TAKEN)
            for key, text in self._warnings.items()
        ]
        for question, answer in self._options.answers.items():
            if answer != KEEP or all(each.id != question for each in asked):
                refuse_unknown_answer(question, answer, asked)
        return tuple(each for each in asked if each.id not in self._options.answers)[:20]

    def _is_ignored(self, key: str) -> bool:
        return key in self._options.ignore_columns

    def _in_shop_unit(self, key: str, value: Any) -> Any:
        """Convert a value from the unit that its key states, if any.

        The first key to state a unit, such as "duration_min", gives the shop's.
        """
        unit = measure_of(key).unit
        if unit is None or not isinstance(value, Number):
            return value
        self._unit = self._unit or unit
        measures = Measures(None, self._unit, self._options.working_hours)
        is_wait = not roles_of("work").fits(key).keys().isdisjoint(("wait", "drying"))
        return measures.wait(value, unit) if is_wait else measures.due(value, unit)


def _keys_meant(key: str, roles: Iterable[str], kind: str) -> list[str]:
    """Return the keys of the format for which another key may stand, given its roles."""
    meant = [_KEYS.get(role, role.replace("-", "_")) for role in roles]
    if "earliest_start" in meant:
        meant.append("release")  # which is what a job has for it
    if kind == "machines" and "machine" in meant:
        meant.append("name")
    if key.lower() in (*_ROUTES, "operations"):
        meant.append("operations")
    return meant


def _suits(key: str, value: object) -> bool:
    if key == "working_hours":
        return isinstance(value, str) and ":" in value
    return key in ("operations", "after", "machine", "workers") or not isinstance(
        value, list | dict | bool
    )


def _why(key: str, value: object, kind: str) -> str | None:
    if search("unused", "remarks", key) or letters(key) in _ABOUT_THE_FILE:
        return None
    roles = {*roles_of(kind).fits(key)}
    if "fixed-start" in roles:
        return 'was not used: a start is fixed by a time under "fixed_start", in an operation'
    if found := concern(key):
        return found.why
    if roles & {"status", "order-status"} and status_of(str(value)) in ("open", "not begun"):
        return None
    if roles and not roles <= {*_DESCRIBING, "step", "order-line", "outside"}:
        return "would change the plan, and was not used"
    if roles or search("unused", "facts", key) or isinstance(value, str):
        return None
    return "may bear on the plan, but is not known"
