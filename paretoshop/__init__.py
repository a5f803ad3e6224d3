"""paretoshop finds the schedules of a job shop that trade one objective against another.

Times and values are in the shop's unit. A *plain number* is an `int` or a `float`. Each public name
is imported on first use, so that a command which needs no search or charts does not wait for numba
or matplotlib.
"""

# Until a command has got past this file, Ctrl-C shows a traceback. So it loads not even `typing`.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from jssp_instances import Question, Reading, Schedule, Shop, ShopBuilder, Step, conflicts, read
    from jssp_variator.own.parts import Objective
    from paretoshop.errors import InputError, Interrupted, ParetoshopError, RunError, SelectorError
    from paretoshop.loading import load_result
    from paretoshop.offers import Promise
    from paretoshop.problem import Problem
    from paretoshop.promising import promise
    from paretoshop.proof.proving import Proof, prove
    from paretoshop.replanning import replan
    from paretoshop.report.plots import plot_front, plot_gantt
    from paretoshop.report.tables import schedule_table
    from paretoshop.result import Result
    from paretoshop.solving import solve
    from paretoshop.study.comparing import compare
    from paretoshop.study.record import Study, load_study
    from pisa_selectors.rule import Rule

__all__ = [
    "InputError",
    "Interrupted",
    "Objective",
    "ParetoshopError",
    "Problem",
    "Promise",
    "Proof",
    "Question",
    "Reading",
    "Result",
    "Rule",
    "RunError",
    "Schedule",
    "SelectorError",
    "Shop",
    "ShopBuilder",
    "Step",
    "Study",
    "compare",
    "conflicts",
    "load_result",
    "load_study",
    "plot_front",
    "plot_gantt",
    "promise",
    "prove",
    "read",
    "replan",
    "schedule_table",
    "solve",
]

_HOMES = {
    "jssp_instances": "Question Reading Schedule Shop ShopBuilder Step conflicts read",
    "jssp_variator.own.parts": "Objective",
    "paretoshop.errors": "InputError Interrupted ParetoshopError RunError SelectorError",
    "paretoshop.loading": "load_result",
    "paretoshop.offers": "Promise",
    "paretoshop.problem": "Problem",
    "paretoshop.promising": "promise",
    "paretoshop.proof.proving": "Proof prove",
    "paretoshop.replanning": "replan",
    "paretoshop.report.plots": "plot_front plot_gantt",
    "paretoshop.report.tables": "schedule_table",
    "paretoshop.result": "Result",
    "paretoshop.solving": "solve",
    "paretoshop.study.comparing": "compare",
    "paretoshop.study.record": "Study load_study",
    "pisa_selectors.rule": "Rule",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'paretoshop' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
