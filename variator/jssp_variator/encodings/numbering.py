"""A machine's permutation as the number that stands for it in Frutos and Tohmé (2012)."""

from collections.abc import Sequence


def permutation_number(permutation: Sequence[int]) -> int:
    """Number a permutation of n jobs from 0 to n! - 1, in lexicographic order."""
    unused, number = sorted(permutation), 0
    for job in permutation:
        number = number * len(unused) + unused.index(job)
        unused.remove(job)
    return number


def numbered_permutation(number: int, jobs: Sequence[int]) -> list[int]:
    """Return the permutation of `jobs` that `permutation_number` gives this number."""
    rest, digits = number, []
    for base in range(1, len(jobs) + 1):
        rest, digit = divmod(rest, base)
        digits.append(digit)
    if rest:
        raise ValueError(f"{number} is not from 0 to {len(jobs)}! - 1")
    unused = sorted(jobs)
    return [unused.pop(digit) for digit in reversed(digits)]
