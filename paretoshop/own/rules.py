"""A user's `Rule`, with its parameters checked, ready for the selector's process."""

from collections.abc import Mapping
from dataclasses import MISSING, Field, fields
from functools import partial
from inspect import isabstract
from typing import Any, NamedTuple

from jssp_instances.errors import quoted
from paretoshop.errors import InputError
from pisa_selectors.rule import Rule

#: Where the selector's process finds the rule, in its exchange folder.
RULE_FILE = "rule.pickle"

_SWITCHES = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}
_READERS = {"int": int, "float": float, "bool": lambda text: _SWITCHES[text.lower()]}


class PackedRule(NamedTuple):
    """`packed` holds a function from the sizes and a generator to the rule. The others identify."""

    packed: bytes
    code: str
    parameters: str


def packed_rule(rule: type[Rule], given: Mapping[str, object], *, as_text: bool) -> PackedRule:
    """Check a rule and its parameters. Those of a file come `as_text`."""
    from paretoshop.own.packing import code_digest, pack  # which other runs need not wait for

    if isabstract(rule):
        raise InputError(f"the selector {rule.__name__} needs a method choose(self, pool, num_old)")
    known = {field.name: field for field in fields(rule)[len(fields(Rule)) :] if field.init}
    values: dict[str, Any] = {
        key.replace("-", "_"): value for key, value in given.items() if key != "seed"
    }
    if unknown := [key for key in values if key not in known]:
        takes = ", ".join(known) or "none; its parameters are the fields of a @dataclass"
        raise InputError(
            f"the selector {rule.__name__} has no parameter {quoted(unknown[0])}; it takes {takes}"
        )
    for name, field in known.items():
        if name not in values and field.default is field.default_factory is MISSING:
            raise InputError(f"the selector {rule.__name__} needs the parameter {name}")
    if as_text:
        values = {name: _read(rule, known[name], str(text)) for name, text in values.items()}
    packed = pack(partial(rule, **values), [rule, *filter(callable, values.values())])
    defaults = {
        name: field.default for name, field in known.items() if field.default is not MISSING
    }
    listed = {
        name: code_digest(value) if callable(value) else value
        for name, value in (defaults | values).items()
    }
    return PackedRule(packed, code_digest(rule), repr(listed))


def _read(rule: type[Rule], field: "Field[Any]", text: str) -> object:
    kind = str(getattr(field.type, "__name__", field.type)).removesuffix(" | None")
    try:
        return _READERS.get(kind, str)(text)  # type: ignore[operator]
    except (KeyError, ValueError):
        raise InputError(
            f"the selector {rule.__name__} takes {field.name} as {kind}, not {quoted(text)}"
        ) from None
