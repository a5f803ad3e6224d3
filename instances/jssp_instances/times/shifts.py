"""A week's working hours, and how they are written: "Mon-Fri 08:00-12:00,13:00-17:00"."""

import re
from dataclasses import dataclass
from functools import cached_property

from jssp_instances.errors import InputError, quoted

HOUR, NOON, DAY = 3600, 43_200, 86_400
WEEK = 7 * DAY

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ALIASES = {"24/7": "mon-sun 00:00-24:00", "daily": "mon-sun", "weekdays": "mon-fri"}
_CLOCK = r"(\d\d?)(?:[:.](\d\d))?\s*(am|pm)?"
_TO = r"\s*(?:[-–]|to\b)\s*"
_TOKEN = re.compile(rf"[\s,;]*(?:{_CLOCK}{_TO}{_CLOCK}|([a-z]+)(?:{_TO}([a-z]+))?:?)")
_EXAMPLE = 'write them like "Mon-Fri 08:00-12:00,13:00-17:00; Sat 08:00-12:00" or "24/7"'


@dataclass(frozen=True)
class WorkingWeek:
    """Shifts as (begin, end) in seconds from Monday 00:00. A night shift belongs to its eve."""

    shifts: tuple[tuple[int, int], ...]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The disjoint stretches of work, in order, with Sunday night wrapped into Monday."""
        pieces = [(begin, min(end, WEEK)) for begin, end in self.shifts]
        pieces += [(0, end - WEEK) for _, end in self.shifts if end > WEEK]
        spans: list[tuple[int, int]] = []
        for begin, end in sorted(pieces):
            if spans and begin <= spans[-1][1]:
                spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
            else:
                spans.append((begin, end))
        return spans

    @cached_property
    def seconds(self) -> int:
        """The working seconds of a whole week."""
        return sum(end - begin for begin, end in self.spans)

    @cached_property
    def day_seconds(self) -> int:
        """The length of a working day, which must be the same on every day with work."""
        days = [self._on(day) for day in range(7)]
        lengths = {WorkingWeek(shifts).seconds for shifts in days if shifts}
        if len(lengths) > 1:
            raise InputError("the working days differ in length, so a day is no unit; use hours")
        return lengths.pop()

    def closing(self, weekday: int) -> int:
        """Return the seconds from a day's midnight to the end of its last shift, or of the day."""
        return max((end - weekday * DAY for _, end in self._on(weekday)), default=DAY)

    def _on(self, weekday: int) -> tuple[tuple[int, int], ...]:
        return tuple(shift for shift in self.shifts if shift[0] // DAY == weekday)

    def __str__(self) -> str:
        return "; ".join(
            f"{name[:3].title()} "
            + ",".join(f"{_clock(begin % DAY)}-{_clock(end % DAY or DAY)}" for begin, end in shifts)
            for day, name in enumerate(_DAYS)
            if (shifts := self._on(day))
        )


def parse_working_hours(text: str) -> WorkingWeek:
    """Read groups of days, each followed by its shifts."""
    rest = text.lower().strip(" ,;")
    for alias, meaning in _ALIASES.items():
        rest = rest.replace(alias, meaning)
    shifts: set[tuple[int, int]] = set()
    days: list[int] = []
    has_hours, position, latest = False, 0, 0
    while token := _TOKEN.match(rest, position):
        position = token.end()
        if token[7]:
            if has_hours:  # so a new group of days begins
                days = []
            days += _day_range(token[7], token[8] or token[7])
            has_hours = False
        elif days:
            begin, end = _shift(_seconds(*token.group(1, 2, 3)), _seconds(*token.group(4, 5, 6)))
            _refuse_unmarked_afternoon(token, begin, end, after=latest if has_hours else 0)
            latest = end
            shifts.update((day * DAY + begin, day * DAY + end) for day in days)
            has_hours = True
        else:
            raise InputError(f"{quoted(text)} does not begin with days; {_EXAMPLE}")
    if position < len(rest) or not has_hours:
        raise InputError(f"{quoted(text)} are not working hours; {_EXAMPLE}")
    return WorkingWeek(tuple(sorted(shifts)))


def hour_of_24(hour: int, *, is_pm: bool) -> int:
    """Convert an hour of the twelve-hour clock, on which 12 am is midnight."""
    return hour % 12 + 12 if is_pm else hour % 12


def _refuse_unmarked_afternoon(token: re.Match[str], begin: int, end: int, after: int) -> None:
    """Refuse 9-5, 1-5pm and the second shift of 8-12,1-5. Hours such as 05 leave no doubt."""
    bare_begin, bare_end = (len(token[hour]) == 1 and not token[hour + 2] for hour in (1, 4))
    ends_next_morning = begin < NOON + HOUR and DAY + HOUR <= end < begin + DAY
    fits_after_last = end <= NOON and begin < after <= begin + NOON
    fits_before_end = token[6] == "pm" and begin + NOON < end
    if (bare_end and ends_next_morning) or (bare_begin and (fits_after_last or fits_before_end)):
        raise InputError(
            f"{quoted(token[0].strip(' ,;'))} could be read two ways; "
            "write it like 09:00-17:00 or 9am-5pm"
        )


def _day_range(first: str, last: str) -> list[int]:
    begin, end = _weekday(first), _weekday(last)
    return [(begin + offset) % 7 for offset in range((end - begin) % 7 + 1)]


def _weekday(word: str) -> int:
    for day, name in enumerate(_DAYS):
        if len(word) >= 2 and name.startswith(word):
            return day
    raise InputError(f"{quoted(word)} is not a day of the week; {_EXAMPLE}")


def _seconds(hours: str, minutes: str | None, half: str | None) -> int:
    hour = hour_of_24(int(hours), is_pm=half == "pm") if half else int(hours)
    seconds = hour * 3600 + int(minutes or 0) * 60
    if seconds > DAY or int(minutes or 0) >= 60:
        raise InputError(f"{hours}:{minutes or '00'} is not a time of day")
    return seconds


def _shift(begin: int, end: int) -> tuple[int, int]:
    if begin == DAY:
        raise InputError("a shift cannot begin at 24:00; begin it at 00:00 on the next day")
    return begin, end if end > begin else end + DAY


def _clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
