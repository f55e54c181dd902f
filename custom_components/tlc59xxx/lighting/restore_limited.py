"""Keeps a restore from taking a limit's dimming for a change of state."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from math import inf

from .limit import Supply, peak_draw
from .wiring import Frame, Output

_UNUSED_WHILE_LIMITING = 0.1
_ROUNDING = 1 / 256


def limit_factors(
    supplies: Iterable[Supply],
    asked: Mapping[str, Frame],
    shown: Mapping[str, Frame],
    saved: Mapping[str, Frame],
    steady: Sequence[Output],
    blinking: Sequence[Output],
) -> dict[str, float]:
    """Return, for the banks of supplies at their limit, how far they are dimmed.

    The factor is read from the outputs without an effect, as an effect's draw at the
    time is unknown. A bank that was reset is not `shown`; a silent one is not even
    `asked`, and counts as `saved`, as it does for the limit.
    """
    factors: dict[str, float] = {}
    for supply in supplies:
        if supply.limit == inf:
            continue
        banks = supply.loads.keys() & shown.keys()
        factor = _common_factor(
            (asked[bank].levels[number], shown[bank].levels[number])
            for bank, number, _ in steady
            if bank in banks
        )
        # No output can be above the factor, whatever was asked since the last save.
        factor = max([factor, *(max(shown[bank].levels) for bank in banks)])
        # The limit keeps room for a blink in its dark phase too.
        reserved = sum(
            asked[bank].level(number) * factor * supply.loads[bank][number]
            for bank, number, _ in blinking
            if bank in banks and not shown[bank].levels[number]
        )
        room = supply.limit - peak_draw(supply, shown, banks) - reserved
        reset = (supply.loads.keys() & asked.keys()) - banks
        room -= peak_draw(supply, saved, supply.loads.keys() - asked.keys())
        # Until their reset, banks showed what was saved, or were dimmed as these are.
        beside_saved = room - peak_draw(supply, saved, reset)
        beside_dimmed = room - peak_draw(supply, asked, reset) * factor
        unused = min(beside_saved, abs(beside_dimmed))
        if factor < 1 and unused < supply.limit * _UNUSED_WHILE_LIMITING:
            factors |= dict.fromkeys(banks, factor)
    return factors


def _common_factor(levels: Iterable[tuple[float, float]]) -> float:
    """Return the factor, up to 1, that takes the most asked levels to those shown."""
    bounds: list[tuple[float, int]] = []
    for asked, shown in levels:
        if asked and 0 < shown < asked + _ROUNDING:
            most = (shown + _ROUNDING) / asked
            bounds += [(most, 1), (max(shown - _ROUNDING, 0) / asked, -1)]
    if not bounds:
        return 1.0
    bounds.sort(reverse=True)
    agreeing = list(accumulate(change for _, change in bounds))
    best = agreeing.index(max(agreeing))
    most, least = bounds[best][0], bounds[best + 1][0]
    return 1.0 if most > 1 and least < 1 else min((most + least) / 2, 1.0)
