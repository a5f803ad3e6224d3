"""What reading a shop's tables has to report: notes, warnings and faults."""

from collections.abc import Iterator
from contextlib import contextmanager

from jssp_instances.errors import InputError
from jssp_instances.formats.tables.cells.grid import Fault, label
from jssp_instances.formats.tables.reading.table import Field, Line
from jssp_instances.messages import Message

_FAULTS_SHOWN = 10
_FAULTS_SOUGHT = 200


class Findings:
    """Notes say what was assumed, warnings what was left unused, and faults stop the reading."""

    def __init__(self) -> None:
        self.notes: dict[object, str] = {}
        self.warnings: dict[object, str] = {}
        self._faults: dict[object, tuple[tuple[str, int], Message]] = {}

    def note(self, text: str, topic: object = None) -> None:
        """Add a note, unless there is one on this topic."""
        self.notes.setdefault(topic or text, text)

    def warn(self, text: str, topic: object = None) -> None:
        """Add a warning, unless there is one on this topic."""
        self.warnings.setdefault(topic or text, text)

    def fault(self, where: Field | Line, cause: str | InputError) -> None:
        """Note a fault, and go on to look for more. One that an option mends is told once."""
        table = where.column.table if isinstance(where, Field) else where.table
        text = Message(f"{where.place}: ", cause)
        order = table.sheet.title, where.row.number
        self._faults.setdefault(text.remedy or text, (order, text))
        if len(self._faults) == _FAULTS_SOUGHT:
            self.refuse_faults()

    @contextmanager
    def collecting_faults(self, where: Field | Line) -> Iterator[None]:
        """Note any InputError that is raised inside as a fault."""
        try:
            yield
        except InputError as error:
            if len(self._faults) >= _FAULTS_SOUGHT:
                raise
            self.fault(where, error)

    def refuse_faults(self) -> None:
        """Raise InputError with the faults so far, in the order of their rows."""
        texts = [text for _, text in sorted(self._faults.values())]
        if len(texts) == 1:
            raise InputError(texts[0])
        if texts:
            or_more = " or more" if len(texts) >= _FAULTS_SOUGHT else ""
            listed = [Message(f" ({n}) ", t, ".") for n, t in enumerate(texts[:_FAULTS_SHOWN], 1)]
            raise InputError(Message(f"{len(texts)}{or_more} faults:", *listed))

    def text(self, given: Field | None) -> str:
        """Return a cell as a name, or "" for none, and mark its column as used."""
        if given is None:
            return ""
        given.column.used = True
        if isinstance(given.cell, str):
            return given.cell
        if given.cell is None or isinstance(given.cell, Fault):
            self.fault(given, given.cell.cause if given.cell else "the cell is empty")
            return ""
        return label(given.cell)
