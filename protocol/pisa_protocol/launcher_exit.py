"""Lets a launched selector notice that its launcher has died, since PISA has no heartbeat."""

import os
import select
import shutil
import sys
import threading
import time
from contextlib import suppress

# A launcher that holds the selector's standard input open names its exchange folder here.
FOLDER_VARIABLE = "PISA_LAUNCHER_FOLDER"


def follow_launcher() -> None:
    """From now on, exit and remove the exchange folder as soon as the launcher is gone.

    Does nothing in a module that was started by hand. `serve_selector` calls this; call it sooner
    if much time passes before that.
    """
    folder = os.environ.pop(FOLDER_VARIABLE, None)
    if folder is not None:
        threading.Thread(target=_exit_at_end_of_input, args=(folder,), daemon=True).start()


def wait_for_input() -> None:
    """Wait until standard input can be read at once, or has ended.

    On Windows, a thread that is blocked in reading it deadlocks any other that loads a DLL.
    """
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        with suppress(OSError):  # the other end is closed
            while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0))[0]:
                time.sleep(0.01)
    else:
        select.select([0], [], [])


def _exit_at_end_of_input(folder: str) -> None:
    wait_for_input()
    while os.read(0, 1):
        wait_for_input()
    # Not a daemon, so that it completes even if the selector trips over a missing file and exits.
    threading.Thread(target=_remove_and_exit, args=(folder,), daemon=False).start()


def _remove_and_exit(folder: str) -> None:
    for _ in range(3):  # a selection under way may still add a file
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)
