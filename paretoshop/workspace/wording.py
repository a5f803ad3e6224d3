"""Goals, errors and warnings in the page's words, which name its fields and not flags or paths."""

import re
from pathlib import Path

from jssp_instances.messages import Message, Option, worded
from jssp_instances.model.reading import warning_of
from jssp_instances.model.shop import Shop
from paretoshop.report.wording import objective_title, with_unit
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


def axis_title(objective: str, shop: Shop) -> str:
    """Return the report's title of an objective, but for those that only scheduling books use."""
    plainer = {
        "makespan": "Working time until all is done",
        "total-flow-time": "Lead times, in all",
    }
    if objective in plainer:
        return with_unit(plainer[objective], shop)
    return objective_title(objective, shop)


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
    asked = set(map(warning_of, shop.questions))
    return [remark(text) for text in shop.warnings if text not in asked]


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
