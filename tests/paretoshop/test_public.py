"""What users may rely on. Later releases may add to these lists, but never take from them."""

import json
import subprocess
import sys

import click
import pytest

from jssp_instances import OBJECTIVES
from paretoshop.cli.main import commands
from tests.support.api import public_api
from tests.support.commands import DATA, json_of

# The two releases' names, which are never edited. What is added since goes in the tables below.
FIRST, RELEASED = (json.loads((DATA / f"format-{n}" / "api.json").read_text()) for n in (1, 2))
PACKAGES = "paretoshop", "jssp_instances"
#: New names and attributes, as `public_api` gives them.
ADDED_NAMES = {
    "jssp_instances.Job.due_moment": None,
    "jssp_instances.Shop.idle_machines": None,
    "paretoshop.Shop.idle_machines": None,
    "paretoshop.Study.labels": None,
    "paretoshop.Study.data": None,
    "paretoshop.Study.indicator": None,
    "jssp_instances.Schedule.total_cost": None,
    "paretoshop.Schedule.total_cost": None,
    "jssp_instances.Shop.rates": None,
    "paretoshop.Shop.rates": None,
    "paretoshop.Objective": "name, function, *, batched=False",
    "paretoshop.Objective.name": None,
    "paretoshop.Objective.function": None,
    "paretoshop.Objective.batched": None,
    "paretoshop.Problem": "shop, objectives=('makespan', 'max-tardiness')",
    "paretoshop.Problem.shop": None,
    "paretoshop.Problem.objectives": None,
    "paretoshop.Problem.size": None,
    "paretoshop.Problem.evaluate": "self, keys",
    "paretoshop.Problem.decode": "self, keys",
    "paretoshop.Problem.to_pymoo": "self",
    "paretoshop.Rule": "sizes, random",
    "paretoshop.Rule.sizes": None,
    "paretoshop.Rule.random": None,
    "paretoshop.Rule.choose": "self, pool, num_old",
}
OF_A_RESULT = [name for name in RELEASED if name.startswith("paretoshop.Result.")]
EVENTS = "point=None, down=(), absent=(), overtime=(), freeze=None"
ADDED_NAMES |= {
    "paretoshop.promise": f"plan, shop=None, *, at, job, {EVENTS}, out=None, **options",
    "paretoshop.Promise": RELEASED["paretoshop.Result"] + ", safe_schedule=None",
    **{name.replace("Result", "Promise"): RELEASED[name] for name in OF_A_RESULT},
    **{f"paretoshop.Promise.{name}": None for name in ("offers", "safe", "safe_schedule")},
    "paretoshop.Promise.accept": "self, offer",
}
READING_NAMES = {
    "Question": "id, kind, place, text, taken, answers=()",
    **{f"Question.{name}": None for name in ("id", "kind", "place", "text", "taken", "answers")},
    "Reading": "text, standing_tables=()",
    "Reading.text": None,
    "Reading.standing_tables": None,
    "Reading.save": "self, path",
    "Shop.questions": None,
    "Shop.reading": None,
}
OF_A_STEP = ["workers=None", "modes=None", "attended=None", "tool=None", "earliest_start=0"]
OF_A_STEP += ["fixed_start=None"]
OF_AN_OPERATION = [
    *("workers=None", "pairs=()", "attended=None", "tool=None", "earliest_start=Fraction(0, 1)"),
    "fixed_start=None",
]
STAFF_NAMES = {
    "Schedule.workers": None,
    "Shop.workers": None,
    "Shop.resources": None,
    "ShopBuilder.add_worker": "self, name, *, working_hours=None, rate=None",
    "ShopBuilder.add_tool": "self, name, count=1",
    **{f"Step.{argument.split('=')[0]}": None for argument in OF_A_STEP},
}
PIN_NAMES = {
    **dict.fromkeys(["Shop.overtime", "Shop.lateness", "Shop.stops_after_hours"]),
    "Schedule.completion": None,
    "ShopBuilder.add_overtime": "self, start, end, *, machine=None, worker=None",
}
for name in "Calendar.overtime", "Job.finish_by", "Job.finish_moment":
    ADDED_NAMES[f"jssp_instances.{name}"] = None
ADDED_NAMES |= {f"jssp_instances.Operation.{each.split('=')[0]}": None for each in OF_AN_OPERATION}
for package in PACKAGES:
    ADDED_NAMES |= {
        f"{package}.{name}": own for name, own in (READING_NAMES | STAFF_NAMES | PIN_NAMES).items()
    }
OF_A_SHOP = [
    *("idle_machines=()", "rates=()", "questions=()", "reading=None"),
    "resources=Resources(workers=(), skills=(), absences=(), tools=())",
    *("overtime=()", "lateness='working'", "stops_after_hours=()"),
]
ANSWERING = ["reading=None", "answers=None", "strict=False", "lateness=None"]
OWN_PARTS = ["crossover=None", "mutation=None", "initial=None", "callback=None"]
#: Optional arguments after the released ones, such as {"paretoshop.prove": ["seed=None"]}.
ADDED_ARGUMENTS = {
    "jssp_instances.Job": ["due_moment=None", "finish_by=None", "finish_moment=None"],
    "jssp_instances.Calendar": ["overtime=()"],
    "jssp_instances.Shop": OF_A_SHOP,
    "paretoshop.Shop": OF_A_SHOP,
    "jssp_instances.read": ANSWERING,
    "paretoshop.read": ANSWERING,
    "paretoshop.Study": ["labels=None"],
    "jssp_instances.Operation": OF_AN_OPERATION,
    "paretoshop.replan": ["absent=()", "overtime=()", "freeze=None"],
    "paretoshop.solve": OWN_PARTS,
    "paretoshop.compare": [
        *("selector=None", "selector_params=None", *OWN_PARTS),
        *("outside=()", "indicator='hypervolume'", "keep=()"),
    ],
}
for package in PACKAGES:
    ADDED_ARGUMENTS |= {
        f"{package}.Schedule": ["workers=None"],
        f"{package}.Schedule.from_ticks": ["workers=None"],
        f"{package}.ShopBuilder.add_downtime": ["worker=None"],
        f"{package}.ShopBuilder.add_machine": ["rate=None", "workers=()"],
        f"{package}.ShopBuilder": ["lateness=None"],
        f"{package}.ShopBuilder.add_job": ["*", "finish_by=None"],
        f"{package}.Step": OF_A_STEP,
    }
#: Released arguments that need no longer be given, with their defaults.
MADE_OPTIONAL = {f"{package}.Step": "machines=None" for package in PACKAGES}

LIMITS = "method local_search time generations evaluations population seed threads stall_timeout"
SEARCH = f"objectives initial {LIMITS}"
SELECTOR = "selector selector_command selector_params"
REPLANNING = "at shop down absent overtime freeze point"
PROMISING = f"job accept {REPLANNING}"
SAVING = "out resume overwrite"
READING = "lateness due_factor start unit working_hours date_order decimal encoding sheet"
STUDY = """selectors external methods runs workers cluster preset entrant reference_point
    reference_front selector selector_params outside outside_pisa indicator keep"""
SETTINGS = """chromosome seeding seeding_draws decoder forcing mating jumping_genes jumping_rule
    crossover crossover_rate mutation mutation_rate local_search_rate local_search_on
    local_search_period local_search_moves neighbourhood reassignment_rate selector_share
    drop_duplicates rates"""
READING_FLAGS = f"{READING} column ignore_column ignore_sheet reading answer strict json"

FLAGS = {
    "solve": f"{SEARCH} {SELECTOR} {SETTINGS} {SAVING} {READING_FLAGS}",
    "replan": f"{REPLANNING} {SEARCH} {SELECTOR} {SETTINGS} {SAVING} {READING_FLAGS}",
    "promise": f"{PROMISING} {LIMITS} {SELECTOR} {SETTINGS} out overwrite {READING_FLAGS}",
    "compare": f"{SEARCH} {STUDY} {SETTINGS} {SAVING} {READING_FLAGS}",
    "prove": f"objectives time seed threads {SAVING} {READING_FLAGS}",
    "check": f"point {READING_FLAGS}",
    "inspect": f"jobs save_reading {READING_FLAGS}",
    "serve": "port no_browser",
    "template": "",
    "check-selector": "stall_timeout",
    "list": "json",
    "compile": "",
}
NAMES = {
    "methods": """memetic frutos jgga binary-ga gt-ga sxx-ga gp-ga p-ga sb-ga msxf jsfma basic-ga
        enhanced-ga""",
    "selectors": """nsga spea spea2 nsga2 jgga roulette family steady-state frog-leaping elitist
        survival ibea sms-emoa nsga3 moead random random-elitist""",
    "objectives": """makespan max-tardiness total-tardiness weighted-tardiness total-flow-time
        tardy-jobs total-workload max-workload total-changeover moved-operations total-cost
        completion""",
}


def test_names_attributes_and_signatures_are_as_released_but_for_the_listed_additions():
    expected = RELEASED | ADDED_NAMES
    for name, arguments in ADDED_ARGUMENTS.items():
        assert all("=" in argument or argument == "*" for argument in arguments)
        named, stars, others = expected[name].partition(", **")
        expected[name] = ", ".join(filter(None, [named, *arguments])) + stars + others
    for name, argument in MADE_OPTIONAL.items():
        expected[name] = expected[name].replace(argument.split("=")[0], argument, 1)
    assert not RELEASED.keys() & ADDED_NAMES.keys()
    assert public_api() == expected


def test_the_first_releases_names_keep_their_arguments():
    api = public_api()
    for name, arguments in FIRST.items():
        assert api[name] == arguments or api[name].startswith(f"{arguments}, "), name


@pytest.mark.slow
def test_a_program_written_for_the_second_release_prints_the_same(tmp_path):
    program = DATA / "format-2" / "program.py"
    done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == program.with_suffix(".txt").read_text(), done.stderr


def test_an_objective_keeps_its_attributes():
    for name, objective in OBJECTIVES.items():
        assert objective.name == name
        assert {"description", "measure", "score", "step"} <= set(dir(objective))


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    command = commands.get_command(click.Context(commands), name)
    flags = {flag for option in command.params for flag in option.opts if flag.startswith("--")}
    assert flags == {"--" + word.replace("_", "-") for word in FLAGS[name].split()}


def test_the_names_of_methods_selectors_and_objectives():
    listing = json_of("list")
    for topic, names in NAMES.items():
        assert {entry["name"] for entry in listing[topic]} >= set(names.split())
