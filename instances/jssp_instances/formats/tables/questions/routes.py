"""Rows of a job that may be several routes, or alternatives, though they were read as one route."""

from itertools import pairwise

from jssp_instances.errors import shown
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import search
from jssp_instances.formats.tables.reading.answers import about_table, as_role
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, InputTable, Line, name_of
from jssp_instances.formats.tables.shop.jobs.remaining_work import OpenJob
from jssp_instances.formats.tables.shop.jobs.routes import RouteStep


def ask_about_routes(work: InputTable, plans: list[OpenJob], findings: Findings) -> None:
    """Look at each job's rows, once for each routing."""
    step = work.roles.get("step")
    numberings = [column for column in work.columns if _may_number_steps(column)]
    tellers = list(filter(_may_tell_routes, work.columns))
    for order, route, _ in {id(plan.order.lines): plan for plan in plans}.values():
        if step is None or not step.used:
            lines = [stage.lines[0] for stage in route]
            _ask_if_alternatives(order.name, lines, findings)
            _ask_if_entered_twice(order.name, lines, findings)
            for column in numberings:
                _ask_if_steps(order.name, column, lines, findings)
            for column in tellers:
                _ask_if_repeated(order.name, column, lines, findings)
        elif len(route) != len(order.lines) or not all(stage.step for stage in route):
            _ask_about_equal_steps(order.name, route, tellers, findings)
    _ask_about_versions(work, plans, findings)
    _ask_about_assemblies(work, findings)


def _may_number_steps(column: Column) -> bool:
    is_named = column.role is None and search("doubts", "numbering", column.heading)
    return column.role == "operation" or (bool(is_named) and not _is_settled(column))


def _is_settled(column: Column) -> bool:
    """Tell a column that someone has stated, rather than one that a saved reading describes."""
    return column.ignored or (column.stated is not None and not column.table.stated.complete)


def _ask_about_equal_steps(
    job: str, route: list[RouteStep], tellers: list[Column], findings: Findings
) -> None:
    steps: dict[str, list[Line]] = {}
    for line in (line for stage in route for line in stage.lines):
        steps.setdefault(name_of(line.fields.get("step")), []).append(line)
    for column in tellers:
        sets = [frozenset(name_of(column.at(x.row)) for x in lines) for lines in steps.values()]
        telling = [cells for cells in sets if len(cells - {""}) > 1]
        if len(set(telling)) < len(telling):  # It tells the same rows apart at several steps.
            _ask_if_routes(job, column, findings)
    for first, *others in (stage.lines for stage in route if stage.lines[1:]):
        sizes = {name_of(line.fields.get("quantity")) for line in (first, *others)} - {""}
        if len(sizes) > 1 and not first.table.same_step:
            findings.ask(
                "alternatives",
                first,
                f"{first.place}: rows of job {shown(job)} with one step have different quantities, "
                "so they may be shares of a lot.",
                "only one is done",
                about_table("all", "all are done", first.table, same_step="all"),
            )


def _ask_if_entered_twice(job: str, lines: list[Line], findings: Findings) -> None:
    """Ask if a job's rows come again further down, as when an export is pasted twice."""
    half = len(lines) // 2
    first, second = lines[:half], lines[half:]
    if len(first) != len(second) or second[0].row.number - first[-1].row.number <= 1:
        return
    if all(one.row.cells == other.row.cells for one, other in zip(first, second, strict=True)):
        text = f"{second[0].place}: the rows of job {shown(job)} repeat those further up."
        findings.ask("routes", second[0], text, "all are done")


def _ask_if_repeated(job: str, column: Column, lines: list[Line], findings: Findings) -> None:
    """Ask if each value of a column has rows of its own that visit the same machines."""
    visits: dict[str, list[str]] = {}
    for line in lines if column.role is None and len(lines) > 3 else ():
        visits.setdefault(name_of(column.at(line.row)), []).append(
            name_of(line.fields.get("machine"))
        )
    routes = [tuple(route) for value, route in visits.items() if value and route[1:]]
    if len(set(routes)) < len(routes):
        _ask_if_routes(job, column, findings)


def _ask_about_versions(work: InputTable, plans: list[OpenJob], findings: Findings) -> None:
    """Ask if an order's revision or plant is not that of the rows that it was given."""
    for column in work.columns:
        if column.role or _is_settled(column) or not search("doubts", "versions", column.heading):
            continue
        for order in (plan.order for plan in plans if plan.operations):
            wanted = {
                name_of(c.at(h.row)) for h in order.heads if (c := h.table.column(column.key))
            }
            given = {name_of(column.at(line.row)) for line in order.lines}
            if wanted - {""} and given - {""} and wanted.isdisjoint(given):
                text = (
                    f"Job {shown(order.name)} has another value than its rows under {column.title}."
                )
                findings.ask("versions", column, text, "it takes those rows all the same")


def _ask_about_assemblies(work: InputTable, findings: Findings) -> None:
    column = work.roles.get("order-line")
    is_linked = not work.roles.keys().isdisjoint(("after", "before"))
    if column and column.used and not is_linked and "assembly" in words(column.heading):
        text = f"The column {column.title} gives assemblies, but none says what each goes into."
        findings.ask("parts", column, text, "none waits for another")


def _may_tell_routes(column: Column) -> bool:
    """Rule out a column in which the alternatives of each step differ alike, such as "Option"."""
    is_open = column.role in (None, "operation") and not _is_settled(column)
    return is_open and not search("unused", "ranks", column.heading)


def _ask_if_routes(job: str, column: Column, findings: Findings) -> None:
    findings.ask(
        "routes",
        column,
        f"The column {column.title} seems to tell several routes in job {shown(job)} apart, "
        "but they were read as one.",
        "they are one",
        as_role(column, "order-line", "each is a job of its own"),
        as_role(column, "version", "only one is planned"),
        guessed=[column],
    )


def _ask_if_steps(job: str, column: Column, lines: list[Line], findings: Findings) -> None:
    """Without step numbers the rows give the order, though a column may give another."""
    texts = [name_of(column.at(line.row)) for line in lines]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 20]
    if len(set(numbers)) == len(lines) and numbers != sorted(numbers):
        text = f"The column {column.title} may give job {shown(job)} another order of steps."
        answer = as_role(column, "step")
        findings.ask(
            "step-order", column, text, "the rows give the order", answer, guessed=[column]
        )


def _ask_if_alternatives(job: str, lines: list[Line], findings: Findings) -> None:
    """Without step numbers rows follow one another, even if they look like alternatives."""
    table = lines[0].table
    named = table.roles.get("operation")
    if named is None and not ("speed" in table.roles and table.kind == "routings"):
        return
    if named and search("unused", "remarks", named.heading):
        return
    for one, other in pairwise(lines):
        names = {name_of(line.fields.get("operation")) for line in (one, other)}
        ways = {
            (name_of(line.fields.get("machine")), name_of(line.fields.get("workers")))
            for line in (one, other)
        }
        is_same_operation = len(names) == 1 and (not named or any(names))
        if one.row is not other.row and is_same_operation and len(ways) > 1:
            text = (
                f"The rows of job {shown(job)} run one after another, as in {one.place}. "
                "If some are alternatives, give them one Step."
            )
            findings.ask("alternatives", one, text, "all are done")
