from functools import partial

import numpy as np
import pytest

from jssp_variator.breeding.twins import find_twins
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.encodings import order_crossovers, strands, strings
from jssp_variator.encodings.machine_order import cross_cycle
from jssp_variator.encodings.order_crossovers import GOX, GPMX, TWO_POINT
from jssp_variator.settings import Settings
from tests.support.offspring import THREE_BY_THREE, children_of, shop_of

EIGHT_JOBS = shop_arrays(shop_of(*[[(0, 1)]] * 8))


def genes(text):
    return np.array(list(map(int, text)), np.int32)


def text(row):
    return "".join(map(str, row))


def outcomes(jump, own, *arguments):
    splicer, found = strands.new_splicer(THREE_BY_THREE), set()
    for seed in range(500):
        row = genes(own)
        jump(row, *arguments, np.array([seed], np.uint64), splicer)
        found.add(text(row))
    return found


def test_the_papers_inversion():
    """Figure 4 of the frog-leaping paper, and the way back."""
    row = genes("12345678")
    strands.move_reversed(row, 2, 5, 4)
    assert text(row) == "12675438"
    strands.move_reversed(row, 4, 7, 2)
    assert text(row) == "12345678"


def test_inversion_reaches_every_reversed_move_and_nothing_else():
    own, wanted = "01234567", set()
    for low in range(8):
        for high in range(low + 1, 9):
            rest, run = own[:low] + own[high:], own[low:high][::-1]
            wanted |= {rest[:place] + run + rest[place:] for place in range(len(rest) + 1)}
    invert = partial(strands.invert, by_machine=False)
    pairs = children_of(EIGHT_JOBS, invert, genes(own), genes(own), couples=4000)
    assert {text(row) for pair in pairs for row in pair} == wanted


def test_two_swap_always_exchanges_two_different_jobs():
    own, swap = genes("000111222"), partial(strands.swap_two, by_machine=False)
    for row, _ in children_of(THREE_BY_THREE, swap, own, own):
        assert sorted(row) == sorted(own)
        assert (row != own).sum() == 2


@pytest.mark.parametrize(
    ("kind", "wanted"), [(GOX, "016284357"), (GPMX, "018436257"), (TWO_POINT, "018432567")]
)
def test_where_the_mates_run_is_implanted(kind, wanted):
    own, splicer = genes("012345678"), strands.new_splicer(THREE_BY_THREE)
    if kind != TWO_POINT:
        own = genes("016283457")
    order_crossovers.implant_run(own, genes("768435210"), 2, 5, kind, splicer)
    assert text(own) == wanted
    assert not splicer.surplus.any()


def test_ppx_draws_from_the_parent_that_the_template_names():
    child, template = genes("000000"), genes("001101").astype(bool)
    order_crossovers.interleave(genes("012345"), genes("251304"), template, child, template.copy())
    assert text(child) == "012534"


def test_splicing_drops_the_excess_and_adds_the_missing():
    row = genes("210021120")
    strands.splice(row, 1, 6, genes("1221"), strands.new_splicer(THREE_BY_THREE))
    assert text(row) == "1221" + "00" + "120"


def test_a_jump_within_a_chromosome():
    cut = {"1023", "2103", "3120", "0213", "0321", "0132", "2301"}
    assert outcomes(strands.jump_within, "0123", True) == cut
    copied = outcomes(strands.jump_within, "0123", False)
    assert {"1203", "3012"} <= copied
    assert all(sorted(row) == list("0123") for row in copied)


def test_a_jump_between_chromosomes_brings_a_partial_schedule():
    own, mate = "011022120", "022011210"
    # Our 0110 meets the mate's 0220: cut, it is replaced; copied, it stays but for the excess.
    assert "022011120" in outcomes(strands.jump_between, own, genes(mate), True)
    assert "022011120" in outcomes(strands.jump_between, own, genes(mate), False)
    for cut in (True, False):
        found = outcomes(strands.jump_between, own, genes(mate), cut)
        assert all(sorted(row) == sorted(own) for row in found)


@pytest.mark.parametrize(
    ("changes", "progress", "wanted"),
    [
        ({"jumping-genes": "on"}, 89 / 150, 0.5),
        ({"jumping-genes": "on"}, 90 / 150, 0.5 / 3),
        ({"jumping-genes": True}, None, 0.5),
        ({"jumping-genes": "on", "jumping-rule": "fixed"}, 1.0, 0.5),
        ({"jumping-genes": 0.9}, 1.0, 0.3),
        ({"jumping-genes": "OFF"}, 0.0, 0),
    ],
)
def test_genes_jump_less_after_sixty_percent_of_the_run(changes, progress, wanted):
    assert Settings().overridden(changes).jumping_rate_at(progress) == pytest.approx(wanted)


def test_cycle_crossover_exchanges_one_cycle():
    pairs = children_of(EIGHT_JOBS, cross_cycle, genes("012345"), genes("120435"))
    wanted = {("120345", "012435"), ("012435", "120345"), ("012345", "120435")}
    assert {(text(one), text(other)) for one, other in pairs} == wanted


@pytest.mark.parametrize("cuts", [1, 2])
def test_cuts_fall_between_any_genes(cuts):
    pairs = children_of(EIGHT_JOBS, partial(strings.cross_at_cuts, cuts=cuts), [0] * 4, [1] * 4)
    ends = range(4) if cuts == 2 else [4]
    wanted = {tuple(int(low <= g < high) for g in range(4)) for low in range(4) for high in ends}
    assert {one for one, _ in pairs} == wanted
    assert all(sum(one) + sum(other) == 4 for one, other in pairs)


def test_uniform_crossover_keeps_rules_whole():
    cross = partial(strings.cross_uniformly, width=1)
    wanted = {(3, 5), (3, 10), (8, 5), (8, 10)}
    assert {one for one, _ in children_of(EIGHT_JOBS, cross, [3, 5], [8, 10])} == wanted


def test_twins_are_earlier_rows_with_the_same_genes_and_modes():
    table = np.random.default_rng(0).integers(0, 3, (400, 4), np.int32)
    rows = np.arange(1, 400, 2)
    twins = find_twins(table[:, :1].copy(), table[:, 1:].copy(), rows)
    assert (table[twins] == table[rows]).all()
    assert set(twins) == set(rows[twins == rows])
    assert len(set(twins)) < 100
