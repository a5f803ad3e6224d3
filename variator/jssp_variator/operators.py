"""Every operator by name, and the check that a set of them fits together."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from jssp_instances.errors import InputError
from jssp_instances.messages import Message, Option
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.offspring import Offspring, Operator
from jssp_variator.dispatching.learning import learn_job_order
from jssp_variator.encodings import (
    active,
    arcs,
    assignment,
    machine_order,
    machines,
    rules,
    sequence,
)
from jssp_variator.encodings.order_crossovers import (
    GOX,
    GPMX,
    TWO_POINT,
    cross_precedences,
    cross_runs,
)
from jssp_variator.encodings.recombination import recombine
from jssp_variator.encodings.sequence import sequence_length
from jssp_variator.encodings.strands import invert, jump, swap_two
from jssp_variator.encodings.strings import cross_at_cuts, cross_uniformly
from jssp_variator.search.annealing import anneal
from jssp_variator.search.moves.listing import ACTIVE_CB, AS, CB
from jssp_variator.search.msxf import walk
from jssp_variator.search.reinsertion.search import reinsert
from jssp_variator.search.tabu.improve import tabu
from jssp_variator.seeding import bottleneck
from jssp_variator.seeding.dispatched import draw_dispatched
from jssp_variator.settings import OWN_OPERATOR, Settings

#: An operator's kernel for each encoding that it works on.
ByEncoding = Mapping[str, Operator]


class Encoding(NamedTuple):
    """A kind of chromosome. `encode` writes a schedule back into genes, where that is possible."""

    length: Callable[[ShopArrays], int]
    is_valid: Callable[[ShopArrays, Ints], bool]  # of a row of genes each
    encode: Operator | None


def nothing(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Leave the rows as they are."""


def _on_strands(operator: Callable[..., None]) -> ByEncoding:
    """Fit an operator to each encoding that is made of permutations."""
    names = ("sequence", "machines", "two-way", "machine-order")
    return {name: partial(operator, by_machine=name == "machines") for name in names}


def _at_cuts(cuts: int) -> dict[str, Operator]:
    """Fit a crossover at one or two cuts to each encoding that is a free string."""
    return {
        "arcs": partial(arcs.cross_job_pairs, cuts=cuts),
        "rules": partial(cross_at_cuts, cuts=cuts),
    }


ENCODINGS = {
    "sequence": Encoding(sequence_length, sequence.are_sequences, sequence.encode_sequences),
    "machines": Encoding(
        machines.permutations_length, machines.are_permutations, machines.encode_permutations
    ),
    "two-way": Encoding(active.two_way_length, active.are_two_way, sequence.encode_sequences),
    "arcs": Encoding(arcs.arcs_length, arcs.are_arcs, arcs.encode_arcs),
    "rules": Encoding(rules.rules_length, rules.are_rules, None),
    "machine-order": Encoding(
        machine_order.machine_order_length, machine_order.are_machine_orders, None
    ),
}
_NONE: ByEncoding = dict.fromkeys(ENCODINGS, nothing)

SEEDINGS: dict[str, ByEncoding] = {
    "random": {
        "sequence": sequence.draw_sequences,
        "machines": machines.draw_permutations,
        "two-way": active.draw_two_way,
        "arcs": arcs.draw_arcs,
        "rules": rules.draw_rules,
        "machine-order": machine_order.draw_machine_orders,
    },
    "dispatch": {"sequence": draw_dispatched},
}
DECODERS: dict[str, ByEncoding] = {
    "semi-active": {"sequence": sequence.decode_semi_active},
    "left-shift": {"sequence": active.decode_left_shifted},
    "giffler-thompson": {
        "sequence": active.decode_active,
        "machines": machines.decode_preferences,
        "two-way": active.decode_two_way,
        "rules": rules.decode_rules,
    },
    "harmonization": {"arcs": arcs.decode_arcs, "machines": arcs.decode_harmonized},
    "shifting-bottleneck": {"machine-order": bottleneck.shift_bottlenecks},
}
CROSSOVERS: dict[str, ByEncoding] = {
    "none": _NONE,
    "relink": {"sequence": recombine},  # a released name, though it is not path relinking
    "gox": {"sequence": partial(cross_runs, kind=GOX)},
    "gpmx": {"sequence": partial(cross_runs, kind=GPMX)},
    "ppx": {"sequence": cross_precedences},
    "gt": {"sequence": active.cross_conflicts},
    "sxx": {"machines": machines.exchange_subsequences},
    "cycle": {"machine-order": machine_order.cross_cycle},
    "one-point": _at_cuts(1),
    "two-point": _at_cuts(2) | {"sequence": partial(cross_runs, kind=TWO_POINT)},
    "uniform": {
        "arcs": partial(cross_uniformly, width=arcs.WIDTH),
        "rules": partial(cross_uniformly, width=1),
        "machines": machines.cross_machines,
    },
    # A search, which needs the parent's schedule and a target: see `Operators.fuse`.
    "msxf": {"sequence": nothing, "two-way": nothing},
}
MUTATIONS: dict[str, ByEncoding] = {
    "none": _NONE,
    "two-swap": _on_strands(swap_two),
    "inversion": _on_strands(invert),
    "gt": {"sequence": active.mutate_conflicts},
    "point": {"arcs": arcs.flip_arcs, "rules": rules.change_rules},
    "reversal": {"two-way": active.reverse},
}
JUMPS = _on_strands(jump)
NEIGHBOURHOODS = {"as": AS, "cb": CB, "active-cb": ACTIVE_CB}
#: Besides these there is `metropolis`, which `assemble` fits to a neighbourhood.
LOCAL_SEARCHES: dict[str, Operator] = {"none": nothing, "tabu": tabu, "anneal": anneal}

#: The settings that a flexible shop rules out, and why.
NEED_FIXED_MACHINES = {
    ("chromosome", "arcs"): "it has a bit for each pair of operations that share a machine",
    ("chromosome", "machine-order"): "it sequences each machine's own operations in turn",
    ("decoder", "harmonization"): "it lines up each machine's own operations",
    ("crossover", "msxf"): "it steers by the pairs on a machine that two schedules order unlike",
    ("local_search", "metropolis"): "it is the walk of msxf, which keeps every machine",
    ("chromosome", "two-way"): "it serves msxf, which keeps every machine",
}

#: Why a real shop rules them out too.
NEED_CLASSIC_TIMING = {
    ("chromosome", "arcs"): "it repairs its bits as if work never waited or paused",
    ("chromosome", "machine-order"): "its one-machine problems know only heads and tails",
    ("decoder", "harmonization"): "it repairs a schedule as if work never waited or paused",
    ("crossover", "msxf"): "it builds schedules backwards too, from an end that must be fixed",
    ("local_search", "metropolis"): "it is the walk of msxf, which assumes fixed lengths of path",
    ("chromosome", "two-way"): "it builds schedules backwards, from an end that must be fixed",
}

#: And why a shop with workers or tools does.
NEED_MACHINES_ALONE = dict.fromkeys(NEED_FIXED_MACHINES, "it orders only the work on each machine")
#: The words that each setting may take.
NAMES: dict[str, Collection[str]] = {
    "chromosome": ENCODINGS,
    "seeding": SEEDINGS,
    "decoder": DECODERS,
    "mating": ("pairs", "pool"),
    "drop_duplicates": ("none", "schedules", "values"),
    "rates": ("chances", "counts"),
    "jumping_rule": ("hybrid", "fixed"),
    "crossover": CROSSOVERS,
    "mutation": MUTATIONS,
    "local_search": (*LOCAL_SEARCHES, "metropolis"),
    "local_search_on": ("all", "better-half", "uncrossed"),
    "neighbourhood": NEIGHBOURHOODS,
}


@dataclass(frozen=True)
class Operators:
    """The operators that some settings name. `fuse` is a crossover that searches, if any."""

    length: Callable[[ShopArrays], int]
    seed: Operator
    learn: Callable[..., None] | None  # an operator that also takes its `rounds`
    jump: Operator
    fuse: Operator | None
    cross: Operator
    mutate: Operator
    decode: Operator
    improve: Operator
    encode: Operator
    seed_modes: Operator
    cross_modes: Operator
    mutate_modes: Operator
    encode_modes: Operator


def assemble(settings: Settings, shop: ShopArrays) -> Operators:
    """Look the operators up, or refuse a combination that cannot work with the reason.

    The place of a user's own crossover or mutation is left to `nothing`.
    """
    _check_names(settings)
    _check_encoding(settings)
    if shop.constraints:
        _refuse(settings, NEED_CLASSIC_TIMING, "changeovers, pauses, waits or the like,", "plan")
    if shop.resources:
        _refuse(settings, NEED_MACHINES_ALONE, "workers or tools,", "plan")
    if is_flexible := shop.alternatives is not None:
        _refuse(settings, NEED_FIXED_MACHINES, "alternative machines, among", "choose")
    # Dispatching chooses machines as it goes, and `recombine` takes them along with the times.
    seeds_modes = is_flexible and settings.seeding != "dispatch"
    crosses_modes = is_flexible and settings.crossover not in ("none", "relink")
    name, neighbourhood = settings.chromosome, NEIGHBOURHOODS[settings.neighbourhood]
    search = partial(walk, neighbourhood=neighbourhood, two_way=name == "two-way")
    improve = LOCAL_SEARCHES.get(settings.local_search, partial(search, fused=False))
    return Operators(
        length=ENCODINGS[name].length,
        seed=_fitting("seeding", settings.seeding, SEEDINGS, name),
        learn=learn_job_order if settings.seeding == "dispatch" else None,
        jump=JUMPS[name] if settings.jumping_rate else nothing,
        fuse=partial(search, fused=True) if settings.crossover == "msxf" else None,
        cross=_fitting("crossover", settings.crossover, CROSSOVERS, name),
        mutate=_fitting("mutation", settings.mutation, MUTATIONS, name),
        decode=_fitting("decoder", settings.decoder, DECODERS, name),
        improve=reinsert if shop.resources and improve is not nothing else improve,
        encode=ENCODINGS[name].encode or nothing,
        seed_modes=assignment.draw_modes if seeds_modes else nothing,
        cross_modes=assignment.cross_modes if crosses_modes else nothing,
        mutate_modes=assignment.mutate_modes if len(shop.job) > shop.num_operations else nothing,
        encode_modes=assignment.encode_modes if is_flexible else nothing,
    )


def _check_names(settings: Settings) -> None:
    for setting, names in NAMES.items():
        name = getattr(settings, setting)
        is_own = name == OWN_OPERATOR and setting in ("crossover", "mutation")
        if name not in names and not is_own:
            kind = setting.replace("_", " ")
            raise InputError(f"unknown {kind} {name!r}; choose from {', '.join(names)}")


def _check_encoding(settings: Settings) -> None:
    name = settings.chromosome
    if settings.jumping_rate and name not in JUMPS:
        raise InputError(
            Message(
                "jumping genes, which the jgga selector turns on, rearrange permutations, and the "
                f"{name} encoding holds none; choose another selector or ",
                Option("settings", '{"jumping_genes": "off"}', "off", flag="--jumping-genes"),
            )
        )
    if settings.forcing and not ENCODINGS[name].encode:
        raise InputError(f"forcing writes a schedule into genes, which {name} genes cannot hold")
    if settings.mating == "pool" and name != "sequence":
        raise InputError(f"the mating pool works on the sequence encoding, not on {name}")


def _refuse(
    settings: Settings, reasons: Mapping[tuple[str, str], str], has: str, verb: str
) -> None:
    for (setting, name), reason in reasons.items():
        if getattr(settings, setting) == name:
            raise InputError(
                f"the shop has {has} which the {setting.replace('_', ' ')} {name} cannot {verb}: "
                f"{reason}; take another method, such as memetic or frutos"
            )


def _fitting(kind: str, name: str, table: Mapping[str, ByEncoding], encoding: str) -> Operator:
    versions = _NONE if name == OWN_OPERATOR else table[name]
    if encoding not in versions:
        fitting = ", ".join(other for other in table if encoding in table[other])
        raise InputError(
            f"the {kind} {name} works on the {' or '.join(versions)} encoding, "
            f"not on {encoding}, which takes: {fitting}"
        )
    return versions[encoding]
