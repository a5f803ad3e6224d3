"""What users may rely on. Later releases may add to these lists, but never take from them."""

import dataclasses
import inspect

import click
import pytest

import paretoshop
from paretoshop.cli.main import commands
from tests.support.commands import json_of

SEARCH = """objectives method local_search time generations population seed threads stall_timeout"""
SELECTOR = "selector selector_command selector_params"
SAVING = "out resume overwrite"
READING = "due_factor start unit working_hours date_order decimal encoding sheet"
STUDY = "selectors external methods runs workers cluster"
SETTINGS = """chromosome seeding seeding_draws decoder forcing mating jumping_genes jumping_rule
    crossover crossover_rate mutation mutation_rate local_search_rate local_search_on
    local_search_period local_search_moves neighbourhood"""
READING_FLAGS = f"{READING} column ignore_column json"

ARGUMENTS = {
    "read": f"source {READING} columns ignore_columns",
    "solve": f"shop {SEARCH} {SELECTOR} {SAVING} settings progress",
    "compare": f"shops {SEARCH} {STUDY} {SAVING} settings progress",
    "prove": "result time threads progress",
    "conflicts": "schedule",
    "load_result": "path",
    "load_study": "path",
    "schedule_table": "schedule",
    "plot_front": "result ax",
    "plot_gantt": "schedule by ax",
    "Schedule": "shop starts",
    "ShopBuilder": "name due_factor start unit working_hours",
}
MEMBERS = {
    "Shop": "name jobs machines notes unit num_jobs num_machines num_operations to_dict",
    "ShopBuilder": "add_job add_machine build",
    "Schedule": """starts exact_starts completions exact value makespan max_tardiness
        total_tardiness weighted_tardiness total_flow_time tardy_jobs""",
    "Result": """shop objectives front values seed generations seconds method selector optimal
        recommended best save to_dict""",
    "Proof": "result added open_gaps complete to_dict",
    "Study": "instances objectives seeds settings seconds verdict tables to_dict",
    "ParetoshopError": "args",
    "InputError": "args",
    "RunError": "result",
    "SelectorError": "result",
    "Interrupted": "result",
}
FLAGS = {
    "solve": f"{SEARCH} {SELECTOR} {SETTINGS} {SAVING} {READING_FLAGS}",
    "compare": f"{SEARCH} {STUDY} {SETTINGS} {SAVING} {READING_FLAGS}",
    "prove": f"objectives time seed threads {SAVING} {READING_FLAGS}",
    "check": f"point {READING_FLAGS}",
    "check-selector": "stall_timeout",
    "list": "json",
}
NAMES = {
    "methods": """memetic frutos jgga binary-ga gt-ga sxx-ga gp-ga p-ga sb-ga msxf jsfma basic-ga
        enhanced-ga""",
    "selectors": """nsga spea spea2 nsga2 jgga roulette family steady-state frog-leaping elitist
        survival""",
    "objectives": """makespan max-tardiness total-tardiness weighted-tardiness total-flow-time
        tardy-jobs""",
}


def test_every_public_name_is_pinned():
    assert set(paretoshop.__all__) == {*ARGUMENTS, *MEMBERS}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    parameters = inspect.signature(getattr(paretoshop, name)).parameters
    assert set(parameters) == set(ARGUMENTS[name].split())


@pytest.mark.parametrize("name", MEMBERS)
def test_members(name):
    kind = getattr(paretoshop, name)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert set(MEMBERS[name].split()) <= {*dir(kind), *(field.name for field in fields)}


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    command = commands.get_command(click.Context(commands), name)
    flags = {flag for option in command.params for flag in option.opts if flag.startswith("--")}
    assert flags == {"--" + word.replace("_", "-") for word in FLAGS[name].split()}


def test_the_names_of_methods_selectors_and_objectives():
    listing = json_of("list")
    for topic, names in NAMES.items():
        assert {entry["name"] for entry in listing[topic]} >= set(names.split())
