"""The user's answers, applied one by one, as each changes the reading and so the questions."""

from collections.abc import Mapping

from jssp_instances.formats.answering import KEEP, refuse_unknown_answer
from jssp_instances.formats.tables.reading.findings import Asked, Findings
from jssp_instances.formats.tables.reading.stated import StatedReading


class PendingAnswers:
    """The answers that are not applied yet. Those in `kept` confirm a guess, and state nothing."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.kept = tuple(question for question, answer in answers.items() if answer == KEEP)
        self._pending = {q: answer for q, answer in answers.items() if answer != KEEP}
        self._asked_before: list[Asked] = []

    def take_next(self, findings: Findings) -> list[StatedReading]:
        """Return what the next answer states, or nothing once all are applied.

        An answer counts even if an earlier one has closed its question, unless both are about the
        same column. Raise InputError for one that fits no question.
        """
        answerable = [*findings.asked, *findings.assumed]
        questions = [each.question for each in answerable]
        open_ids = {question.id for question in questions}
        closed = [each for each in self._asked_before if each.question.id not in open_ids]
        asked = [each for each in (*answerable, *closed) if each.question.id in self._pending]
        if not asked:
            unconfirmed = {q: KEEP for q in self.kept if q not in findings.confirmed}
            for question, answer in (self._pending | unconfirmed).items():
                refuse_unknown_answer(question, answer, questions)
            return []
        first = asked[0].question
        answer = self._pending.pop(first.id)
        same = (each for each in asked if each.question.id == first.id)
        chosen = [a.statement for each in same for a in each.amendments if a.name == answer]
        if not chosen:
            refuse_unknown_answer(first.id, answer, [first])
        self._asked_before = [each for each in asked if _subject(each) != _subject(asked[0])]
        return chosen


def _subject(asked: Asked) -> tuple[str | None, str | None]:
    return asked.question.place.table, asked.question.place.column
