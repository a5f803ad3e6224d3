"""Keeping a user's objectives above zero, since PISA's C selectors abort on a negative value."""

import numpy as np

from jssp_variator.core.arrays import Flags, Floats


class Shift:
    """Adds a power of ten to the `own` columns, at least ten times their `first` values' size.

    A selector compares new values with old ones, so the shift must last the whole run. A value that
    still comes near zero is bent so as never to reach it, which keeps the values' order.
    """

    def __init__(self, own: Flags, first: Floats) -> None:
        self._own = own
        sizes = np.abs(first[:, own]).max(axis=0, initial=0)
        self._knees = 10.0 ** np.ceil(np.log10(np.where(sizes > 0, sizes, 1)))

    def applied_to(self, vectors: Floats) -> Floats:
        """Return the vectors as the selector gets them."""
        knees, shifted = self._knees, vectors.copy()
        raised = vectors[:, self._own] + 10 * knees
        bent = knees / (2 - np.minimum(raised / knees, 1))
        shifted[:, self._own] = np.maximum(raised, np.where(raised < knees, bent, 0))
        return shifted
