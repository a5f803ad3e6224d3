"""From the user's options and a method's defaults to one fully decided run."""

import logging
import secrets
from dataclasses import dataclass, replace
from itertools import product

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import find_objective
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import Settings, share_of
from jssp_variator.sizing import Sizing
from paretoshop.errors import InputError
from paretoshop.launcher import SelectorSpec
from paretoshop.methods import METHODS, SELECTOR_SETTINGS, Method
from paretoshop.run.options import Options, available_cores, names_in, refuse_repeats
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

    @property
    def objectives(self) -> tuple[str, ...]:
        """The objectives' names."""
        return self.params.objectives

    def seeded(self, seed: int) -> "RunSpec":
        """Return the same run with another seed."""
        return replace(self, params=replace(self.params, seed=seed))

    def breaking_ties(self) -> "RunSpec":
        """Return the same run with its method's tie-breakers, which need the tabu search."""
        settings = self.params.settings
        if (settings.local_search, settings.chromosome) != ("tabu", "sequence"):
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
    params = SearchParams(
        objectives=_objectives(shop, method, options),
        settings=_settings(method, selector, options),
        limits=_limits(method, options),
        seed=secrets.randbelow(10**9) if options.seed is None else options.seed,
        threads=options.threads or available_cores(),
    )
    sizes = _sizes(shop, method, params, options.population)
    params.check(shop, sizes)
    first = sizes.alpha * params.settings.seeding_draws
    if options.evaluations is not None and options.evaluations < first:
        raise InputError(
            f"evaluations must be at least the first population's {first:,},"
            f" not {options.evaluations:,}"
        )
    return RunSpec(options.method, params, selector, sizes, options.stall_timeout)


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


def _objectives(shop: Shop, method: Method, options: Options) -> tuple[str, ...]:
    names = method.objectives if options.objectives is None else names_in(options.objectives)
    if not names:
        raise InputError("a run needs at least one objective")
    refuse_repeats("objective", names)
    if "moved-operations" in names and shop.replanning is None:
        raise InputError("moved-operations needs an earlier plan; it is an objective of replan")
    return tuple(find_objective(name).name for name in names)


def _settings(method: Method, selector: SelectorSpec, options: Options) -> Settings:
    given = {str(key): value for key, value in options.settings.items()}
    if options.local_search is not None:
        given["local-search"] = options.local_search
    implied = dict({} if selector.command else SELECTOR_SETTINGS.get(selector.name, {}))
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
