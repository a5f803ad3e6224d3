"""The two kinds of note on how a shop was read."""


class Routine(str):
    """A note that restates the input, as any table gets several. Other notes tell of a choice.

    Commands print those, and leave these to `inspect`.
    """

    __slots__ = ()
