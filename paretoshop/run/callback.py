"""Showing each generation to a user's function, which may end the run."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.schedules import Converter
from jssp_variator.own.errors import called, function_name
from jssp_variator.variator import ShopVariator
from paretoshop.run.checked import checked_schedules


class Generation:
    """A run as it stood after one generation. The front is only worked out if it is read."""

    def __init__(self, shop: Shop, objectives: tuple[str, ...], variator: ShopVariator) -> None:
        self.number, self.evaluations = variator.generations, variator.evaluations
        self.seconds = variator.seconds
        self._shop, self._objectives, self._units = shop, objectives, variator.units
        kept = slice(0 if variator.miss else None)  # none, until a schedule keeps the pins
        self._values, self._orders = variator.archive.values[kept], variator.archive.orders[kept]

    @cached_property
    def values(self) -> list[tuple[int | float, ...]]:
        """The front's values, as `Result.values` has them."""
        return self._units.numbers(self._values)

    @cached_property
    def front(self) -> tuple[Schedule, ...]:
        """The front's schedules."""
        return checked_schedules(
            Converter(self._shop), self._objectives, self._values, self._orders
        )

    def __repr__(self) -> str:
        return f"<Generation {self.number}: {', '.join(self._objectives)} {self.values}>"


class CallbackWatcher:
    """Is shown the variator at every pulse, and calls back once for each generation bred."""

    def __init__(
        self, callback: Callable[..., Any], shop: Shop, objectives: tuple[str, ...]
    ) -> None:
        self._callback, self._shop, self._objectives = callback, shop, objectives
        self._last: int | None = None

    def __call__(self, variator: ShopVariator) -> None:
        last, self._last = self._last, variator.generations
        if last is not None and variator.generations > last:
            part = f"the callback {function_name(self._callback)}"
            answer = called(
                part, self._callback, Generation(self._shop, self._objectives, variator)
            )
            if called(f"what {part} returned", bool, answer):
                variator.stop()
