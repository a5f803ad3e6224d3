"""What can go wrong between two modules, and the rules that they must keep."""

from enum import Enum


class ProtocolRule(Enum):
    """A promise that a module makes to its partner."""

    WAITS = "a selector waits for its turn, also while sta is missing or empty"
    ANSWERS = "a selector answers states 1 and 3 with state 2"
    STATE = "sta holds one number from 0 to 11"
    STATE_LAST = "the state is written last, when the data files are complete"
    CLEARS = "a data file is overwritten with 0 once it has been read"
    LAYOUT = "a data file holds a count, that many numbers, and END"
    NEWCOMERS = "ini holds alpha individuals and var lambda, each a new id and dim objectives"
    PARENTS = "sel holds exactly mu ids"
    ARCHIVE = "arc holds at least one id, and none twice"
    KNOWN = "arc holds only ids from the previous arc and from the newest ini or var"
    PARENTS_KEPT = "every id in sel is also in arc"
    RESETS = "a selector answers states 9 and 10 with state 11, whenever they come"
    FORGETS = "after a reset a selector rereads cfg and remembers no individual"
    STOPS = "a selector answers states 5 and 6 with state 7, and exits with status 0"


class PisaError(Exception):
    """A file cannot be used, or the partner stalls or breaks a rule. The message is for users."""


class ParameterError(PisaError):
    """An argument, the cfg file or a parameter file is wrong."""


class ProtocolError(PisaError):
    """The partner wrote something that breaks a rule."""

    def __init__(self, finding: str, rule: ProtocolRule) -> None:
        super().__init__(finding, rule)
        self.finding = finding
        self.rule = rule

    def __str__(self) -> str:
        return f"{self.finding} (rule: {self.rule.value})"


class NotReadyError(ProtocolError):
    """A file is not as the state promises, but its writer may still be at work."""
