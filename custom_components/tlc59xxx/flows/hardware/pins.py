"""Offers and tests the host's GPIO lines and PWM channels, for the forms."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ...const import CONF_SIMULATED, DOMAIN
from ...driver.errors import BusError, Reason
from ...driver.linux_pins import (
    list_channels,
    list_lines,
    normalize_line,
    open_line,
    same_line,
)
from ..toolkit.form import choice


class Pins(NamedTuple):
    """The labels of the lines and channels, by the values that are stored."""

    lines: Mapping[str, str]
    channels: Mapping[str, str]


def find_pins() -> Pins:
    """Return the host's GPIO lines and PWM channels. This blocks."""
    return Pins(list_lines(), list_channels())


def pin_choice(labels: Mapping[str, str]) -> selector.Selector[Any]:
    """Return a field in which a pin is picked or typed."""
    return choice(labels, typed=True) if labels else selector.TextSelector()


def lines_in_use(hass: HomeAssistant, *keys: str) -> list[str]:
    """Return the lines that any bus has stored under these keys."""
    return [
        line
        for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        for key in keys
        if not entry.data[CONF_SIMULATED]
        and (line := entry.options.get(key) or entry.data.get(key))
    ]


def check_line(
    typed: str, level: str, own: Collection[str], taken: Collection[str]
) -> str:
    """Test that a line is free, and return its stored value. This blocks.

    The line is claimed at `level` for a moment, unless it is one of this bus's `own`.
    Lines in `taken` are refused. The kernel cannot be relied on for those, since a
    RESET line is claimed only during a pulse.
    """
    line = normalize_line(typed)
    if any(same_line(line, other) for other in taken):
        raise BusError(Reason.LINE_BUSY, line)
    if not any(same_line(line, other) for other in own):
        open_line(line, level).close()
    return line
