"""The chips, lamps, groups and supplies that a layout consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil, floor, isfinite
from typing import Any, NamedTuple, Self

from homeassistant.const import CONF_TYPE

from ..const import (
    CONF_COLD_KELVIN,
    CONF_COLOR_CURRENT,
    CONF_CURVE,
    CONF_DEFAULT_TRANSITION,
    CONF_GAMMA,
    CONF_HIGHEST_LEVEL,
    CONF_INVERTED,
    CONF_LED_CURRENT,
    CONF_LOWEST_LEVEL,
    CONF_POWER_ON,
    CONF_TRIM,
    CONF_WARM_KELVIN,
    DEFAULT_PWM_FREQUENCY,
    LAMP_DEFAULTS,
)
from ..driver.addresses import format_address
from ..driver.current import MAX_MILLIAMPS, SAFE_IREFS, irefs_up_to
from ..driver.models import MODELS, Model
from ..driver.registers import PWM_STEPS
from ..lighting.color import LAMP_TYPES, Mixer, Palette
from ..lighting.curve import Curve
from ..lighting.wiring import PowerOn


def usable(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Return stored data without None, NaN and infinity, so that defaults apply.

    Storage writes a number that is not finite as None.
    """
    return {
        key: value
        for key, value in stored.items()
        if value is not None and (not isinstance(value, float) or isfinite(value))
    }


@dataclass(frozen=True, slots=True)
class LampOptions:
    """The options of a named light, or of a chip's plain lights."""

    curve: Curve
    mixer: Mixer
    transition: float
    inverted: bool
    power_on: PowerOn
    currents: tuple[float | None, ...]
    """For each LED, the mA that the user says one output draws. None if not given."""

    @classmethod
    def read(cls, stored: Mapping[str, Any], steps: int = PWM_STEPS) -> Self:
        """Read a subentry's data, for outputs that have this many steps."""
        data: dict[str, Any] = {**LAMP_DEFAULTS, **usable(stored)}
        gamma = {"cie": None, "gamma": data[CONF_GAMMA], "linear": 1.0}[
            data[CONF_CURVE]
        ]
        # Round both limits inwards to whole steps of the outputs, so that no later
        # rounding of a level crosses them.
        steps = max(steps, PWM_STEPS)  # a chain has one step, and no such limits
        highest = max(floor(data[CONF_HIGHEST_LEVEL] / 100 * steps), 1)
        lowest = min(ceil(data[CONF_LOWEST_LEVEL] / 100 * steps), highest)
        leds, spaces = LAMP_TYPES[data.get(CONF_TYPE, "dimmer")]
        return cls(
            Curve(gamma, lowest / steps, highest / steps),
            Mixer(
                leds,
                Palette(
                    spaces, int(data[CONF_WARM_KELVIN]), int(data[CONF_COLD_KELVIN])
                ),
                tuple(data.get(CONF_TRIM.format(led), 100) / 100 for led in leds),
            ),
            data[CONF_DEFAULT_TRANSITION],
            data[CONF_INVERTED],
            PowerOn(data[CONF_POWER_ON]),
            tuple(
                data.get(CONF_COLOR_CURRENT.format(led), data.get(CONF_LED_CURRENT))
                for led in leds
            ),
        )


@dataclass(frozen=True, slots=True)
class ChipLayout:
    """A chip. Its bank is the chip itself on I²C, and the whole chain on SPI."""

    key: str
    subentry_id: str
    name: str
    model_key: str
    address: int
    """The I²C address, or the position in a chain counted from 1."""
    bank: str
    first_output: int
    """The number that this chip's OUT0 has on its bank. Above 0 only in a chain."""
    connected: tuple[int, ...]
    r_ext: float | None
    max_current: float | None
    fine_dimming: bool
    options: LampOptions
    pwm_frequency: float = DEFAULT_PWM_FREQUENCY
    """In Hz, as asked for. Only a model with a prescaler uses it."""
    open_drain: bool = False

    @property
    def model(self) -> Model:
        """Return its row of the model table."""
        return MODELS[self.model_key]

    @property
    def label(self) -> str:
        """Return its model and address, as in `TLC59116 0x60`, whatever its name."""
        return chip_title(self.model_key, self.address)

    @property
    def replaces_deleted(self) -> bool:
        """Tell whether it is an I²C chip that took over a deleted one's key."""
        return self.bank == self.key and self.key != self.subentry_id

    @property
    def irefs(self) -> tuple[int, ...]:
        """Return the values of IREF that keep within the chip's maximum current."""
        if self.r_ext is None:
            return SAFE_IREFS
        return (
            irefs_up_to(self.max_current or MAX_MILLIAMPS, self.r_ext) or SAFE_IREFS[:1]
        )

    def output_key(self, number: int) -> str:
        """Return an output's key, which is also the key of its plain light."""
        return f"{self.key}_out{number}"

    def output_name(self, number: int) -> str:
        """Return an output's chip and datasheet name, as in `TLC59116 0x60 OUT3`."""
        return f"{self.label} OUT{number}"


class ChipOutput(NamedTuple):
    """An output of a chip, and which of its lamp's LEDs is on it."""

    chip: ChipLayout
    number: int
    led: int = 0


@dataclass(frozen=True, slots=True)
class LampLayout:
    """A named light, or if `name` is None the plain light of one output."""

    key: str
    name: str | None
    options: LampOptions
    outputs: tuple[ChipOutput, ...]
    missing: tuple[str, ...] = ()
    """The keys of its outputs that no longer exist."""

    @property
    def complete(self) -> bool:
        """Tell whether every output that it needs still exists."""
        return not self.missing


@dataclass(frozen=True, slots=True)
class GroupLayout:
    """A group. Members that are deleted or have lost an output are left out."""

    key: str
    name: str
    members: tuple[LampLayout, ...]
    keep_mix: bool = False
    data: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """The subentry's usable data, which holds the realtime settings."""


@dataclass(frozen=True, slots=True)
class SupplyLayout:
    """An LED supply. Deleted chips are left out of `chips`."""

    key: str
    name: str
    voltage: float
    chips: tuple[ChipLayout, ...]
    max_current: float | None
    switch: str | None
    on_delay: float
    off_delay: float

    def feeds(self, bank: str, number: int) -> bool:
        """Tell whether an output, by its number on its bank, is on this supply."""
        return any(
            chip.bank == bank and 0 <= number - chip.first_output < chip.model.outputs
            for chip in self.chips
        )


def chip_title(model_key: str, address: int) -> str:
    """Return the name of the chip at an I²C address or a position in a chain."""
    model = MODELS[model_key]
    return f"{model.name} {format_address(address) if model.family else f'#{address}'}"
