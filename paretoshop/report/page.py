"""The plan's page: one HTML file that holds its own style, scripts and data."""

import re
from collections.abc import Collection
from functools import cache
from importlib.resources import files

from paretoshop.report.findings.changes import (
    assumed_note,
    replanning_note,
    replanning_title,
    standing_overtime,
    what_happened,
)
from paretoshop.report.notes import derived_note, working_time_note
from paretoshop.report.offer_wording import offer_row, safe_note
from paretoshop.report.page_data import page_data
from paretoshop.report.run_data import PromiseData, RunData
from paretoshop.report.wording import open_questions, optimality, size_facts

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile("^export ", re.MULTILINE)


def page_html(result: RunData, explained: Collection[int]) -> str:
    """Return the page. Only the `explained` points tell why jobs are late."""
    from jinja2 import Environment, PackageLoader

    templates = Environment(loader=PackageLoader("paretoshop.report", "assets"), autoescape=True)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    shop, replanning = result.shop, result.shop.replanning
    return templates.get_template("plan.html").render(
        shop=shop,
        open_questions=open_questions(shop),
        facts=size_facts(shop),
        replan_title=replanning and replanning_title(shop, replanning),
        replanned=replanning and replanning_note(shop, replanning),
        news=replanning and what_happened(shop, replanning),
        assumed=replanning and assumed_note(replanning),
        promise=isinstance(result, PromiseData) and _offers(result),
        overtime=standing_overtime(shop),
        derived=derived_note(shop),
        optimality=optimality(shop) if result.optimal else "",
        footnotes=[note for note in (working_time_note(shop), _search_note(result)) if note],
        plan=page_data(result, explained),
        script=_script(),
    )


@cache
def _script() -> str:
    """Join main.js and the modules that it needs, as a page that is one file can import none.

    So no two of them may declare the same name, and only main.js may use another's as it loads.
    """
    names, texts = ["main.js"], []
    for name in names:
        text = (files("paretoshop.report") / "assets" / name).read_text("utf-8")
        names += [each for each in _IMPORT.findall(text) if each not in names]
        texts.append(_EXPORT.sub("", _IMPORT.sub("", text)))
    return "".join(reversed(texts))


def _offers(promise: PromiseData) -> dict[str, object]:
    safe = promise.safe
    return {
        "rows": list(map(offer_row, promise.offers)),
        "safe_note": safe_note(promise),
        "is_safe_apart": safe is not None and safe.schedule not in promise.front,
    }


def _search_note(result: RunData) -> str:
    return (
        f"Found by paretoshop in {result.seconds:.1f} s (method {result.method}, "
        f"selector {result.selector}, seed {result.seed})."
    )
