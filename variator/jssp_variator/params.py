"""What a variator is asked to do, and when its run ends."""

import time
from dataclasses import dataclass, replace

import numpy as np

from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.modes import num_choices
from jssp_variator.core.units import Amounts
from jssp_variator.operators import assemble
from jssp_variator.own.parts import OwnParts
from jssp_variator.settings import OWN_OPERATOR, Settings
from pisa_protocol import Sizes

#: A run holds about six copies of its population's 32-bit genes and orders.
MOST_GENES = 100_000_000
#: A front that moves by less than this share of its values stands still.
STILL = 0.001
#: With workers or tools, a run lasts at most this many times as long as a front must stand still.
LONGEST_WAITS = 4
#: The share of a run that goes to each tie-breaker.
TIE_SHARE = 0.05


@dataclass(frozen=True)
class Limits:
    """The run ends at the first of these. With none, it goes on until it is told to stop."""

    generations: int | None = None
    seconds: float | None = None
    until_still: bool = False
    until_proven: bool = False
    evaluations: int | None = None

    @property
    def is_counted(self) -> bool:
        """Whether a count ends the run, which the clock must then leave repeatable."""
        return self.generations is not None or self.evaluations is not None


@dataclass(frozen=True)
class SearchParams:
    """All that decides a run, but for the shop, the selector and its sizes."""

    objectives: tuple[str, ...]
    settings: Settings
    limits: Limits
    seed: int
    threads: int
    tie_breakers: tuple[str, ...] = ()  # objectives that decide among equal points, in turn
    own: OwnParts = OwnParts()  # noqa: RUF009 (it is frozen)
    initial: tuple[Schedule, ...] = ()  # feasible ones, to start from
    shifts_own_values: bool = False  # for a selector that may not take negative ones

    @property
    def front_limits(self) -> Limits:
        """The limits of the search for the front, which leave time for the ties."""
        seconds = self.limits.seconds
        return replace(self.limits, seconds=seconds and seconds * (1 - self._tie_share))

    def tie_limits(self, spent: "Budget", num_operations: int) -> Limits:
        """Return the limits for breaking ties, given what the front took."""
        left = self.limits.seconds and max(self.limits.seconds - spent.seconds, 1e-3)
        if self.limits.is_counted:
            return Limits(self.tie_rounds(spent.generations), left)
        share = self._tie_share / (1 - self._tie_share)
        wanted = max(share * spent.seconds, min(max(num_operations / 300, 0.2), 3))
        return Limits(seconds=min(wanted, left or wanted))

    def tie_rounds(self, generations: int) -> int:
        """Return how many rounds of breaking ties follow a counted run."""
        return round(2 * self._tie_share * generations)

    @property
    def _tie_share(self) -> float:
        return TIE_SHARE * len(self.tie_breakers)

    def check(self, shop: Shop, sizes: Sizes) -> None:
        """Raise `InputError` if the settings do not fit one another, the shop or the sizes."""
        if sizes.dim != len(self.objectives):
            objectives = ",".join(self.objectives)
            raise InputError(f"cfg gives dim {sizes.dim}, but the objectives are {objectives}")
        self._check_own_parts()
        arrays = shop_arrays(shop)
        length = assemble(self.settings, arrays).length(arrays)
        count = max(sizes.alpha, sizes.lambda_)
        if count * (length + shop.num_operations + num_choices(arrays)) > MOST_GENES:
            raise InputError(
                f"{shop.name}: {count:,} chromosomes of {length:,} genes would take too much "
                "memory; choose a smaller population or another encoding"
            )

    def _check_own_parts(self) -> None:
        for kind in ("crossover", "mutation"):
            if getattr(self.settings, kind) == OWN_OPERATOR and not getattr(self.own, kind):
                raise InputError(f"a {kind} of your own is a function, or FILE.py:NAME")
        if self.own.objectives and self.settings.crossover == "msxf":
            raise InputError(
                "the crossover msxf scores each of its steps in compiled code, which cannot call "
                "an objective of your own; take another method, such as memetic or frutos"
            )


class Budget:
    """Counts generations, evaluations and seconds against the limits, from its making onwards."""

    def __init__(self, limits: Limits, num_operations: int) -> None:
        self.generations = self.evaluations = 0
        self._limits = limits
        self._began = time.monotonic()
        self._ended: float | None = None
        self._least_wait = min(max(num_operations / 25, 1.0), 15.0)
        self._mark: Amounts | None = None
        self._last_gain = 0.0

    @property
    def seconds(self) -> float:
        """Search time so far."""
        return (self._ended or time.monotonic()) - self._began

    @property
    def progress(self) -> float | None:
        """The share of the budget spent, or None if the run has no set length."""
        shares = []
        if self._limits.generations is not None:
            shares.append(self.generations / max(self._limits.generations, 1))
        if self._limits.evaluations is not None:
            shares.append(self.evaluations / self._limits.evaluations)
        if self._limits.seconds is not None:
            shares.append(self.seconds / self._limits.seconds)
        return min(max(shares), 1.0) if shares else None

    @property
    def is_out_of_time(self) -> bool:
        """Whether the time limit has passed."""
        return self._limits.seconds is not None and self.seconds >= self._limits.seconds

    @property
    def has_dragged_on(self) -> bool:
        """Whether a run that waits for its front to stand still has taken `LONGEST_WAITS`."""
        return self._limits.until_still and self.seconds >= LONGEST_WAITS * self._least_wait

    def allows(self, count: int) -> bool:
        """Tell whether there is time left, and room for this many more evaluations."""
        most = self._limits.evaluations
        return not self.is_out_of_time and (most is None or self.evaluations + count <= most)

    def is_spent(self, front: Amounts, num_offspring: int) -> bool:
        """Tell whether to stop, after a generation that left this front."""
        if self._limits.generations is not None and self.generations >= self._limits.generations:
            return True
        if not self.allows(num_offspring):
            return True
        return self._limits.until_still and self._stands_still(front)

    def close(self) -> None:
        """Stop the clock."""
        self._ended = self._ended or time.monotonic()

    def _stands_still(self, front: Amounts) -> bool:
        if self._mark is None or _has_moved(self._mark, front):
            self._mark, self._last_gain = front, self.seconds
        return self.seconds - self._last_gain >= max(self._least_wait, self._last_gain / 4)


def _has_moved(mark: Amounts, front: Amounts) -> bool:
    if front is mark:
        return False
    covered = np.ones((len(mark), len(front)), np.bool_)
    for old, new in zip(mark.T, front.T, strict=True):
        covered &= old[:, None] <= new + STILL * np.abs(new)
    return not covered.any(axis=0).all()
