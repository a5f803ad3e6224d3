"""Random keys (Bean, 1994): any row of real numbers stands for a feasible schedule.

Each operation has a key. Sorted by their keys, the operations' jobs are a sequence. Where there is
a choice of machines, each operation has a second key, which picks one, the fastest nearest to 0.
"""

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, ShopArrays
from jssp_variator.core.modes import num_choices
from jssp_variator.encodings.sequence import read_order
from pisa_protocol.kernels import allocating_kernel


def num_keys(shop: ShopArrays) -> int:
    """Count a schedule's keys."""
    is_flexible = len(shop.job) > shop.num_operations
    return shop.num_operations * (2 if is_flexible else 1)


def decode_keys(shop: ShopArrays, keys: Floats) -> Ints:
    """Return the order that each row of finite keys stands for."""
    size = shop.num_operations
    genes = shop.job[np.argsort(keys[:, :size], axis=1, kind="stable")]
    modes = np.tile(np.arange(num_choices(shop), dtype=np.int32), (len(keys), 1))
    if shop.alternatives is not None and num_keys(shop) > size:
        first = shop.alternatives.first
        picks = np.clip(keys[:, size:] * np.diff(first), 0, np.diff(first) - 1).astype(np.int64)
        modes = shop.alternatives.modes[first[:-1] + picks]
    return _read_orders(shop, np.ascontiguousarray(genes), np.ascontiguousarray(modes))


@allocating_kernel
def _read_orders(shop: ShopArrays, genes: Ints, modes: Ints) -> Ints:
    orders, spare = np.empty(genes.shape, np.int32), np.empty(shop.num_operations, np.int32)
    for row in range(len(genes)):
        read_order(shop, genes[row], modes[row], orders[row], spare)
    return orders
