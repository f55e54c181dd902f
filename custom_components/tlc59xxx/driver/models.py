"""The table of supported chips."""

from dataclasses import dataclass
from functools import cached_property
from typing import override

MODE1 = 0x00
MODE2 = 0x01
PWM0 = 0x02
PCA9685_STEPS = 4096
RESERVED_ADDRESSES = range(0x78, 0x80)
"""Reserved by I²C, yet some boards use them. A scan skips them; typing one works."""


@dataclass(frozen=True)
class I2cFamily:
    """Models that cannot be told apart by reading them, and their I²C addresses."""

    outputs: int
    addresses: range
    all_call: int

    @property
    def shared_addresses(self) -> tuple[int, ...]:
        """Return the addresses that all its chips listen to from power-up."""
        return (self.all_call,)

    @cached_property
    def chip_addresses(self) -> list[int]:
        """Return the addresses that a chip may be wired to, less those I²C reserves."""
        unusual = {*self.shared_addresses, *RESERVED_ADDRESSES}
        return [a for a in self.addresses if a not in unusual]


@dataclass(frozen=True)
class Family(I2cFamily):
    """The addresses and register map that TLC59xxx chips of one size share."""

    outputs: int
    addresses: range
    all_call: int
    sub_calls: tuple[int, int, int]
    reset: int

    @property
    @override
    def shared_addresses(self) -> tuple[int, ...]:
        return self.all_call, self.reset

    @cached_property
    def grppwm(self) -> int:
        """Return the number of GRPPWM, the generator's level or blink duty."""
        return PWM0 + self.outputs

    @cached_property
    def grpfreq(self) -> int:
        """Return the number of GRPFREQ, the generator's blink period."""
        return self.grppwm + 1

    @cached_property
    def ledout(self) -> int:
        """Return the first register of output modes, four outputs to each."""
        return self.grpfreq + 1

    @cached_property
    def subadr(self) -> int:
        """Return the first of three Sub Call registers; All Call's follows them."""
        return self.ledout + self.outputs // 4

    @cached_property
    def iref(self) -> int:
        """Return the current gain register, the first outside auto-increment."""
        return self.subadr + 4

    @cached_property
    def eflags(self) -> range:
        """Return the error flag registers, eight outputs to each."""
        return range(self.iref + 1, self.iref + 1 + self.outputs // 8)


@dataclass(frozen=True)
class Model:
    """One kind of chip. Those without a family are shift registers on SPI."""

    name: str
    outputs: int
    family: I2cFamily | None = None
    has_iref: bool = False
    has_eflag: bool = False
    lights_asleep: bool = False
    """An output that is fully on may light while the oscillator is off."""
    deaf_asleep: bool = False
    """Only MODE1 can be written while the oscillator is off."""
    misreads_iref: bool = False
    """On some of these chips, the top three bits of IREF always read 100."""
    manufacturer: str = "Texas Instruments"
    steps: int = 256
    """The levels above dark that an output can take."""
    has_generator: bool = True
    """The chip can dim or blink chosen outputs together. Fine dimming needs that."""
    has_pre_scale: bool = False
    """Its PWM frequency can be set."""
    has_totem_pole: bool = False
    """Its outputs can drive high as well as low, so open drain is a choice."""


EIGHT = Family(8, range(0x40, 0x50), 0x48, (0x49, 0x4A, 0x4C), 0x4B)
SIXTEEN = Family(16, range(0x60, 0x70), 0x68, (0x69, 0x6A, 0x6C), 0x6B)
PCA9685 = I2cFamily(16, range(0x40, 0x80), 0x70)

MODELS = {
    "tlc59108": Model(
        "TLC59108",
        8,
        EIGHT,
        has_iref=True,
        has_eflag=True,
        lights_asleep=True,
        misreads_iref=True,
    ),
    "tlc59108f": Model("TLC59108F", 8, EIGHT, deaf_asleep=True),
    "tlc59116": Model("TLC59116", 16, SIXTEEN, has_iref=True, has_eflag=True),
    "tlc59116f": Model("TLC59116F", 16, SIXTEEN),
    "tlc59281": Model("TLC59281", 16, steps=1, has_generator=False),
    "pca9685": Model(
        "PCA9685",
        16,
        PCA9685,
        manufacturer="NXP",
        steps=PCA9685_STEPS,
        has_generator=False,
        has_pre_scale=True,
        has_totem_pole=True,
    ),
}
ALL_I2C_FAMILIES = {key: model.family for key, model in MODELS.items() if model.family}
I2C_FAMILIES = {k: f for k, f in ALL_I2C_FAMILIES.items() if isinstance(f, Family)}
"""The families of the TLC59xxx models alone, without the PCA9685."""
CHAIN_MODEL = "tlc59281"
