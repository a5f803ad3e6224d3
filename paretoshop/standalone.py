"""The variator as a module that others drive: it rereads its orders at every start."""

import json
import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from jssp_instances.shop import Shop
from jssp_variator.arrays import Longs
from jssp_variator.budget import Limits
from jssp_variator.timing import start_times
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.errors import InputError
from paretoshop.harvest import checked, harvest
from paretoshop.notes import log_notes
from paretoshop.options import Options
from paretoshop.plan import Plan, plan_run
from paretoshop.storage import write_text
from pisa_protocol import Individuals, Sizes


class Orders(NamedTuple):
    """The content of the parameter file."""

    shop: Shop
    options: Options
    output: Path | None
    stall_timeout: float | None


class StandaloneVariator:
    """Stops only at a limit that its orders give, since the monitor hangs if it stops by itself."""

    def __init__(self, read_orders: Callable[[], Orders]) -> None:
        self._read_orders = read_orders
        self._running = False
        self.orders = read_orders()
        self._plan = _planned(self.orders)
        log_notes(self.orders.shop)

    def start(self, sizes: Sizes) -> Individuals:
        """Begin a run with the sizes of cfg."""
        self.finish()
        orders = self._read_orders()
        self.orders, self._plan = orders, _planned(orders)
        if orders.options.population not in (None, sizes.alpha):
            logging.getLogger("paretoshop").warning("The population is cfg's, %d.", sizes.alpha)
        self._plan.task.check(orders.shop, sizes)
        warm_up(self._plan.task)
        self._variator = ShopVariator(orders.shop, self._plan.task)
        founders = self._variator.start(sizes)
        self._running = True
        return founders

    def keep(self, archive: Longs) -> None:
        """Forget those that the selector has dropped."""
        self._variator.keep(archive)

    def finished(self) -> bool:
        """Tell whether `maxgen` or `time` is reached."""
        return self._variator.finished()

    def vary(self, parents: Longs) -> Individuals:
        """Breed one generation."""
        return self._variator.vary(parents)

    def finish(self) -> None:
        """End the run, if one is under way, and write its output file."""
        if not self._running:
            return
        self._running = False
        self._variator.finish()
        if output := self.orders.output:
            write_text(output, self._result() if output.suffix == ".json" else self._archive())

    def _result(self) -> str:
        result = harvest(self.orders.shop, self._plan, self._variator)
        selector = self.orders.options.selector or "external"
        return json.dumps(replace(result, selector=selector).to_dict()) + "\n"

    def _archive(self) -> str:
        """List the selector's archive as the C variators do: id, values, then the solution."""
        population, objectives = self._variator.population, self._plan.objectives
        assert population
        living, lines = population[population.ids], []
        for identity, order, ticks in zip(population.ids, *living[1:], strict=True):
            starts = start_times(self._variator.arrays, order)
            schedule = checked(
                self.orders.shop, starts, zip(objectives, ticks.tolist(), strict=True)
            )
            flat = [start for job in schedule.starts for start in job]
            lines.append(" ".join(map(str, [identity, *map(schedule.value, objectives), *flat])))
        return "\n".join(lines) + "\n"


def _planned(orders: Orders) -> Plan:
    if orders.output and not orders.output.parent.is_dir():
        raise InputError(f"{orders.output}: the folder for outputfile does not exist")
    plan = plan_run(orders.shop, orders.options)
    limits = Limits(orders.options.generations, orders.options.time)
    return replace(plan, task=replace(plan.task, limits=limits))
