"""What each mode of a shop needs besides its machine, in ticks."""

from typing import NamedTuple

import numpy as np

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_STAFFED_MODES
from jssp_instances.model.resources import NONE
from jssp_instances.times.clocks import Longs


class Needs(NamedTuple):
    """The workers and tools that a shop's modes need. `NONE` stands for nobody and for no tool.

    Attributes
    ----------
    workers, attended
        By mode: its worker, and how much of its duration needs them. With nobody, that is all.
    tools
        By operation.
    copies
        By tool.
    """

    workers: Longs
    attended: Longs
    tools: Longs
    copies: Longs


def scarce_copies(needs: Needs, operations: Longs, machines: Longs) -> Longs:
    """Return each tool's copies, or 0 if each machine that uses it could have one of its own.

    `operations` and `machines` are by mode, and each machine does one thing at a time.
    """
    tools = needs.tools[operations]
    users = np.unique(np.vstack((tools, machines))[:, tools != NONE], axis=1)[0]
    return np.where(needs.copies < np.bincount(users, minlength=len(needs.copies)), needs.copies, 0)


def copies_by_mode(needs: Needs, operations: Longs, copies: Longs) -> Longs:
    """Return how many of some `copies` each mode can choose among; 1 if it needs none."""
    return np.asarray(np.maximum(np.append(copies, 0)[needs.tools[operations]], 1))


def check_staffed_size(num_modes: int) -> None:
    """Refuse a shop whose choices of machine, worker and tool would not fit into memory."""
    if num_modes > MAX_STAFFED_MODES:
        raise InputError(
            f"the operations have more than {MAX_STAFFED_MODES:,} choices of a machine, a worker "
            "and a copy of a tool, which is the limit"
        )
