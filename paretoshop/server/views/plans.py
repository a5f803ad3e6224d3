"""A plan for the board and the lists, and the list of versions."""

from fractions import Fraction
from typing import Any

import numpy as np

from jssp_instances.model.shop import Shop, modes_of, needs_of
from jssp_instances.schedules.schedule import timeline_of
from paretoshop.report.findings.changes import replanning_note, what_happened
from paretoshop.report.page_data import page_data
from paretoshop.result import Result
from paretoshop.workspace.comparing import figures
from paretoshop.workspace.context import Context
from paretoshop.workspace.times import length_field
from paretoshop.workspace.wording import warnings_of


def plan_view(context: Context, version: str = "") -> dict[str, Any]:
    """Describe a version of the plan. The current one has the time, the pins and the progress."""
    state = context.state
    if version and not _is_current(context, version):
        return {"name": version, "isCurrent": False} | schedule_view(context.folder.plan(version))
    shop = context.plan.shop
    return schedule_view(context.result) | {
        "name": state.plan,
        "isCurrent": True,
        "now": float(context.now / timeline_of(context.plan).resolution),
        "crews": _crews(shop),
        "pinnedWorkers": [k for k, pin in state.pins.items() if pin.kind == "machine and worker"],
        "progress": {
            operation: {"kind": kind, "left": left and length_field(Fraction(left), shop)}
            for operation, (kind, _, left) in state.progress.items()
        },
    }


def schedule_view(plan: Result) -> dict[str, Any]:
    """Describe a result that has one schedule: the report's `data`, and what to say beside it."""
    shop, replanning = plan.shop, plan.shop.replanning
    news = (
        [replanning_note(shop, replanning), *what_happened(shop, replanning)] if replanning else []
    )
    return {
        "data": page_data(plan, [0]),
        "figures": figures(plan.front[0]),
        "news": news,
        "warnings": warnings_of(shop),
    }


def versions_view(context: Context) -> list[dict[str, Any]]:
    """List the plans in the folder, the newest first."""
    return [
        {
            "name": name,
            "saved": f"{saved:%a} {saved.day} {saved:%b %Y, %H:%M}",
            "label": state.label if state else "Made by a command",
            "isCurrent": _is_current(context, name),
        }
        for name, saved, state in context.folder.versions()
    ]


def _is_current(context: Context, name: str) -> bool:
    return name == context.state.plan and context.folder.checksum(name) == context.state.checksum


def _crews(shop: Shop) -> list[list[int]]:
    """Return, by machine, the workers who do any of its operations."""
    crews: list[list[int]] = [[] for _ in shop.machines]
    if needs := needs_of(shop):
        pairs = np.unique(
            (modes_of(shop).machine * len(shop.workers) + needs.workers)[needs.workers >= 0]
        )
        for machine, worker in (divmod(pair, len(shop.workers)) for pair in pairs.tolist()):
            crews[machine].append(worker)
    return crews
