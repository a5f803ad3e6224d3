"""Changeovers: the rules of one table as they stand, or those of several joined."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from itertools import product, repeat

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.reading.answers import Amendment
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.stated import StatedReading
from jssp_instances.formats.tables.reading.table import Line
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.machines.families import Aspect, Families
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.machines.scopes import Scopes

#: A machine, and the families before and after. None is any.
Rule = tuple[str | None, str | None, str]


def add_changeovers(
    families: Families,
    on_machines: Mapping[str, Collection[str]],
    joined_by: str | None,
    builder: ShopBuilder,
    machines: Machines,
    values: Values,
) -> None:
    """Add the rules. `on_machines` are the families that each machine may be in.

    Those about several aspects are `joined_by` "add" or "longest".
    """
    findings = values.findings
    if len(families.aspects) == 1:
        for line, (machine, source, target), length in _rules(
            families.aspects[0], machines, values
        ):
            with findings.collecting_faults(line):
                builder.add_changeover(target, length, from_family=source, machine=machine)
        return
    rules = [_by_rule(aspect, machines, values) for aspect in families.aspects]
    has_met = False
    for machine in (machine for machine in on_machines if not machines.is_unlimited(machine)):
        for target in on_machines[machine]:
            from_any = Fraction(0)
            for source in (None, *on_machines[machine]):
                before = families.traits[source] if source else repeat(None)
                times = [*map(_time, rules, repeat(machine), before, families.traits[target])]
                has_met |= sum(map(bool, times)) > 1
                length = max(times) if joined_by == "longest" else sum(times, Fraction(0))
                from_any = from_any if source else length
                if length or from_any:
                    builder.add_changeover(target, length, from_family=source, machine=machine)
    if has_met and joined_by is None:
        _ask_how_to_join(families, findings)


def _rules(
    aspect: Aspect, machines: Machines, values: Values
) -> Iterator[tuple[Line, Rule, Fraction]]:
    """Yield each rule with its time. One to any family is for those without a rule of their own."""
    scopes, stated = Scopes(machines, values.findings), {*aspect.pairs}
    in_use = dict.fromkeys(aspect.seen.values())
    for line, (source, target) in zip(aspect.rules, aspect.pairs, strict=True):
        given = line.fields.get("changeover") or line.table.blank(["changeover"], line.row)
        others = (name for name in in_use if name != source and (source, name) not in stated)
        length = values.length(given)
        limited = [m for m in scopes.of(line) if m is None or not machines.is_unlimited(m)]
        for machine, family in product(limited, [target] if target else others):
            yield line, (machine, source, family), length
    scopes.report()
    strays = [name for name in in_use if name not in aspect.names]
    unused = [name for name in aspect.names if name not in in_use]
    if strays and unused and all(target for _, target in stated):
        values.findings.ask(
            "unmatched",
            aspect.rules[0].table,
            f"The families {quoted_names(strays)} are in no changeover, so changing to them takes "
            f"no time. The changeovers have {quoted_names(unused)}, which no operation has.",
            "they are different families",
            names=strays,
        )


def _by_rule(aspect: Aspect, machines: Machines, values: Values) -> dict[Rule, Fraction]:
    found: dict[Rule, Fraction] = {}
    for line, rule, length in _rules(aspect, machines, values):
        if found.setdefault(rule, length) != length:
            values.findings.fault(line, "an earlier rule gives this changeover another time")
    return found


def _time(
    rules: dict[Rule, Fraction], machine: str, before: str | None, after: str | None
) -> Fraction:
    """Return a changeover by the first rule that exists (docs/real-shops.md#changeovers)."""
    if after is None:
        return Fraction(0)
    keys = [(machine, before, after), (None, before, after)]
    if before != after:
        keys += (machine, None, after), (None, None, after)
    return next((rules[key] for key in keys if key in rules), Fraction(0))


def _ask_how_to_join(families: Families, findings: Findings) -> None:
    tables = [aspect.rules[0].table for aspect in families.aspects]
    # Nobody retools a line while it is being washed down.
    is_in_turn = len(tables) == 2 and sum(table.is_wash for table in tables) == 1
    (findings.assume if is_in_turn else findings.ask)(
        "changeovers",
        tables[-1],
        f"Some changeovers are in both {' and '.join(table.title for table in tables)}.",
        "their times add up",
        Amendment("longest", "the longest counts", StatedReading(changeovers="longest")),
    )
