"""Keys that format 3 has given a meaning. In a file of another format they may have had none."""

from typing import Any, get_args

from jssp_instances.formats.json.keys import JsonKeys
from jssp_instances.formats.tables.guessing.vocabulary import roles_of
from jssp_instances.model.shop import Lateness

_AS_DUE_DATE = (
    'Read "finish_by" as a due date, which may be missed. To make it binding, say "format": 3.'
)


def is_format_3(data: dict[str, Any]) -> bool:
    """Tell whether a shop says that it has format 3."""
    return str(data.get("format")) == "3"


def later_keys(data: dict[str, Any]) -> set[str]:
    """Tell which of "overtime" and "lateness" count. Before format 3, they must look the part."""
    rows = data.get("overtime")
    has_rows = isinstance(rows, list) and all(isinstance(r, dict) and "from" in r for r in rows)
    fits = {
        "overtime": has_rows and "start" in data,
        "lateness": data.get("lateness") in get_args(Lateness),
    }
    return {key for key in fits if fits[key] or is_format_3(data)}


def as_before_pins(job: dict[str, Any], keys: JsonKeys) -> dict[str, Any]:
    """Let "finish_by" stay a job's due date, as it was, unless the job has another."""
    others = job.keys() - {"finish_by"}
    if "finish_by" not in job or any("due" in roles_of("work").fits(key[:200]) for key in others):
        return job
    keys.note(_AS_DUE_DATE)
    return {"due" if key == "finish_by" else key: value for key, value in job.items()}
