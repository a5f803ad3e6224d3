"""A user's script, written for commit aa09d42. It prints one line for each thing that it does."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import jssp_instances
import paretoshop
import pisa_protocol
from jssp_variator.encodings.numbering import numbered_permutation, permutation_number
from paretoshop import Schedule, ShopBuilder, Step

SEARCH = {"generations": 10, "seed": 1, "threads": 1}
FLAGS = ["--generations", "10", "--seed", "1", "--threads", "1"]


def command(*words):
    done = subprocess.run(
        [sys.executable, "-m", "paretoshop", *words, "--json"], capture_output=True, check=True
    )
    return json.loads(done.stdout)


def header(path, count):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return next(csv.reader(file))[:count]


builder = ShopBuilder("frames", unit="hours")
builder.add_machine("saw", family="brass").add_machine("plater", unlimited=True)
builder.add_job("leg", [Step("saw", 2, family="steel", wait=1)], due=6)
builder.add_job("frame", [Step({"m1": 4, "m2": 6}, after="leg"), ("plater", 8)], due=18, weight=2)
builder.add_job("rail", [Step("saw", 3, family="brass"), (["m1", "m2"], 2)], release=1, due=7)
builder.add_changeover("steel", 2, from_family="brass", machine="saw")
shop = builder.add_downtime(8, 16, machine="m1").build()
print(shop, shop.is_flexible, shop.fingerprint)
print(jssp_instances.shop_from_dict(shop.to_dict()) == shop, shop.jobs[1].operations[0].modes)

result = paretoshop.solve(shop, objectives="makespan,weighted-tardiness", out="plan", **SEARCH)
print(result.values, result.recommended_index, result.best("makespan").total_changeover)
print(paretoshop.load_result("plan").front == result.front, paretoshop.prove(result).complete)
print(header("plan/schedule.csv", 14), header("plan/front.csv", 12))

mine = Schedule(shop, [[2], [5, 11], [4, 16]], [["saw"], ["m2", "plater"], ["saw", "m1"]])
print(paretoshop.conflicts(mine), mine.completions, mine.tardy_jobs)
print(paretoshop.schedule_table(mine)[1])

again = paretoshop.replan("plan", at=3, down=[("m2", 3, 30)], point=1, out="again", **SEARCH)
print(again.values, again.shop.replanning.at, header("again/schedule.csv", 15))

Path("orders.csv").write_text(
    "Order,Step,Machine,Hours,Due,Hours left\nA,10,saw,4,2027-03-01,1\nA,20,mill,9,2027-03-01,\n"
    "B,10,mill,2,2027-03-02,\n"
)
dates = ["--start", "2027-03-01 08:00", "--unit", "hours", "--working-hours", "Mon-Fri 08:00-16:00"]
seen = command("inspect", "orders.csv", *dates)
print(seen["shop"]["jobs"], seen["warnings"], seen["loads"])
solved = command("solve", "orders.csv", *dates, *FLAGS, "--out", "dated")
print([point["values"] for point in solved["front"]], solved["format"], solved["derived_due_dates"])
checked = command("check", "dated/result.json", "dated/schedules.xlsx")
print(checked["feasible"], checked["schedules"][0]["scores"])
down = ["--down", "mill", "2027-03-01 12:00", "2027-03-01 14:00"]
later = command("replan", "dated", "--at", "2027-03-01 12:00", *down, *FLAGS)
print([point["values"] for point in later["front"]], later["shop"]["replanning"]["jobs"]["B"])

study = paretoshop.compare(
    ["ft06"], selectors="nsga2,spea2", runs=2, generations=3, population=20, progress=False
)
print(list(study.seeds), list(study.instances["ft06"].runs), study.instances["ft06"].proven)
print(
    pisa_protocol.Sizes(4, 4, 4, 2).lambda_, permutation_number(numbered_permutation(7, range(4)))
)
