"""The orders as they were read from some files. They are saved, so that none is read twice."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from jssp_instances.building.notes import AssumptionNote, RoutineNote
from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.json.remarks import remarks_to_dict, with_remarks
from jssp_instances.formats.json.shop import shop_from_dict
from jssp_instances.formats.reading import examine
from jssp_instances.formats.rereading import examine_like
from jssp_instances.formats.tables.reader import ShopAsRead
from jssp_instances.model.reading import question_to_dict
from jssp_instances.model.shop import Shop
from paretoshop.workspace.state import FORMAT, Source

#: The keywords of `read` that the page asks for, each with its name there.
SETTINGS = {
    "start": "Work begins",
    "working_hours": "Working hours",
    "unit": "Unit of time",
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "sheet": "Sheet of operations",
    "ignore_sheets": "Sheets to pass over",
    "ignore_columns": "Columns to pass over",
    "columns": "Meanings of columns",
    "encoding": "Encoding",
}


@dataclass(frozen=True)
class Orders:
    """A shop as it was read from a `source`, before any edit.

    The rest tells a planner how the files were understood.
    """

    source: Source
    shop: Shop
    tables: Sequence[Any] = ()
    workings: Sequence[str] = ()
    notes: Sequence[str] = ()
    assumptions: Sequence[Mapping[str, Any]] = ()

    @cached_property
    def progress(self) -> int:
        """A checksum of what the files say is left to do, whatever their names and other tables."""
        told = [
            (
                job.name,
                step.step,
                step.progress,
                (step.progress or step.has_begun) and step.duration,
            )
            for job in self.shop.jobs
            for step in job.operations
        ]
        return zlib.crc32(ascii(told).encode())

    def to_dict(self) -> dict[str, Any]:
        """Describe the orders as data, which `read` takes for a shop too."""
        shop = {"shop": self.shop.to_dict(), **remarks_to_dict(self.shop)}
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        return {"format": FORMAT, **own, **shop}

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Read the JSON of `to_dict`."""
        shop = replace(with_remarks(shop_from_dict(data["shop"]), data), notes=())
        account = (data[key] for key in ("tables", "workings", "notes", "assumptions"))
        return cls(Source(**data["source"]), shop, *account)


def read_orders(source: Source, uploads: Path, earlier: Orders | None) -> Orders:
    """Read the files of a source, as the next export after some `earlier` orders or afresh."""
    found = _examined(source, uploads, earlier)
    if found.shop.replanning:
        raise InputError(
            "that is the result of a replan, and not a file of orders; put its folder into the "
            "page's folder, and restore it under Versions"
        )
    shop = replace(found.shop, notes=())
    return Orders(
        source,
        replace(shop, name=earlier.shop.name) if earlier else shop,
        found.tables,
        found.workings,
        [note for note in found.shop.notes if not isinstance(note, RoutineNote | AssumptionNote)],
        list(map(question_to_dict, found.assumptions)),
    )


def _examined(source: Source, uploads: Path, earlier: Orders | None) -> ShopAsRead:
    readings = [uploads / name for name in source.files if name.lower().endswith(".toml")]
    tables = [uploads / name for name in source.files if uploads / name not in readings]
    if not tables:
        raise InputError("a reading only says what tables mean; add the file that has them")
    keywords: dict[str, Any] = _keywords(source.settings) | {
        "answers": {question: answer[0] for question, answer in source.answers.items()},
        "reading": readings[-1] if readings else None,
    }
    if earlier:
        return examine_like(earlier.shop, tables, **keywords)
    return examine(tables, defaults={"lateness": "calendar"}, **keywords)


def _keywords(settings: Mapping[str, str]) -> dict[str, Any]:
    """Settings with several values have a line for each."""
    keywords: dict[str, Any] = dict(settings)
    for key in settings.keys() & {"ignore_sheets", "ignore_columns", "columns"}:
        keywords[key] = [line.strip() for line in settings[key].splitlines() if line.strip()]
    if "columns" in keywords:
        keywords["columns"] = dict(map(_role_and_heading, keywords["columns"]))
    return keywords


def _role_and_heading(line: str) -> tuple[str, str]:
    role, _, heading = line.partition("=")
    if not heading.strip():
        raise InputError(f"{SETTINGS['columns']}: write {quoted(line)} like duration=Run hrs")
    return role.strip(), heading.strip().strip('"')
