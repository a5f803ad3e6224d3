"""The standing data, row by row."""

from typing import Any

from jssp_instances.errors import InputError
from paretoshop.workspace.context import Context
from paretoshop.workspace.standing.rows import families
from paretoshop.workspace.standing.tables import Tables, edited_tables, tables_of
from paretoshop.workspace.state import Edits
from paretoshop.workspace.wording import on_page


def standing_view(context: Context) -> dict[str, Any]:
    """Describe the tables, and any `problem` that the edits have with the latest orders."""
    shop, edits, problem = context.orders.shop, context.state.edits, None
    given = tables_of(shop)
    tables = edited_tables(given, edits)
    try:
        _ = context.shop
    except InputError as error:
        problem = on_page(error, context.folder.uploads)
    return {
        "tables": {name: _rows(name, given, tables, edits) for name in tables},
        "families": families(shop),
        "problem": problem,
    }


def _rows(table: str, given: Tables, tables: Tables, edits: Edits) -> list[dict[str, Any]]:
    """A row's `change` tells how it differs from the files: "added", "changed" or "removed"."""
    rows, own = [], edits.get(table, {})
    for key, row in (given[table] | tables[table]).items():
        if key in tables[table]:
            change = "" if key not in own else "changed" if key in given[table] else "added"
            rows.append({"key": key, "row": row, "change": change})
        elif key in own:
            rows.append({"key": key, "row": row, "change": "removed"})
    return rows
