"""``paretoshop-selector NAME PARAM BASE POLL``: a built-in selector as a PISA module."""

import argparse
import logging
import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

from pisa_protocol import (
    ParameterError,
    PisaError,
    follow_launcher,
    parse_poll,
    read_parameters,
    serve_selector,
)
from pisa_selectors.catalogue import SELECTORS, check_parameters
from pisa_selectors.selector import BuiltinSelector

PROGRAM = "paretoshop-selector"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ParameterError(f"{message} (usage: {PROGRAM} NAME PARAM BASE POLL)")


def _parser() -> argparse.ArgumentParser:
    width = max(map(len, SELECTORS)) + 2
    listing = [
        f"  {name:<{width}}{entry.description}\n"
        f"  {'':<{width}}keys: {', '.join(parameter.key for parameter in entry.parameters)}"
        for name, entry in SELECTORS.items()
    ]
    parser = _Parser(
        prog=PROGRAM,
        description="Serve a PISA variator as its selector, until it stops.",
        epilog="\n".join(["selectors:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("name", metavar="NAME", help="one of the selectors below")
    parser.add_argument("param", metavar="PARAM", help="a file of 'key value' lines, all optional")
    parser.add_argument("base", metavar="BASE", help="the PISA files' prefix, such as run/PISA_")
    parser.add_argument("poll", metavar="POLL", help="seconds between looks at the state file")
    return parser


def main() -> int:
    """Run the command line and return its exit status."""
    follow_launcher()  # before the kernels load, which may mean compiling them
    logging.basicConfig(format=f"{PROGRAM}: %(message)s")
    logging.getLogger("pisa_protocol").setLevel(logging.INFO)
    try:
        arguments = _parser().parse_args()
        param, poll = Path(arguments.param), parse_poll(arguments.poll)
        check_parameters(arguments.name, read_parameters(param), str(param))
        selector = BuiltinSelector(arguments.name, param)
        # There is nothing to wind up yet, and an exception would be lost in LLVM's callbacks.
        usual = signal.signal(signal.SIGINT, lambda number, _frame: os._exit(128 + number))
        selector.warm_up()
        signal.signal(signal.SIGINT, usual)
        serve_selector(selector, arguments.base, poll)
    except (PisaError, OSError) as error:
        print(f"{PROGRAM}: {error}", file=sys.stderr)
        return 2 if isinstance(error, ParameterError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
