"""What a study warns of, before its runs and after them."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from paretoshop.report.wording import listed
from paretoshop.run.options import Options
from paretoshop.run.spec import warn_of_idle_settings
from paretoshop.study.comparison import Comparison
from paretoshop.study.effort import unequal_moves
from paretoshop.study.entrants import Entrant, warn_of_equals
from paretoshop.study.runs.runner import RunTask

_logger = logging.getLogger("paretoshop")


def warn_of_settings(
    base: Options, entrants: Mapping[str, Entrant], tasks: Sequence[RunTask]
) -> None:
    """Point out settings that have no effect, and entrants that are the same."""
    specs = {task.key.selector: task.spec for task in tasks}
    warn_of_idle_settings(base, *specs.values())
    shared = {str(key).replace("-", "_") for key in base.settings}
    for label, entrant in entrants.items():
        given = entrant.options.settings
        own = {key: given[key] for key in given if str(key).replace("-", "_") not in shared}
        warn_of_idle_settings(replace(base, settings=own), specs[label])
    warn_of_equals(tasks)


def warn_of_outcome(
    instances: Mapping[str, Comparison], settings: Mapping[str, Mapping[str, Any]]
) -> None:
    """Point out runs that cannot be scored, and unequal effort."""
    shops = [
        name
        for name, shop in instances.items()
        if not all(run.hypervolume for runs in shop.scores.values() for run in runs)
    ]
    if shops:
        _logger.warning(
            "Warning: on %s, some runs lie wholly beyond the reference point and tie at hypervolume"
            " 0. --resume with another --reference-point scores them again.",
            listed(shops),
        )
    if sentence := unequal_moves(instances, settings):
        _logger.warning("Warning: unequal effort. %s", sentence)
