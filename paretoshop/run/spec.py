"""From the user's options and a method's defaults to one fully decided run."""

import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from jssp_instances.model.shop import Shop
from jssp_variator.own.objectives import scored
from jssp_variator.own.parts import OwnParts
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import OWN_OPERATOR, Settings, share_of
from jssp_variator.sizing import Sizing
from paretoshop.errors import InputError
from paretoshop.launcher import SelectorSpec
from paretoshop.methods import METHODS, SELECTOR_SETTINGS, Method
from paretoshop.own.loading import is_reference, loaded
from paretoshop.run.initial import initial_schedules
from paretoshop.run.objectives import objectives_for
from paretoshop.run.options import Options, available_cores
from pisa_protocol import Sizes

#: The rate of an operator that the user names, where the method's is 0 and the user gives none.
IMPLIED_RATES = {"crossover": 1.0, "mutation": 0.1, "local_search": 1.0}


@dataclass(frozen=True)
class RunSpec:
    """A run: the variator's parameters, and the selector with its sizes."""

    method: str
    params: SearchParams
    selector: SelectorSpec
    sizes: Sizes
    stall_timeout: float
    callback: Callable[..., Any] | None = None

    @property
    def objectives(self) -> tuple[str, ...]:
        """The objectives' names."""
        return self.params.objectives

    @property
    def functions(self) -> list[Callable[..., Any]]:
        """The user's functions that the variator's process calls."""
        own = self.params.own
        others = filter(None, (own.crossover, own.mutation, self.callback))
        return [*(objective.function for objective in own.objectives), *others]

    def seeded(self, seed: int) -> "RunSpec":
        """Return the same run with another seed."""
        return replace(self, params=replace(self.params, seed=seed))

    def breaking_ties(self) -> "RunSpec":
        """Return the same run with its method's tie-breakers, which need the tabu search.

        That cannot hold a user's objective at its value, so such a run breaks no ties.
        """
        settings = self.params.settings
        has_tabu = (settings.local_search, settings.chromosome) == ("tabu", "sequence")
        if self.params.own.objectives or not has_tabu:
            return self
        names = (name for name in METHODS[self.method].tie_breakers if name not in self.objectives)
        params = replace(self.params, tie_breakers=tuple(names))
        generations = params.limits.generations
        # A run that is too short for a round need not compile their search.
        is_short = generations is not None and not params.tie_rounds(generations)
        return self if is_short else replace(self, params=params)


def specify_run(shop: Shop, options: Options) -> RunSpec:
    """Fill in the defaults, or raise `InputError` if the options cannot work on this shop."""
    method = options.chosen_method
    selector = options.chosen_selector
    wanted = method.objectives if options.objectives is None else options.objectives
    names, objectives = objectives_for(shop, wanted)
    operators = {
        kind: _function(kind, given)
        for kind in ("crossover", "mutation")
        if callable(given := options.settings.get(kind)) or is_reference(given)
    }
    params = SearchParams(
        objectives=names,
        settings=_settings(method, selector, options, dict.fromkeys(operators, OWN_OPERATOR)),
        limits=_limits(method, options),
        seed=secrets.randbelow(10**9) if options.seed is None else options.seed,
        threads=options.threads or available_cores(),
        own=OwnParts(objectives, **operators),
        initial=tuple(scored(initial_schedules(shop, options.initial), objectives)),
        shifts_own_values=selector.command is not None,
    )
    sizes = _sizes(shop, method, params, options.population)
    params.check(shop, sizes)
    first = sizes.alpha * params.settings.seeding_draws
    if options.evaluations is not None and options.evaluations < first:
        raise InputError(
            f"evaluations must be at least the first population's {first:,},"
            f" not {options.evaluations:,}"
        )
    callback = None if options.callback is None else _function("callback", options.callback)
    return RunSpec(options.method, params, selector, sizes, options.stall_timeout, callback)


def warn_of_idle_settings(options: Options, *specs: RunSpec) -> None:
    """Say so if the user tunes an operator that none of the runs has."""
    for kind, key in product(IMPLIED_RATES, options.settings):
        is_absent = all(getattr(spec.params.settings, kind) == "none" for spec in specs)
        if is_absent and key.replace("-", "_").startswith(f"{kind}_"):
            message = f"--{key} has no effect without --{kind}.".replace("_", "-")
            logging.getLogger("paretoshop").warning(message)
    has_pool = any(spec.params.settings.mating == "pool" for spec in specs)
    if {"selector-share", "selector_share"} & options.settings.keys() and not has_pool:
        logging.getLogger("paretoshop").warning("--selector-share has no effect without a pool.")


def _sizes(shop: Shop, method: Method, params: SearchParams, population: int | None) -> Sizes:
    if method.population is None:
        sizing = Sizing(shop, params)
        offspring = population or sizing.offspring
        population = population or sizing.population
    else:
        population = population or method.population
        offspring = max(min(2, population), round(population * method.offspring_share))
    if params.settings.rates == "counts":
        offspring = max(min(2, population), share_of(population, params.settings.crossover_rate))
    return Sizes(population, offspring, offspring, len(params.objectives))


def _function(kind: str, given: object) -> Callable[..., Any]:
    if not callable(function := loaded(given)):
        raise InputError(f"the {kind} must be a function, and {given!r} is none")
    return function


def _settings(
    method: Method, selector: SelectorSpec, options: Options, own: dict[str, str]
) -> Settings:
    given = {str(key): value for key, value in options.settings.items()} | own
    if options.local_search is not None:
        given["local-search"] = options.local_search
    implied = dict(
        {} if selector.command or selector.rule else SELECTOR_SETTINGS.get(selector.name, {})
    )
    named = method.settings.overridden(given)
    for kind, rate in IMPLIED_RATES.items():
        if getattr(named, kind) != "none" and not getattr(method.settings, f"{kind}_rate"):
            implied[f"{kind}_rate"] = rate
    return method.settings.overridden(implied).overridden(given)


def _limits(method: Method, options: Options) -> Limits:
    if options.generations is not None or options.evaluations is not None:
        return Limits(options.generations, options.time, evaluations=options.evaluations)
    if options.time is not None:
        return Limits(seconds=options.time, until_proven=True)
    return Limits(method.generations, until_still=method.generations is None, until_proven=True)
