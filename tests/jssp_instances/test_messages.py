"""A message names an option by its keyword or by its flag, and leaves users' own text alone."""

import pickle

import pytest

from jssp_instances import InputError
from jssp_instances.errors import located
from jssp_instances.messages import Message, Option, on_command_line


def test_both_wordings_survive_a_place_and_the_way_from_a_worker():
    with pytest.raises(InputError) as refusal, located("a.csv"), located(Option("due_factor")):
        raise InputError(Message("give ", Option("decimal", '","', "comma")))
    for error in (refusal.value, pickle.loads(pickle.dumps(refusal.value))):
        assert error.args == ('a.csv: `due_factor`: give decimal=","',)
        assert on_command_line(error) == "a.csv: --due-factor: give --decimal comma"


def test_an_error_without_options_reads_the_same():
    error = FileNotFoundError(2, "No such file", "a.csv")
    assert on_command_line(error) == str(error)


def test_cells_that_look_like_options_stay_as_they_are_and_are_each_a_fault(read_text):
    with pytest.raises(InputError) as refusal:
        read_text("job,machine,duration\na,saw,x--unit\nb,saw,y--unit\nc,saw,`unit`\n")
    for message in (str(refusal.value), on_command_line(refusal.value)):
        assert "3 faults" in message
        assert all(cell in message for cell in ("'x--unit'", "'y--unit'", "'`unit`'"))
