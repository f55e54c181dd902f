"""The wires and the chips of a TLC59281 chain."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentryData
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback

from ...config.deleted_chips import DeletedChip
from ...config.layout import Layout
from ...config.parts import chip_title
from ...config.references import users_of
from ...const import (
    CONF_BLANK_GPIO,
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CHAIN_LENGTH,
    CONF_CLOCK_SPEED,
    CONF_LAT_GPIO,
    CONF_POSITION,
    DEFAULT_CLOCK_SPEED,
    SUBENTRY_CHIP,
    SUBENTRY_SUPPLY,
)
from ...driver.errors import BusError, DriverError, Reason
from ...driver.linux_pins import (
    normalize_channel,
    open_channel,
    same_channel,
    same_line,
)
from ...driver.linux_spi import find_spi_device, open_spi_device
from ...driver.models import CHAIN_MODEL
from ..toolkit.errors import FormError
from ..toolkit.form import Fields, FlowForm, choice, number
from ..toolkit.subentry import async_add_subentry
from .pins import Pins, check_line, pin_choice

MAX_CHAIN_LENGTH = 64
LENGTH_FIELD: Fields = {CONF_CHAIN_LENGTH: number(1, MAX_CHAIN_LENGTH, whole=True)}

# To test a line, it is claimed at the level that shows nothing: a low LAT does not
# latch, and a high BLANK is dark.
_IDLE_LEVELS = {CONF_LAT_GPIO: "low", CONF_BLANK_GPIO: "high"}


def chain_form(devices: list[str], pins: Pins) -> FlowForm:
    """Return the form for a chain on one of these devices."""
    return FlowForm(
        {
            CONF_BUS: choice({path: path for path in devices}, typed=True),
            **LENGTH_FIELD,
        },
        {
            "wiring": {
                CONF_CLOCK_SPEED: number(10, 35000, "kHz", whole=True),
                CONF_LAT_GPIO: pin_choice(pins.lines),
                CONF_BLANK_GPIO: pin_choice(pins.lines),
                CONF_BLANK_PWM: pin_choice(pins.channels),
            }
        },
        {CONF_CHAIN_LENGTH: 1, CONF_CLOCK_SPEED: DEFAULT_CLOCK_SPEED},
    )


def check_wires(
    typed: Mapping[str, Any],
    held: Mapping[str, Any],
    reset_lines: Collection[str],
    channels: Collection[str] = (),
) -> dict[str, Any]:
    """Test the typed device and pins, and return them as they are stored.

    `held` is the entry's present data. The device and lines in it may be open, so they
    are not opened again. `reset_lines` and the PWM `channels` are those that any bus
    has stored, since the kernel cannot tell that they are in use.
    """
    data = {
        CONF_CHAIN_LENGTH: int(typed[CONF_CHAIN_LENGTH]),
        CONF_CLOCK_SPEED: int(typed.get(CONF_CLOCK_SPEED, DEFAULT_CLOCK_SPEED)),
    } | _check_pins(
        {k: v for k, v in typed.items() if str(v).strip()}, held, reset_lines, channels
    )
    try:
        path = find_spi_device(typed[CONF_BUS])
        if path not in held.values():
            open_spi_device(path, data[CONF_CLOCK_SPEED] * 1000).close()
    except DriverError as error:
        raise FormError.caused_by(error, CONF_BUS) from error
    return data | {CONF_BUS: path}


def _check_pins(
    typed: Mapping[str, Any],
    held: Mapping[str, Any],
    reset_lines: Collection[str],
    channels: Collection[str],
) -> dict[str, Any]:
    if CONF_BLANK_GPIO in typed and CONF_BLANK_PWM in typed:
        raise FormError("blank_twice", CONF_BLANK_PWM, other_field=CONF_BLANK_GPIO)
    lines = {key: typed[key] for key in _IDLE_LEVELS if key in typed}
    if len(lines) > 1 and same_line(*lines.values()):
        raise FormError("line_twice", CONF_BLANK_GPIO, other_field=CONF_LAT_GPIO)
    own = [held[key] for key in _IDLE_LEVELS if key in held]
    pins = {}
    for key in (key for key in (*lines, CONF_BLANK_PWM) if key in typed):
        try:
            if key in lines:
                pins[key] = check_line(typed[key], _IDLE_LEVELS[key], own, reset_lines)
            else:
                pins[key] = _check_channel(typed[key], held.get(key), channels)
        except DriverError as error:
            raise FormError.caused_by(error, key) from error
    return pins


def _check_channel(typed: str, own: str | None, taken: Collection[str]) -> str:
    channel = normalize_channel(typed)
    is_own = own and same_channel(channel, own)
    if not is_own and any(same_channel(channel, other) for other in taken):
        raise BusError(Reason.LINE_BUSY, channel)
    open_channel(channel)
    return channel


def chain_chip(position: int) -> ConfigSubentryData:
    """Return the subentry of the chip at a position."""
    return ConfigSubentryData(
        data={CONF_MODEL: CHAIN_MODEL, CONF_POSITION: position},
        subentry_type=SUBENTRY_CHIP,
        title=chip_title(CHAIN_MODEL, position),
        unique_id=None,
    )


def describe_users(entry: ConfigEntry) -> str:
    """List the subentries that shortening the chain would break, as Markdown.

    Each is listed under the farthest chip that it needs.
    """
    lines = []
    listed: set[str] = set()
    for chip in reversed(Layout(entry).chips.values()):
        users = {
            user.subentry_id: user.title
            for user in users_of(entry, [chip.key])
            if user.subentry_type != SUBENTRY_SUPPLY and user.subentry_id not in listed
        }
        listed.update(users)
        if users and chip.address > 1:
            lines.append(f"- #{chip.address}: {', '.join(users.values())}")
    return "\n".join(lines) or "–"


@callback
def async_resize_chain(
    hass: HomeAssistant,
    entry: ConfigEntry,
    old_length: int,
    deleted: Iterable[DeletedChip],
) -> None:
    """Add or remove chips to match the chain's new length.

    A position that once had a chip gets that chip's title and settings back.
    """
    length = entry.data[CONF_CHAIN_LENGTH]
    for subentry in entry.get_subentries_of_type(SUBENTRY_CHIP):
        if subentry.data[CONF_POSITION] > length:
            hass.config_entries.async_remove_subentry(entry, subentry.subentry_id)
    by_position = {chip.address: chip for chip in deleted}
    for position in range(old_length + 1, length + 1):
        if chip := by_position.get(position):
            async_add_subentry(hass, entry, SUBENTRY_CHIP, chip.title, chip.data)
        else:
            new = chain_chip(position)
            async_add_subentry(hass, entry, SUBENTRY_CHIP, new["title"], new["data"])
