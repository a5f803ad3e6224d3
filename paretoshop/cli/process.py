"""What every command's process does alike: messages, signals and exit status."""

import _thread
import gc
import io
import logging
import os
import signal
import sys
import textwrap
import threading
import time
from contextlib import suppress
from functools import partial
from types import FrameType
from typing import NoReturn

import click

from paretoshop.run.interrupts import SIGNALS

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
        sys.unraisablehook = self._repeat_if_swallowed

    def _interrupt(self, number: int, _frame: FrameType | None) -> None:
        if time.monotonic() >= self._deaf_until:
            self.number = number
            self._deaf_until = time.monotonic() + _WINDING_UP_SECONDS
            raise KeyboardInterrupt

    def _repeat_if_swallowed(self, lost: "sys.UnraisableHookArgs") -> None:
        """Send the signal again if its exception was lost.

        Python drops an exception that is raised in a finaliser or in a callback from C.
        """
        if lost.exc_type is not KeyboardInterrupt:
            sys.__unraisablehook__(lost)
            return
        self._deaf_until = 0.0
        # Only a real signal ends a sleep, but on Windows `kill` would end the process.
        send = partial(os.kill, os.getpid()) if os.name == "posix" else _thread.interrupt_main
        threading.Timer(0.01, send, [self.number]).start()


class _Messages(logging.Handler):
    """Writes to whatever standard error is at the time, since a progress bar replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        text = record.getMessage()
        with suppress(OSError):
            if sys.stderr.isatty():
                width = os.get_terminal_size(2).columns or 80
                text = textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)
            print(text, file=sys.stderr, flush=True)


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
    from jssp_instances.messages import on_command_line
    from paretoshop.errors import InputError, ParetoshopError
    from pisa_protocol import ParameterError, PisaError

    try:
        status = command.main(prog_name=name, standalone_mode=False)
        return status if isinstance(status, int) else 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.UsageError as error:
        called = error.ctx.command_path if error.ctx else name
        cause = f"{error.format_message()} See `{called} --help`."
        status = BAD_INPUT
    except (InputError, ParameterError) as error:
        cause, status = on_command_line(error), BAD_INPUT
    except (ParetoshopError, PisaError, OSError) as error:
        cause, status = on_command_line(error), FAILURE
        if trace := getattr(error, "trace", ""):  # of the user's own code
            with suppress(OSError):
                print(trace, file=sys.stderr)
    except MemoryError:
        cause, status = "out of memory", FAILURE
    _complain(name, cause)
    return int(status)


def _complain(name: str, cause: str) -> None:
    with suppress(OSError):
        print(f"{name}: {cause}", file=sys.stderr, flush=True)


def _set_up_output() -> None:
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()  # if closed
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for package in ("paretoshop", "pisa_protocol", "pisa_selectors"):
        logger = logging.getLogger(package)
        logger.addHandler(_Messages())
        logger.setLevel(logging.INFO)
