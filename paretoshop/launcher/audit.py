"""Plays short runs against a selector and finds which rules of the protocol it keeps."""

import itertools
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from paretoshop.errors import RunError
from paretoshop.launcher.link import Link, open_link
from paretoshop.launcher.spec import SelectorSpec
from pisa_protocol import Individuals, PisaError, Sizes, variator_side
from pisa_protocol.errors import NotReadyError, ProtocolError, ProtocolRule
from pisa_protocol.exchange import DATA_FILES, PisaState
from pisa_protocol.formats import format_individuals

SELECTOR_RULES = tuple(rule for rule in ProtocolRule if rule is not ProtocolRule.NEWCOMERS)

# All sizes differ, so that a selector that confuses two of them or keeps the old cfg shows it.
_SIZES = Sizes(alpha=12, mu=8, lambda_=6, dim=2)
_SIZES_AFTER_RESET = Sizes(alpha=7, mu=4, lambda_=5, dim=3)
_GENERATIONS = 8
_SEED = 1
_PAUSE = 0.06  # several of the selector's poll intervals
_SIMPLE_ANSWER_SECONDS = 3.0


@dataclass
class AuditReport:
    """The rules that were put to the test, and the first breach of each that is broken."""

    tested: set[ProtocolRule] = field(default_factory=set)
    broken: dict[ProtocolRule, str] = field(default_factory=dict)
    output_tail: str = ""
    slowest_answer: float = 0.0  # in seconds; the first includes the selector's start-up

    @contextmanager
    def testing(self, *rules: ProtocolRule) -> Iterator[None]:
        """Count the rules as tested if the block completes, or else note the breach and go on."""
        try:
            yield
        except ProtocolError as error:
            self.broken.setdefault(error.rule, error.finding)
        else:
            self.tested.update(rules)


def audit(spec: SelectorSpec, timeout: float) -> AuditReport:
    """Test a selector, which is started several times so that one breach hides no other."""
    report = AuditReport()
    for scenario in _Audit.run_and_stop, _Audit.run_again, _Audit.reset_first, _Audit.keep_waiting:
        breaches = len(report.broken)
        try:
            with open_link(spec, _SIZES, _SEED) as link:
                with report.testing():
                    scenario(_Audit(link, report, timeout))
                if len(report.broken) > breaches:
                    report.output_tail = report.output_tail or link.process.output_tail()
        except PisaError as error:
            raise RunError(str(error)) from error
        if ProtocolRule.ANSWERS not in report.tested:
            break
    return report


class _Audit:
    """One process of the selector, and a variator of random vectors that improve steadily."""

    def __init__(self, link: Link, report: AuditReport, timeout: float) -> None:
        self._link = link
        self._exchange = link.exchange
        self._report = report
        self._timeout = timeout
        self._random = random.Random(_SEED)
        self._living: set[int] = set()

    @property
    def _simple_timeout(self) -> float:
        """The time for a stop or a reset, which many selectors never answer."""
        seconds = max(_SIMPLE_ANSWER_SECONDS, self._timeout / 5) + 3 * self._report.slowest_answer
        return min(self._timeout, round(seconds))

    def run_and_stop(self) -> None:
        self._run(_SIZES, _GENERATIONS)
        self._stop(PisaState.VARIATOR_STOPPED)

    def run_again(self) -> None:
        report = self._report
        self._run(_SIZES, _GENERATIONS // 2)
        self._link.request(PisaState.VARIATOR_RESET, self._simple_timeout)
        if ProtocolRule.LAYOUT in report.broken:
            return
        self._link.inputs.write(_SIZES_AFTER_RESET, _SEED)
        self._report = second_run = AuditReport()
        with second_run.testing():
            self._run(_SIZES_AFTER_RESET, 2)
        for rule, finding in second_run.broken.items():
            if rule is ProtocolRule.STATE_LAST:  # this one shows by chance, in either run
                report.broken.setdefault(rule, finding)
            elif rule not in report.broken:
                raise ProtocolError(f"in the second run, {finding}", ProtocolRule.FORGETS)
        if not second_run.broken.keys() & {ProtocolRule.KNOWN, ProtocolRule.ANSWERS}:
            report.tested.add(ProtocolRule.FORGETS)

    def reset_first(self) -> None:
        """Do what the monitor does: send 10 before any 1, send it again, and 6 without 5."""
        self._link.request(PisaState.RESET_SELECTOR, self._simple_timeout)
        self._link.request(PisaState.RESET_SELECTOR, self._simple_timeout)
        self._report.tested.add(ProtocolRule.RESETS)
        self._stop(PisaState.STOP_SELECTOR)

    def keep_waiting(self) -> None:
        sta = Path(self._exchange.base + "sta")
        sta.unlink()
        time.sleep(self._report.slowest_answer)
        self._require_silence(b"", "was missing")
        self._run(_SIZES, 0)
        for content, situation in (b"2", "held 2"), (b"", "was empty"):
            self._exchange.clear(*DATA_FILES)
            sta.write_bytes(content)
            self._require_silence(content, situation)
        self._report.tested.add(ProtocolRule.WAITS)

    def _require_silence(self, sta: bytes, situation: str) -> None:
        process, name = self._link.process, self._exchange.name
        deadline = time.monotonic() + self._simple_timeout
        while process.is_busy_after(_PAUSE) and time.monotonic() < deadline:
            pass  # it may not have looked yet
        if process.status() is not None:
            raise ProtocolError(
                f"it {process.exit_description()} while {name('sta')} {situation}",
                ProtocolRule.WAITS,
            )
        for file, expected in ("sta", sta), ("sel", b"0"), ("arc", b"0"):
            if self._exchange.read(file) != expected:
                finding = f"it wrote {name(file)} while {name('sta')} {situation}"
                raise ProtocolError(finding, ProtocolRule.WAITS)

    def _stop(self, request: PisaState) -> None:
        process = self._link.process
        self._link.request(request, self._simple_timeout)
        status = process.status(patience=self._simple_timeout)
        if status != 0:
            exit_description = "went on running" if status is None else process.exit_description()
            raise ProtocolError(f"after state 7 it {exit_description}", ProtocolRule.STOPS)
        self._report.tested.add(ProtocolRule.STOPS)

    def _run(self, sizes: Sizes, generations: int) -> None:
        self._living = set()
        self._generation(
            "ini", PisaState.INITIAL_READY, self._breed(sizes.alpha, sizes.dim, 0), sizes
        )
        for generation in range(1, generations + 1):
            offspring = self._breed(sizes.lambda_, sizes.dim, generation)
            self._generation("var", PisaState.OFFSPRING_READY, offspring, sizes)

    def _breed(self, count: int, dim: int, generation: int) -> Individuals:
        free = (number for number in itertools.count() if number not in self._living)
        ids = list(itertools.islice(free, count))
        self._living.update(ids)
        values = [self._random.uniform(100, 200) - 10 * generation for _ in range(count * dim)]
        return Individuals(np.array(ids), np.reshape(values, (count, dim)))

    def _generation(
        self, file: str, state: PisaState, newcomers: Individuals, sizes: Sizes
    ) -> None:
        self._exchange.clear(*DATA_FILES)
        self._exchange.write(file, format_individuals(newcomers))
        began = time.monotonic()
        self._link.request(state, self._timeout)
        self._report.slowest_answer = max(self._report.slowest_answer, time.monotonic() - began)
        self._report.tested.update((ProtocolRule.ANSWERS, ProtocolRule.STATE))
        if (
            ProtocolRule.LAYOUT not in self._report.broken
        ):  # or each generation would wait for an END
            with self._report.testing(ProtocolRule.LAYOUT, ProtocolRule.STATE_LAST):
                self._check_ids(*self._read_answer(), sizes.mu)
        with self._report.testing(ProtocolRule.CLEARS):
            self._exchange.require_cleared(file)

    def _read_answer(self) -> tuple[list[int], list[int]]:
        def read() -> tuple[list[int], list[int]]:
            return self._exchange.read_ids("arc"), self._exchange.read_ids("sel")

        with suppress(NotReadyError):
            answer = read()
            if not self._state_is_older_than_data():
                return answer
        try:
            answer = self._link.read_with_retries(read, self._timeout)
        except NotReadyError as error:
            raise ProtocolError(error.finding, ProtocolRule.LAYOUT) from error
        self._report.broken.setdefault(
            ProtocolRule.STATE_LAST, "it wrote state 2 before sel and arc were complete"
        )
        return answer

    def _state_is_older_than_data(self) -> bool:
        sta, *data = (
            Path(self._exchange.base + file).stat().st_mtime_ns for file in ("sta", "sel", "arc")
        )
        return sta < max(data)

    def _check_ids(self, archive: list[int], parents: list[int], mu: int) -> None:
        arc = self._exchange.name("arc")
        sel = self._exchange.name("sel")
        kept = set(archive)
        with self._report.testing(ProtocolRule.ARCHIVE):
            variator_side.check_distinct(archive, kept, arc)
        with self._report.testing(ProtocolRule.KNOWN):
            variator_side.check_known(kept, self._living, arc)
        with self._report.testing(ProtocolRule.PARENTS):
            variator_side.check_parent_count(parents, mu, sel)
        with self._report.testing(ProtocolRule.PARENTS_KEPT):
            variator_side.check_parents_kept(parents, kept, sel)
        self._living &= kept
