"""A file's bytes, read within the size limit, and its text in whatever encoding it has."""

import codecs
import re
from functools import cached_property
from pathlib import Path
from typing import Self

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.code_pages import estimate_code_page
from jssp_instances.limits import MAX_BYTES, MAX_LINE_LENGTH, MAX_LINES
from jssp_instances.messages import Message, Option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A byte-order mark that was read in a Western, Central European or Mac code page, and saved again.
_GARBLED_MARK = re.compile('\\A("?)(?:ï»¿|ď»ż|Ôªø)')
_SAMPLE = 1_000_000


class Source:
    """Input to be read. `notes` collects what had to be assumed about it."""

    def __init__(
        self, name: str, data: bytes, encoding: str | None = None, suffix: str = ""
    ) -> None:
        self.name, self.suffix = name, suffix.lower()
        self.data = data
        self.notes: list[str] = []
        self._encoding = encoding

    @classmethod
    def load(cls, path: Path, encoding: str | None = None) -> Self:
        """Read a file or a pipe. Errors leave it to the caller to name the file."""
        try:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        if len(data) > MAX_BYTES:
            raise InputError(f"the file is larger than {MAX_BYTES // 10**6} MB, which is the limit")
        return cls(path.stem, data, encoding, path.suffix)

    @cached_property
    def text(self) -> str:
        """The decoded content, with every line ending as a line feed."""
        text = self._decode().replace("\r\n", "\n").replace("\r", "\n")
        # Byte-order marks also turn up inside joined files; DOS ends a file with Ctrl-Z.
        text = _GARBLED_MARK.sub(r"\1", text.replace("\ufeff", "")).rstrip("\x1a\x00")
        if "\x00" in text:
            line = text.count("\n", 0, text.index("\x00")) + 1
            raise InputError(f"line {line}: a zero byte; this is neither text nor an xlsx workbook")
        if not text.strip():
            raise InputError("the file is empty")
        return text

    @cached_property
    def lines(self) -> list[str]:
        """The lines of the text."""
        if self.text.count("\n") > MAX_LINES:
            raise InputError(f"the file has more than {MAX_LINES:,} lines, which is the limit")
        lines = self.text.split("\n")
        if max(map(len, lines)) > MAX_LINE_LENGTH:
            raise InputError(f"a line has more than {MAX_LINE_LENGTH:,} characters, the limit")
        return lines

    def _decode(self) -> str:
        encoding = _marked(self.data) or self._encoding or _unmarked_utf16(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding or _is_mostly_utf8(self.data):
                line = self.data.count(b"\n", 0, error.start) + 1
                cause = f"line {line}: not valid {encoding or 'UTF-8'}; correct it, or give "
                raise InputError(Message(cause, Option("encoding"))) from None
        except (LookupError, ValueError):
            cause = f": {quoted(encoding)} is not a text encoding"
            raise InputError(Message(Option("encoding"), cause)) from None
        encoding = estimate_code_page(self.data[:_SAMPLE])
        # Bytes that the code page lacks stay distinct, so that no two names become one.
        text = self.data.decode(encoding, "backslashreplace")
        cells = dict.fromkeys(re.split(r'[,;\t\r\n"]+', text[:_SAMPLE]))
        names = ", ".join([quoted(cell) for cell in cells if not cell.isascii()][:3])
        self.notes.append(
            f"The file is not UTF-8; read it as {encoding}, which gives {names or 'odd signs'}. "
            "If that looks wrong, give --encoding."
        )
        return text


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Return the kind of UTF-16 that data without a byte-order mark is in, if any.

    Digits and separators have a zero for their high byte, and other text has no zeros.
    """
    even = data[:_SAMPLE:2].count(0)
    odd = data[1:_SAMPLE:2].count(0)
    if abs(even - odd) * 10 <= min(len(data), _SAMPLE):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(data: bytes) -> bool:
    """Tell whether data is UTF-8 but for a few damaged bytes.

    Reading such a file in a code page would garble every accent for the sake of a few bytes.
    """
    text = data[:_SAMPLE].decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") < beyond_ascii
