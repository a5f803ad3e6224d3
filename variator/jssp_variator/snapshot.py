"""What a later run needs to carry on. Values are left out, and scored again."""

from typing import NamedTuple

import numpy as np

from jssp_instances.model.shop import Shop
from jssp_variator.constraints.assemblies import has_assemblies
from jssp_variator.core.arrays import Ints, ShopArrays
from jssp_variator.core.precedence import num_successors, successor
from jssp_variator.core.schedules import Converter
from jssp_variator.operators import ENCODINGS
from jssp_variator.settings import Settings


class Snapshot(NamedTuple):
    """The front's orders, and the population's genes and orders, which may be none yet."""

    front: Ints
    genes: Ints
    orders: Ints
    generations: int
    seconds: float


def check_snapshot(snapshot: Snapshot, shop: Shop, settings: Settings) -> None:
    """Raise `ValueError` unless kernels, which check no index, can safely take the arrays."""
    arrays, encoding = Converter(shop).arrays, ENCODINGS[settings.chromosome]
    widths = shop.num_operations, encoding.length(arrays), shop.num_operations
    for table, width in zip(snapshot[:3], widths, strict=True):
        if table.dtype != np.int32 or table.shape[1:] != (width,) or not table.flags.c_contiguous:
            raise ValueError("an array has the wrong type or shape")
    if not len(snapshot.front) or len(snapshot.genes) != len(snapshot.orders):
        raise ValueError("an array has the wrong length")
    if snapshot.generations < 0 or not 0 <= snapshot.seconds < np.inf:
        raise ValueError("the work done is out of range")
    if not (_are_orders(arrays, snapshot.front) and _are_orders(arrays, snapshot.orders)):
        raise ValueError("a schedule does not fit the shop")
    if not encoding.is_valid(arrays, snapshot.genes):
        raise ValueError("a chromosome does not fit the shop")


def _are_orders(shop: ShopArrays, orders: Ints) -> bool:
    if not ((orders >= 0) & (orders < len(shop.job))).all():
        return False
    operations = orders if shop.alternatives is None else shop.alternatives.operation[orders]
    if not (np.sort(operations) == np.arange(shop.num_operations)).all():
        return False
    places = np.argsort(operations)
    same_job = np.diff(shop.job[: shop.num_operations]) == 0
    for operation in range(shop.num_operations if has_assemblies(shop.constraints) else 0):
        for arc in range(num_successors(shop, operation)):
            if (places[:, successor(shop, operation, arc)] < places[:, operation]).any():
                return False
    return bool((np.diff(places)[:, same_job] > 0).all())
