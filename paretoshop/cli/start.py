"""Where the commands' processes begin. Nothing is loaded until Ctrl-C can end them quietly."""

import _signal  # type: ignore[import-not-found]  # `signal` itself takes milliseconds to load
import os


def main() -> None:
    """Run `paretoshop`."""
    _quit_on_interrupt("paretoshop")
    from paretoshop.cli.main import main as run

    run()


def variator() -> None:
    """Run `paretoshop-variator`."""
    _quit_on_interrupt("paretoshop-variator")
    from paretoshop.cli.variator import main as run

    run()


def _quit_on_interrupt(name: str) -> None:
    """Let Ctrl-C and SIGTERM end the process at once.

    There is nothing to save yet, and an exception could be lost in an import.
    """

    def quit_now(number: int, _frame: object) -> None:
        try:
            os.write(2, f"{name}: interrupted\n".encode())
        finally:
            os._exit(128 + number)

    for number in (_signal.SIGINT, _signal.SIGTERM):
        _signal.signal(number, quit_now)
