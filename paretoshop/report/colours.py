"""The colour of each job, the same in the page, the workbook and the plots."""

from colorsys import hls_to_rgb

ACCENT = "#1d5fa8"
INK = "#1c2733"
LATE = "#c0271d"
CHANGEOVER, WAIT, PAUSE, DOWN = "#5a6775", "#7a4d00", "#dde2e8", "#d98f88"
MOVED, NEW = "#b0148c", "#17724a"
FROZEN, OVERTIME, OVERTIME_EDGE = "#14507d", "#fff1bf", "#a87400"

# Light enough for dark labels, and with no strong red: that is kept for lateness.
_FIRST = (
    "#7db4e6", "#f6b26b", "#86cf8f", "#c3a3e3", "#f2dc6d", "#6fd0cb",
    "#f3a6c4", "#c4a484", "#b9d96b", "#9aa5ee", "#b4bec8", "#ffd3b5",
    "#bfe3f7", "#d98fd3", "#c8ecd0", "#d4b13f",
)  # fmt: skip
_GOLDEN_TURN = 0.381966


def job_colour(job: int) -> str:
    """Return the colour, as `#rrggbb`, of the job with this index."""
    if job < len(_FIRST):
        return _FIRST[job]
    channels = hls_to_rgb(job * _GOLDEN_TURN % 1, (0.66, 0.74, 0.82)[job % 3], 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
