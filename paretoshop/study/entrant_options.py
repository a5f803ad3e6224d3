"""Who is entered in a study, and with which options: the study's, and an entrant's own."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from difflib import get_close_matches
from typing import Any

from jssp_instances.errors import located
from jssp_instances.messages import Message, Option
from jssp_variator.settings import Settings
from paretoshop.errors import InputError
from paretoshop.launcher.spec import split_command
from paretoshop.own.loading import is_reference
from paretoshop.run.options import Options, names_in, parts_in, refuse_repeats
from paretoshop.study.presets import Preset
from pisa_selectors.rule import Rule

Names = str | Sequence[str]
Selectors = str | type[Rule] | Sequence[str | type[Rule]]
External = tuple[str, str | os.PathLike[str], str | os.PathLike[str]]
#: An entrant's settings, as "KEY=VALUE ..." or by key.
Own = str | Mapping[str, object]
Entrants = Mapping[str, Own] | Sequence[tuple[str, Own]]

_SHARED = ("objectives", "seed")
_OPTIONS = [field.name for field in fields(Options) if field.name not in (*_SHARED, "settings")]
_KEYS = [*_OPTIONS, *(field.name for field in fields(Settings) if field.name not in _OPTIONS)]
_NUMBERS = dict.fromkeys(("generations", "evaluations", "population", "threads"), int) | {
    "time": float,
    "stall_timeout": float,
}


def options_by_entrant(
    base: Options,
    preset: Preset,
    *,
    method: str | None = None,
    methods: Names | None = None,
    selectors: Selectors | None = None,
    external: Sequence[External] = (),
    entrants: Entrants = (),
) -> dict[str, Options]:
    """Return each entrant's options by its name in the results."""
    if method is not None and methods is not None:
        raise InputError(
            Message(Option("method"), " and ", Option("methods"), " cannot be given together")
        )
    base = replace(base, method=preset.method if method is None else method)
    compared = [base.method] if methods is None else names_in(methods)
    refuse_repeats("method", compared)
    if base.selector is not None and selectors is not None:
        raise InputError(
            Message(Option("selector"), " and ", Option("selectors"), " cannot be given together")
        )
    built_in: Sequence[Any] = []
    if selectors is not None:
        built_in = [each if isinstance(each, type) else str(each) for each in parts_in(selectors)]
    elif methods is not None or (base.selector is not None and not entrants):
        built_in = [base.selector]  # None is a method's own
    elif not entrants:
        built_in, entrants = preset.selectors, preset.entrants
    entered = list(_crossed(base, compared, built_in, external))
    refuse_repeats("selector", (name for name, _ in entered))
    for name, own in _pairs(entrants):
        check_name(name, "an entrant")
        with located(f"entrant {name}"):
            entered.append((name, _overridden(base, own)))
    refuse_repeats("entrant", (name for name, _ in entered))
    return {name: preset.filling(options) for name, options in entered}


def method_labels(
    entries: Mapping[str, Options], methods: Names | None, selectors: Selectors | None
) -> dict[str, str]:
    """Label a method that was entered alone as it would be among several: "method/selector".

    Its name stays its selector's, under which programs and saved studies look it up.
    """
    if methods is None or selectors is not None or len(names_in(methods)) != 1:
        return {}
    name, options = next(iter(entries.items()))
    label = f"{options.method}/{name}"
    return {} if name == options.method or label in entries else {name: label}


def _crossed(
    base: Options,
    methods: Sequence[str],
    selectors: Sequence[Any],
    external: Sequence[External],
) -> Iterator[tuple[str, Options]]:
    for method in methods:
        prefix = f"{method}/" if len(methods) > 1 else ""
        for selector in selectors:
            options = replace(base, method=method, selector=selector)
            name = selector if isinstance(selector, str) and not is_reference(selector) else None
            yield prefix + (name or options.chosen_selector.name), options
        for name, program, params in external:
            check_name(name, "an external selector")
            options = replace(
                base, method=method, selector=None, selector_command=program, selector_params=params
            )
            yield prefix + name, options


def _pairs(entrants: Entrants) -> list[tuple[str, Own]]:
    pairs = list(entrants.items() if isinstance(entrants, Mapping) else entrants)
    for pair in pairs:
        is_pair = isinstance(pair, tuple | list) and len(pair) == 2
        if not (is_pair and isinstance(pair[1], str | Mapping)):
            raise InputError(f"an entrant is a name and its settings, not {pair!r}")
    return pairs


def check_name(name: object, of: str) -> None:
    """Refuse a name that a table could not show."""
    if not (isinstance(name, str) and name.strip() and name.isprintable()):
        raise InputError(f"{name!r} will not do as the name of {of}")


def _overridden(base: Options, own: Own) -> Options:
    given = [
        (_key(key), value) for key, value in (_split(own) if isinstance(own, str) else own.items())
    ]
    refuse_repeats("key", (key.replace("_", "-") for key, _ in given))
    options = {key: _typed(key, value) for key, value in given if key in _OPTIONS}
    if options.keys() & {"selector", "selector_command"}:  # so the study's, if any, is not meant
        options = {"selector": None, "selector_params": None} | options
    settings = {str(key).replace("-", "_"): value for key, value in base.settings.items()}
    settings |= {key: value for key, value in given if key not in _OPTIONS}
    return replace(base, **options, settings=settings)


def _split(text: str) -> Iterator[tuple[str, object]]:
    try:
        words = split_command(text, posix=os.name == "posix")
    except ValueError:
        raise InputError(f"a quotation mark is not closed in {text!r}") from None
    for word in words:
        key, _, value = word.partition("=")
        if not (key and value):
            raise InputError(f"{word!r} is not of the form KEY=VALUE")
        yield key, value


def _key(given: object) -> str:
    key = str(given).removeprefix("--").replace("-", "_")
    if key in _SHARED:
        raise InputError(Message("all entrants share ", Option(key), ", so give it to the study"))
    if key not in _KEYS:
        close = [name.replace("_", "-") for name in get_close_matches(key, _KEYS, n=1)]
        hint = f"did you mean {close[0]}?" if close else "the keys are solve's search flags"
        raise InputError(f"unknown key {given!r}; {hint}")
    return key


def _typed(key: str, value: object) -> Any:
    """Read a number from its text. `Options` refuses what is none."""
    try:
        return _NUMBERS[key](value) if key in _NUMBERS and isinstance(value, str) else value
    except ValueError:
        return value
