"""CP-SAT's model of pins, overtime and frozen work, against enumeration."""

from dataclasses import replace

import pytest

from paretoshop import prove
from tests.support.pinned_shops import SMALL, drawn_objectives, drawn_pinned_shop, frozen_replan
from tests.support.searches import search

pytestmark = pytest.mark.slow


def proven_from_one_schedule(shop, objectives):
    first = search(shop, objectives="max-workload", generations=2, local_search="none")
    proof = prove(replace(first, objectives=objectives, optimal=False), threads=1)
    assert proof.complete
    return proof.result.values


@pytest.mark.parametrize("seed", range(40))
def test_the_proven_front_is_that_of_enumeration(seed):
    shop, simulator = drawn_pinned_shop(seed, without=["zeros"], **SMALL)
    objectives = drawn_objectives(shop, seed, 2)
    assert proven_from_one_schedule(shop, objectives) == simulator.front(objectives)


@pytest.mark.parametrize("seed", range(30))
def test_so_is_that_of_a_frozen_replan(seed):
    shop, simulator = frozen_replan(seed, without=["zeros"], jobs=3, longest=3)
    objectives = "weighted-tardiness", "makespan"
    assert proven_from_one_schedule(shop, objectives) == simulator.front(objectives)
