"""The six files that share a base name, and the states in sta."""

import os
import time
from enum import IntEnum

from pisa_protocol.errors import NotReadyError, PisaError, ProtocolError, ProtocolRule
from pisa_protocol.formats import CLEARED, parse_ids, quote

DATA_FILES = ("var", "sel", "ini", "arc")
MAX_FILE_BYTES = 1 << 28
_CHUNK = 1 << 16
_BINARY = getattr(os, "O_BINARY", 0)


class PisaState(IntEnum):
    """The number in sta, which says whose turn it is."""

    START = 0
    INITIAL_READY = 1
    PARENTS_READY = 2
    OFFSPRING_READY = 3
    STOP_VARIATOR = 4
    VARIATOR_STOPPED = 5
    STOP_SELECTOR = 6
    SELECTOR_STOPPED = 7
    RESET_VARIATOR = 8
    VARIATOR_RESET = 9
    RESET_SELECTOR = 10
    SELECTOR_RESET = 11


_STATES = {b"%d" % state: state for state in PisaState}


class Exchange:
    """Reads and writes the files whose names start with `base`.

    Every access opens the file anew, since a partner may replace it, and since a network file
    system only promises fresh content on opening. Bare descriptors cost a third of `open`.
    """

    def __init__(self, base: str) -> None:
        self.base = base

    def name(self, file: str) -> str:
        """Return a file's name without its folder, for messages."""
        return self.base.rpartition(os.sep)[2] + file

    def read(self, file: str) -> bytes:
        """Return a file's content, which is empty if the file is missing."""
        try:
            descriptor = os.open(self.base + file, os.O_RDONLY | _BINARY)
            try:
                content = os.read(descriptor, _CHUNK)
                if len(content) == _CHUNK:
                    size = min(os.fstat(descriptor).st_size, MAX_FILE_BYTES)
                    content += os.read(descriptor, size)
                return content
            finally:
                os.close(descriptor)
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise PisaError(f"{self.base}{file}: cannot be read: {error.strerror}") from error

    def read_ids(self, file: str) -> list[int]:
        """Return the ids in sel or arc."""
        return parse_ids(self.read(file), self.name(file))

    def write(self, file: str, content: bytes) -> None:
        """Overwrite a file in place, as the C modules do."""
        try:
            flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | _BINARY
            descriptor = os.open(self.base + file, flags, 0o666)
            try:
                while content:
                    content = content[os.write(descriptor, content) :]
            finally:
                os.close(descriptor)
        except OSError as error:
            raise PisaError(f"{self.base}{file}: cannot be written: {error.strerror}") from error

    def clear(self, *files: str) -> None:
        """Mark data files as read."""
        for file in files:
            self.write(file, CLEARED)

    def require_cleared(self, *files: str) -> None:
        """Raise `NotReadyError` unless the partner has read and cleared these files."""
        for file in files:
            content = self.read(file)
            if content != CLEARED and content.split(maxsplit=1)[:1] != [CLEARED]:
                found = f"still holds {quote(content)}" if content else "is empty or missing"
                raise NotReadyError(f"{self.name(file)} {found}", ProtocolRule.CLEARS)

    def state(self) -> PisaState | None:
        """Return the state, or None while sta is missing or being written."""
        text = self.read("sta").strip()
        state = _STATES.get(text)
        # A read that spans a write can join the two values: 2 and then 10 read as 20.
        if state is None and text and self.read("sta").strip() == text:
            raise ProtocolError(f"{self.name('sta')} holds {quote(text)}", ProtocolRule.STATE)
        return state

    def set_state(self, state: PisaState) -> None:
        """Hand the turn over."""
        self.write("sta", b"%d" % state)

    def advance(self, done: PisaState, following: PisaState) -> None:
        """Hand the turn over, unless someone has meanwhile asked for a stop or a reset."""
        state = self.state()
        if state is None:
            time.sleep(0.001)  # that someone is half-way through writing
            state = self.state()
        if state is None or state == done:
            self.set_state(following)
