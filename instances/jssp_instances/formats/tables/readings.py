"""The readings that go into reading a shop, and the one that comes out."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Self

from jssp_instances.building.builder import DUE_FACTOR, checked_lateness
from jssp_instances.errors import InputError, located
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.words import letters
from jssp_instances.formats.tables.guessing.layout.sheets import FoundTables
from jssp_instances.formats.tables.guessing.systems import SYSTEMS
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.parsing import parse_reading
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.saving import reading_text
from jssp_instances.formats.tables.reading.standing import (
    StandingTable,
    standing_from_dict,
    standing_to_dict,
)
from jssp_instances.formats.tables.reading.stated import StatedReading
from jssp_instances.formats.tables.reading.table import InputTable
from jssp_instances.formats.tables.reading.terms import IGNORE, STANDING
from jssp_instances.messages import Message, Option
from jssp_instances.model.reading import Reading

_SETTINGS = ("start", "unit", "working_hours", "lateness", "date_order", "decimal")


class Readings(NamedTuple):
    """The user's `own` reading, or the `system` named; and what is kept of an `earlier` input."""

    own: StatedReading
    system: str | None
    earlier: StatedReading
    standing: list[StandingTable]

    @classmethod
    def of(cls, options: ReadOptions) -> Self:
        """Open the readings that the options name."""
        own, system = _opened(options.reading) if options.reading else (StatedReading(), None)
        if options.earlier is None:
            return cls(own, system, StatedReading(), [])
        standing = [*map(standing_from_dict, options.earlier.standing_tables)]
        return cls(
            own, system, parse_reading(options.earlier.text, "the earlier reading"), standing
        )

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        """Add the user's settings where no flag gives any. Earlier ones yield to tables too."""
        settings = {**self.earlier.settings, **self.own.settings}
        if options.due_factor == DUE_FACTOR:
            options = replace(options, due_factor=settings.get("due_factor", DUE_FACTOR))
        own = {k: v for k, v in self.own.settings.items() if getattr(options, k) is None}
        earlier = {k: v for k, v in self.earlier.settings.items() if k in _SETTINGS}
        return replace(options, **own, defaults={**earlier, **options.defaults})


def kept_reading(
    stated: StatedReading,
    options: ReadOptions,
    tables: ReadTables,
    found: FoundTables,
    findings: Findings,
) -> Reading:
    """Return the reading that gives this shop again, and the tables to keep with it."""
    asked = {id(each.about) for each in findings.asked}
    for table in (*found.tables, *found.hidden):
        is_unused = table.kind == "" or table in found.hidden
        if is_unused and table in findings.confirmed_tables:
            table.kind = IGNORE
    kept = tuple(dict.fromkeys(stated.kept))
    reading = replace(stated, settings=_settings(options, tables), kept=kept)
    hidden = [table for table in found.hidden if table.kind == IGNORE or id(table) in asked]
    for table in (table for table in hidden if table.kind != IGNORE):
        table.kind = ""
    # A kept table that is dropped is gone, and a later file of its name counts.
    own = [table for table in found.tables if not (table.sheet.is_kept and table.kind == IGNORE)]
    saved = [table for table in (*own, *hidden) if table.kind != "settings"]
    ignored = [sheet.name or sheet.full_name for sheet in found.ignored if not sheet.is_kept]
    standing = [t for t in found.tables if t.rows and _is_standing(t, findings)]
    text = reading_text(reading, saved, ignored, findings)
    return Reading(text, tuple(map(standing_to_dict, standing)))


def _is_standing(table: InputTable, findings: Findings) -> bool:
    """A table of rules that cannot be planned is kept too, so that its question stays open."""
    asked = (each.question.kind for each in findings.asked if each.about is table)
    return table.kind in (*STANDING, "routings") or (table.kind == "" and "unplanned" in asked)


def _settings(given: ReadOptions, tables: ReadTables) -> dict[str, object]:
    """Return the settings that were given, and those that the cells showed this time."""
    found = {key: getattr(given, key) or given.defaults.get(key) for key in _SETTINGS}
    found["date_order"] = tables.values.notation.inferred_order or found["date_order"]
    if mark := found["decimal"]:
        found["decimal"] = "comma" if mark.lower() in (",", "comma") else "point"
    if lateness := found["lateness"]:
        found["lateness"] = checked_lateness(lateness)
    if given.due_factor != DUE_FACTOR:
        found["due_factor"] = float(given.due_factor)
    return {key: value for key, value in found.items() if value is not None}


def _opened(reading: str | os.PathLike[str]) -> tuple[StatedReading, str | None]:
    """Return the reading in a file or, if there is no such file, the system of that name."""
    name = os.fspath(reading)
    system = next((each for each in SYSTEMS if letters(each) == letters(name)), None)
    if system and not os.path.isfile(name):  # noqa: PTH113
        return StatedReading(), system
    if not os.path.exists(name):  # noqa: PTH110
        cause = f": there is no file {name!r}, and the systems are {', '.join(SYSTEMS)}"
        raise InputError(Message(Option("reading"), cause))
    with located(name):
        text = Source.load(Path(name)).text
    return parse_reading(text, name), None
