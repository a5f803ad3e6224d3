"""Which begun work nobody has confirmed, so that it rests on the plan's word alone."""

from jssp_instances.model.shop import Shop, handover_of
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.progress import Progress


def assumed_operations(progress: Progress, old: Shop, found: list[int | None]) -> tuple[int, ...]:
    """List the begun operations of which nothing is stated, nor of a later step of their job.

    What an earlier replan knew to be finished stays known. `found` has the numbers in the plan.
    """
    known = set(progress.floor.finished)
    for operation in progress.running:
        known.update(range(operation - progress.keys[operation][1], operation + 1))
    confirmed = _confirmed_earlier(old)
    return tuple(k for k in sorted(progress.begun - known) if found[k] not in confirmed)


def assumed_notes(shop: Shop) -> list[str]:
    """Say in brief what a replanned shop assumes."""
    handover, replanning = handover_of(shop), shop.replanning
    assert handover and replanning
    finished = [k for k in replanning.assumed if handover.ends[k] <= handover.at]
    running = [k for k in replanning.assumed if handover.ends[k] > handover.at]
    parts = [
        f"{listed_operations(shop, operations)} {word}"
        for operations, word in ((finished, "done"), (running, "running"))
        if operations
    ]
    return [f"Assumed, on the plan's word alone: {'; '.join(parts)}."] if parts else []


def _confirmed_earlier(old: Shop) -> set[int]:
    if not ((handover := handover_of(old)) and old.replanning):
        return set()
    finished = (handover.begun & (handover.ends <= handover.at)).nonzero()[0].tolist()
    return set(finished).difference(old.replanning.assumed)
