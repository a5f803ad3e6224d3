"""Where each operation and machine stands at the time of replanning."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from jssp_instances.model.replanning import Standing
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.cards import Card
from jssp_instances.replanning.progress import Progress


def standings_of(
    progress: Progress, all_cards: Sequence[Card], now: Fraction
) -> tuple[Standing, ...]:
    """Return each operation's standing. `all_cards` has also those that the shop leaves out."""
    standings, lengths = [Standing()] * len(progress.cards), Counter[str]()
    waits = _waits_left(progress, all_cards)
    for operation, card in _in_plan_order(progress):
        if operation in progress.begun:
            standings[operation] = _begun(card, progress.modes(operation).get(card.machine))
            continue
        rank = lengths[card.machine]
        lengths[card.machine] += 1
        earliest = max(card.standing.earliest or now, waits.get(card.place) or now)
        goes_on = (
            rank == 0 and card.changing_since is not None and _can_go_on(progress, operation, card)
        )
        standings[operation] = Standing(
            card.machine,
            card.start,
            rank,
            earliest=earliest if earliest > now else None,
            changing_since=card.changing_since if goes_on else None,
        )
    for operation in progress.resumed:
        standings[operation] = _resumed(progress.cards[operation], progress.running[operation], now)
    return tuple(standings)


def families_of(
    progress: Progress, all_cards: Sequence[Card], old: Shop
) -> tuple[tuple[str, str], ...]:
    """Pair the machines that are in a family with it: that of their last begun operation."""
    shop, owners = progress.shop, {card.place: k for k, card in _in_plan_order(progress)}
    families = {shop.machines[at]: own.family for at, own in shop.plant.machines}
    if old.replanning:  # which has taken in all that had begun by then
        families |= dict.fromkeys(old.machines) | dict(old.replanning.families)
    since = (card for card in all_cards if card.has_begun and not card.standing.has_begun)
    for card in sorted(since, key=lambda card: card.place):
        if (operation := owners.get(card.place)) is None:
            families[card.machine] = card.operation.family
        elif operation in progress.begun and operation not in progress.running:
            families[card.machine] = progress.steps[operation].family
    families |= {machine: progress.steps[k].family for k, machine in progress.running.items()}
    return tuple((name, family) for name in shop.machines if (family := families.get(name)))


def _in_plan_order(progress: Progress) -> list[tuple[int, Card]]:
    planned = ((operation, card) for operation, card in enumerate(progress.cards) if card)
    return sorted(planned, key=lambda pair: pair[1].place)


def _waits_left(progress: Progress, all_cards: Sequence[Card]) -> dict[int, Fraction]:
    """Return when the waits end that follow finished steps and parts, which the shop leaves out.

    They go by the place of the card that is held up: the next of the job that the shop still has.
    """
    kept = {card.place for card in progress.cards if card}
    routes = [list(route) for _, route in groupby(all_cards, lambda card: card.job)]
    waits = {}
    for route in routes:
        ends: list[Fraction | None] = []
        is_first = True
        for card in route:
            parts = (routes[job][-1] for job in card.operation.after)
            ends += [last.wait_end for last in parts if last.has_begun and last.place not in kept]
            if card.place in kept:
                waits[card.place] = max(filter(None, ends), default=Fraction(0))
                ends, is_first = [], False
            elif card.has_begun or is_first:  # A later step that is gone was cancelled.
                ends = [card.wait_end]
    return waits


def _can_go_on(progress: Progress, operation: int, card: Card) -> bool:
    """Tell whether a changeover under way still leads to its operation."""
    return (
        progress.steps[operation].family == card.operation.family
        and card.machine in progress.modes(operation)
        and card.machine not in progress.running.values()
    )


def _begun(card: Card, duration: Fraction | None) -> Standing:
    resumed = card.standing.resumed if duration == card.duration else None
    return Standing(card.machine, card.start, changeover=card.changeover or None, resumed=resumed)


def _resumed(card: Card | None, machine: str, now: Fraction) -> Standing:
    if card and card.has_begun and card.machine == machine:
        return Standing(machine, card.start, changeover=card.changeover or None, resumed=now)
    return Standing(machine, now)
