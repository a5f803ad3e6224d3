"""The flags that say how to read a shop, shared by every command that takes one."""

import functools
import inspect
from typing import Any, get_args

import click

from jssp_instances.building.builder import DUE_FACTOR
from jssp_instances.formats.reading import read
from jssp_instances.formats.tables.guessing.systems import SYSTEMS
from jssp_instances.model.shop import Lateness
from jssp_instances.times.dates import DATE_ORDERS
from paretoshop.cli.options import Command, SectionOption, with_options

_flag = functools.partial(click.option, cls=SectionOption, section="Reading the shop")


def _pairs(_context: click.Context, option: click.Parameter, pairs: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            example = 'duration="Run hrs"' if option.name == "columns" else "unit:time=hours"
            raise click.BadParameter(f"{pair!r} is not of the form {example}")
        if found.setdefault(key, value) != value:
            raise click.BadParameter(f"{key!r} is given twice")
    return found


# Each sets the keyword of `read` that has its name.
_FLAGS = (
    _flag(
        "--reading",
        metavar="FILE",
        help="How to read the tables: a file from inspect --save-reading, or one of "
        f"{', '.join(SYSTEMS)}.",
    ),
    _flag(
        "--answer",
        "answers",
        multiple=True,
        callback=_pairs,
        metavar="QUESTION=ANSWER",
        help="The answer to a question, as its warning spells it. May be repeated.",
    ),
    _flag("--strict", is_flag=True, help="Refuse the shop while a question is open."),
    _flag(
        "--due-factor",
        type=float,
        default=DUE_FACTOR,
        show_default=True,
        metavar="F",
        help="A job without a due date is due at its release plus F times its work.",
    ),
    _flag(
        "--column",
        "columns",
        multiple=True,
        callback=_pairs,
        metavar="ROLE=HEADER",
        help="The column that holds job, step, machine, duration, due, quantity, setup, piece-time "
        "or another role. May be repeated.",
    ),
    _flag(
        "--ignore-column",
        "ignore_columns",
        multiple=True,
        metavar="HEADER",
        help="A column to pass over. May be repeated.",
    ),
    _flag("--sheet", metavar="NAME", help="The sheet that holds the operations."),
    _flag(
        "--ignore-sheet",
        "ignore_sheets",
        multiple=True,
        metavar="NAME",
        help="A sheet, or a file in a folder, to pass over. May be repeated.",
    ),
    _flag("--start", metavar="DATE", help='When work can begin: "YYYY-MM-DD HH:MM".'),
    _flag("--unit", metavar="UNIT", help="The unit of the times: seconds, minutes, hours or days."),
    _flag(
        "--working-hours",
        metavar="HOURS",
        help='When the shop works: "Mon-Fri 08:00-16:00", or 24/7.',
    ),
    _flag(
        "--lateness",
        type=click.Choice(get_args(Lateness), False),
        help="The time that tardiness counts in a dated shop. Default: the file's, or working.",
    ),
    _flag(
        "--date-order",
        type=click.Choice(DATE_ORDERS, False),
        help="How to read a date like 03/04/2026.",
    ),
    _flag(
        "--decimal",
        metavar="MARK",
        help="The decimal mark, point or comma, in a number like 1,250.",
    ),
    _flag(
        "--encoding",
        metavar="NAME",
        help="The encoding of a text file that is not Unicode: cp1250.",
    ),
)


def reading_options(command: Command) -> Command:
    """Add the reading flags to a command, which gets them as one keyword, `read_shop`."""

    @functools.wraps(command)
    def with_reader(*arguments: Any, **keywords: Any) -> Any:
        settings = {name: keywords.pop(name) for name in inspect.getfullargspec(read).kwonlyargs}
        return command(*arguments, read_shop=functools.partial(read, **settings), **keywords)

    return with_options(with_reader, _FLAGS)
