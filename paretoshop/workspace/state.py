"""All that a planner has told the page, as plain data. Undoing a change is going back one state."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self
from uuid import uuid4

FORMAT = 1
_MOST_UNDONE = 50

Row = dict[str, Any]
#: By table and key, a row that is new or changed, or None for one that is removed.
Edits = dict[str, dict[str, Row | None]]


class Pin(NamedTuple):
    """What a pinned operation keeps besides its start, or that a file's fixed start is lifted.

    Only the `start` that was lifted is, so a later export can fix another.
    """

    kind: Literal["machine", "machine and worker", "lifted"]
    start: str = ""


class Tick(NamedTuple):
    """An operation's progress `at` some time, and what was `left`. Both are fractions as text."""

    kind: Literal["done", "not begun", "under way"]
    at: str
    left: str = ""


@dataclass(frozen=True)
class Source:
    """Some uploaded files, and all that decides how they are read.

    Attributes
    ----------
    files
        Their paths in the folder of uploads.
    origin
        What all exports of one shop share, and no others have.
    follows
        The number of the orders whose reading and standing tables apply, if any.
    settings
        Keywords of `read`, as text.
    answers
        By question: the answer's name, and the question and the answer in words.
    """

    files: list[str]
    origin: str = field(default_factory=lambda: uuid4().hex)
    follows: int | None = None
    settings: dict[str, str] = field(default_factory=dict)
    answers: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Refused:
    """Files that could not be read, why, and the settings that the message names."""

    source: Source
    cause: str
    settings: list[str]


@dataclass(frozen=True)
class State:
    """One step of the history.

    Attributes
    ----------
    label
        The change that led here.
    orders
        The number of the orders as they were read.
    refused
        Later files that could not be read.
    edits
        The changes to the standing data and the orders, which hold for every later export.
    plan, checksum
        The name of the current plan's folder, and what tells if a command has replaced that plan.
    planned_progress
        The `Orders.progress` that it has taken in.
    pending
        The labels of the changes that it has not.
    pins, progress
        By the number of its operation.
    now
        The time that stands in for the computer's clock.
    goals
        The objectives that were chosen last.
    """

    label: str = ""
    orders: int | None = None
    refused: Refused | None = None
    edits: Edits = field(default_factory=dict)
    plan: str | None = None
    checksum: int = 0
    planned_progress: int = 0
    pending: list[str] = field(default_factory=list)
    pins: dict[int, Pin] = field(default_factory=dict)
    progress: dict[int, Tick] = field(default_factory=dict)
    now: str | None = None
    goals: list[str] = field(default_factory=lambda: ["weighted-tardiness", "makespan"])

    def unplanned(self, label: str, **changes: Any) -> Self:
        """Return the state after a change that only the next search brings into the plan."""
        pending = [*dict.fromkeys([*self.pending, label])] if self.plan else []
        return replace(self, label=label, pending=pending, **changes)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Read a state from the JSON of its fields."""
        refused = data["refused"]
        parts = {
            "refused": refused and Refused(**refused | {"source": Source(**refused["source"])}),
            "pins": {int(key): Pin(*pin) for key, pin in data["pins"].items()},
            "progress": {int(key): Tick(*tick) for key, tick in data["progress"].items()},
        }
        return cls(**data | parts)


@dataclass(frozen=True)
class History:
    """The current state, and those to undo and to redo. The `revision` counts every step taken."""

    revision: int = 0
    current: State = field(default_factory=State)
    earlier: tuple[State, ...] = ()
    later: tuple[State, ...] = ()

    def then(self, state: State) -> "History":
        """Go on to a new state."""
        return History(self.revision + 1, state, (*self.earlier, self.current)[-_MOST_UNDONE:])

    def undone(self) -> "History":
        """Go back one state."""
        later = (*self.later, self.current)
        return History(self.revision + 1, self.earlier[-1], self.earlier[:-1], later)

    def redone(self) -> "History":
        """Go forward one state."""
        earlier = (*self.earlier, self.current)
        return History(self.revision + 1, self.later[-1], earlier, self.later[:-1])

    def to_dict(self) -> dict[str, Any]:
        """Describe the history as data, whose states `json` writes by their fields."""
        return {"format": FORMAT, **vars(self)}

    @classmethod
    def from_dict(cls, data: Any) -> "History":
        """Read the JSON of `to_dict`."""
        earlier, later = (tuple(map(State.from_dict, data[key])) for key in ("earlier", "later"))
        return cls(int(data["revision"]), State.from_dict(data["current"]), earlier, later)
