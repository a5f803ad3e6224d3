"""Matches the rows of a schedule's table to the operations of the shop."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.formats.tables.cells.grid import Row, label
from jssp_instances.formats.tables.reading.headers import HeadedTable
from jssp_instances.model.jobs import Operation
from jssp_instances.model.resources import Pair
from jssp_instances.model.shop import Shop, pairs_of
from jssp_instances.model.wording import operation_name
from paretoshop.check.placeholders import OperationKey
from paretoshop.report.csv_files import guarded
from paretoshop.report.long_texts import fitted
from paretoshop.report.tables import step_labels
from paretoshop.report.wording import some_of

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DIGITS = re.compile(r"\d{1,9}")
_NUMBER = re.compile(r"[-+]?\d{1,25}([.,]\d{0,25})?(e[-+]?\d{1,3})?")


class NameFinder:
    """Finds a name as it was exported or, where that leaves no doubt, as it may have become.

    `in_csv` says that an apostrophe before a formula sign is more likely ours than the name's own.
    """

    def __init__(self, names: Sequence[str], *, in_csv: bool) -> None:
        plain = {name: index for index, name in enumerate(names)}
        protected = {guarded(name): index for index, name in enumerate(names)}
        self._exact = plain | protected if in_csv else protected | plain
        keys = [_normalised(fitted(name)) for name in names]
        counts = Counter(keys)
        self._loose = {key: index for index, key in enumerate(keys) if counts[key] == 1}

    def find(self, text: str) -> int | None:
        """Return the index of the name that `text` stands for, if there is one."""
        if text in self._exact:
            return self._exact[text]
        return self._loose.get(_normalised(fitted(text)))


def _normalised(name: str) -> str | Decimal:
    """Drop case, spacing, apostrophes and xlsx escapes, and take 007 for the number it becomes."""
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), name)
    text = unicodedata.normalize("NFC", text).casefold()
    text = "".join(char for char in text if char.isprintable() and char not in " '")
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def _step_key(text: str) -> str:
    """Return a step's number in the form in which steps are compared.

    A spreadsheet may turn the step 010 into 10 or 10.0.
    """
    digits = re.fullmatch(r"(\d{1,9})(?:[.,]0*)?", text)
    return str(int(digits[1])) if digits else fitted(text.removeprefix("'")).casefold()


class MatchedRows:
    """The row, machine and worker of each operation, and what is wrong with the rows themselves.

    The `unstaffed` operations lack a worker who can do them. They are checked with nobody.
    """

    def __init__(self, shop: Shop, table: HeadedTable) -> None:
        self.shop, self.table = shop, table
        self.conflicts: list[str] = []
        self.rows: dict[OperationKey, Row] = {}
        self._chosen: dict[OperationKey, int] = {}
        self._staffed: dict[OperationKey, Pair] = {}
        self.unstaffed: set[OperationKey] = set()
        self._meant: dict[int, OperationKey] = {}
        self._unknown: dict[int, str] = {}
        in_csv = table.sheet.name is None
        self.jobs = NameFinder([job.name for job in shop.jobs], in_csv=in_csv)
        self.machines = NameFinder(shop.machines, in_csv=in_csv)
        self.workers = NameFinder(shop.workers, in_csv=in_csv)
        listed = self._listed_rows()
        self._numbers = self._step_numbers(listed)
        for row, owner in listed:
            self._enter(row, owner)
        for index, job in enumerate(shop.jobs):
            steps = ((index, position) for position in range(len(job.operations)))
            self.conflicts += [f"{self.name(s)} is missing" for s in steps if s not in self.rows]

    def text(self, row: Row, role: str) -> str:
        """Return a cell as a name, or "" if it is blank."""
        cell = self.table.cell(row, role)
        if cell is None:
            return ""
        with located(self.table.place(row, role)):
            return label(cell)

    def add_conflict(self, row: Row, cause: str) -> None:
        """Note a conflict."""
        self.conflicts.append(f"{self.table.place(row)}: {cause}")

    def name(self, step: OperationKey) -> str:
        """Return what messages call an operation."""
        machine = self.machine(step)
        place = "" if machine is None else f" on machine {shown(self.shop.machines[machine])}"
        return operation_name(self.shop.jobs[step[0]], step[1]) + place

    def machine(self, step: OperationKey) -> int | None:
        """Return an operation's machine, unless it has a choice that no row makes."""
        operation = self._operation(step)
        return self._chosen.get(step) if operation.alternatives else operation.machine

    def worker(self, step: OperationKey) -> int | None:
        """Return an operation's worker, or None for nobody."""
        return self._staffed[step].worker if step in self._staffed else None

    def operation_of(self, row: Row) -> OperationKey:
        """Return the operation that a row means, even if it is listed again."""
        if (step := self._meant.get(row.number)) is None:
            raise InputError(self._unknown.get(row.number, f"{self.table.place(row)}: no job"))
        return step

    def assigned_shop(self) -> Shop:
        """Return the shop with no choices left: each operation has its row's machine and worker."""
        if not (self.shop.is_flexible or self.shop.workers):
            return self.shop
        jobs = (
            replace(
                job, operations=tuple(self._assigned((j, k)) for k in range(len(job.operations)))
            )
            for j, job in enumerate(self.shop.jobs)
        )
        return replace(self.shop, jobs=tuple(jobs))

    def _assigned(self, step: OperationKey) -> Operation:
        operation = self._operation(step)
        machine = self._chosen.get(step, operation.machine)
        with_nobody = Pair(machine, None, dict(operation.modes)[machine])
        _, worker, duration = self._staffed.get(step, with_nobody)
        workers = () if worker is None else (worker,)
        return replace(
            operation,
            machine=machine,
            duration=duration,
            alternatives=(),
            pairs=(),
            workers=workers,
        )

    def _listed_rows(self) -> list[tuple[Row, int | None]]:
        """Return the rows that mean an operation, each with its job if the shop has it."""
        table, listed = self.table, []
        for row in table.rows():
            if row.width > table.header.width and max(row.cells) >= table.header.width:
                raise InputError(f"{table.place(row)}: there are more cells than headings")
            if table.cell(row, "job") is not None or table.cell(row, "start") is not None:
                listed.append((row, self.jobs.find(self.text(row, "job"))))
        if len(listed) > 1 and all(job is None for _, job in listed):
            raise InputError(
                f"it names none of the jobs of {self.shop.name}; is it another shop's?"
            )
        return listed

    def _step_numbers(self, listed: list[tuple[Row, int | None]]) -> list[Sequence[str]]:
        """Return what the rows call each job's steps, by the numbering that fits most of them.

        That is 1, 2, 3 as in our CSV files, the shop's own numbers as in our workbooks, or the
        table's own, like 10, 20.
        """
        found: list[set[str]] = [set() for _ in self.shop.jobs]
        for row, job in listed:
            if job is not None:
                found[job].add(_step_key(self.text(row, "step")))
        labels = [list(map(_step_key, step_labels(job))) for job in self.shop.jobs]
        places = [list(map(str, range(1, len(own) + 1))) for own in labels]

        def fit(numbering: list[list[str]]) -> int:
            return sum(
                len(own.intersection(keys)) for own, keys in zip(found, numbering, strict=True)
            )

        best = max((places, labels) if self.table.sheet.name is None else (labels, places), key=fit)
        if 2 * fit(best) >= sum(map(len, found)):
            return list(best)
        numbers = [sorted(filter(_DIGITS.fullmatch, own), key=int) for own in found]
        return [
            own if len(own) == len(keys) else keys for own, keys in zip(numbers, best, strict=True)
        ]

    def _enter(self, row: Row, job: int | None) -> None:
        if job is None or (step := self._step(row, job)) is None:
            self.add_conflict(row, self._lack(row, job))
            self._unknown[row.number] = self.conflicts[-1]
            return
        self._meant[row.number] = step
        if step in self.rows:
            first = self.table.place(self.rows[step])
            self.add_conflict(row, f"{self.name(step)} is listed again, after {first}")
        else:
            self.rows[step] = row
            self._enter_machine(row, step)
            if self.shop.workers:
                self._enter_worker(row, step)

    def _lack(self, row: Row, job: int | None) -> str:
        if job is None:
            return f"the shop has no job {quoted(self.text(row, 'job'))}"
        role = "step" if "step" in self.table.columns else "machine"
        return f"job {shown(self.shop.jobs[job].name)} has no {role} {quoted(self.text(row, role))}"

    def _enter_machine(self, row: Row, step: OperationKey) -> None:
        text = self.text(row, "machine")
        allowed = dict(self._operation(step).modes)
        if (machine := self.machines.find(text)) is not None and machine in allowed:
            self._chosen[step] = machine
        elif text or len(allowed) > 1:
            fault = f"cannot be moved to {quoted(text)}" if text else "has no machine"
            names = shown(", ".join(self.shop.machines[machine] for machine in allowed))
            choice = f"; it can run on {names}" if len(allowed) > 1 else ""
            self.add_conflict(row, f"{self.name(step)} {fault}{choice}")

    def _enter_worker(self, row: Row, step: OperationKey) -> None:
        machine, text = self.machine(step), self.text(row, "worker")
        pairs = pairs_of(self.shop, self._operation(step))
        allowed = {pair.worker: pair for pair in pairs if pair.machine == machine}
        if not allowed:  # Its machine is at fault.
            return
        worker = self.workers.find(text) if text else None
        if "worker" not in self.table.columns:
            (self._staffed[step],) = allowed.values()
        elif worker in allowed and (worker is not None or not text):
            self._staffed[step] = allowed[worker]
        else:
            self.unstaffed.add(step)
            fault = self._worker_fault(step, text, worker)
            self.add_conflict(row, f"{fault}; {self._who_can(list(allowed))}")

    def _worker_fault(self, step: OperationKey, text: str, worker: int | None) -> str:
        if not text:
            return f"{self.name(step)} has no worker"
        if worker is None:
            return f"the shop has no worker {quoted(text)} for {self.name(step)}"
        return f"{self.name(step)} cannot be done by worker {shown(self.shop.workers[worker])}"

    def _who_can(self, workers: list[int | None]) -> str:
        names = [shown(self.shop.workers[worker]) for worker in workers if worker is not None]
        return f"{some_of(names)} can do it" if names else "it needs nobody"

    def _step(self, row: Row, job: int) -> OperationKey | None:
        """Go by the step's number; without that column, by the job's next visit to the machine."""
        if "step" in self.table.columns:
            number = _step_key(self.text(row, "step"))
            numbers = self._numbers[job]
            return (job, numbers.index(number)) if number in numbers else None
        count = len(self.shop.jobs[job].operations)
        machine = self.machines.find(self.text(row, "machine"))
        visits = [(job, k) for k in range(count) if self.machine((job, k)) == machine]
        # A visit that has a row already comes last, to be reported as listed twice.
        return min(visits, key=self.rows.__contains__, default=None)

    def _operation(self, step: OperationKey) -> Operation:
        return self.shop.jobs[step[0]].operations[step[1]]
