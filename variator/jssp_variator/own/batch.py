"""Many schedules as arrays, which is what a batched objective is given."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule, timeline_of

Times = NDArray[np.float64]


class Batch(ABC):
    """Each array has a row for each schedule, and is only worked out if it is read."""

    shop: Shop

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def schedule(self, row: int) -> Schedule:
        """Return one of the schedules."""

    @cached_property
    def completions(self) -> Times:
        """When each job ends, its last wait included."""
        return self._times("completions")

    @cached_property
    def starts(self) -> Times:
        """When each operation starts, job after job."""
        return self._times("starts")

    @cached_property
    def ends(self) -> Times:
        """When each operation ends."""
        return self._times("ends")

    @cached_property
    def machines(self) -> NDArray[np.int64]:
        """Each operation's machine, as an index into `shop.machines`."""
        return self._machines()

    @cached_property
    def workers(self) -> NDArray[np.int64]:
        """Each operation's worker, as an index into `shop.workers`, or -1 for nobody."""
        return self._workers()

    @abstractmethod
    def _workers(self) -> NDArray[np.int64]: ...

    @abstractmethod
    def _times(self, name: str) -> Times: ...

    @abstractmethod
    def _machines(self) -> NDArray[np.int64]: ...


class BatchOfSchedules(Batch):
    """Finished schedules of one shop, which may leave a machine idle for no reason."""

    def __init__(self, schedules: Sequence[Schedule]) -> None:
        self.shop = schedules[0].shop
        self._schedules = schedules

    def __len__(self) -> int:
        return len(self._schedules)

    def schedule(self, row: int) -> Schedule:
        return self._schedules[row]

    def _times(self, name: str) -> Times:
        timelines = map(timeline_of, self._schedules)
        return np.array([each.numbers(getattr(each, name)) for each in timelines], np.float64)

    def _machines(self) -> NDArray[np.int64]:
        return np.array([timeline_of(schedule).machines for schedule in self._schedules])

    def _workers(self) -> NDArray[np.int64]:
        return np.array([timeline_of(schedule).workers for schedule in self._schedules])
