"""`paretoshop check-selector`: does a program keep the rules of a PISA selector?"""

import math
from pathlib import Path
from textwrap import fill

import click

from paretoshop.errors import InputError


@click.command("check-selector")
@click.argument("program")
@click.argument("params", required=False, type=click.Path(path_type=Path))
@click.option(
    "--stall-timeout",
    type=float,
    default=20,
    show_default=True,
    metavar="SECONDS",
    help="How long to wait for one answer, start-up included.",
)
def command(program: str, params: Path | None, stall_timeout: float) -> None:
    """Test your own selector against the PISA protocol.

    Starts PROGRAM as `PROGRAM PARAMS BASE POLL`, as solve's --selector-command does, plays a short
    run and a reset against it, and reports each rule as kept or broken. Without PARAMS it gets a
    file that holds only a seed. The exit status is 1 if a rule is broken.
    """
    from tabulate import tabulate

    from paretoshop.launcher import SelectorSpec
    from paretoshop.launcher.audit import SELECTOR_RULES, audit

    if not 0 < stall_timeout < math.inf:
        raise InputError(f"--stall-timeout must be above 0 seconds, not {stall_timeout:g}")
    report = audit(SelectorSpec(program, program, params).checked(), stall_timeout)
    rows = []
    for rule in SELECTOR_RULES:
        if rule in report.broken:
            rows.append(("broken", f"{rule.value}:\n{fill(report.broken[rule], 80)}"))
        else:
            rows.append(("kept" if rule in report.tested else "not reached", rule.value))
    click.echo(tabulate(rows, headers=("Verdict", "Rule")))
    if report.broken:
        count = f"{len(report.broken)} of {len(rows)}"
        click.echo(f"\nThe selector breaks {count} rules.{report.output_tail}")
        raise SystemExit(1)
    click.echo(f"\nThe selector keeps all {len(rows)} rules.")
