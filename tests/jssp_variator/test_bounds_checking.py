"""The tests run with numba's bounds checks, and users without them."""

import numpy as np
import pytest

from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.timing import start_times
from paretoshop import read, solve
from tests.support.commands import DATA
from tests.support.kernels import as_a_user
from tests.support.processes import ROOT


def test_a_bad_index_in_a_kernel_is_caught():
    with pytest.raises(IndexError):
        start_times(shop_arrays(read("ft06")), np.array([99], np.int32))


REAL = DATA / "real-shops" / "machines-changeovers-downtime-waits-assemblies.json"
SEARCH = """import sys
from paretoshop import solve
result = solve(sys.argv[1], method=sys.argv[2], generations=3, population=8, seed=1)
print([(schedule.starts, schedule.machines) for schedule in result.front])
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shop", "method"),
    [("la21", "memetic"), ("mk06", "memetic"), (REAL, "memetic"), ("la21", "frutos")],
    ids=["classic", "flexible", "real", "frutos"],
)
def test_the_kernels_as_users_compile_them_give_the_same_schedules(shop, method):
    """Three generations end with a round for the ties, so both tabu searches run."""
    checked = solve(shop, method=method, generations=3, population=8, seed=1)
    printed = as_a_user("-c", SEARCH, shop, method, cwd=ROOT).stdout
    assert printed.strip() == str([(each.starts, each.machines) for each in checked.front])
