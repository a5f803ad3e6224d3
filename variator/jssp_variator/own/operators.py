"""A user's crossover or mutation, as an operator like the built-in ones."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jssp_instances.errors import shown
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.offspring import Offspring
from jssp_variator.operators import ENCODINGS, Operators
from jssp_variator.own.errors import OwnPartError, called, function_name
from jssp_variator.own.parts import OwnParts


def with_own_operators(
    operators: Operators, own: OwnParts, encoding: str, lock: threading.Lock
) -> Operators:
    """Put a user's crossover and mutation in their places. They are called under `lock`."""
    if own.crossover:
        cross = _OwnOperator("crossover", own.crossover, encoding, lock)
        operators = replace(operators, cross=cross)
    if own.mutation:
        mutate = _OwnOperator("mutation", own.mutation, encoding, lock)
        operators = replace(operators, mutate=mutate)
    return operators


class _OwnOperator:
    def __init__(
        self, kind: str, function: Callable[..., Any], encoding: str, lock: threading.Lock
    ) -> None:
        self._function, self._encoding, self._lock = function, encoding, lock
        self._part = f"the {kind} {function_name(function)}"
        self._num_parents = 2 if kind == "crossover" else 1

    def __call__(self, shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
        tables = (offspring.genes, offspring.mates)[: self._num_parents]
        for row in rows.tolist():
            rng = np.random.default_rng(offspring.states[row, 0])
            # The child's next operator must not get the same draws.
            offspring.states[row, 0] = rng.bit_generator.random_raw()
            parents = [table[row].astype(np.int64) for table in tables]
            with self._lock:
                child = called(self._part, self._function, *parents, rng)
                offspring.genes[row] = self._checked(shop, child, offspring.genes.shape[1])

    def _checked(self, shop: ShopArrays, returned: object, length: int) -> Ints:
        """Return a child's genes, once it is sure that kernels can take them."""
        child: NDArray[Any] = np.empty(())
        with suppress(TypeError, ValueError):
            child = np.asarray(returned)
        if child.shape != (length,):
            found = f"an array of shape {child.shape}" if child.shape else shown(repr(returned))
            raise self._fault(f"{found}, but must return one child of {length} genes")
        if child.dtype.kind not in "biu":
            raise self._fault(f"genes of type {child.dtype}, but must return integers")
        genes = child.astype(np.int32)
        if (genes != child).any() or not ENCODINGS[self._encoding].is_valid(shop, genes[None]):
            raise self._fault(f"an invalid child: {self._why_invalid(shop, child)}")
        return genes

    def _why_invalid(self, shop: ShopArrays, child: Longs) -> str:
        if self._encoding != "sequence":
            return f"it is no chromosome of the {self._encoding} encoding"
        wanted = np.diff(shop.first)
        if len(unknown := child[(child < 0) | (child >= len(wanted))]):
            return f"{unknown[0]} is no job's number, from 0 to {len(wanted) - 1}"
        found = np.bincount(child.astype(np.int64), minlength=len(wanted))
        job = np.flatnonzero(found != wanted)[0]
        return f"job {job} comes {found[job]} times, and has {wanted[job]} operations"

    def _fault(self, returned: str) -> OwnPartError:
        return OwnPartError(f"{self._part} returned {returned}")
