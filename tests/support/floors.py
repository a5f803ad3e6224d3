"""A shop floor that does not keep to its plan, and the ways in which a table can tell of it."""

import csv
import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

MACHINES = ("Saw", "Mill", "Lathe")


@dataclass
class Lot:
    """One step of an order. It makes one piece in an hour, unless it is held up."""

    order: str
    step: int
    machine: str
    pieces: int
    made: int = 0

    @property
    def left(self):
        return self.pieces - self.made

    @property
    def state(self):
        if not self.made:
            return "not begun"
        return "begun" if self.left else "finished"


class Floor:
    def __init__(self, seed, orders=5):
        self.chance, self.now = random.Random(seed), 0
        self.routes = [
            [
                Lot(f"WO-{order}", 10 * step, machine, self.chance.choice([2, 4, 5]))
                for step, machine in enumerate(self.chance.sample(MACHINES, 3), 1)
            ]
            for order in range(1, orders + 1)
        ]
        self.lots = [lot for route in self.routes for lot in route]

    def work(self, hours):
        """Let each machine go on with its lot, or take any that is ready. Some hours are lost."""
        for _ in range(hours):
            heads = [next((lot for lot in route if lot.left), None) for route in self.routes]
            for machine in MACHINES:
                ready = [lot for lot in heads if lot and lot.machine == machine]
                choices = [lot for lot in ready if lot.made] or ready
                if choices and self.chance.random() < 0.8:
                    self.chance.choice(choices).made += 1
        self.now += hours

    def save(self, file, way=None):
        """Write the table as it is now, or else with no word of progress."""
        way = way or Way("Hours", lambda lot: [lot.pieces])
        with file.open("w", newline="") as stream:
            writer = csv.writer(stream)
            writer.writerow(["Order", "Step", "Machine", "Due", *way.headings.split(",")])
            for lot in self.lots:
                if lot.left or way.keeps_finished:
                    writer.writerow([lot.order, lot.step, lot.machine, 20, *way.cells(lot)])
        return file


class Way(NamedTuple):
    """Columns that state progress.

    `tells` has "status" if they say whether a step has begun, and "amount" if they say how much of
    it is left. All say which steps are finished.
    """

    headings: str
    cells: Callable
    tells: tuple = ()
    keeps_finished: bool = True


def _status(lot, words=("not started", "in progress", "done")):
    return words[("not begun", "begun", "finished").index(lot.state)]


def _percent(lot):
    return 100 * lot.made // lot.pieces


BOTH = ("status", "amount")
WAYS = {
    "deleted rows": Way("Hours", lambda lot: [lot.pieces], keeps_finished=False),
    "done flags": Way("Hours,Done", lambda lot: [lot.pieces, "no" if lot.left else "yes"]),
    "finish dates": Way(
        "Hours,Actual Finish", lambda lot: [lot.pieces, "" if lot.left else "2027-03-01"]
    ),
    "statuses": Way("Hours,Status", lambda lot: [lot.pieces, _status(lot)], ("status",)),
    "statuses of open rows": Way(
        "Hours,Status", lambda lot: [lot.pieces, _status(lot)], ("status",), False
    ),
    "hours left": Way("Hours,Hours left", lambda lot: [lot.pieces, lot.left], ("amount",)),
    "hours left alone": Way("Hours left", lambda lot: [lot.left], ("amount",), False),
    "hours left and statuses": Way(
        "Hours,Remaining,Status", lambda lot: [lot.pieces, lot.left, _status(lot)], BOTH
    ),
    "hours left of begun rows": Way(
        "Hours,Hours left,State",
        lambda lot: [lot.pieces, lot.left if lot.made else "", _status(lot)],
        BOTH,
    ),
    "per cent": Way("Hours,% Complete", lambda lot: [lot.pieces, f"{_percent(lot)}%"], BOTH),
    "shares": Way("Hours,Progress", lambda lot: [lot.pieces, _percent(lot) / 100], BOTH),
    "pieces made": Way("Hours,Qty,Qty done", lambda lot: [lot.pieces, lot.pieces, lot.made], BOTH),
    "pieces made, by the piece": Way(
        "Time per piece,Qty,Qty done,Status",
        lambda lot: [1, lot.pieces, lot.made, _status(lot, ("released", "running", "complete"))],
        BOTH,
    ),
    "pieces left": Way("Hours,Qty,Qty left", lambda lot: [lot.pieces, lot.pieces, lot.left], BOTH),
}
