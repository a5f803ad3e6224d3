"""A planner's folder at work: one change at a time, each on disk before it counts."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from jssp_instances.errors import InputError
from paretoshop.report.folder import WORKBOOK
from paretoshop.workspace.changes import board, day, reading, versions
from paretoshop.workspace.context import Context
from paretoshop.workspace.folder import Folder
from paretoshop.workspace.form import Form, StaleError
from paretoshop.workspace.searching.process import Child
from paretoshop.workspace.searching.search import Search
from paretoshop.workspace.searching.tasks import adopted, task_of
from paretoshop.workspace.state import History, State

CHANGES: dict[str, Callable[[Context, Form], State]] = {
    "files": reading.drop_files,
    "example": reading.try_example,
    "settings": reading.set_reading,
    "afresh": reading.read_afresh,
    "answer": reading.answer,
    "dismiss": reading.dismiss,
    "edit": day.edit,
    "now": day.set_now,
    "progress": day.tick,
    "move": board.move,
    "pin": board.pin,
    "unpin": board.unpin,
    "restore": versions.restore,
}
#: A plan's page and workbook are written once it has been the current one for so many seconds.
_SETTLING_SECONDS = 2.0


class Workspace:
    """Whoever calls a method from one of several threads must hold the `lock`."""

    def __init__(self, path: Path) -> None:
        self.folder, self.lock = Folder(path), threading.RLock()
        self.history = self.folder.history()
        self.search: Search | None = None
        self._numbers = count(time.time_ns() // 10**6)  # a tab may outlast a server
        self._writer: Child | None = None
        self._timer = self._write_reports_soon()

    @property
    def context(self) -> Context:
        """The current state, with what it names."""
        return Context(self.folder, self.history.current)

    def change(self, kind: str, form: Form) -> None:
        """Make one of the `CHANGES`; or "undo" or "redo" one; or "adopt" a search's schedule."""
        history = self._history_at(form)
        if kind == "undo" and history.earlier:
            self._commit(history.undone())
        elif kind == "redo" and history.later:
            self._commit(history.redone())
        elif kind == "adopt":
            self._commit(history.then(self._adopted(form)))
            self.search = None
        elif kind in CHANGES:
            self._commit(history.then(CHANGES[kind](self.context, form)))
        else:
            raise InputError(f"there is nothing to {kind}")

    def start_search(self, form: Form) -> None:
        """Start a search, or go on with the `search` of some number, or repeat it `withoutPins`."""
        self._history_at(form)
        if self.search and self.search.phase != "ended":
            raise InputError("a search is running; wait for it, or stop it")
        earlier = self._fitting_search(form) if form.has("search") else None
        if earlier and form.flag("withoutPins"):
            task, earlier = task_of(self.context, earlier.task.form, keeps_pins=False), None
        else:
            task = earlier.task if earlier else task_of(self.context, form)
        self.search = Search(next(self._numbers), task, earlier)

    def search_of(self, number: int) -> Search:
        """Return the search, if it is still the one with that number."""
        if self.search is None or self.search.number != number:
            raise StaleError("that search is gone, as another has taken its place")
        return self.search

    def discard_search(self) -> None:
        """End any search, and forget what it found."""
        if self.search:
            self.search.end()
        self.search = None

    def close(self) -> None:
        """End all processes."""
        self._timer.cancel()
        self.discard_search()
        if self._writer:
            self._writer.end()

    def _history_at(self, form: Form) -> History:
        if form.index("revision") != self.history.revision:
            raise StaleError(
                "this tab is out of date, as something was changed in another; nothing was saved"
            )
        return self.history

    def _fitting_search(self, form: Form) -> Search:
        search = self.search_of(form.index("search"))
        if not search.fits(self.history.current):
            raise InputError("the plan or the shop has changed since that search; search again")
        return search

    def _adopted(self, form: Form) -> State:
        search = self._fitting_search(form)
        schedule = search.schedules[form.index("schedule", len(search.schedules))]
        assert search.result
        return self.folder.save_plan(*adopted(search.task, search.result, schedule))

    def _commit(self, history: History) -> None:
        self.folder.save_history(history)
        self.history = history
        self._timer.cancel()
        self._timer = self._write_reports_soon()

    def _write_reports_soon(self) -> threading.Timer:
        timer = threading.Timer(_SETTLING_SECONDS, self._write_reports, [self.history.current.plan])
        timer.daemon = True
        timer.start()
        return timer

    def _write_reports(self, name: str | None) -> None:
        """They take seconds, so another process writes them. A download never waits for that."""
        with self.lock, suppress(InputError, OSError):
            if name is None or self.folder.version(name).state is None:
                return
            if not ((path := self.folder.plan_path(name)) / WORKBOOK).exists():
                if self._writer:
                    self._writer.end()
                self._writer = Child(path, lambda message: None)
                self._writer.yield_to_others()
