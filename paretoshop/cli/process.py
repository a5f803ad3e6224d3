"""What every command's process does alike: messages, signals and exit status."""

import gc
import io
import logging
import os
import signal
import sys
import time
from contextlib import suppress
from types import FrameType
from typing import NoReturn

import click

from paretoshop.interrupts import SIGNALS

FAILURE, BAD_INPUT = 1, 2
#: A signal repeated within this time would only cut the saving short. `timeout` sends two at once.
_WINDING_UP_SECONDS = 2.0


class _Signals:
    """Turns Ctrl-C and SIGTERM into an exception, and remembers which it was."""

    def __init__(self) -> None:
        self.number: int = signal.SIGINT
        self._deaf_until = 0.0
        for number in SIGNALS:
            signal.signal(number, self._interrupt)

    def _interrupt(self, number: int, _frame: FrameType | None) -> None:
        if time.monotonic() >= self._deaf_until:
            self.number, self._deaf_until = number, time.monotonic() + _WINDING_UP_SECONDS
            raise KeyboardInterrupt


def run_command(command: click.Command, name: str) -> NoReturn:
    """Run a command, and end the process with one line in place of any expected traceback."""
    signals = _Signals()
    # numpy's BLAS would start a thread for each core, which nothing here uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _set_up_output()
    try:
        status = _status_of(command, name)
    except (click.Abort, KeyboardInterrupt):
        status = 128 + signals.number
        _complain(name, "interrupted")
    if status:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)  # an ordinary exit would wait for a thread that is compiling
    gc.freeze()  # collecting numba's objects on the way out takes longer than a short search
    sys.exit()


def _status_of(command: click.Command, name: str) -> int:
    from paretoshop.errors import InputError, ParetoshopError
    from pisa_protocol import ParameterError, PisaError

    try:
        status = command.main(prog_name=name, standalone_mode=False)
        return status if isinstance(status, int) else 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.ClickException as error:
        cause, status = error.format_message(), error.exit_code
    except (InputError, ParameterError) as error:
        cause, status = str(error), BAD_INPUT
    except (ParetoshopError, PisaError, OSError) as error:
        cause, status = str(error), FAILURE
    except MemoryError:
        cause, status = "out of memory", FAILURE
    _complain(name, cause)
    return int(status)


def _complain(name: str, cause: str) -> None:
    with suppress(OSError):
        print(f"{name}: {cause}", file=sys.stderr, flush=True)


def _set_up_output() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for package in ("paretoshop", "pisa_protocol", "jssp_instances", "jssp_variator"):
        logger = logging.getLogger(package)
        logger.addHandler(logging.StreamHandler())
        logger.setLevel(logging.INFO)
