"""A binary search that needs no upper bound."""

from bisect import bisect_left
from collections.abc import Callable


def first_number(holds: Callable[[int], bool], guess: int) -> int:
    """Return the lowest whole number for which `holds` is true.

    `holds` must be true for all higher numbers too. The search begins at `guess`.
    """
    low, high, stride = guess - 1, guess, 1
    while not holds(high):
        low, high, stride = high, high + stride, stride * 2
    while high <= guess and low > 0 and holds(low):
        low, high, stride = max(low - stride, 0), low, stride * 2
    return bisect_left(range(high), True, low + 1, key=holds)
