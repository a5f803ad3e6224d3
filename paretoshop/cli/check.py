"""`paretoshop check`: can a schedule be carried out, and what does it score."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import click

from jssp_instances.model.shop import Shop
from paretoshop.check.files import check_file
from paretoshop.check.rows import Verdict
from paretoshop.cli.options import SectionedCommand, json_option
from paretoshop.cli.reading import reading_options
from paretoshop.report.notes import log_notes
from paretoshop.report.wording import counted, short_numbers


@click.command("check", cls=SectionedCommand)
@click.argument("shop")
@click.argument("schedule", type=click.Path(path_type=Path))
@click.option(
    "--point",
    metavar="N|SHEET",
    help="Check only the schedule with this number, from 1, or on this sheet.  [default: all]",
)
@json_option
@reading_options
def command(
    shop: str, schedule: Path, point: str | None, as_json: bool, read_shop: Callable[[str], Shop]
) -> None:
    """Check a schedule and print its scores.

    SCHEDULE is a CSV file, schedules.xlsx or result.json, as written by solve or edited since.
    Give the same SHOP and reading options as to solve. The exit status is 0 if every schedule is
    feasible, 1 if one is not, and 2 if a file cannot be read.
    """
    context = click.get_current_context()
    loaded = read_shop(shop)
    verdicts = check_file(loaded, schedule, point, context.params["encoding"])
    log_notes(loaded)
    feasible = all(verdict.feasible for verdict in verdicts)
    if as_json:
        schedules = [{"feasible": verdict.feasible, **asdict(verdict)} for verdict in verdicts]
        click.echo(json.dumps({"format": 1, "feasible": feasible, "schedules": schedules}))
    else:
        click.echo("\n".join([*map(_findings, verdicts), *_score_table(verdicts)]))
    if not feasible:
        context.exit(1)


def _findings(verdict: Verdict) -> str:
    count = counted(len(verdict.conflicts), "conflicts")
    lines = [f"{verdict.name}: {'feasible' if verdict.feasible else f'infeasible, {count}'}"]
    lines += [f"  - {conflict}" for conflict in verdict.conflicts]
    lines += [f"  note: {remark}" for remark in verdict.remarks]
    return "\n".join(lines)


def _score_table(verdicts: list[Verdict]) -> list[str]:
    from tabulate import tabulate

    scored = [(each.name, each.scores) for each in verdicts if each.scores]
    if not scored:
        return []
    names = list(scored[0][1])
    columns = [short_numbers([scores[name] for _, scores in scored]) for name in names]
    rows = list(zip([title for title, _ in scored], *columns, strict=True))
    if len(verdicts) == 1:
        pairs = zip(names, rows[0][1:], strict=True)
        return ["", tabulate(pairs, tablefmt="plain", disable_numparse=True)]
    sides = ["left", *["right"] * len(names)]
    return ["", tabulate(rows, ["", *names], disable_numparse=True, colalign=sides)]
