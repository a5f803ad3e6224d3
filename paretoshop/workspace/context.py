"""A state together with what it names in the folder: its orders, its plan and the time."""

from fractions import Fraction
from functools import cached_property

from jssp_instances.errors import InputError
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import on_clock
from jssp_instances.schedules.schedule import Schedule
from paretoshop.result import Result
from paretoshop.workspace.folder import Folder
from paretoshop.workspace.orders import Orders
from paretoshop.workspace.standing.building import edited_shop
from paretoshop.workspace.state import State
from paretoshop.workspace.times import Moment, now_of


class Context:
    """Lasts for one request. Asking for what the state lacks raises InputError."""

    def __init__(self, folder: Folder, state: State) -> None:
        self.folder, self.state = folder, state

    @cached_property
    def orders(self) -> Orders:
        """The orders as they were read."""
        if self.state.orders is None:
            raise InputError("there are no orders yet")
        return self.folder.orders(self.state.orders)

    @cached_property
    def shop(self) -> Shop:
        """The shop as it is now, with all edits."""
        return edited_shop(self.orders.shop, self.state.edits)

    @cached_property
    def result(self) -> Result:
        """The current plan."""
        if self.state.plan is None:
            raise InputError("there is no plan yet")
        if self.folder.checksum(self.state.plan) != self.state.checksum:
            raise InputError(
                f"{self.state.plan} was replaced from outside the page; to go on from what it "
                "holds now, restore it under Versions"
            )
        return self.folder.plan(self.state.plan)

    @property
    def plan(self) -> Schedule:
        """The current plan's schedule."""
        return self.result.front[0]

    @cached_property
    def moment(self) -> Moment:
        """The time now."""
        return now_of(self.state.now, self.plan.shop)

    @property
    def now(self) -> Fraction:
        """The time now, on the plan's clock."""
        return on_clock(self.moment, self.plan.shop, self.plan.shop)
