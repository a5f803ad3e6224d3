"""The kinds of note on how a shop was read."""


class RoutineNote(str):
    """A note that restates the input, as any table gets several. Other notes tell of a choice.

    Commands print those, and leave these to `inspect`.
    """

    __slots__ = ()


class ColumnNote(RoutineNote):
    """A note that lists the columns used or ignored, which `inspect` shows as a table instead."""

    __slots__ = ()


class AssumptionNote(str):
    """A note on what an answer can overrule, which the planning page shows with buttons instead."""

    __slots__ = ()
