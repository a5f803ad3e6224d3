"""Exact numbers: the way in from text and floats, and the way back out."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral

from jssp_instances.errors import InputError, quoted
from jssp_instances.limits import MAX_NUMBER, MAX_NUMBER_LENGTH

Number = int | float | Decimal | Fraction

DECIMALS = 6
# An hour has 3600 seconds, so this grid holds thirds, minutes and seconds.
CLOCK_PARTS = 3600

_FINEST = 10 ** (2 * MAX_NUMBER_LENGTH)
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_RATIO = re.compile(r"-?\d+/0*[1-9]\d*")


def as_written(value: object) -> Decimal | Fraction:
    """Return a finite number of modest size; a float counts as the digits that it prints.

    A Fraction is exact by intent. A Decimal is a row of digits, which may be noise.
    """
    number = _convert(value)
    if isinstance(number, Fraction):
        too_large = abs(number.numerator) >= MAX_NUMBER * number.denominator
    elif not number.is_finite():
        raise InputError(f"{quoted(value)} is not a finite number")
    elif number.adjusted() < -MAX_NUMBER_LENGTH:
        raise InputError(f"{quoted(value)} has more than {MAX_NUMBER_LENGTH} decimals")
    else:
        too_large = number.copy_abs() >= MAX_NUMBER
    if too_large:
        raise InputError("the number is too large; the limit is 18 digits before the decimals")
    return number


def _convert(value: object) -> Decimal | Fraction:
    if isinstance(value, Decimal | Fraction):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Fraction(int(value))
    text = str(value).strip()
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(f"{quoted(text)} is too long for a number")
    if _RATIO.fullmatch(text):
        return Fraction(text)
    if not _DECIMAL.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a number")
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(f"the exponent of {quoted(text)} is too large") from None


def without_noise(number: Decimal) -> Fraction:
    """Return a decimal exactly, unless it has the long tail that a division leaves.

    Then return the multiple of 1/3600 that it stands for or, failing that, six decimals.
    """
    value = Fraction(number)
    if 10**DECIMALS % value.denominator == 0:
        return value
    if 10**12 % value.denominator == 0 and len(number.normalize().as_tuple().digits) <= 7:
        return value  # Small, but with few digits: 0.0000005.
    clock_value = nearest_multiple(value, Fraction(1, CLOCK_PARTS))
    if abs(clock_value - value) < Fraction(1, 10 ** (DECIMALS + 1)):
        return clock_value
    return round(value, DECIMALS)


def nearest_multiple(value: Fraction, step: Fraction) -> Fraction:
    """Return the multiple of `step` that lies closest to `value`."""
    return round(value / step) * step


def common_step(values: Iterable[Fraction]) -> Fraction:
    """Return the largest fraction of which every value is a whole multiple."""
    numerator, denominator = 0, 1
    for value in values:
        numerator = math.gcd(numerator, value.numerator)
        denominator = math.lcm(denominator, value.denominator)
        if denominator > _FINEST:
            raise InputError("the numbers have too many different denominators; round them")
    return Fraction(numerator or 1, denominator)


def in_steps(values: Iterable[Fraction], step: Fraction) -> list[int]:
    """Return how many times `step` goes into each of its multiples."""
    top, bottom = step.as_integer_ratio()
    return [value.numerator * bottom // (value.denominator * top) for value in values]


def total(values: list[Fraction]) -> Fraction:
    """Return the sum, in linear time however many denominators there are."""
    step = common_step(values)
    return sum(in_steps(values, step)) * step


def plain(value: Fraction) -> int | float:
    """Return a whole number as an int and any other as the nearest float."""
    return value.numerator if value.denominator == 1 else float(value)


def lossless(value: Fraction) -> int | float | str:
    """Return a JSON value that reads back as exactly `value`: 336.2, or else "1/3"."""
    if value.denominator == 1:
        return value.numerator
    survives = without_noise(Decimal(repr(float(value)))) == Fraction(repr(float(value))) == value
    return float(value) if survives else str(value)
