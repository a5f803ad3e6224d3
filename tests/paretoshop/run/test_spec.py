"""From the user's options to the settings of a run."""

import pytest

from paretoshop import InputError, compare, read, solve
from paretoshop.methods import METHODS
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run, warn_of_idle_settings
from tests.support.searches import search

SHOP = read("ft10")


def settings_of(**options):
    return specify_run(SHOP, Options(**options)).params.settings


@pytest.mark.parametrize(
    ("method", "given", "rate"),
    [
        ("memetic", {"mutation": "inversion"}, 0.1),
        ("sxx-ga", {"mutation": "two-swap"}, 0.1),
        ("memetic", {"mutation": "inversion", "mutation-rate": 0}, 0),
        ("memetic", {"mutation_rate": 0.7, "mutation": "inversion"}, 0.7),
        ("memetic", {"mutation": "none"}, 0),
        ("frutos", {"mutation": "inversion"}, 0.01),
    ],
)
def test_naming_a_mutation_implies_a_rate_only_where_there_is_none(method, given, rate):
    assert settings_of(method=method, settings=given).mutation_rate == rate


@pytest.mark.parametrize("method", METHODS)
def test_a_method_left_alone_keeps_its_settings(method):
    assert settings_of(method=method) == METHODS[method].settings


def test_a_named_mutation_changes_the_search():
    plain = search(SHOP, generations=2)
    assert search(SHOP, generations=2, settings={"mutation": "inversion"}).front != plain.front


@pytest.mark.parametrize(
    ("method", "given", "warnings"),
    [
        ("memetic", {"mutation_rate": 1}, ["--mutation-rate has no effect without --mutation."]),
        (
            "jgga",
            {"local-search-moves": 9},
            ["--local-search-moves has no effect without --local-search."],
        ),
        ("frutos", {"mutation-rate": 1, "local-search-moves": 9}, []),
    ],
)
def test_tuning_an_absent_operator_is_warned_of(caplog, method, given, warnings):
    options = Options(method=method, settings=given)
    warn_of_idle_settings(options, specify_run(SHOP, options))
    assert caplog.messages == warnings


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (solve, {"objectives": [lambda schedule: 1]}, "unknown objective .* choose from makespan"),
        (solve, {"objectives": len}, "unknown objective .* choose from makespan"),
        (solve, {"objectives": [["makespan"]]}, "unknown objective"),
        (solve, {"method": ["frutos"]}, "method must be a name"),
        (solve, {"selector": len}, "selector must be a name"),
        (solve, {"selector_command": ["python", "my.py"]}, "must be a command line or a path"),
        (solve, {"selector_params": ["k", 1]}, "selector_params must be a path or a dict"),
        (solve, {"settings": "mutation=gt"}, "settings must be a dict"),
        (solve, {"settings": {1: 2}}, "unknown setting '1'"),
        (compare, {"objectives": [len]}, "unknown objective"),
        (compare, {"selectors": [len]}, "unknown selector"),
        (compare, {"methods": 5}, "unknown method"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_refused(function, arguments, cause):
    with pytest.raises(InputError, match=cause):
        function("ft06", **arguments)
