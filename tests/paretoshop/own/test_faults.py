"""What goes wrong in a researcher's code is named, keeps the front, and leaves nothing running."""

import subprocess
import threading
import traceback
from itertools import count

import numpy as np
import psutil
import pytest

import paretoshop as ps
from tests.support.commands import PARETOSHOP, paretoshop
from tests.support.own_parts import MISSED_DUES, Greedy

BRIEF = {"generations": 30, "population": 8, "seed": 1, "settings": {"local-search-moves": 20}}


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before


def going_wrong(usual, fault, after):
    calls = count()

    def mine(*arguments):
        return fault(*arguments) if next(calls) >= after else usual(*arguments)

    return mine


def divide(*_):
    return 1 / 0


def part_of(kind, fault):
    """Return the keywords for a part that works for a while."""
    if kind == "batched":
        function = going_wrong(MISSED_DUES.function, fault, 9)
        return {"objectives": ["makespan", ps.Objective("mine", function, batched=True)]}
    if kind == "objective":
        function = going_wrong(lambda schedule: schedule.total_flow_time, fault, 50)
        return {"objectives": ["makespan", ps.Objective("mine", function)]}
    usual = (lambda generation: None) if kind == "callback" else lambda genes, *_: genes
    return {kind: going_wrong(usual, fault, 2)}


@pytest.mark.parametrize("kind", ["batched", "objective", "crossover", "mutation", "callback"])
@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_comes_with_its_traceback_and_the_front_so_far(kind, threads, tmp_path):
    with pytest.raises(ps.RunError, match=r"mine'? raised ZeroDivisionError") as caught:
        ps.solve("la02", **part_of(kind, divide), **BRIEF, threads=threads, out=tmp_path)

    assert "return 1 / 0" in "".join(traceback.format_exception(caught.value))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    assert ps.load_result(tmp_path).values == caught.value.result.values


@pytest.mark.parametrize(
    ("kind", "fault", "cause"),
    [
        ("batched", lambda batch: batch.completions, r"shape \(\d+, 10\), but must return one num"),
        ("batched", lambda batch: 3.0, "3.0, but must return one number for each"),
        ("batched", lambda batch: np.zeros(len(batch) + 1), "an array of shape"),
        ("batched", lambda batch: np.append(np.ones(len(batch) - 1), np.nan), "NaN"),
        ("batched", lambda batch: np.full(len(batch), -np.inf), "-inf"),
        ("batched", lambda batch: np.full(len(batch), 1j), "array"),
        ("objective", lambda schedule: None, "None, but must return one number"),
        ("objective", lambda schedule: "7", "'7', but must return one number"),
        ("objective", lambda schedule: [1, 2], r"shape \(2,\)"),
        ("objective", lambda schedule: float("nan"), "NaN"),
        ("crossover", lambda a, b, rng: (a, b), r"shape \(2, 50\), but must return one child"),
        ("crossover", lambda a, b, rng: a[1:], "one child of 50 genes"),
        ("crossover", lambda a, b, rng: a * 0, "job 0 comes 50 times, and has 5 operations"),
        ("crossover", lambda a, b, rng: a + 2**32, "is no job's number, from 0 to 9"),
        ("mutation", lambda genes, rng: rng.shuffle(genes), "None, but must return one child"),
        ("mutation", lambda genes, rng: genes / 1, "float64, but must return integers"),
    ],
)
def test_a_wrong_answer_names_the_function(kind, fault, cause):
    with pytest.raises(ps.RunError, match=f"mine'? returned .*{cause}") as caught:
        ps.solve("la02", **part_of(kind, fault), **BRIEF)

    assert caught.value.result.front


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (divide, r"(?s)return 1 / 0.*Faulty.choose raised ZeroDivisionError"),
        (lambda rows: rows, "Faulty.choose returned .* must return the survivors and parents"),
        (lambda rows: (rows * 0, rows * 0), "row 0 twice among the survivors"),
        (lambda rows: (rows, rows[:3]), "3 parents, but sizes.mu is 8"),
        (lambda rows: (rows, rows + 8), "row 8 as a parent, but not as a survivor"),
        (lambda rows: (rows - 1, rows), "row -1 among the survivors, but the pool has 16 rows"),
        (lambda rows: (rows > 2, rows), "as the survivors, which are a list of row numbers"),
    ],
)
def test_a_faulty_rule_is_named(answer, cause):
    class Faulty(ps.Rule):
        def choose(self, pool, num_old):
            rows = np.arange(self.sizes.alpha)
            return answer(rows) if num_old else (rows, rows)

    with pytest.raises(ps.SelectorError, match=cause) as caught:
        ps.solve("la02", selector=Faulty, **BRIEF)

    assert caught.value.result.generations == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"selector": dict}, "a class that extends Rule"),
        ({"selector": ps.Rule}, "Rule needs a method choose"),
        ({"selector": Greedy, "selector_params": {"bredders": 2}}, "'bredders'; it takes breeders"),
        ({"selector": Greedy, "selector_params": {"breeders": threading.Lock()}}, "another proc"),
        ({"selector_params": {"tournament": 0}}, "nsga2: tournament must be a whole number"),
        ({"selector_params": {"tournament": "2\nseed 4"}}, "one word and a value"),
        ({"objectives": [MISSED_DUES, MISSED_DUES]}, "'missed-dues' is given more than once"),
        ({"objectives": MISSED_DUES, "method": "msxf"}, "msxf scores each of its steps"),
        ({"objectives": "gone.py:spread"}, "gone.py: cannot be read"),
        ({"crossover": "own"}, "a crossover of your own is a function"),
        ({"callback": 3}, "callback must be a function"),
        ({"initial": 3}, "`initial`: it takes schedules or a result, not 3"),
        ({"initial": ps.Schedule(ps.read("ft06"), [[0] * 6] * 6)}, "schedule 1 does not fit la02"),
        ({"initial": ps.Schedule(ps.read("la02"), [[0] * 5] * 10)}, "schedule 1 does not fit la02"),
    ],
)
def test_what_cannot_work_is_refused_at_once(options, cause):
    with pytest.raises(ps.InputError, match=cause):
        ps.solve("la02", **options)


@pytest.mark.parametrize("name", ["makespan", "a,b", "", " x", "a\nb", None])
def test_an_objective_needs_a_name_of_its_own(name):
    with pytest.raises(ps.InputError):
        ps.Objective(name, len)


def test_prove_refuses_an_own_objective():
    with pytest.raises(ps.InputError, match="your own objective 'missed-dues'"):
        ps.prove(ps.solve("ft06", objectives=MISSED_DUES, generations=0, population=2))


@pytest.mark.parametrize("command", [["solve"], ["compare", "--runs=2", "--selectors=nsga2"]])
def test_a_command_shows_the_users_traceback_and_none_of_ours(command, tmp_path):
    (tmp_path / "my.py").write_text("def spread(schedule):\n    return schedule.nothing\n")
    words = [*PARETOSHOP, *command, "ft06", "--objectives", "makespan,my.py:spread"]

    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)

    assert done.returncode == 1
    assert done.stderr.count('  File "') == 1
    assert 'my.py", line 2, in spread' in done.stderr
    assert "the objective 'spread' raised AttributeError" in done.stderr.splitlines()[-1]


def test_a_name_that_the_file_lacks_is_bad_input(tmp_path):
    (tmp_path / "my.py").write_text("size = 3\n")

    for name, cause in (("cross", "my.py defines nothing called 'cross'"), ("size", "is none")):
        done = paretoshop("solve", "ft06", "--crossover", f"my.py:{name}", cwd=tmp_path)
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
