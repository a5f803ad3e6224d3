"""Goals, errors and warnings in the page's words, which name its fields and not flags or paths."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from jssp_instances.messages import Message, Option, worded
from jssp_instances.model.shop import Shop, plain_warnings
from paretoshop.report.wording import is_timed, with_unit, wording_of
from paretoshop.workspace.orders import SETTINGS

#: The objectives on offer, each with a title and a hint.
GOALS = {
    "weighted-tardiness": ("Keep the due dates", "The least delay, and least for important orders"),
    "tardy-jobs": ("Few late orders", "Even if those few are very late"),
    "max-tardiness": ("No order very late", "Even if many are a little late"),
    "makespan": ("Finish everything soon", "The shop is free for new work earlier"),
    "total-flow-time": ("Short lead times", "Less work lies around between steps"),
    "total-changeover": ("Few changeovers", "Like work runs together"),
    "total-cost": ("Low cost", "By the rates of machines and people"),
    "moved-operations": ("Change little", "Keep the lists that are handed out"),
}
_AXES = {
    "weighted-tardiness": "Delay by importance",
    "tardy-jobs": "Late orders",
    "max-tardiness": "Longest delay",
    "makespan": "Working time until all is done",
    "total-flow-time": "Lead times, in all",
    "moved-operations": "Moved steps",
}
_FIELDS = SETTINGS | {
    "at": "Now",
    "freeze": "Keep the lists until",
    "down": "Breakdown",
    "absent": "Absence",
    "overtime": "Overtime",
    "job": "Order",
    "time": "Search longer",
    "initial": "Improve",
}
#: A place in a shop's JSON, such as "jobs[3]: ". The page builds its edited shop from JSON.
_JSON_PLACE = re.compile(r"^\w+\[\d+\]: ")


class Axis(NamedTuple):
    """An axis of the front, and how much of its objective makes one of its units."""

    title: str
    scale: int


def axis_of(objective: str, shop: Shop) -> Axis:
    """Return an objective's axis, in the words of the page's figures. It shows minutes as hours."""
    title = _AXES.get(objective, wording_of(objective).label)
    if not (shop.unit and is_timed(objective)):
        return Axis(title, 1)
    return (
        Axis(f"{title} (hours)", 60) if shop.unit == "minutes" else Axis(with_unit(title, shop), 1)
    )


def with_plain_dates(text: str) -> str:
    """Write the dates of a message about a plan as the page does."""

    def plain(found: re.Match[str]) -> str:
        with suppress(ValueError):
            moment = datetime.fromisoformat(found[0])
            return f"{moment:%a} {moment.day} {moment:%b}, {moment:%H:%M}"
        return found[0]

    return re.sub(r"\b\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?\b", plain, text)


def on_page(error: BaseException, uploads: Path) -> str:
    """Return an error's message as a sentence for the page."""
    text = remark(_JSON_PLACE.sub("", worded(error, _field)))
    text = re.sub(rf"{re.escape(str(uploads))}[/\\]\w+[/\\]", "", text)
    first_word = text.partition(" ")[0]
    if first_word.isalpha():  # and so no file's name
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?")) else f"{text}."


def warnings_of(shop: Shop) -> list[str]:
    """Return a shop's warnings, but not its questions, which the page shows with buttons."""
    return [with_plain_dates(remark(text)) for text in plain_warnings(shop)]


def remark(text: str) -> str:
    """Put the page's fields in place of the flags in a note or a warning."""

    def field(flag: re.Match[str]) -> str:
        keyword = flag[1].replace("-", "_")
        name = _FIELDS.get(keyword) or _FIELDS.get(f"{keyword}s")
        return f"“{name}”" if name else flag[0]

    return re.sub(r"(?<![\w-])--([a-z][a-z-]+)", field, text)


def options_in(error: BaseException) -> list[str]:
    """List the keywords that an error names."""
    parts = Message(error).parts
    return list(dict.fromkeys(part.keyword for part in parts if isinstance(part, Option)))


def _field(option: Option) -> str:
    name = _FIELDS.get(option.flag.removeprefix("--") or option.keyword, option.keyword)
    return f"“{name}” ({option.typed})" if option.typed else f"“{name}”"
