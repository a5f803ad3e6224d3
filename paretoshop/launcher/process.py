"""A selector's process: starting it, keeping the end of its output, and ending it."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from paretoshop.errors import InputError
from paretoshop.launcher.spec import SelectorSpec
from pisa_protocol.launcher_exit import FOLDER_VARIABLE

if TYPE_CHECKING:
    import psutil

# Short and relative, since the C modules cut their arguments at 127 bytes and at any space.
PARAMETER_FILE = "selector_param.txt"
BASE = "PISA_"
POLL = 0.01  # the least that the C modules accept

_TAIL_BYTES = 2000
_TAIL_LINES = 12
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# In a group of its own, a process gets no Ctrl-C from the terminal and ends with its children.
# A new session would do that too, but Linux does not yield a core from one session to another.
if sys.platform == "win32":
    OWN_GROUP: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    OWN_GROUP: dict[str, Any] = {"process_group": 0}


class SelectorProcess:
    """A selector that runs in an exchange folder, from construction until `end`."""

    def __init__(self, spec: SelectorSpec, folder: Path) -> None:
        self._folder = folder
        self._external = spec.command is not None
        self._process = _start(spec, folder)
        self._guard = _start_guard(self._process.pid, folder) if self._external else None
        self._descendants: list[psutil.Process] = []
        self._tail = b""
        self._reader = threading.Thread(target=self._drain, args=(self._process.stdout,))
        self._reader.daemon = True
        self._reader.start()

    def status(self, patience: float = 0.0) -> int | None:
        """Return the exit status, or None if the selector still runs after so many seconds."""
        if patience:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(patience)
        return self._process.poll()

    def cpu_seconds(self) -> float:
        """Return the processor time that the selector and its descendants have used.

        On Windows, a virtual environment's Python only starts the real one and waits for it.
        """
        import psutil

        seconds = 0.0
        with suppress(psutil.Error):
            selector = psutil.Process(self._process.pid)
            for process in [selector, *selector.children(recursive=True)]:
                with suppress(psutil.Error):
                    seconds += sum(process.cpu_times()[:2])
        return seconds

    def is_busy_after(self, seconds: float) -> bool:
        """Wait, and tell whether the selector is computing or loading, not asleep or gone.

        Linux says so even of a process that waits for a core. On Windows, psutil calls a sleeping
        process running, so other systems go by the processor time used meanwhile.
        """
        import psutil

        if not psutil.LINUX:
            used = self.cpu_seconds()
            time.sleep(seconds)
            return self.cpu_seconds() != used
        time.sleep(seconds)
        with suppress(psutil.Error):
            status = psutil.Process(self._process.pid).status()
            return status in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return False

    def exit_description(self) -> str:
        """Say how a selector that is no longer running ended."""
        status = self._process.returncode
        if status >= 0:
            return f"exited with status {status}"
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"

    def output_tail(self) -> str:
        """Return the end of the output and of any error log, as lines to append to a message."""
        if self.status() is not None:
            self._reader.join(0.5)
        text = b"\n".join([self._tail, *map(_file_tail, self._folder.glob("*.log"))])
        lines = [line for line in text.decode(errors="replace").splitlines() if line.strip()]
        shown = "".join(f"\n    {_printable(line)}" for line in lines[-_TAIL_LINES:])
        return f"\nThe end of its output:{shown}" if shown else ""

    def note_descendants(self) -> None:
        """Remember an external selector's processes while it lives: some may leave its group."""
        if self._external and self.status() is None:
            import psutil

            with suppress(psutil.Error):
                self._descendants += psutil.Process(self._process.pid).children(recursive=True)

    def end(self) -> None:
        """End the selector and every process that it started."""
        try:
            if self._external and self.status() is None:
                self.note_descendants()
                self._process.terminate()
                self.status(patience=0.3)
        finally:
            self._kill()

    def _kill(self) -> None:
        # First, since nobody is left to remove it if this process dies right after the others.
        shutil.rmtree(self._folder, ignore_errors=True)
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for descendant in self._descendants:
            with suppress(Exception):  # psutil's errors: it has ended already
                descendant.kill()
        for process in filter(None, (self._process, self._guard)):
            process.kill()
            process.wait()
            if process.stdin is not None:
                process.stdin.close()

    def _drain(self, output: IO[bytes]) -> None:
        with output:
            while chunk := output.read(1 << 16):
                self._tail = (self._tail + chunk)[-_TAIL_BYTES:]


def _start(spec: SelectorSpec, folder: Path) -> subprocess.Popen[bytes]:
    arguments = [*spec.arguments(), PARAMETER_FILE, BASE, str(POLL)]
    builtin = spec.command is None
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    if builtin:
        environment |= _ONE_THREAD | {FOLDER_VARIABLE: str(folder)}
    for name in ("PYTHONPATH", "NUMBA_CACHE_DIR"):  # relative ones must survive the new folder
        if paths := environment.get(name):
            absolute = (str(Path(path).absolute()) for path in paths.split(os.pathsep))
            environment[name] = os.pathsep.join(absolute)
    try:
        return subprocess.Popen(
            arguments,
            bufsize=0,
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE if builtin else subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            **OWN_GROUP,
        )
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = "the interpreter on its first line was not found" if missing else error.strerror
        raise InputError(f"the selector {arguments[0]!r} cannot be started: {cause}") from error


def _start_guard(group: int, folder: Path) -> subprocess.Popen[bytes] | None:
    guard = Path(__file__).with_name("guard.py")
    with suppress(OSError):  # the run itself does not need it
        return subprocess.Popen(
            [sys.executable, "-I", "-S", guard, str(group), folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            **OWN_GROUP,
        )
    return None


def _file_tail(path: Path) -> bytes:
    with suppress(OSError), path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _TAIL_BYTES))
        return file.read(_TAIL_BYTES)
    return b""


def _printable(line: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in line)
