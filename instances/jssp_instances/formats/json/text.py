"""Parses JSON from users within the limits, and says in words what is wrong with it."""

import json
import re
from typing import Any, TypeVar

from jssp_instances.errors import InputError, quoted
from jssp_instances.limits import MAX_JSON_DEPTH, MAX_JSON_VALUES
from jssp_instances.times.numbers import as_written

T = TypeVar("T")

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "text"}


def load_json(text: str) -> Any:
    """Parse JSON within the limits on nesting and size. Decimals keep their digits."""
    structure = _STRING.sub("", text)
    if sum(map(structure.count, ",[{")) > MAX_JSON_VALUES:
        raise InputError(f"the JSON has more than {MAX_JSON_VALUES:,} values, which is the limit")
    depth = 0
    for bracket in re.finditer(r"[][{}]", structure):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_JSON_DEPTH:
            raise InputError(f"the JSON is nested more than {MAX_JSON_DEPTH} deep, the limit")
    try:
        return json.loads(text, parse_float=as_written, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if data.setdefault(key, value) is not value and data[key] != value:
            raise InputError(f"the key {quoted(key)} has two different values in one object")
    return data


def expect(value: object, kind: type[T], what: str) -> T:
    """Return `value`, or raise InputError if it is not a `kind`."""
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_KINDS[kind]}")
    return value
