"""One mistake, made in Python and in a command: each error names the option as its user would."""

import shlex

import pytest

from paretoshop import (
    InputError,
    Result,
    Schedule,
    ShopBuilder,
    compare,
    prove,
    read,
    replan,
    solve,
)
from tests.support.commands import paretoshop

CASES = {
    "inspect ft06 --due-factor -1": (
        lambda: read("ft06", due_factor=-1.0),
        "ft06: `due_factor`: -1.0 is negative",
        "ft06: --due-factor: -1.0 is negative",
    ),
    "inspect odd.csv": (
        lambda: read("odd.csv"),
        'or give columns={"duration": "HEADER"}',
        'or give --column duration="HEADER"',
    ),
    "inspect faults.csv": (
        lambda: read("faults.csv"),
        'give date_order="dmy" or "mdy".',
        "give --date-order dmy or mdy.",
    ),
    "solve ft06 --resume": (
        lambda: solve("ft06", resume=True),
        "resume=True needs `out`",
        "--resume needs --out",
    ),
    "solve ft06 --stall-timeout 0": (
        lambda: solve("ft06", stall_timeout=0),
        "`stall_timeout` must be",
        "stall-timeout must be",
    ),
    "replan plan --at -1": (
        lambda: replan("plan", at=-1),
        "`at`: -1 is before the plan",
        "--at: -1 is before the plan",
    ),
    "replan plan --at 1 --out plan": (
        lambda: replan("plan", at=1, out="plan"),
        "choose another `out`",
        "choose another --out",
    ),
    "compare ft06 --method frutos --methods jgga": (
        lambda: compare("ft06", method="frutos", methods="jgga"),
        "`method` and `methods` cannot",
        "--method and --methods cannot",
    ),
    "compare ft06 --reference-point 70": (
        lambda: compare("ft06", reference_point="70"),
        "`reference_point`: '70' is not",
        "--reference-point: '70' is not",
    ),
    "prove ft06 --threads 2000": (
        lambda: prove(small_result(), threads=2000),
        "threads must be a whole number",
        "threads must be a whole number",
    ),
    "prove ft06 --overwrite": (
        lambda: solve("ft06", overwrite=True),
        "overwrite=True needs `out`",
        "--overwrite needs --out",
    ),
}


def small_result():
    shop = ShopBuilder().add_job("A", [("saw", 2)]).build()
    run = {"seed": 1, "generations": 0, "seconds": 0, "method": "memetic", "selector": "nsga2"}
    front = (Schedule(shop, [[0]]),)
    return Result(shop=shop, objectives=("makespan",), front=front, optimal=False, **run)


@pytest.mark.slow
@pytest.mark.parametrize("command", CASES)
def test_python_hears_the_keyword_and_a_command_the_flag(command, tmp_path, monkeypatch):
    call, in_python, in_command = CASES[command]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "odd.csv").write_text("job,machine,x\na,saw,1\n")
    (tmp_path / "faults.csv").write_text(
        "job,machine,duration,due\na,saw,1,03/04/2026\nb,saw,1,x\n"
    )
    small_result().save("plan")
    with pytest.raises(InputError) as refusal:
        call()
    assert in_python in str(refusal.value)
    assert "--" not in str(refusal.value)
    done = paretoshop(*shlex.split(command))
    assert done.returncode == 2
    assert in_command in done.stderr
