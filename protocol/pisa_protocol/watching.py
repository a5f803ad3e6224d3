"""File events on any system, through watchdog."""

import threading
from contextlib import suppress
from pathlib import Path

from watchdog import events
from watchdog.observers import Observer

_CHANGES = [events.FileCreatedEvent, events.FileModifiedEvent, events.FileMovedEvent]


class PortableWatcher(events.FileSystemEventHandler):
    """Watches all of a file's folder, since not every system can watch less."""

    def __init__(self, path: str) -> None:
        self._written = threading.Event()
        self._observer = Observer()
        try:
            self._observer.schedule(self, str(Path(path).absolute().parent), event_filter=_CHANGES)
            self._observer.start()
        except BaseException:
            self.close()
            raise

    def dispatch(self, event: events.FileSystemEvent) -> None:
        """Wake the sleeper."""
        self._written.set()

    def sleep(self, seconds: float) -> bool:
        """Sleep for at most this long, and tell whether a write cut it short."""
        written = self._written.wait(seconds)
        if written:
            self._written.clear()
        return written

    def close(self) -> None:
        """Give the watch back."""
        with suppress(OSError):
            self._observer.stop()
        if self._observer.is_alive():
            self._observer.join(1)
