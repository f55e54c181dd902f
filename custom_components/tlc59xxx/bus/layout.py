"""What a config entry says is wired to its bus."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import ceil, floor, isfinite
from typing import Any, NamedTuple, Self

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL, CONF_SCAN_INTERVAL, CONF_TYPE

from ..const import (
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CHAIN_LENGTH,
    CONF_CHIPS,
    CONF_COLD_KELVIN,
    CONF_COLOR_CURRENT,
    CONF_CONNECTED_OUTPUTS,
    CONF_CURVE,
    CONF_DEFAULT_TRANSITION,
    CONF_FINE_DIMMING,
    CONF_GAMMA,
    CONF_GROUP_ADDRESSES,
    CONF_HIGHEST_LEVEL,
    CONF_IDENTITY,
    CONF_INVERTED,
    CONF_KEEP_MIX,
    CONF_KEY,
    CONF_LED_CURRENT,
    CONF_LIVE_STATES,
    CONF_LOWEST_LEVEL,
    CONF_MAX_CURRENT,
    CONF_MEMBERS,
    CONF_OFF_DELAY,
    CONF_ON_DELAY,
    CONF_OPEN_DRAIN,
    CONF_POSITION,
    CONF_POWER_ON,
    CONF_PWM_FREQUENCY,
    CONF_R_EXT,
    CONF_SIMULATED,
    CONF_SWITCH,
    CONF_TRIM,
    CONF_VOLTAGE,
    CONF_WARM_KELVIN,
    DEFAULT_OFF_DELAY,
    DEFAULT_ON_DELAY,
    DEFAULT_PWM_FREQUENCY,
    DEFAULT_SCAN_INTERVAL,
    LAMP_DEFAULTS,
    SUBENTRY_CHIP,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_SUPPLY,
)
from ..driver.abilities import Abilities, chain_abilities, chip_abilities
from ..driver.addresses import format_address
from ..driver.current import MAX_MILLIAMPS, SAFE_IREFS, current, irefs_up_to
from ..driver.models import CHAIN_MODEL, MODELS, Model
from ..driver.registers import PWM_STEPS
from ..lighting.color import LAMP_TYPES, Mixer, Palette
from ..lighting.curve import Curve
from ..lighting.wiring import PowerOn


def usable(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Drop numbers that are not finite, which come back from storage as None."""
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
    """For each LED, the mA that the user says one of its outputs draws."""

    @classmethod
    def read(cls, stored: Mapping[str, Any], steps: int = PWM_STEPS) -> Self:
        """Read a subentry's data, for outputs that have this many steps."""
        data: dict[str, Any] = {**LAMP_DEFAULTS, **usable(stored)}
        gamma = {"cie": None, "gamma": data[CONF_GAMMA], "linear": 1.0}[
            data[CONF_CURVE]
        ]
        # On the outputs' own steps, so that rounding never crosses either limit.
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
    """On I²C; in a chain, its position counted from 1."""
    bank: str
    first_output: int
    """The number on the bank of its OUT0."""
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
        """Return the values of IREF that keep within its ceiling."""
        if self.r_ext is None:
            return SAFE_IREFS
        return (
            irefs_up_to(self.max_current or MAX_MILLIAMPS, self.r_ext) or SAFE_IREFS[:1]
        )

    def output_key(self, number: int) -> str:
        """Return the reference to an output, which is its plain light's key too."""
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
    """A named light, or without a name the plain light of one output."""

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
    """A group, and those of its members that exist."""

    key: str
    name: str
    members: tuple[LampLayout, ...]
    keep_mix: bool = False
    data: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """The subentry's usable data, which holds the realtime settings."""


@dataclass(frozen=True, slots=True)
class SupplyLayout:
    """An LED supply, and those of its chips that exist."""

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


class Layout:
    """The chips, lamps, groups and supplies of a bus, by their keys."""

    def __init__(self, entry: ConfigEntry) -> None:
        """Read an entry as it is now."""
        self.key = entry.entry_id
        self.name = entry.title
        self.path: str = entry.data.get(CONF_BUS, "")
        self.adapter: str = entry.data.get(CONF_IDENTITY) or self.path
        options = usable(entry.options)
        self.scan_interval: float = options.get(
            CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL
        )
        self.live_states: bool = options.get(CONF_LIVE_STATES, False)
        self.group_addresses: bool = options.get(CONF_GROUP_ADDRESSES, False)
        self.chain_length: int = entry.data.get(CONF_CHAIN_LENGTH, 0)
        self.chain_dims = bool(
            entry.data.get(CONF_BLANK_PWM) or entry.data[CONF_SIMULATED]
        )

        chips = [self._chip(s) for s in entry.get_subentries_of_type(SUBENTRY_CHIP)]
        chips.sort(key=lambda chip: chip.address)
        if self.chain_length:
            chips = [chip for chip in chips if chip.address <= self.chain_length]
        self.chips = {chip.key: chip for chip in chips}
        self.outputs = {
            chip.output_key(number): ChipOutput(chip, number)
            for chip in chips
            for number in chip.connected
        }

        self.owners: dict[str, LampLayout] = {}
        """The lamp on each connected output."""
        named = [self._lamp(s) for s in entry.get_subentries_of_type(SUBENTRY_LIGHT)]
        for lamp in named:
            self.owners |= {o.chip.output_key(o.number): lamp for o in lamp.outputs}
        plain = {
            key: LampLayout(key, None, output.chip.options, (output,))
            for key, output in self.outputs.items()
            if key not in self.owners
        }
        self.owners |= plain
        self.lamps = plain | {lamp.key: lamp for lamp in named}

        groups = map(self._group, entry.get_subentries_of_type(SUBENTRY_GROUP))
        self.groups = {group.key: group for group in groups}

        self.supplies: dict[str, SupplyLayout] = {}
        supplies = entry.get_subentries_of_type(SUBENTRY_SUPPLY)
        # Those that name their chips come first. One that names none gets the rest.
        for subentry in sorted(supplies, key=lambda s: not s.data.get(CONF_CHIPS)):
            self.supplies[subentry.subentry_id] = self._supply(subentry)

    @property
    def bank_sizes(self) -> dict[str, int]:
        """Return the number of outputs on each bank."""
        if self.chain_length:
            return {self.key: self.chain_length * MODELS[CHAIN_MODEL].outputs}
        return {chip.bank: chip.model.outputs for chip in self.chips.values()}

    @property
    def needs_polls(self) -> bool:
        """Tell whether a reset, or a new device on the bus, could do harm unnoticed."""
        return bool(
            not all(self.abilities(bank).readable for bank in self.bank_sizes)
            or self.group_addresses
            or any(lamp.options.inverted for lamp in self.lamps.values())
            or any(chip.max_current for chip in self.chips.values())
            or any(supply.max_current for supply in self.supplies.values())
        )

    def abilities(self, bank: str) -> Abilities:
        """Return what the driver says that a bank can do."""
        if chip := self.chips.get(bank):
            return chip_abilities(chip.model, fine_dimming=chip.fine_dimming)
        return chain_abilities(blank_dims=self.chain_dims)

    def place_of(self, bank: str) -> str:
        """Return a text that changes when a bank moves to other hardware."""
        chip = self.chips.get(bank)
        return f"{self.adapter} {chip.address}" if chip else self.adapter

    def inverted_on(self, bank: str, formerly: Iterable[int]) -> frozenset[int]:
        """Return a chip's inverted outputs, with unconnected ones that used to be."""
        if (chip := self.chips.get(bank)) is None:
            return frozenset()
        lamps = self.lamps_on(chip)
        unticked = set(range(chip.model.outputs)).intersection(formerly) - lamps.keys()
        return frozenset(unticked | {n for n in lamps if lamps[n].options.inverted})

    def bank_name(self, key: str) -> str:
        """Return the name of a chip, or of the chain."""
        return self.chips[key].name if key in self.chips else self.name

    def lamps_on(self, chip: ChipLayout) -> dict[int, LampLayout]:
        """Return the lamp on each of a chip's connected outputs."""
        return {
            number: self.owners[chip.output_key(number)] for number in chip.connected
        }

    def current_of(
        self, chip: ChipLayout, number: int, iref: int | None
    ) -> float | None:
        """Return the mA that a connected output draws when fully on, if known."""
        lamp = self.owners[chip.output_key(number)]
        led = next(o.led for o in lamp.outputs if o.chip is chip and o.number == number)
        given = lamp.options.currents[led] or chip.options.currents[0]
        # An inverted output drives a dimmer, whose current R_EXT does not set.
        if chip.r_ext is None or lamp.options.inverted:
            return given
        # R_EXT sets the least. A higher given current means an external dimmer.
        regulated = current(chip.irefs[-1] if iref is None else iref, chip.r_ext)
        return max(given or 0, regulated)

    def chips_of(self, key: str | None) -> list[ChipLayout]:
        """Return the chips of the bus, or of a chip, lamp, group or supply."""
        if key in self.supplies:
            return list(self.supplies[key].chips)
        lamps = [lamp for lamp in self.lamps.values() if lamp.key == key]
        if key in self.groups:
            lamps = list(self.groups[key].members)
        wired = {output.chip.key for lamp in lamps for output in lamp.outputs}
        return [
            c for c in self.chips.values() if key in (self.key, c.key) or c.key in wired
        ]

    def abandoned_by(self, successor: Layout) -> list[ChipOutput]:
        """Return the outputs that a new layout drops, moves, or takes from a lamp."""
        # Compare paths if either adapter has no identity.
        same_adapter = (
            self.adapter in (successor.adapter, successor.path)
            or self.path == successor.adapter
        )

        def is_kept(key: str, output: ChipOutput) -> bool:
            kept = successor.outputs.get(key)
            if kept is None or not same_adapter:
                return False
            owner = self.owners[key]
            return kept.chip.address == output.chip.address and (
                owner.name is None or successor.owners[key].key == owner.key
            )

        return [
            output for key, output in self.outputs.items() if not is_kept(key, output)
        ]

    def _chip(self, subentry: ConfigSubentry) -> ChipLayout:
        data = usable(subentry.data)
        outputs = MODELS[data[CONF_MODEL]].outputs
        key = bank = data.get(CONF_KEY, subentry.subentry_id)
        first_output = 0
        if position := data.get(CONF_POSITION):
            # By position, so that a chain cut short by mistake comes back whole.
            key, bank = f"{self.key}_{position}", self.key
            first_output = (position - 1) * outputs
        return ChipLayout(
            key=key,
            subentry_id=subentry.subentry_id,
            name=subentry.title,
            model_key=data[CONF_MODEL],
            address=position or data[CONF_ADDRESS],
            bank=bank,
            first_output=first_output,
            connected=tuple(data.get(CONF_CONNECTED_OUTPUTS, range(outputs))),
            r_ext=data.get(CONF_R_EXT),
            max_current=data.get(CONF_MAX_CURRENT),
            fine_dimming=data.get(CONF_FINE_DIMMING, False),
            options=LampOptions.read(data, MODELS[data[CONF_MODEL]].steps),
            pwm_frequency=data.get(CONF_PWM_FREQUENCY, DEFAULT_PWM_FREQUENCY),
            open_drain=data.get(CONF_OPEN_DRAIN, False),
        )

    def _lamp(self, subentry: ConfigSubentry) -> LampLayout:
        wanted = [
            (led, key)
            for led, color in enumerate(LAMP_TYPES[subentry.data[CONF_TYPE]].leds)
            for key in subentry.data[color]
        ]
        outputs = tuple(
            self.outputs[key]._replace(led=led)
            for led, key in wanted
            if key in self.outputs
        )
        steps = min((output.chip.model.steps for output in outputs), default=PWM_STEPS)
        options = LampOptions.read(subentry.data, steps)
        missing = tuple(key for _, key in wanted if key not in self.outputs)
        return LampLayout(
            subentry.subentry_id, subentry.title, options, outputs, missing
        )

    def _group(self, subentry: ConfigSubentry) -> GroupLayout:
        # A named light takes the place of the first of its outputs.
        keys = subentry.data[CONF_MEMBERS]
        lamps = (self.owners.get(key) or self.lamps.get(key) for key in keys)
        members = {lamp.key: lamp for lamp in lamps if lamp and lamp.complete}
        return GroupLayout(
            subentry.subentry_id,
            subentry.title,
            tuple(members.values()),
            subentry.data.get(CONF_KEEP_MIX, False),
            usable(subentry.data),
        )

    def _supply(self, subentry: ConfigSubentry) -> SupplyLayout:
        data = usable(subentry.data)
        wanted = data.get(CONF_CHIPS) or self.chips
        taken = {chip.key for other in self.supplies.values() for chip in other.chips}
        return SupplyLayout(
            key=subentry.subentry_id,
            name=subentry.title,
            voltage=data[CONF_VOLTAGE],
            chips=tuple(
                chip
                for key, chip in self.chips.items()
                if key not in taken
                and (key in wanted or (chip.bank != key and chip.subentry_id in wanted))
            ),
            max_current=data.get(CONF_MAX_CURRENT),
            switch=data.get(CONF_SWITCH),
            on_delay=data.get(CONF_ON_DELAY, DEFAULT_ON_DELAY),
            off_delay=data.get(CONF_OFF_DELAY, DEFAULT_OFF_DELAY),
        )


def chip_title(model_key: str, address: int) -> str:
    """Return the name of the chip at an I²C address or a position in a chain."""
    model = MODELS[model_key]
    return f"{model.name} {format_address(address) if model.family else f'#{address}'}"
