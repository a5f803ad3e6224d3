"""What reading a shop's tables has to report: notes, questions and faults."""

import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from jssp_instances.building.notes import AssumptionNote, RoutineNote
from jssp_instances.errors import InputError
from jssp_instances.formats.tables.cells.grid import Fault, label
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.reading.answers import Amendment, about_column
from jssp_instances.formats.tables.reading.measures import Measure
from jssp_instances.formats.tables.reading.table import Column, Field, InputTable, Line
from jssp_instances.messages import Message
from jssp_instances.model.reading import Answer, Place, Question

Subject = InputTable | Column | Line | Field | None

_FAULTS_SHOWN = 10
_FAULTS_SOUGHT = 200
_LONGEST_ID = 32


class Asked(NamedTuple):
    """A question, what it is about, what each answer would state, and the columns in doubt."""

    question: Question
    about: Subject
    amendments: Sequence[Amendment]
    guessed: Sequence[Column]


class Findings:
    """Notes say what was assumed, questions what is in doubt, and faults stop the reading.

    `kept` are the ids of the questions whose guess the user has confirmed.
    """

    def __init__(self, kept: Collection[str] = ()) -> None:
        self.notes: dict[object, str] = {}
        #: The ids of the questions that were confirmed, and the tables that any was about.
        self.confirmed: set[str] = set()
        self.confirmed_tables: list[InputTable] = []
        #: What is no open question, but can be overruled by an answer all the same.
        self.assumed: list[Asked] = []
        self._kept = kept
        self._asked: dict[tuple[str, object], Asked] = {}
        self._faults: dict[object, tuple[tuple[str, int], Message]] = {}

    @property
    def asked(self) -> list[Asked]:
        """The questions that are open."""
        return list(self._asked.values())

    @property
    def has_faults(self) -> bool:
        """Whether the input will be refused."""
        return bool(self._faults)

    def note(self, text: str, topic: object = None) -> None:
        """Add a note, unless there is one on this topic."""
        self.notes.setdefault(topic or text, text)

    def ask(
        self,
        kind: str,
        about: Subject,
        text: str,
        taken: str,
        *answers: Amendment,
        names: Sequence[object] = (),
        guessed: Sequence[Column] = (),
    ) -> None:
        """Ask a question, unless one of this kind is open about the same column or table.

        One about some `names` is asked again for others. One about how columns were `guessed` is
        settled for good once a reading states them.
        """
        owner = about.column if isinstance(about, Field) else about
        owner = owner.table if isinstance(owner, Line) else owner
        name = f"{kind}:{slug([*map(str, names)] or [_name(owner)])}"
        if name in self._kept:
            self.confirmed.add(name)
            if isinstance(about, InputTable):
                self.confirmed_tables.append(about)
            self.note(RoutineNote(f"Confirmed ({taken}): {text}"), name)
            for column in guessed:
                column.describes |= column.role is None
        elif (name, owner) not in self._asked:
            others = tuple(Answer(each.name, each.text) for each in answers)
            question = Question(name, kind, _place(about), text, taken, others)
            self._asked[name, owner] = Asked(question, about, answers, guessed)
            for column in guessed:
                column.is_in_doubt = True

    def assume(
        self, kind: str, about: InputTable | Column, text: str, taken: str, *answers: Amendment
    ) -> None:
        """Note what nearly every shop means, with the first of the answers that overrule it."""
        name, other = f"{kind}:{slug([_name(about)])}", answers[0]
        if name in self._kept:
            self.ask(kind, about, text, taken)
            return
        others = tuple(Answer(each.name, each.text) for each in answers)
        question = Question(name, kind, _place(about), text, taken, others)
        self.assumed.append(Asked(question, about, answers, ()))
        remedy = f"--answer {name}={other.name}: {other.text}"
        self.note(AssumptionNote(f"{text} Assumed: {taken} ({remedy})."))

    def doubt(
        self, kind: str, about: Column | Field, text: str, taken: str, *answers: Amendment
    ) -> None:
        """Ask whether a column was guessed rightly, unless it was stated."""
        column = about.column if isinstance(about, Field) else about
        if column.stated is None:
            self.ask(kind, about, text, taken, *answers, guessed=[column])

    def doubt_unit(
        self, kind: str, about: Column | Field, text: str, taken: str, **units: Measure
    ) -> None:
        """Ask what a column's numbers mean, unless that was stated. `units` are the answers."""
        column = about.column if isinstance(about, Field) else about
        if not (column.stated and column.stated.unit):
            answers = (about_column(n, str(unit), column, unit=unit) for n, unit in units.items())
            self.ask(kind, about, text, taken, *answers, guessed=[column])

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


def slug(names: Sequence[str]) -> str:
    """Return one word for some names, which needs no quoting in a shell."""
    text = "-".join(words(" ".join(names)[:1000]))
    has_signs = any(name.endswith("-") or not {*"+*<>=!"}.isdisjoint(name) for name in names)
    if len(text) > _LONGEST_ID or has_signs or not text:
        digest = zlib.crc32("\n".join(names).encode(errors="replace")) % 0x10000
        text = f"{text[: _LONGEST_ID - 5].rstrip('-')}-{digest:04x}".lstrip("-")
    return text


def _name(owner: InputTable | Column | None) -> str:
    if isinstance(owner, InputTable):
        return owner.own_name or owner.kind or "table"
    return owner.key or owner.heading if owner else "shop"


def _place(about: Subject) -> Place:
    if about is None:
        return Place()
    row = about.row.number if isinstance(about, Field | Line) else None
    owner = about.column if isinstance(about, Field) else about
    table = owner if isinstance(owner, InputTable) else owner.table
    name = table.own_name or table.sheet.name or None
    return Place(name, row, owner.heading if isinstance(owner, Column) else None)
