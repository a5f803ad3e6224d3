"""The variator as a module that others drive: it rereads its parameter file at every start."""

import json
import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import timeline_of
from jssp_variator.core.arrays import Longs
from jssp_variator.core.pins import are_missed
from jssp_variator.core.schedules import Converter
from jssp_variator.params import Limits
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.errors import InputError
from paretoshop.report.notes import log_notes
from paretoshop.run.checked import checked_result, checked_schedules
from paretoshop.run.options import Options
from paretoshop.run.pins import missed_pins
from paretoshop.run.spec import RunSpec, specify_run, warn_of_idle_settings
from paretoshop.storage import write_text
from pisa_protocol import Individuals, Sizes


class ParamFile(NamedTuple):
    """The content of the parameter file."""

    shop: Shop
    options: Options
    output: Path | None
    stall_timeout: float | None


class StandaloneVariator:
    """Stops only at a limit in its parameter file, since the monitor hangs if it stops unasked."""

    def __init__(self, read_param_file: Callable[[], ParamFile]) -> None:
        self._read_param_file = read_param_file
        self._running = False
        self.param_file = read_param_file()
        self._spec = _specified(self.param_file)
        log_notes(self.param_file.shop)
        warn_of_idle_settings(self.param_file.options, self._spec)

    def start(self, sizes: Sizes) -> Individuals:
        """Begin a run with the sizes of cfg."""
        self.finish()
        param_file = self._read_param_file()
        self.param_file = param_file
        self._spec = _specified(param_file)
        if param_file.options.population not in (None, sizes.alpha):
            logging.getLogger("paretoshop").warning("The population is cfg's, %d.", sizes.alpha)
        self._spec.params.check(param_file.shop, sizes)
        warm_up(param_file.shop, self._spec.params)
        self._variator = ShopVariator(param_file.shop, self._spec.params)
        founders = self._variator.start(sizes)
        self._running = True
        return founders

    def keep(self, archive: Longs) -> None:
        """Forget those that the selector has dropped."""
        self._variator.keep(archive)

    def finished(self) -> bool:
        """Tell whether `maxgen`, `evaluations` or `time` is reached."""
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
        if output := self.param_file.output:
            write_text(output, self._result() if output.suffix == ".json" else self._archive())

    def _result(self) -> str:
        result = checked_result(self.param_file.shop, self._spec, self._variator)
        selector = self._spec.selector.name if self.param_file.options.selector else "external"
        return json.dumps(replace(result, selector=selector).to_dict()) + "\n"

    def _archive(self) -> str:
        """List the selector's archive as the C variators do: id, values, then the solution."""
        population = self._variator.population
        objectives = self._spec.objectives
        assert population
        if self._variator.miss:
            raise missed_pins(Converter(self.param_file.shop), self._variator.archive.orders[0])
        ids = population.ids[~are_missed(population.values)]
        living, lines = population[ids], []
        schedules = checked_schedules(
            Converter(self.param_file.shop), objectives, living.values, living.orders
        )
        for identity, schedule in zip(ids, schedules, strict=True):
            flat = [start for job in schedule.starts for start in job]
            if schedule.shop.is_flexible or schedule.shop.workers:
                flat += (timeline_of(schedule).machines + 1).tolist()
            if schedule.shop.workers:
                flat += (timeline_of(schedule).workers + 1).tolist()
            lines.append(" ".join(map(str, [identity, *map(schedule.value, objectives), *flat])))
        return "\n".join(lines) + "\n"


def _specified(param_file: ParamFile) -> RunSpec:
    if param_file.output and not param_file.output.parent.is_dir():
        raise InputError(f"{param_file.output}: the folder for outputfile does not exist")
    spec = specify_run(param_file.shop, param_file.options)
    options = param_file.options
    limits = Limits(options.generations, options.time, evaluations=options.evaluations)
    return replace(spec, params=replace(spec.params, limits=limits, shifts_own_values=True))
