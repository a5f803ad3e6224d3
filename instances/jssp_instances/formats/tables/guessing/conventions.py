"""What shops mean by common consent, such as that A comes before B. It is told, and not asked."""

from collections.abc import Iterator

from jssp_instances.errors import quoted_names, shown
from jssp_instances.formats.tables.guessing.vocabulary import search
from jssp_instances.formats.tables.reading.answers import (
    about_column,
    about_table,
    describing,
)
from jssp_instances.formats.tables.reading.findings import Findings, slug
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of

_WEIGHTS = {"A": "4", "B": "2", "C": "1"}
_MOST_ANSWERS = 8


def weigh_classes(tables: list[InputTable], findings: Findings) -> None:
    """Make weights of priorities from A to C. Unlike 1, A is never the lowest."""
    columns = [column for table in tables for column in table.columns if _holds_classes(column)]
    if len(columns) != 1 or any(table.having("weight") for table in tables):
        return
    (column,) = columns
    backwards = dict(zip(_WEIGHTS, reversed(_WEIGHTS.values()), strict=True))
    findings.assume(
        "unused-column",
        column,
        f"The column {column.title} gives the weights.",
        "A weighs 4, B weighs 2, C weighs 1",
        about_column("last-highest", "C weighs most", column, role="weight", values=backwards),
        describing(column),
        about_column("first-highest", "A weighs most", column, role="weight", values=_WEIGHTS),
    )
    column.table.give(column, "weight")
    column.values |= {cell: _WEIGHTS[text_of(cell).upper()] for cell in column.cells}
    for letter, weight in _WEIGHTS.items():  # The next export may have the others.
        column.values[letter] = weight


def scope_by_subject(rules: InputTable, work: InputTable, findings: Findings) -> None:
    """Tell a wash, which every machine needs, and a change of colour, which only painting does."""
    titles = [rules.name, rules.columns[0].heading, *(column.bare for column in rules.families)]
    rules.is_wash = any(search("subjects", "wash", title[:200]) for title in titles)
    is_open = not ("machine" in rules.roles or rules.machines or rules.stated.complete)
    is_colour = any(search("subjects", "colour", column.bare) for column in rules.families)
    if rules.is_wash or not (is_open and is_colour and rules.has_families_of_jobs):
        return
    steps = dict.fromkeys(_steps(work))
    machines = list(dict.fromkeys(machine for machine, _ in steps))
    painters = list(dict.fromkeys(step[0] for step in steps if any(map(_paints, step))))
    has_rivals = any(search("subjects", "coloured", name) for step in steps for name in step)
    if painters and len(painters) < len(machines) and not has_rivals:
        rules.machines = tuple(painters)
        findings.assume(
            "changeover-machines",
            rules,
            f"The changes of colour in {rules.title} name no machine.",
            f"only on {quoted_names(painters)}",
            about_table("all", "on all machines", rules, machines=tuple(machines)),
            *(
                about_table(slug([name]), f"only on {shown(name)}", rules, machines=(name,))
                for name in machines[:_MOST_ANSWERS]
            ),
        )


def _holds_classes(column: Column) -> bool:
    is_headed = column.is_free and search("subjects", "priority", column.bare) is not None
    return is_headed and set() < {text_of(cell).upper() for cell in column.cells} <= {*_WEIGHTS}


def _steps(work: InputTable) -> Iterator[tuple[str, str]]:
    """Yield each row's machine, with the name of its operation."""
    operation = work.roles.get("operation")
    for column in work.having("machine"):
        for row in (row for row in work.rows if column.index in row.cells):
            name = text_of(operation.at(row).cell) if operation else ""
            yield text_of(column.at(row).cell)[:200], name[:200]


def _paints(name: str) -> bool:
    return bool(search("subjects", "painting", name) and not search("subjects", "beside", name))
