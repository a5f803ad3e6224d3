"""Loading or compiling a run's kernels before its clock starts, by breeding on a toy shop."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.steps import Step
from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop, pins_of
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_variator.breeding.mending import FEW_FINISHES
from jssp_variator.breeding.stand_ins import stand_in_params
from jssp_variator.core.arrays import KINDS, kind_of, shop_arrays
from jssp_variator.core.offspring import Effort
from jssp_variator.core.staffing import choose_copies
from jssp_variator.core.timing import start_times
from jssp_variator.encodings.random_keys import decode_keys, num_keys
from jssp_variator.operators import CROSSOVERS, DECODERS, ENCODINGS, MUTATIONS, NAMES, SEEDINGS
from jssp_variator.own.parts import Objective, OwnParts
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import Settings
from jssp_variator.sizing import FEW_JOBS
from jssp_variator.variator import ShopVariator
from pisa_protocol import Sizes
from pisa_protocol.kernels.parallel import Pulse, prepare_kernels

#: Between them, these call every kernel that depends on the objectives.
_OBJECTIVES = ("makespan", "max-tardiness", "total-tardiness", "tardy-jobs", "max-workload")

_ready: set[tuple[tuple[str, ...], Settings, str, bool, bool]] = set()


def warm_up(shop: Shop, params: SearchParams, pulse: Pulse = lambda share: None) -> None:
    """Return once a run's kernels are ready, or as soon as `pulse` or a signal raises."""
    # Ties are broken with a pool, whatever the run's own mating.
    mating = "pool" if params.tie_breakers else params.settings.mating
    settings = replace(params.settings, mating=mating)
    learns, has_pins = shop.num_jobs > FEW_JOBS, pins_of(shop) is not None
    run = params.objectives + params.tie_breakers, settings, kind_of(shop), learns, has_pins
    if run not in _ready:
        prepare_kernels(partial(breed_toy, *run), pulse)
        _ready.add(run)
    if learns and (stand_ins := stand_in_params(params)):
        warm_up(shop, stand_ins, pulse)


def breed_with_every_operator() -> None:
    """Breed with each operator on each kind of shop."""
    for kind in KINDS:
        for settings in _each_operator():
            with suppress(InputError):  # not every operator fits every encoding and shop
                breed_toy(_OBJECTIVES, settings, kind, learns=settings.seeding == "dispatch")
        breed_toy(("makespan", "own"), Settings(mating="pool", local_search="tabu"), kind)
        if kind.endswith("real"):
            breed_toy(_OBJECTIVES, Settings(), kind, has_pins=True)
        arrays = shop_arrays(_toy_shop(kind))
        decode_keys(arrays, np.zeros((1, num_keys(arrays))))


def _each_operator() -> Iterator[Settings]:
    """Yield settings that between them name every operator on every encoding that it fits."""
    plain: dict[str, Settings] = {}
    for decoder, encodings in DECODERS.items():
        for encoding in encodings:
            settings = Settings(chromosome=encoding, decoder=decoder)
            plain.setdefault(encoding, settings)
            yield replace(settings, forcing=1 if ENCODINGS[encoding].encode else 0)
    for setting, table in (
        ("seeding", SEEDINGS),
        ("crossover", CROSSOVERS),
        ("mutation", MUTATIONS),
    ):
        for name, encodings in table.items():
            if name != "none":
                yield from (plain[encoding].overridden({setting: name}) for encoding in encodings)
    for name in NAMES["local_search"]:
        yield Settings(local_search=name, mating="pool", jumping_genes="on")


def breed_toy(
    objectives: tuple[str, ...],
    settings: Settings,
    kind: str,
    learns: bool = False,
    has_pins: bool = False,
) -> None:
    """Call every kernel that a run calls, with the same types of arguments and hardly any work.

    Only a run on many jobs `learns` their order, and only one that `has_pins` mends, so no
    other waits for those to compile.
    """
    # At a rate of zero an operator is still called, on no rows.
    settings = replace(
        settings, rates="chances", crossover_rate=0, mutation_rate=0, local_search_rate=0
    )
    own = tuple(
        Objective(name, lambda batch: batch.starts[:, 0], batched=True)
        for name in objectives
        if name not in OBJECTIVES
    )
    params = SearchParams(objectives, settings, Limits(), 0, threads=1, own=OwnParts(own))
    toy = ShopVariator(_toy_shop(kind), params)
    try:
        toy.vary(toy.start(Sizes(2, 2, 2, len(objectives))).ids)
        if learns:
            toy.breeder.effort = Effort(0, 0, rounds=1)
            toy.breeder.initialise(1)
        if own and settings.local_search != "none":
            toy.breeder.effort = Effort(1, 1)
            targets = toy.breeder.gaps.targets_near(toy.archive.values, np.random.default_rng(0))
            toy.breeder.search_from(toy.archive.orders, targets)
        toy.breeder.gaps.are_closed(toy.archive.values[:1] + 1)  # which no simple bound settles
        start_times(toy.arrays, toy.archive.orders[0])
        if kind == "staffed real":  # as a replan with workers is
            choose_copies(toy.arrays, toy.archive.orders[0].copy())
            toy.keep_old_workers()
    finally:
        toy.finish()
    if has_pins:
        _mend_toy(params, kind)


def _mend_toy(params: SearchParams, kind: str) -> None:
    """Try every way to keep a pin, on a toy where that cannot be done."""
    toy = ShopVariator(_toy_shop(kind, has_pins=True), params)
    try:
        toy.start(Sizes(1, 1, 1, len(params.objectives)))
        toy.breeder.gaps.are_closed(toy.archive.values)
    finally:
        toy.finish()


def _toy_shop(kind: str, has_pins: bool = False) -> Shop:
    builder = ShopBuilder()
    builder.add_job("a", [("x", 1), ("y", 2)])
    builder.add_job("b", [("x", 2), ("y" if kind == "classic" else ["y", "x"], 1)])
    if has_pins:  # Only the fixed start is missed, so the search for due dates gets no rows.
        builder.add_job("fixed", [("x", 1), Step("y", 1, fixed_start=0)])
        for job in range(FEW_FINISHES + 1):
            builder.add_job(job, [("y", 1)], finish_by=100)
    if kind.startswith("staffed"):
        builder.add_worker("w").add_machine("x", workers="w")
    if kind.endswith("real"):
        builder.add_downtime(1, 2, machine="x")
    return builder.build()
