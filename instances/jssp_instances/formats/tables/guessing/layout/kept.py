"""Which of an earlier input's standing tables stay in force beside the new ones."""

from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.words import same_heading
from jssp_instances.formats.tables.guessing.given import Given, names_of
from jssp_instances.formats.tables.guessing.layout.locating import tables_in
from jssp_instances.formats.tables.reading.answers import ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.standing import StandingTable
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.reading.terms import DATED, IGNORE, STANDING


def kept_tables(
    standing: list[StandingTable], new: list[InputTable], given: Given, findings: Findings
) -> list[InputTable]:
    """Return the standing tables that no new table replaces, and ask where that is unclear."""
    has_operations = any(table.kind == "operations" for table in new)
    namesakes = [[table for table in new if _is_namesake(table, each)] for each in standing]
    fresh = [table for table in new if not any(table in own for own in namesakes)]
    kept = [
        table
        for (kind, sheet), own in zip(standing, namesakes, strict=True)
        if not (own or (kind == "routings" and has_operations))
        for table in tables_in([sheet], str(sheet.name), given)
    ]
    for kind in STANDING:
        old, others = (
            [table for table in tables if table.kind == kind] for tables in (kept, fresh)
        )
        if len(old) == len(others) == 1 and _supersedes(others[0], old[0]):
            findings.note(f"Used {others[0].title} in place of {old[0].title}.")
            kept.remove(old.pop())
        for table in old if others else ():
            text = f"Both {others[0].title} and {table.title} were used."
            findings.ask("kept-table", table, text, "both apply", ignoring_table(table))
    if names := [table.name for table in kept if table.kind != IGNORE]:
        text = f"Used the earlier tables {quoted_names(names, 20)} again"
        findings.note(f"{text} (--ignore-sheet leaves one out).")
    return kept


def _is_namesake(table: InputTable, standing: StandingTable) -> bool:
    names = (table.name, *names_of(table.sheet))
    is_named = any(same_heading(str(standing.sheet.name), name) for name in names)
    is_work = table.kind in ("operations", "orders") and standing.kind != "routings"
    return (
        is_named
        and not is_work
        and (table.kind == standing.kind or not (table.kind and standing.kind))
    )


def _supersedes(new: InputTable, old: InputTable) -> bool:
    """Tell whether a table says all that another does, of some of the same machines or families."""
    if new.kind in DATED or not old.roles.keys() <= new.roles.keys():
        return False
    return all(not {*first.cells}.isdisjoint(second.cells) for first, second in _naming(old, new))


def _naming(old: InputTable, new: InputTable) -> list[tuple[Column, Column]]:
    """Pair the columns of two tables that name machines or families. A matrix's first does."""
    roles = [role for role in ("machine", "from") if role in old.roles and old.roles[role].cells]
    return [(old.roles[r], new.roles[r]) for r in roles] or [(old.columns[0], new.columns[0])]
