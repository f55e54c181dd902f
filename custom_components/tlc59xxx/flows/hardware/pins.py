"""The host's GPIO lines and PWM channels, on behalf of a form."""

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
    """Return what the host has. This blocks."""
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
    """Return a line's stored value, having tried it unless it is ours. This blocks.

    A RESET line is held only for a pulse, so the kernel cannot tell that it is taken.
    """
    line = normalize_line(typed)
    if any(same_line(line, other) for other in taken):
        raise BusError(Reason.LINE_BUSY, line)
    if not any(same_line(line, other) for other in own):
        open_line(line, level).close()
    return line
