"""Job shops and their schedules, without the search: the model, a checker and the file formats.

Attributes
----------
OBJECTIVES
    Maps each objective's name (docs/solving.md#objectives) to an object with its `name` and
    `description`.
"""

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.steps import Step
from jssp_instances.errors import InputError, ParetoshopError
from jssp_instances.formats.json.shop import shop_from_dict
from jssp_instances.formats.reading import read
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.reading import Question, Reading
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.schedules.schedule import Schedule
from jssp_instances.times.calendar import Calendar

__all__ = [
    "OBJECTIVES",
    "Calendar",
    "InputError",
    "Job",
    "Operation",
    "ParetoshopError",
    "Question",
    "Reading",
    "Schedule",
    "Shop",
    "ShopBuilder",
    "Step",
    "conflicts",
    "read",
    "shop_from_dict",
]
