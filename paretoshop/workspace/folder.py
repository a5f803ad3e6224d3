"""The files of a planner's folder (docs/page.md#the-folder).

Only planning.json is ever replaced, and last. So whatever it names is whole, wherever a kill falls.
"""

import hashlib
import json
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from jssp_instances.errors import InputError, quoted
from jssp_instances.messages import Message
from jssp_instances.model.names import encodable
from jssp_instances.schedules.schedule import on_alike_shop
from paretoshop.loading import load_result
from paretoshop.report.writing import write_csv_files
from paretoshop.result import RESULT_FILE, Result, as_plan, write_result
from paretoshop.storage import load_saved, naming_write_errors, replacing, write_text
from paretoshop.workspace.orders import Orders
from paretoshop.workspace.state import FORMAT, History, State

HISTORY_FILE, ORDERS_FILE, READING_FILE = "planning.json", "orders.json", "reading.toml"
VERSION_FILE = "version.json"
#: The name of a plan that lies in the folder itself.
ITSELF = "."

_PLANS_KEPT = 6
_UNFIT_FOR_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')
_MOST_STEM_BYTES = 180


class Version(NamedTuple):
    """A plan's folder, when it was saved and, if the page made it, the state that it left."""

    name: str
    saved: datetime
    state: State | None


class Folder:
    """Reads and writes. What is written is on disk by the time that a method returns."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.uploads = self.path / "files"
        self.orders = lru_cache(maxsize=4)(self._load_orders)
        self._plans: dict[tuple[str, int], Result] = {}
        self._checksums: dict[tuple[str, int], int] = {}

    def history(self) -> History:
        """Open the history. A new folder has none."""
        if not (self.path / HISTORY_FILE).exists():
            return History()
        try:
            return load_saved(self.path / HISTORY_FILE, "history", FORMAT, History.from_dict)
        except InputError as error:
            remedy = (
                ". Without that file the page opens, and any plan can be restored under Versions"
            )
            raise InputError(Message(error, remedy)) from None

    def save_history(self, history: History) -> None:
        """Replace the history."""
        _write_json(self.path / HISTORY_FILE, history.to_dict())

    def save_upload(self, name: str, content: bytes) -> str:
        """Keep a file under its own name, and return its path among the uploads."""
        own = Path(_UNFIT_FOR_A_NAME.sub("_", re.split(r"[/\\]", encodable(name))[-1]).strip(". "))
        stem = own.stem.encode()[:_MOST_STEM_BYTES].decode(errors="ignore")
        kept = f"{hashlib.sha256(content).hexdigest()[:16]}/{stem or 'file'}{own.suffix[:12]}"
        file = self._inside(self.uploads / kept)
        with naming_write_errors(file):
            file.parent.mkdir(parents=True, exist_ok=True)
        with replacing(file) as draft:
            draft.write_bytes(content)
        return kept

    def upload(self, kept: str) -> str:
        """Return what `save_upload` did, or refuse any other path."""
        with suppress(OSError, ValueError):
            is_plain = re.fullmatch(r"[0-9a-f]{16}/[^/\\]+", kept)
            if is_plain and self._inside(self.uploads / kept).is_file():
                return kept
        raise InputError(f"no file {quoted(kept)} was uploaded")

    def save_orders(self, orders: Orders) -> int:
        """Keep some orders with their reading, and return their number."""
        with self._numbered(self._inside(self.path / "orders"), "") as folder:
            if orders.shop.reading:
                write_text(folder / READING_FILE, orders.shop.reading.text)
            _write_json(folder / ORDERS_FILE, orders.to_dict())
        self.orders.cache_clear()  # as the number may be that of orders which somebody removed
        return int(folder.name)

    def save_plan(self, result: Result, state: State) -> State:
        """Write the next version, but for its page and workbook. Return the state that has it."""
        with self._numbered(self.path, "plan-") as folder:
            write_result(result, folder)
            state = replace(state, plan=folder.name, checksum=self.checksum(folder.name))
            _write_json(folder / VERSION_FILE, {"format": FORMAT, "state": state})
            write_csv_files(result, folder)
        self._remember(self._key(folder.name), result)
        return state

    def plan_path(self, name: str) -> Path:
        """Return a plan's folder, or refuse any other name."""
        if self._is_plan(name):
            return self.path / name
        raise InputError(f"{self.path} holds no plan {quoted(name)}")

    def plan(self, name: str) -> Result:
        """Open a plan, with only its recommended schedule."""
        if (key := self._key(name)) not in self._plans:
            self._remember(key, _recommended_only(load_result(self.plan_path(name))))
        return self._plans[key]

    def checksum(self, name: str) -> int:
        """Return what tells a plan from any other that its folder may come to hold."""
        if (key := self._key(name)) not in self._checksums:
            self._checksums[key] = zlib.crc32((self.plan_path(name) / RESULT_FILE).read_bytes())
        return self._checksums[key]

    def version(self, name: str) -> Version:
        """Tell who made a plan. A command may have replaced one of the page's."""
        folder, state = self.plan_path(name), None
        with suppress(InputError):
            file = self._inside(folder / VERSION_FILE)
            saved = load_saved(file, VERSION_FILE, FORMAT, lambda d: State.from_dict(d["state"]))
            state = saved if saved.checksum == self.checksum(name) else None
        return Version(name, datetime.fromtimestamp((folder / RESULT_FILE).stat().st_mtime), state)

    def versions(self) -> list[Version]:
        """List the plans, the newest first."""
        names = [ITSELF, *(each.name for each in self.path.iterdir())]
        found = map(self.version, filter(self._is_plan, names))
        return sorted(found, key=lambda each: (each.saved, len(each.name), each.name), reverse=True)

    def _is_plan(self, name: str) -> bool:
        with suppress(OSError, ValueError):
            is_plain = re.fullmatch(r"[^/\\]+", name) and name != ".." and name == encodable(name)
            return bool(is_plain) and self._inside(self.path / name / RESULT_FILE).is_file()
        return False

    def _inside(self, path: Path) -> Path:
        if not path.resolve().is_relative_to(self.path):
            raise InputError(f"{path} is a link that leads out of {self.path}")
        return path

    def _key(self, name: str) -> tuple[str, int]:
        return name, (self.plan_path(name) / RESULT_FILE).stat().st_mtime_ns

    def _remember(self, key: tuple[str, int], result: Result) -> None:
        self._plans = dict([*self._plans.items(), (key, result)][-_PLANS_KEPT:])

    def _load_orders(self, number: int) -> Orders:
        file = self.path / "orders" / str(number) / ORDERS_FILE
        return load_saved(file, "record of orders", FORMAT, Orders.from_dict)

    @contextmanager
    def _numbered(self, parent: Path, prefix: str) -> Iterator[Path]:
        """Yield a new folder with the next number, and remove it if it cannot be filled."""
        with naming_write_errors(parent):
            parent.mkdir(exist_ok=True)
            named = (re.fullmatch(rf"{prefix}([0-9]{{1,9}})", f.name) for f in parent.iterdir())
            for number in count(max((int(each[1]) for each in named if each), default=0) + 1):
                with suppress(FileExistsError):
                    (folder := parent / f"{prefix}{number}").mkdir()
                    break
        try:
            yield folder
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise


def _recommended_only(result: Result) -> Result:
    """The schedule is made anew, as one that is read from JSON computes with slow integers."""
    return as_plan(result, on_alike_shop(result.shop, result.recommended))


def _write_json(path: Path, data: dict[str, Any]) -> None:
    write_text(path, json.dumps(data, default=vars) + "\n")
