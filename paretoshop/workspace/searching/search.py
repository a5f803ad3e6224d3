"""A search that runs, or has run, and the schedules that it proposes."""

import time
from dataclasses import replace
from typing import Literal

from jssp_instances.errors import InputError
from jssp_instances.messages import Message
from jssp_instances.schedules.schedule import Schedule
from paretoshop.offers import Promise
from paretoshop.result import Result
from paretoshop.workspace.searching.messages import Failed, Found, Progress, SearchRequest
from paretoshop.workspace.searching.process import Child
from paretoshop.workspace.searching.tasks import Task
from paretoshop.workspace.state import State

LONGER_SECONDS = 60.0


class Search:
    """Runs a task in a child process. With an `earlier` search of it, it goes on from that.

    Attributes
    ----------
    number
        Tells it from the server's other searches.
    values
        The front so far.
    result, error
        Once it has ended: what it found, and what went wrong. It may have both.
    pins
        As `Failed` has it.
    """

    def __init__(self, number: int, task: Task, earlier: "Search | None" = None) -> None:
        self.number, self.task = number, task
        self.phase: Literal["starting", "searching", "stopping", "ended"] = "starting"
        self.result: Result | None = earlier.result if earlier else None
        self.values = self.result.values if self.result else []
        self.error: InputError | None = None
        self.pins = ""
        self._began, self._ended = time.monotonic(), 0.0
        request = SearchRequest(task.searched, task.objectives)
        if earlier:
            initial = self.result.front if self.result else ()
            request = request._replace(seconds=LONGER_SECONDS, initial=initial)
        self._child = Child(request, self._hear)

    @property
    def seconds(self) -> float:
        """How long it has taken."""
        return (self._ended or time.monotonic()) - self._began

    @property
    def schedules(self) -> list[Schedule]:
        """The front, and last that of a promise's safe date if it is not on the front."""
        if self.phase != "ended" or self.result is None:
            return []
        safe = self.result.safe_schedule if isinstance(self.result, Promise) else None
        return [*self.result.front, *([safe] if safe and safe not in self.result.front else [])]

    def fits(self, state: State) -> bool:
        """Tell whether nothing that the search rests on has changed in a state."""
        return replace(state, label="", refused=None) == replace(
            self.task.basis, label="", refused=None
        )

    def stop(self) -> None:
        """Let it end with its best so far."""
        if self.phase in ("starting", "searching"):
            self.phase = "stopping"
            self._child.stop()

    def end(self) -> None:
        """End it at once."""
        self._child.end()

    def _hear(self, message: Progress | Found | Failed | None) -> None:
        if self._ended:
            return
        if isinstance(message, Progress):
            self.values = message.values
            if self.phase == "starting":
                self.phase = "searching"
            return
        if isinstance(message, Found) and message.result:
            self.result = self.task.as_of_shop(message.result)
            self.values = self.result.values
        elif isinstance(message, Failed):
            self.error, self.pins = InputError(Message(*message.parts)), message.pins
        elif message is None:
            self.error = InputError("the search's process ended unexpectedly")
        elif self.result is None:
            self.error = InputError("the search was stopped before it had found a schedule")
        self._ended, self.phase = time.monotonic(), "ended"
