"""Why a shop was replanned, and what a replan changes."""

from collections import Counter

import numpy as np

from jssp_instances.model.replanning import Event, Freeze, OperationState, Replanning
from jssp_instances.model.shop import Shop, handover_of
from paretoshop.report.overtime import overtime_text
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.time_wording import time_text
from paretoshop.report.wording import MOST_NAMED, counted, some_of

_OF_STOPS = {"down": ("down", "The downtime has"), "absent": ("away", "The absences have")}
_OF_JOBS = {
    "behind": "Behind the plan",
    "ahead": "Ahead of the plan",
    "work": "Other durations or machines",
    "due": "Other due dates",
}


def state_words(shop: Shop, replanning: Replanning) -> list[str]:
    """Call each operation "done", "running" or "new" at the time of replanning, or nothing."""
    handover = handover_of(shop)
    has_ended = (handover.ends <= handover.at).tolist() if handover else []
    words = []
    for each, ended in zip(replanning.operations, has_ended, strict=True):
        if each.has_begun:
            words.append("done" if ended else "running")
        else:
            words.append("new" if each.is_new else "")
    return words


def changes(timeline: DatedTimeline, replanning: Replanning) -> list[str]:
    """Add "moved" and "reassigned" to the `state_words`, for what a schedule does."""
    words = state_words(timeline.shop, replanning)
    for operation in reassigned(timeline, replanning):
        words[operation] = "reassigned"
    for operation in np.flatnonzero(timeline.moved).tolist():
        words[operation] = "moved"
    return words


def reassigned(timeline: DatedTimeline, replanning: Replanning) -> list[int]:
    """Return the operations that have another worker than in the earlier plan."""
    if not timeline.shop.workers:
        return []
    pairs = enumerate(zip(replanning.operations, timeline.worker_names(), strict=True))
    return [k for k, (old, name) in pairs if old.rank is not None and old.worker != name]


def changes_and_shifts(timeline: DatedTimeline, replanning: Replanning) -> list[str]:
    """Return the words of `changes`, with "later" or "sooner" where only a start differs."""
    words = changes(timeline, replanning)
    starts = timeline.starts.tolist()
    for operation, each in enumerate(replanning.operations):
        start = starts[operation] * timeline.resolution
        if not words[operation] and each.start is not None and start != each.start:
            words[operation] = "later" if start > each.start else "sooner"
    return words


def old_places(shop: Shop, replanning: Replanning) -> list[str]:
    """Say where, and with whom, the earlier plan had each operation that may still move."""

    def place(old: OperationState) -> str:
        if old.start is None or old.has_begun:
            return ""
        worker = f" with {old.worker}" if old.worker else ""
        return f"{old.machine}{worker} at {time_text(old.start, shop, end=False)}"

    return list(map(place, replanning.operations))


def replanning_title(shop: Shop, replanning: Replanning) -> str:
    """Return the words that tell a replan's pages from those of the plan before."""
    return f"Replanned at {time_text(replanning.at, shop, end=False)}"


def replanning_note(shop: Shop, replanning: Replanning) -> str:
    """Say when the shop was replanned, and where it stood."""
    counts = Counter(state_words(shop, replanning))
    note = (
        f"{replanning_title(shop, replanning)}, with {counted(counts['done'], 'operations')} done, "
        f"{counts['running']:,} running and {counts['new']:,} new."
    )
    if replanning.dropped:
        return f"{note} No longer in the shop: {some_of(replanning.dropped)}."
    return note


def what_happened(shop: Shop, replanning: Replanning) -> list[str]:
    """Return a sentence for each breakdown and absence, and for each other kind of news."""
    sentences = []
    for kind, (word, opening) in _OF_STOPS.items():
        stops = [event for event in replanning.events if event.kind == kind]
        sentences += [_stop_text(shop, event, word) for event in stops[:MOST_NAMED]]
        if len(stops) > MOST_NAMED:
            sentences.append(f"{opening} {counted(len(stops) - MOST_NAMED, 'more new rows')}.")
    if any(event.kind == "calendar" for event in replanning.events):
        sentences.append("The working hours or the holidays have changed.")
    if any(event.kind == "overtime" for event in replanning.events):
        sentences.append(overtime_text(shop) or "No more overtime is worked.")
    if replanning.freeze:
        sentences.append(_freeze_text(shop, replanning.freeze))
    if replanning.promised:
        sentences.append(
            f"A date is sought for {replanning.promised}. The weighted delay is that of the others."
        )
    ends = zip(shop.jobs, replanning.job_ends, strict=True)
    if names := [job.name for job, end in ends if end is None]:
        sentences.append(f"New in the shop: {some_of(names)}.")
    for kind, opening in _OF_JOBS.items():
        if names := [str(event.name) for event in replanning.events if event.kind == kind]:
            sentences.append(f"{opening}: {some_of(names)}.")
    return sentences


def standing_overtime(shop: Shop) -> str:
    """Tell of the shop's overtime, unless `what_happened` does."""
    events = shop.replanning.events if shop.replanning else ()
    return "" if any(event.kind == "overtime" for event in events) else overtime_text(shop)


def assumed_note(replanning: Replanning) -> str:
    """Say how much begun work rests on the plan's word alone."""
    if not (count := len(replanning.assumed)):
        return ""
    counts = "1 operation counts" if count == 1 else f"{count:,} operations count"
    return f"{counts} as done or running only because the earlier plan said so."


def _freeze_text(shop: Shop, freeze: Freeze) -> str:
    kept = "machine, worker and order" if shop.workers else "machine and order"
    count = len(freeze.work)
    keep = "1 operation keeps its" if count == 1 else f"{count:,} operations keep their"
    return f"The plan is frozen until {time_text(freeze.until, shop, end=True)}: {keep} {kept}."


def _stop_text(shop: Shop, event: Event, word: str) -> str:
    assert event.begin is not None and event.end is not None
    begin = time_text(event.begin, shop, end=False)
    end = time_text(event.end, shop, end=True)
    return f"{event.name or 'Every machine'} is {word} from {begin} to {end}."
