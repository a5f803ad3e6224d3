"""From the TOML of a reading to its statements. An error names its line."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, NoReturn, TypeVar, get_args

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.reading.formulas.parsing import parse_formula
from jssp_instances.formats.tables.reading.measures import EXAMPLES, Measure, parse_measure
from jssp_instances.formats.tables.reading.stated import (
    Formula,
    StatedColumn,
    StatedReading,
    StatedTable,
)
from jssp_instances.formats.tables.reading.terms import (
    ALL_ROLES,
    COMPUTED,
    DESCRIBES,
    GUESS,
    IGNORE,
    INCLUDED,
    JOINS,
    LAYOUTS,
    ROLES,
    UNKNOWN,
    WAITS,
    WORDS,
)
from jssp_instances.limits import MAX_NUMBER, MAX_READING_BYTES
from jssp_instances.messages import Message
from jssp_instances.model.shop import Lateness
from jssp_instances.times.calendar import UNITS, parse_unit
from jssp_instances.times.dates import DATE_ORDERS, parse_date
from jssp_instances.times.shifts import parse_working_hours

T = TypeVar("T")

FORMAT = 1

_NO_ROLES = (GUESS, IGNORE, DESCRIBES, UNKNOWN)
_MOST_LINES_OF_A_VALUE = 200


def parse_reading(text: str, name: str) -> StatedReading:
    """Return what a reading states, or raise InputError with its `name`, the line and the cause."""
    if len(text) > MAX_READING_BYTES:
        raise InputError(f"{name}: a reading may have {MAX_READING_BYTES:,} characters at most")
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        line = re.match(r"line \d+", place)
        at = line[0] if line else f"line {text.rstrip().count(chr(10)) + 1}"
        raise InputError(f"{name}, {at}: this is not TOML: {cause}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name}: this is not TOML: a value is too deep or too long") from None
    return _reading(_Entry(data, (), _Document(text, name)))


class _Document:
    """Finds the line of a key, which tomllib does not tell, by parsing the text up to there."""

    def __init__(self, text: str, name: str) -> None:
        self._lines, self._name = text.split("\n"), name

    def place(self, path: tuple[str | int, ...]) -> str:
        numbers = range(1, len(self._lines) + 1)
        return (
            f"{self._name}, line {bisect_left(numbers, True, key=lambda n: self._has(n, path)) + 1}"
        )

    def _has(self, line: int, path: tuple[str | int, ...]) -> bool:
        """Tell whether a key has appeared once the value on this line is complete."""
        for end in range(line, line + _MOST_LINES_OF_A_VALUE):
            with suppress(tomllib.TOMLDecodeError):
                data: Any = tomllib.loads("\n".join(self._lines[:end]))
                try:
                    for key in path:
                        data = data[key]
                except LookupError:
                    return False
                return True
        return False


class _Entry:
    """A value of the document, which knows where it stands."""

    def __init__(self, value: Any, path: tuple[str | int, ...], document: _Document) -> None:
        self.value, self._path, self._document = value, path, document

    def place(self) -> str:
        return self._document.place(self._path)

    def refuse(self, cause: str | InputError) -> NoReturn:
        raise InputError(Message(f"{self.place()}: ", cause)) from None

    def checked(self, convert: Callable[[str], T]) -> T:
        text = self.text()
        try:
            return convert(text)
        except InputError as error:
            self.refuse(error)

    def of_type(self, kind: type[T], what: str) -> T:
        if not isinstance(self.value, kind):
            key = next(key for key in reversed(self._path) if isinstance(key, str))
            self.refuse(f"{quoted(key)} must be {what}, not {quoted(self.value)}")
        return self.value

    def text(self) -> str:
        return self.of_type(str, "a text in quotation marks")

    def flag(self) -> bool:
        return self.of_type(bool, "true or false")

    def one_of(self, names: Collection[str], what: str) -> str:
        if self.text() not in names:
            self.refuse(_unknown(self.value, names, what))
        return self.text()

    def listed(self) -> list["_Entry"]:
        """Return the items of a list. A lone text is a list of one."""
        if isinstance(self.value, str):
            return [self]
        values = enumerate(self.of_type(list, "a list"))
        return [_Entry(value, (*self._path, at), self._document) for at, value in values]

    def texts(self) -> tuple[str, ...]:
        return tuple(each.text() for each in self.listed())

    def items(self) -> dict[str, "_Entry"]:
        values = self.of_type(dict, "a table of keys").items()
        return {key: _Entry(value, (*self._path, key), self._document) for key, value in values}

    def keywords(self, readers: Mapping[str, Callable[["_Entry"], Any]]) -> dict[str, Any]:
        """Return each key's value as its reader has it. A hyphen in a key is an underscore."""
        found = {}
        for key, entry in self.items().items():
            if (name := key.replace("-", "_")) not in readers:
                entry.refuse(_unknown(key, readers, "a key here"))
            found[name] = readers[name](entry)
        return found


def _unknown(name: str, names: Collection[str], what: str) -> str:
    near = get_close_matches(name[:100], names, n=1, cutoff=0.75)
    hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}"
    return f"{quoted(name)} is not {what}; {hint}"


def _reading(entry: _Entry) -> StatedReading:
    if (version := entry.items().get("format")) and str(version.value) != str(FORMAT):
        version.refuse(f"it has format {quoted(version.value)}, and this release reads {FORMAT}")
    settings = entry.keywords(_READING_KEYS)
    settings.pop("format", None)
    own = {key: settings.pop(key) for key in ("changeovers", "kept", "system") if key in settings}
    return StatedReading(settings.pop("table", ()), settings, **own)


def _table(entry: _Entry) -> StatedTable:
    table = StatedTable(**entry.keywords(_TABLE_KEYS), origin=entry.place)
    if not (table.name or table.columns or table.recognise):
        entry.refuse("a table needs a name or columns, by which to find it")
    roles = ROLES.get(table.kind or "", ALL_ROLES)
    spellings: dict[str, str] = {}
    for heading, column in table.columns.items():
        first = spellings.setdefault(" ".join(heading.casefold().split()), heading)
        if first != heading and not table.complete:
            raise InputError(f"{column.origin()}: {quoted(first)} is stated already")
    taken: dict[tuple[str | None, str | None], str] = {}
    for heading, column in table.columns.items():
        if column.role in (None, *_NO_ROLES, "unit") or table.recognise or column.formula:
            continue
        if column.role not in roles:
            cause = _unknown(str(column.role), roles, f"a role in a table of {table.kind}")
            raise InputError(f"{column.origin()}: {cause}")
        if (other := taken.setdefault((column.role, column.group), heading)) != heading:
            raise InputError(f"{column.origin()}: {quoted(other)} is the {column.role} already")
    return table


def _column(entry: _Entry) -> StatedColumn:
    if not isinstance(entry.value, dict):
        return StatedColumn(_role(entry), origin=entry.place)
    column = StatedColumn(**entry.keywords(_COLUMN_KEYS), origin=entry.place)
    if column.formula and column.role not in COMPUTED:
        entry.refuse(f"a formula needs one of the roles {', '.join(COMPUTED)}")
    if column.role in WAITS and column.unit and (column.unit.pieces or column.unit.is_speed):
        entry.refuse("a wait is the same for any quantity; give it a formula instead")
    if not (column.role or column.joins):
        entry.refuse("the column needs a role")
    for value in entry.items()["values"].items().values() if column.values else ():
        meaning = _value(value)
        if meaning and column.role in WORDS and meaning not in WORDS[column.role]:
            value.refuse(_unknown(meaning, WORDS[column.role], f"a value of {column.role}"))
        if meaning and column.role == "unit":
            _measure(value)
    return column


def _role(entry: _Entry) -> str:
    return entry.one_of((*ALL_ROLES, *_NO_ROLES), "a role")


def _measure(entry: _Entry) -> Measure:
    measure = parse_measure(entry.text())
    return measure or entry.refuse(f"{quoted(entry.value)} is not a unit like {EXAMPLES}")


def _value(entry: _Entry) -> str:
    if isinstance(entry.value, bool):
        return "yes" if entry.value else "no"
    if isinstance(entry.value, list | dict):
        entry.refuse("a value must be a text, a number or a date")
    return str(entry.value)


def _formula(entry: _Entry) -> Formula:
    return Formula(entry.text(), entry.checked(parse_formula), entry.place)


def _start(entry: _Entry) -> date:
    return entry.value if isinstance(entry.value, date) else entry.checked(parse_date)


def _working_hours(entry: _Entry) -> str:
    entry.checked(parse_working_hours)
    return entry.text()


def _due_factor(entry: _Entry) -> Decimal:
    if type(entry.value) not in (int, float) or not 0 <= entry.value < MAX_NUMBER:
        entry.refuse(f"the due factor {quoted(entry.value)} is not a number of 0 or more")
    return Decimal(str(entry.value))


_READING_KEYS: dict[str, Callable[[_Entry], Any]] = {
    "format": lambda entry: entry.value,
    "system": _Entry.text,
    "start": _start,
    "unit": lambda entry: entry.checked(parse_unit),
    "working_hours": _working_hours,
    "lateness": lambda entry: entry.one_of(get_args(Lateness), "a way to count lateness"),
    "due_factor": _due_factor,
    "date_order": lambda entry: entry.one_of(DATE_ORDERS, "an order of dates"),
    "decimal": lambda entry: entry.one_of(("point", "comma", ".", ","), "a decimal mark"),
    "changeovers": lambda entry: entry.one_of(("add", "longest"), "a way to join changeovers"),
    "kept": _Entry.texts,
    "table": lambda entry: tuple(map(_table, entry.listed())),
}
_TABLE_KEYS: dict[str, Callable[[_Entry], Any]] = {
    "name": _Entry.text,
    "kind": lambda entry: entry.one_of((*ROLES, IGNORE, GUESS), "a kind of table"),
    "complete": _Entry.flag,
    "layout": lambda entry: entry.one_of(LAYOUTS, "a layout"),
    "families": _Entry.texts,
    "machines": _Entry.texts,
    "same_step": lambda entry: entry.one_of(("alternatives", "all"), "a meaning of equal steps"),
    "leave_out": _formula,
    "recognise": lambda entry: tuple(each.texts() for each in entry.listed()),
    "prefixes": _Entry.texts,
    "suffixes": _Entry.texts,
    "unit": lambda entry: entry.one_of(UNITS, "a unit"),
    "columns": lambda entry: {key: _column(each) for key, each in entry.items().items()},
}
_COLUMN_KEYS: dict[str, Callable[[_Entry], Any]] = {
    "role": _role,
    "unit": _measure,
    "unit_column": _Entry.text,
    "values": lambda entry: {key: _value(each) for key, each in entry.items().items()},
    "includes": lambda entry: tuple(e.one_of(INCLUDED, "part of a time") for e in entry.listed()),
    "joins": lambda entry: entry.one_of(JOINS, "something to join on"),
    "group": _Entry.text,
    "may_be_material": _Entry.flag,
    "formula": _formula,
    "optional": _Entry.texts,
}
