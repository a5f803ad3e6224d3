"""Where `paretoshop-selector` begins. Nothing is loaded until Ctrl-C can end it quietly."""

import _signal  # type: ignore[import-not-found]  # `signal` itself takes milliseconds to load
import os


def main() -> int:
    """Run the command and return its exit status."""
    usual = _signal.signal(_signal.SIGINT, lambda number, _frame: os._exit(128 + number))
    from pisa_selectors.__main__ import main as run

    _signal.signal(_signal.SIGINT, usual)
    return run()
