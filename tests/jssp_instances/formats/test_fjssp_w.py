"""The FJSSP-W layout: flexible shops with a duration for each machine and worker."""

import pytest

from jssp_instances import InputError, ShopBuilder, Step, read

TWO_JOBS = "2 2 3\n2  1 1 2 1 5 2 4  2 1 1 1 3 2 1 3 6\n1  1 2 1 1 7\n"
#: Two sound jobs, which show the layout, before a third.
TWO_OF_THREE = "3 2 2\n1 1 1 1 1 5\n1 1 2 1 2 5\n"


def test_each_pair_of_machine_and_worker_is_a_mode(read_text):
    builder = ShopBuilder("orders").add_machine("M1").add_machine("M2")
    builder.add_worker("W1").add_worker("W2").add_worker("W3")
    first = Step(modes=[("M1", "W1", 5), ("M1", "W2", 4)])
    builder.add_job("J1", [first, Step(modes=[("M1", "W1", 3), ("M2", "W3", 6)])])
    builder.add_job("J2", [Step(modes=[("M2", "W1", 7)])])
    assert read_text(TWO_JOBS) == builder.build()


def test_workers_count_from_0_if_one_has_that_number(read_text):
    shop = read_text("1 2 2\n1 1 2 1 0 5\n")
    assert (shop.machines, shop.workers) == (("M1", "M2"), ("W0", "W1"))


def test_a_third_number_in_the_header_alone_makes_no_workers(tmp_path):
    (tmp_path / "plain.fjs").write_text("2 2 2\n1 2 1 5 2 4\n1 2 1 3 2 6\n")
    (tmp_path / "staffed.fjs").write_text(TWO_JOBS)
    assert read(tmp_path / "plain.fjs").workers == ()
    assert read(tmp_path / "staffed.fjs").workers == ("W1", "W2", "W3")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1 1 1 1 3 5", r"worker 3 is outside the 2 workers that the header declares \(1 to 2\)"),
        ("1 1 3 1 1 5", "machine 3 is outside the 2 machines"),
        ("1 1 1 2 1 5 1 6", "operation 1: worker 1 is listed twice for machine 1"),
        ("1 2 1 1 1 5 1 1 2 6", "operation 1: machine 1 is listed twice"),
        ("2 1 1 1 1 5 1 2 0", "operation 2: it lists no workers, so nobody can do it"),
        ("1 1 1 1 1 -5", "the duration -5 is negative"),
        ("1 1 1 1 1 x", "'x' is not a number"),
        ("1 1 1 1 x 5", "operation 1: 'x' is not a worker number"),
        ("1 1 1 2 1 5", "operation 1: the line ends before"),
        ("1 1 1 1 1 5 7", "the line declares 1 operations, but goes on"),
    ],
)
def test_a_bad_row_names_its_line_and_cause(read_text, row, message):
    with pytest.raises(InputError, match=f"orders.dat: line 4: {message}"):
        read_text(TWO_OF_THREE + row)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("2 2 1", "the header declares 2 jobs but 1 job rows follow"),
        ("1 2 0", "a shop has from 1 to 10,000 workers"),
        ("1 2 999999999", "a shop has from 1 to 10,000 workers"),
    ],
)
def test_a_bad_header_names_its_cause(read_text, header, message):
    with pytest.raises(InputError, match=f"line 1: {message}"):
        read_text(f"{header}\n1 1 1 1 1 5\n")
