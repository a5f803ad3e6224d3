"""The indicators that a study's tests and verdict may go by."""

from typing import NamedTuple

from paretoshop.errors import InputError

DEFAULT_INDICATOR = "hypervolume"


class Measure(NamedTuple):
    """What tables call an indicator. `sign` is 1 if more is better, and -1 if less is."""

    title: str
    sign: int


MEASURES = {
    "hypervolume": Measure("hypervolume", 1),
    "igd+": Measure("IGD+", -1),
    "epsilon": Measure("epsilon", -1),
    "effectiveness": Measure("effectiveness", 1),
}


def indicator_name(given: object) -> str:
    """Return an indicator's name however it is spelt, or raise `InputError` with the choices."""
    name = str(given).lower().replace("_", "-").replace("-plus", "+")
    if name not in MEASURES:
        raise InputError(f"unknown indicator {given!r}; choose from {', '.join(MEASURES)}")
    return name
