"""What a config entry says is wired to its bus."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL, CONF_SCAN_INTERVAL, CONF_TYPE

from ..const import (
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CHAIN_LENGTH,
    CONF_CHIPS,
    CONF_CONNECTED_OUTPUTS,
    CONF_FINE_DIMMING,
    CONF_GROUP_ADDRESSES,
    CONF_IDENTITY,
    CONF_KEEP_MIX,
    CONF_KEY,
    CONF_LIVE_STATES,
    CONF_MAX_CURRENT,
    CONF_MEMBERS,
    CONF_OFF_DELAY,
    CONF_ON_DELAY,
    CONF_OPEN_DRAIN,
    CONF_POSITION,
    CONF_PWM_FREQUENCY,
    CONF_R_EXT,
    CONF_SIMULATED,
    CONF_SWITCH,
    CONF_VOLTAGE,
    DEFAULT_OFF_DELAY,
    DEFAULT_ON_DELAY,
    DEFAULT_PWM_FREQUENCY,
    DEFAULT_SCAN_INTERVAL,
    SUBENTRY_CHIP,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_SUPPLY,
)
from ..driver.abilities import Abilities, chain_abilities, chip_abilities
from ..driver.current import current
from ..driver.models import CHAIN_MODEL, MODELS
from ..driver.registers import PWM_STEPS
from ..lighting.color import LAMP_TYPES
from .parts import (
    ChipLayout,
    ChipOutput,
    GroupLayout,
    LampLayout,
    LampOptions,
    SupplyLayout,
    usable,
)


class Layout:
    """The chips, lamps, groups and supplies of a bus, by their keys."""

    def __init__(
        self, entry: ConfigEntry, given_names: Mapping[str, str] | None = None
    ) -> None:
        """Read an entry as it is now."""
        self.key = entry.entry_id
        self.given_names = given_names or {}
        """The names that the user gave to the devices, by their keys."""
        self._titles = {key: s.title for key, s in entry.subentries.items()}
        self.path: str = entry.data.get(CONF_BUS, "")
        self.adapter: str = entry.data.get(CONF_IDENTITY) or self.path
        """The adapter's identity, or the bus's path if it has none."""
        options = usable(entry.options)
        self.scan_interval: float = options.get(
            CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL
        )
        self.live_states: bool = options.get(CONF_LIVE_STATES, False)
        self.group_addresses: bool = options.get(CONF_GROUP_ADDRESSES, False)
        self.chain_length: int = entry.data.get(CONF_CHAIN_LENGTH, 0)
        self.blank_dims = bool(
            entry.data.get(CONF_BLANK_PWM) or entry.data[CONF_SIMULATED]
        )

        chips = [self._chip(s) for s in entry.get_subentries_of_type(SUBENTRY_CHIP)]
        chips.sort(key=lambda chip: chip.address)
        if self.chain_length:
            chips = [chip for chip in chips if chip.address <= self.chain_length]
        self.chips = {chip.key: chip for chip in chips}
        self._titles |= {self.key: entry.title} | {c.key: c.name for c in chips}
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

        self.groups = {
            group.subentry_id: self.group_of(group.subentry_id, group.title, group.data)
            for group in entry.get_subentries_of_type(SUBENTRY_GROUP)
        }

        self.supplies: dict[str, SupplyLayout] = {}
        supplies = entry.get_subentries_of_type(SUBENTRY_SUPPLY)
        # Supplies that list their chips go first. A supply with no list gets the chips
        # that are left.
        for subentry in sorted(supplies, key=lambda s: not s.data.get(CONF_CHIPS)):
            self.supplies[subentry.subentry_id] = self._supply(subentry)

    @property
    def name(self) -> str:
        """Return the name of the bus."""
        return self.name_of(self.key)

    @property
    def bank_sizes(self) -> dict[str, int]:
        """Return the number of outputs on each bank."""
        if self.chain_length:
            return {self.key: self.chain_length * MODELS[CHAIN_MODEL].outputs}
        return {chip.bank: chip.model.outputs for chip in self.chips.values()}

    @property
    def needs_polls(self) -> bool:
        """Tell whether the bus has to be polled even if the user disabled polling.

        That is so if a chip's reset, or a new device on the bus, could do harm
        unnoticed.
        """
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
        return chain_abilities(blank_dims=self.blank_dims)

    def place_of(self, bank: str) -> str:
        """Return a text that changes when a bank moves to other hardware."""
        chip = self.chips.get(bank)
        return f"{self.adapter} {chip.address}" if chip else self.adapter

    def inverted_on(self, bank: str, formerly: Iterable[int]) -> frozenset[int]:
        """Return a bank's inverted outputs.

        An output that is no longer connected stays inverted if it is in `formerly`, so
        that its lamp stays dark.
        """
        if (chip := self.chips.get(bank)) is None:
            return frozenset()
        lamps = self.lamps_on(chip)
        unticked = set(range(chip.model.outputs)).intersection(formerly) - lamps.keys()
        return frozenset(unticked | {n for n in lamps if lamps[n].options.inverted})

    def bank_name(self, key: str) -> str:
        """Return the name of a chip, or of the chain."""
        return self.name_of(key if key in self.chips else self.key)

    def name_of(self, key: str) -> str:
        """Return what the user calls the bus, a chip, or another subentry."""
        return self.given_names.get(key) or self._titles[key]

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
        # An inverted output drives an external dimmer, whose current R_EXT does not
        # set.
        if chip.r_ext is None or lamp.options.inverted:
            return given
        # The output draws at least what R_EXT sets. If the user gave a higher current,
        # the output drives an external dimmer.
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
        """Return the outputs that have to go dark before a new layout takes over.

        These are the outputs that it disconnects, moves to another address or adapter,
        or takes away from a named light.
        """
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

    def group_of(self, key: str, name: str, data: Mapping[str, Any]) -> GroupLayout:
        """Return the group that a subentry's data describes."""
        # A member may be an output that a named light has taken since. That light is
        # then the member, at the position of the first such output.
        lamps = (self.owners.get(k) or self.lamps.get(k) for k in data[CONF_MEMBERS])
        members = {lamp.key: lamp for lamp in lamps if lamp and lamp.complete}
        keep_mix = data.get(CONF_KEEP_MIX, False)
        return GroupLayout(key, name, tuple(members.values()), keep_mix, usable(data))

    def _chip(self, subentry: ConfigSubentry) -> ChipLayout:
        data = usable(subentry.data)
        outputs = MODELS[data[CONF_MODEL]].outputs
        key = bank = data.get(CONF_KEY, subentry.subentry_id)
        first_output = 0
        if position := data.get(CONF_POSITION):
            # The key comes from the position. So if a chain is shortened by mistake and
            # lengthened again, its chips get their lights back.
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
