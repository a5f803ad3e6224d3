"""How many pieces an operation makes, as the columns that describe it tell."""

from contextlib import suppress
from fractions import Fraction

from jssp_instances.errors import InputError
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.formats.tables.reading.parsing import parse_reading
from jssp_instances.model.shop import Shop


def quantities(shop: Shop) -> list[Fraction | None]:
    """Return each operation's quantity, job by job. Only a column read as the quantity counts."""
    headings, decimal = _quantity_columns(shop)
    texts = [
        next((text for heading, text in step.details + job.details if heading in headings), None)
        for job in shop.jobs
        for step in job.operations
    ]
    # As in a file with semicolons, 1.200 is not known to be 1.2 unless another cell shows that.
    notation = Notation(texts, ";", usual={"decimal": decimal})

    def number(text: str | None) -> Fraction | None:
        with suppress(InputError):
            return Fraction(notation.number(text)) or None
        return None

    return list(map(number, texts))


def _quantity_columns(shop: Shop) -> tuple[set[str], str | None]:
    """Return their headings, and the decimal mark if the reading has one."""
    if shop.reading is None:
        return set(), None
    reading = parse_reading(shop.reading.text, "the plan's reading")
    columns = [
        (heading, column)
        for table in reading.tables
        for heading, column in table.columns.items()
        if column.role == "quantity"
    ]
    if any(column.formula for _, column in columns):  # Then no cell has the quantity itself.
        return set(), None
    return {heading for heading, _ in columns}, reading.settings.get("decimal")
