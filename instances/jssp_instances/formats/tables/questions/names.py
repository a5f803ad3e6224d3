"""Names of jobs, machines and families that may be slips, or may say more than a name does."""

import re
from collections import Counter
from collections.abc import Iterable

from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import says, search, table_concern
from jssp_instances.formats.tables.reading.answers import spelling
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.model.names import first_lookalikes
from jssp_instances.model.shop import Shop

_LONGEST_DITTO = 13
_CALLED_OFF = re.compile(r"(?i)\b(on hold|cancell?ed|storniert|do not (make|run|start|plan))\b")
_LINK = re.compile(r"\b(?:any|either|both|then|x\d+|\d+x)\b")


def ask_about_names(shop: Shop, tables: ReadTables, findings: Findings) -> None:
    """Ask about names that look alike, stand for others, or hold a remark."""
    about_jobs = [tables.work, *tables.modes, *tables.of_kind("orders")]
    machines = list(tables.of_kind("machines"))
    jobs, named = _having(about_jobs, "job"), _having([*about_jobs, *machines], "machine")
    _ask_if_same([job.name for job in shop.jobs], "job", jobs, findings)
    _ask_if_same(shop.machines, "machine", named, findings)
    centres = _having(machines, "work-center")
    _ask_if_same(_names(centres), "work centre", centres, findings)
    for table in (table for table in tables.of_kind("changeovers") if table.families):
        sides = table.having("from", "to")
        names = [*_names(sides), *(column.group for column in table.columns if column.group)]
        _ask_if_same(names, "family name", sides, findings)
    people = [c for t in tables.tables for c in t.having("person", "workers")]
    _ask_if_same(shop.workers, "worker", people, findings)
    tools = [tool.name for tool in shop.resources.tools]
    _ask_if_same(tools, "tool", _having(tables.tables, "tool"), findings)
    for column in (*jobs, *named, *people):
        _ask_if_ditto(column, findings)
    for column in (c for table in about_jobs for c in table.having("job", "part", "operation")):
        _ask_if_called_off(column, findings)
    _ask_if_no_machines(shop, tables.work, findings)
    _ask_if_other_machines(shop, tables.work, findings)


def _having(tables: list[InputTable], role: str) -> list[Column]:
    return [column for table in tables for column in table.having(role)]


def _names(columns: list[Column]) -> list[str]:
    return [text_of(cell) for column in columns for cell in column.meanings]


def _ask_if_same(
    names: Iterable[str], kind: str, columns: list[Column], findings: Findings
) -> None:
    # Orders such as A-1 and A1 are too many, and too regular, for punctuation to be a slip.
    if pair := first_lookalikes(names, punctuation=kind != "job"):
        first, second = pair
        holders = [c for c in columns if {first, second} & {*map(text_of, c.written)}]
        same = [spelling("same", f"both are {shown(first)}", holders, {second: first})]
        findings.ask(
            "lookalikes",
            holders[0] if holders else None,
            f"{quoted(first)} and {quoted(second)} count as two {kind}s.",
            "they differ",
            *(same if holders else ()),
            names=pair,
        )


def _ask_if_ditto(column: Column, findings: Findings) -> None:
    short = (name for name in _names([column]) if len(name) <= _LONGEST_DITTO)
    if marks := [name for name in short if says(name, "ditto")]:
        text = f"{quoted_names(marks)} in the column {column.title} may mean the name above."
        above = spelling("above", "it is the job above", [column], dict.fromkeys(marks, ""))
        answers = [above] if column.role == "job" and column.table.kind == "operations" else []
        findings.ask("misfit", column, text, "it is a name", *answers, names=[column.key, *marks])


def _ask_if_called_off(column: Column, findings: Findings) -> None:
    """Ask about a name or description that says not to do the work."""
    is_settled = column.ignored or column.is_in_doubt
    if is_settled or not _CALLED_OFF.search("\n".join(map(str, column.cells))):
        return
    planned = (row for row in column.table.rows if row.number not in column.table.left_out)
    texts = dict.fromkeys(text_of(column.at(row).cell) for row in planned)
    if remarks := [text for text in texts if _CALLED_OFF.search(text)]:
        text = f"The column {column.title} says {quoted_names(remarks)}, which is not a status."
        findings.ask("status", column, text, "the work is planned", names=remarks)


def _ask_if_no_machines(shop: Shop, work: InputTable, findings: Findings) -> None:
    """Ask about machines that may be something else: headings, people, or alternatives."""
    headings = {" ".join(c.heading.casefold().split()) for c in work.columns if c.group is None}
    is_wide = work.layout in ("machine columns", "machine choices")
    odd = [n for n in shop.machines if n.casefold() in headings or (is_wide and _is_heading(n))]
    if odd:
        text = f"The machines {quoted_names(odd)} have names that sound like headings."
        findings.ask("machine-names", work, text, "they are machines", names=odd)
    choices = (step.modes for job in shop.jobs for step in job.operations if step.alternatives)
    used = {at for modes in choices for at, _ in modes} if shop.is_flexible else ()
    if people := [shop.machines[at] for at in sorted(used) if table_concern(shop.machines[at])]:
        text = f"{quoted_names(people)} may be needed beside a machine, as an Operator would be."
        findings.ask("unplanned", work, text, "it is one of the alternatives", names=people)
    stems = Counter(map(_stem, shop.machines))
    if work.layout == "machine columns" and 1 < len(stems) < len(shop.machines):
        alike = [name for name in shop.machines if stems[_stem(name)] > 1]
        text = (
            f"A job visits all of {quoted_names(alike)} that have a time, though they seem alike."
        )
        findings.ask("alternatives", work, text, "they are no alternatives")


def _is_heading(name: str) -> bool:
    """Tell a name that is about a figure of a job, such as its quantity, and hardly a machine's."""
    return search("doubts", "figures", name) is not None


def _ask_if_other_machines(shop: Shop, work: InputTable, findings: Findings) -> None:
    """Ask about a name such as "Any lathe" or "Saw then mill", beside machines so called."""
    parts = {name: _LINK.split(" ".join(words(name))) for name in shop.machines}
    plain = {_stem(texts[0]) for texts in parts.values() if len(texts) == 1} - {""}
    linking = [name for name, texts in parts.items() if texts[1:] and plain & {*map(_stem, texts)}]
    if linking:
        text = (
            f"{quoted_names(linking)} may stand for other machines. Put bars between "
            "alternatives, as in A|B, and give each step a row."
        )
        findings.ask("machine-names", work, text, "it is a machine of its own", names=linking)


def _stem(name: str) -> str:
    """Return a machine's name without its number."""
    return name.rstrip("0123456789 ").strip().casefold()
