"""How many schedules to keep and how long to search each, for a shop and a budget.

The budget is turned into moves by a rough model of the kernels' speed, never by the clock, so a
run that is counted in generations is the same on every machine.
"""

import math

import numpy as np

from jssp_instances.model.shop import Shop, constraints_of, has_timing_rules, modes_of, pins_of
from jssp_variator.core.objectives import are_sums, objective_codes
from jssp_variator.core.offspring import MOVES_PER_PATIENCE, Effort
from jssp_variator.params import SearchParams
from jssp_variator.search.batched.annealing import NUM_GROUPS
from jssp_variator.search.graph.windows import WINDOW
from jssp_variator.search.tabu.sums.windows import needs_windows, window_size

#: A generation costs some 3 ms besides its searches, so it should last much longer than that.
GENERATION_SECONDS, FEWEST_GENERATIONS = 0.08, 60
#: Progress is saved between generations, so neither they nor a search may last long.
LONGEST_SEARCH, LONGEST_GENERATION = 2.0, 5.0
#: A budget that allows more searches than this makes each one longer too.
USUAL_SEARCHES = 3000
#: With k alternatives for an operation, a move takes 1 + this × √k times as long.
FLEXIBLE_COST = 1.0
#: In a real shop, it takes this many times as long again.
REAL_COST = 3.0
#: With machines to choose too, many short searches do better than a few long ones.
FLEXIBLE_PATIENCE = 1000
MOST_MEMBERS, MOST_OFFSPRING = 128, 512
#: A search for sums that goes window by window anneals, which takes this many times as long.
ANNEALING_LENGTH = 4
#: It seldom mends what recombining breaks, so this share of its offspring just carry on.
UNMATED = 0.7
#: The breadth of its pool for a front, where each member learns the jobs' order for its own target.
BREADTH_IN_WINDOWS = 0.4
#: The jobs' order is learnt in this many rounds for each job beyond the first few, up to a limit.
ROUNDS_PER_JOB, FEW_JOBS, MOST_ROUNDS = 3, 20, 600
#: The most of the budget that the first population may spend on that.
LEARNING_SHARE = 0.4
#: A round takes this long for each mode and, in a real shop, this long again for each operation.
MODE_SECONDS, REAL_SECONDS = 1.3e-7, 1.5e-7
#: A mode takes this many times as long where workers or tools may be taken by other machines.
STAFFED_COST = 1.5
#: A round takes this much longer again if all jobs have pins, without or with workers.
PINNED_COST, STAFFED_PINNED_COST = 3.0, 12.0
#: A search for an own objective tries moves blindly, so it has this patience for each operation.
OWN_PATIENCE = 6
#: Its pool is broad, since many schedules in one call are scored faster than a few.
OWN_BREADTH = 0.6
#: It is cut short once it takes this many times as long as the model says.
OWN_OVERTIME = 2
#: A chain scores at most this many neighbours in a call, as it can only move to one of them.
OWN_NEIGHBOURS = 32


#: With workers or tools: a step takes this long, this much more for each mode of its operation and,
#: if it is timed, for each operation of the shop. In a real shop the last is `REAL_TIMING`.
STEP_SECONDS, PLACE_SECONDS, TIMING, REAL_TIMING = 6e-7, 2e-8, 2e-9, 2e-8
#: A budget of one step for each operation then makes this many searches, and more makes more.
STAFFED_SEARCHES, STAFFED_GROWTH = 1.6, 0.4
#: None has more steps than this times the square of the operations. For a front they are shorter.
STAFFED_LENGTH, SHORTER_FOR_FRONT = 10, 6
STAFFED_BREADTH = 0.5
#: Above this many operations, that search too seldom mends what recombining does to a sum.
FEW_OPERATIONS = 50


class Sizing:
    """More time buys both longer searches and more of them."""

    def __init__(self, shop: Shop, params: SearchParams) -> None:
        size, self._params = shop.num_operations, params
        has_sums = bool(are_sums(objective_codes(params.objectives)).any())
        seconds = params.limits.seconds or min(max(size / 20, 2), 30)
        self._threads = params.threads if params.limits.seconds else 2
        self._rate = _moves_per_second(shop, has_sums)
        self._is_batched = all(objective.batched for objective in params.own.objectives)
        if params.own.objectives:
            self._threads = min(self._threads, NUM_GROUPS if self._is_batched else 1)
            self._rate = _scores_per_second(shop, self._is_batched)
        self._moves = seconds * self._threads * self._rate
        self._generation_moves = self._moves / max(FEWEST_GENERATIONS, seconds / GENERATION_SECONDS)
        self._useful_rounds = min(ROUNDS_PER_JOB * max(shop.num_jobs - FEW_JOBS, 0), MOST_ROUNDS)
        self._affordable_rounds = LEARNING_SHARE * seconds * self._threads / _round_seconds(shop)
        is_front = len(params.objectives) > 1
        # Searches are short for a front, whose targets move, and for sums, which need crossover.
        usual = size if has_sums else size / 2 if is_front else size**2 / 90
        if shop.is_flexible:
            usual = min(usual, FLEXIBLE_PATIENCE)
        # A small shop's missing points hide in basins of their own, which a wide pool finds.
        self._breadth = min(max(80 / size, 0.2), 0.8) if is_front else 0.2 if has_sums else 0.28
        if params.own.objectives:
            usual, self._breadth = OWN_PATIENCE * size if self._is_batched else size, OWN_BREADTH
        patience = usual * (self._moves / (MOVES_PER_PATIENCE * usual) / USUAL_SEARCHES) ** (1 / 3)
        self._unmated = 0.0
        if params.own.objectives:
            self._unmated = UNMATED if needs_windows(size, shop.num_jobs) else 0.0
        elif has_sums and needs_windows(size, shop.num_jobs):
            patience, self._unmated = ANNEALING_LENGTH * patience, UNMATED
            self._breadth = BREADTH_IN_WINDOWS if is_front else self._breadth
        self._search_moves = MOVES_PER_PATIENCE * max(patience, 50)
        if shop.resources and not params.own.objectives:
            self._search_moves = _reinsertion_steps(size, self._moves, is_front)
            self._breadth = max(self._breadth, STAFFED_BREADTH)
            self._unmated = UNMATED if has_sums and size > FEW_OPERATIONS else 0.0

    @property
    def population(self) -> int:
        """An even number, for two threads to share."""
        members = self._breadth * math.sqrt(self._moves / self._search_moves)
        return min(2 * max(round(members / 2), 1), MOST_MEMBERS)

    @property
    def offspring(self) -> int:
        """As many as fill a generation: one for each member, or several. No thread goes without."""
        wanted = min(self._generation_moves / self._search_moves, MOST_OFFSPRING)
        for_threads = math.ceil(self._threads / self.population)
        return self.population * max(round(wanted / self.population), for_threads)

    def effort(self, members: int, offspring: int) -> Effort:
        """Choose the length of a search. With few offspring, each gets longer."""
        rounds = round(min(self._useful_rounds, self._affordable_rounds / members))
        neighbours = OWN_NEIGHBOURS if self._is_batched else 1
        if moves := self._params.settings.local_search_moves:
            return Effort(moves, moves, rounds, self._unmated, neighbours)
        expected = max(self._search_moves, self._generation_moves / offspring / 2)
        seconds = min(LONGEST_SEARCH, LONGEST_GENERATION * self._threads / offspring)
        longest = max(min(self._rate * seconds, self._moves / max(40, offspring)), 100)
        patience, limit = round(expected / MOVES_PER_PATIENCE), round(min(3 * expected, longest))
        effort = Effort(patience, limit, rounds, self._unmated, neighbours)
        if not self._params.own.objectives or self._params.limits.is_counted:
            return effort
        modelled = offspring * min(expected, limit) / (self._rate * self._threads)
        return effort._replace(seconds=OWN_OVERTIME * modelled)


def _reinsertion_steps(size: int, budget: float, is_front: bool) -> float:
    searches = STAFFED_SEARCHES * (budget / size) ** STAFFED_GROWTH
    steps = min(budget / searches, STAFFED_LENGTH * size**2)
    return float(max(steps / (SHORTER_FOR_FRONT if is_front else 1), 50))


def _moves_per_second(shop: Shop, has_sums: bool) -> float:
    size = shop.num_operations
    if shop.resources:
        seconds = STEP_SECONDS + PLACE_SECONDS * min(len(modes_of(shop).machine) / size, 200)
        if has_timing_rules(shop):
            return 1 / (REAL_COST * seconds + REAL_TIMING * size)
        return 1 / (seconds + TIMING * size * has_sums)
    rate = 4e8 / (min(size, WINDOW) + 230)
    if has_sums:
        rate = 1e8 / (window_size(size, shop.num_jobs) + 30)
    if constraints_of(shop):
        rate /= REAL_COST
    if shop.is_flexible:
        rate /= 1 + FLEXIBLE_COST * (len(modes_of(shop).machine) / size - 1) ** 0.5
    return rate


def _scores_per_second(shop: Shop, is_batched: bool) -> float:
    """Guess how many schedules a thread makes and has scored by a user's function."""
    size = shop.num_operations * (REAL_COST if constraints_of(shop) else 1)
    return 7e7 / (size + 30) if is_batched else 4e6 / (size + 400)


def _round_seconds(shop: Shop) -> float:
    seconds = MODE_SECONDS * len(modes_of(shop).machine) * (STAFFED_COST if shop.resources else 1)
    if constraints_of(shop):
        seconds += REAL_SECONDS * shop.num_operations
    for_pins = STAFFED_PINNED_COST if shop.resources else PINNED_COST
    return seconds * (1 + for_pins * _pinned_share(shop))


def _pinned_share(shop: Shop) -> float:
    """Return the share of the jobs that have a pin."""
    if (pins := pins_of(shop)) is None:
        return 0.0
    are_fixed = np.logical_or.reduceat(pins.are_fixed, shop.ticks.first[:-1])
    return float((are_fixed | pins.must_finish).mean())
