"""Why a shop was replanned, and what a replan changes."""

from collections import Counter

import numpy as np

from jssp_instances.model.replanning import Event, Replanning
from jssp_instances.model.shop import Shop, handover_of
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.time_wording import time_text
from paretoshop.report.wording import MOST_NAMED, counted, some_of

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
    """Say what a schedule does to each operation: "done", "running", "new", "moved" or nothing."""
    words = state_words(timeline.shop, replanning)
    for operation in np.flatnonzero(timeline.moved).tolist():
        words[operation] = "moved"
    return words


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
    """Say where the earlier plan had each operation that may still move."""
    return [
        ""
        if each.start is None or each.has_begun
        else f"{each.machine} at {time_text(each.start, shop, end=False)}"
        for each in replanning.operations
    ]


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
    """Return a sentence for each breakdown, and for each other kind of news since the plan."""
    stops = [event for event in replanning.events if event.kind == "down"]
    sentences = [_stop_text(shop, event) for event in stops[:MOST_NAMED]]
    if len(stops) > MOST_NAMED:
        sentences.append(f"The downtime has {counted(len(stops) - MOST_NAMED, 'more new rows')}.")
    if any(event.kind == "calendar" for event in replanning.events):
        sentences.append("The working hours or the holidays have changed.")
    ends = zip(shop.jobs, replanning.job_ends, strict=True)
    if names := [job.name for job, end in ends if end is None]:
        sentences.append(f"New in the shop: {some_of(names)}.")
    for kind, opening in _OF_JOBS.items():
        if names := [str(event.name) for event in replanning.events if event.kind == kind]:
            sentences.append(f"{opening}: {some_of(names)}.")
    return sentences


def _stop_text(shop: Shop, event: Event) -> str:
    assert event.begin is not None and event.end is not None
    begin = time_text(event.begin, shop, end=False)
    end = time_text(event.end, shop, end=True)
    return f"{event.name or 'Every machine'} is down from {begin} to {end}."
