"""Loading or compiling a run's kernels before its clock starts, by breeding on a toy shop."""

from collections.abc import Callable
from dataclasses import replace

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.model.shop import Shop
from jssp_variator.core.arrays import kind_of
from jssp_variator.core.timing import start_times
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import Settings
from jssp_variator.variator import ShopVariator
from pisa_protocol import Sizes
from pisa_protocol.kernels.compiling import compile_kernels

_ready: set[tuple[tuple[str, ...], Settings, str]] = set()


def warm_up(shop: Shop, params: SearchParams, pulse: Callable[[], None] = lambda: None) -> None:
    """Return once a run's kernels are ready, or as soon as `pulse` or a signal raises."""
    objectives = params.objectives + params.tie_breakers
    settings = replace(params.settings, local_search_moves=1, rates="chances")
    if (key := (objectives, settings, kind_of(shop))) not in _ready:
        whole = _toy(*key)
        plain = replace(settings, local_search="none", crossover="none")
        bare = _toy(objectives, plain, kind_of(shop))
        compile_kernels(whole.breeder.call_largest_kernels, lambda: _breed(bare), pulse)
        compile_kernels(lambda: None, lambda: _breed(whole), pulse)
        _ready.add(key)


def _toy(objectives: tuple[str, ...], settings: Settings, kind: str) -> ShopVariator:
    builder = ShopBuilder()
    builder.add_job("a", [("x", 1), ("y", 2)])
    builder.add_job("b", [("x", 2), ("y" if kind == "classic" else ["y", "x"], 1)])
    if kind == "real":
        builder.add_downtime(1, 2, machine="x")
    return ShopVariator(builder.build(), SearchParams(objectives, settings, Limits(), 0, threads=1))


def _breed(toy: ShopVariator) -> None:
    try:
        toy.vary(toy.start(Sizes(2, 2, 2, len(toy.ticks))).ids)
        toy.breeder.gaps.are_closed(toy.archive.values)
        start_times(toy.arrays, toy.archive.orders[0])
    finally:
        toy.finish()
