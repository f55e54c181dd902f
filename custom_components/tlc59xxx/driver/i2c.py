"""The driver of an I²C bus."""

from collections.abc import Collection, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import asdict
import time
from typing import Any

from . import pca9685_identity
from .adapter import Adapter, I2cPort
from .base_chip import BaseChip
from .chip import Chip, ChipSetup
from .counts import Counts, total
from .errors import BusError, ChipError, DriverError, Reason
from .flags import exercise, judge
from .group_calls import GroupCalls
from .identity import identify, leave_group_addresses
from .interface import Check, Frame, ResetLine, Verdict
from .models import ALL_I2C_FAMILIES, RESERVED_ADDRESSES, Family, I2cFamily, Model
from .pca9685 import Pca9685, Pca9685Setup
from .registers import OutputSetup, enabled_calls
from .writer import Failures, Writer

_SOFTWARE_RESET = b"\xa5\x5a"
_RESET_RECOVERY = 0.001
_SLOW_TRANSFER = 0.5
"""Seconds per address. A scan that is slower, and meets only timeouts, gives up."""
_FAMILIES = set(ALL_I2C_FAMILIES.values())
_SCANNED = sorted({a for family in _FAMILIES for a in family.chip_addresses})

type Setup = ChipSetup | Pca9685Setup


def chip_setup(
    model: Model,
    address: int,
    *,
    inverted: frozenset[int],
    fine_dimming: bool,
    irefs: tuple[int, ...],
    pwm_frequency: float,
    open_drain: bool,
) -> Setup:
    """Return a chip's setup. Settings that its model does not have are ignored."""
    if isinstance(model.family, Family):
        wiring = OutputSetup(model.family, inverted, fine_dimming)
        return ChipSetup(model, address, wiring, irefs)
    return Pca9685Setup(address, pwm_frequency, inverted, open_drain)


class I2cDriver:
    """Writes the difference between what chips hold and what they should show."""

    boot_id = None
    can_reset = True

    def __init__(
        self,
        port: I2cPort,
        setups: Mapping[str, Setup],
        irefs: Mapping[str, int],
        teams: Sequence[Collection[str]] | None = None,
        *,
        reset_line: ResetLine | None = None,
        moved: Collection[str] = (),
    ) -> None:
        """Take the port, and each chip's setup and saved IREF by its key.

        `teams` lists the sets of chips that should share a Sub Call address. With None
        no group address is used at all, and with an empty list only All Call. Chips
        that were `moved` to another address are given their saved IREF.
        """
        self.adapter = adapter = Adapter(port)
        self._tlcs = {
            key: Chip(adapter, setup, irefs.get(key), moved=key in moved)
            for key, setup in setups.items()
            if isinstance(setup, ChipSetup)
        }
        self._pcas = {
            key: Pca9685(adapter, setup)
            for key, setup in setups.items()
            if isinstance(setup, Pca9685Setup)
        }
        self._chips: dict[str, BaseChip] = {
            key: self._tlcs.get(key) or self._pcas[key] for key in setups
        }
        for chip in self._chips.values():
            chip.neighbours = self._chips.values()
        self._reset_line = reset_line
        self.has_reset_line = reset_line is not None
        self.reset_line_error: BusError | None = None
        self._reset_line_checked = False
        self._addresses = {setup.address for setup in setups.values()}
        self._use_group_calls = teams is not None
        self._calls = GroupCalls(
            adapter,
            self._tlcs.values(),
            [[self._chips[key] for key in team] for team in teams or ()],
        )
        self._writer = Writer(adapter, self._calls)

    @property
    def chips(self) -> Mapping[str, BaseChip]:
        """Return the chips by their keys."""
        return self._chips

    @property
    def counts(self) -> Counts:
        """Return the totals of the whole bus so far. Safe on any thread."""
        return total(list(self.adapter.counts.values()))

    @property
    def taken_group_addresses(self) -> list[int]:
        """Return the group addresses that another device keeps us from using."""
        return self._calls.taken

    @property
    def is_hung(self) -> bool:
        """Tell whether all transfers fail as they do while a wire is held low."""
        return self.adapter.is_hung(self._addresses)

    def presume_hung(self) -> None:
        """Count the bus as hung until a transfer gets through. Safe on any thread."""
        self.adapter.presume_hung(self._addresses)

    def open(self) -> None:
        """Reach the bus, unless it is open."""
        if self.adapter.was_reset or not self.adapter.is_open:
            self.adapter.was_reset = False
            self._forget()
            self.adapter.open()

    def close(self) -> None:
        """Let go of the bus, and leave the outputs as they are."""
        if self.adapter.is_open:
            with suppress(BusError):
                self._calls.release()
        self.adapter.close()

    def scan(self) -> list[int]:
        """Return the addresses at which a chip could be and something answers.

        Raise if every address answers, as it does on a CH341.
        """
        self.open()
        self._calls.release()
        started = time.monotonic()
        self._raise_if_all_answer()
        found = []
        for asked, address in enumerate(_SCANNED, 1):
            with suppress(ChipError):
                if self.adapter.answers(address):
                    found.append(address)
            # While a line is held low, each transfer can take a second to time out.
            is_slow = time.monotonic() - started > asked * _SLOW_TRANSFER
            if is_slow and self.adapter.is_hung(set(_SCANNED[:asked])):
                raise BusError(Reason.BUS_HUNG, self.adapter.port.name)
        # Chips answer All Call from power-up, which would look like one more chip.
        all_calls = {
            family.all_call
            for family in _FAMILIES
            if any(address in family.chip_addresses for address in found)
        }
        return [address for address in found if address not in all_calls]

    def probe(self, family: I2cFamily, address: int) -> None:
        """Raise unless a chip of this family is at the address."""
        self.open()
        self._calls.release()
        if (answers := self.adapter.answers(address)) is None:
            raise BusError(Reason.BUS_FAILED, self.adapter.port.name)
        # The device that answers may be another chip, which has this as a group
        # address. Its group addresses are then disabled, and the read after that fails.
        if isinstance(family, Family):
            try:
                image = self.adapter.insist(
                    lambda: identify(self.adapter, family, address, 1)
                )
            except ChipError as error:
                if answers:  # a PCA9685 takes its address, and refuses the control byte
                    raise ChipError(Reason.WRONG_DEVICE, address) from error
                raise
            if address in enabled_calls(image, family):
                leave_group_addresses(self.adapter, family, address, image)
        else:
            image = self.adapter.insist(
                lambda: pca9685_identity.identify(self.adapter, address, 1)
            )
            if address in pca9685_identity.enabled_calls(image):
                pca9685_identity.leave_group_addresses(self.adapter, address, image)

    def check(self, key: str) -> Check:
        """Find out what a chip holds."""
        self.open()
        chip = self._chips[key]
        try:
            check = chip.check()
        except BusError:
            self.open()  # the adapter may have been plugged in again since
            check = chip.check()
        self.adapter.learn(
            [chip.address for chip in self._chips.values() if chip.known]
        )
        return check

    def finish_poll(self) -> None:
        """Check the chips that were rewritten, and renew the group addresses.

        If no chip has answered, the adapter is closed instead.
        """
        self._check_reset_line()
        for chip in self._chips.values() if self.adapter.is_open else ():
            with suppress(ChipError), chip.forgetting_on_error():
                chip.check_mending()
        if not any(chip.known for chip in self._chips.values()):
            # Not every adapter says that it was unplugged; reopening finds out.
            self.adapter.close()
        elif self._use_group_calls and self.adapter.is_open:
            self._calls.renew()

    def show(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Bring the frames to their chips at once; return those that failed."""
        return self._show(frames, in_order=False)

    def show_in_order(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Show frames chip by chip, up to the first chip that fails."""
        self.open()
        if all(self._chips[key].takes_at_once(frame) for key, frame in frames.items()):
            return self._show(frames, in_order=True)
        for key, frame in frames.items():
            if failed := self._show({key: frame}, in_order=True):
                return failed
        return {}

    def pulse_reset(self) -> None:
        """Pulse the RESET line. Any thread may call this, even during a transfer."""
        if self._reset_line:
            # `was_reset` is set before the pulse, which may free a waiting transfer. It
            # is set again afterwards, as the bus's thread may have cleared it
            # meanwhile.
            self.adapter.was_reset = True
            try:
                self._reset_line.pulse()
                self.adapter.pulsed_in_vain = True
            except BusError:
                self._reset_line_checked = False
                raise
            finally:
                self.adapter.was_reset = True

    def judge(self, key: str) -> Verdict:
        """Judge the LEDs on a chip's outputs that are fully on."""
        if key not in self._tlcs:
            return Verdict()
        with (chip := self._tlc(key)).forgetting_on_error():
            return judge(chip)

    def exercise(
        self, key: str, outputs: Set[int], *, others_dark: bool = False
    ) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""
        if key not in self._tlcs:
            return Verdict()
        with (chip := self._tlc(key)).forgetting_on_error():
            return exercise(chip, outputs, others_dark=others_dark)

    def set_iref(self, key: str, iref: int) -> None:
        """Change a chip's output current."""
        if key in self._tlcs:
            with (chip := self._tlc(key)).forgetting_on_error():
                chip.prepare()
                chip.set_iref(iref)

    def reset(self) -> None:
        """Pulse the RESET line, or send each TLC59xxx family its software reset.

        A PCA9685 gets its registers again with its next frame. Its only reset is
        the general call, which would reset other makers' devices too.
        """
        for pca in self._pcas.values():
            pca.rewrite()
        if self._reset_line:
            self.pulse_reset()
            self.adapter.port.pause(_RESET_RECOVERY)
            return
        self.open()
        addresses = sorted({chip.family.reset for chip in self._tlcs.values()})
        for address in addresses:
            # A TLC59xxx answers no read at its reset address. So an answer comes from
            # another device, which must not be sent the reset bytes.
            if (vacant := self.adapter.is_vacant(address)) is None:
                raise BusError(Reason.BUS_FAILED, self.adapter.port.name)
            if not vacant:
                self._raise_if_all_answer()
                raise ChipError(Reason.RESET_ADDRESS_TAKEN, address)
        self._forget()
        for address in addresses:
            self.adapter.write([(address, _SOFTWARE_RESET)])
        self.adapter.port.pause(_RESET_RECOVERY)

    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report."""
        return {
            **self.adapter.describe(),
            **asdict(self.counts),
            "group_addresses": {
                hex(address): [hex(chip.address) for chip in team]
                for address, team in self._calls.members.items()
            },
            "group_addresses_taken": [hex(address) for address in self._calls.taken],
            "chips": {key: chip.describe() for key, chip in self._chips.items()},
        }

    def _tlc(self, key: str) -> Chip:
        self.open()
        return self._tlcs[key]

    def _raise_if_all_answer(self) -> None:
        """Raise if every address answers, so the adapter cannot tell what is there.

        Real chips could fill all the scanned addresses, so the addresses that I²C
        reserves are asked too.
        """
        for address in (*_SCANNED, *RESERVED_ADDRESSES):
            with suppress(ChipError):
                if not self.adapter.answers(address):
                    return
        raise DriverError(Reason.EVERY_ADDRESS_ANSWERS, self.adapter.port.name)

    def _check_reset_line(self) -> None:
        if self._reset_line and not self._reset_line_checked:
            try:
                self._reset_line.check()
            except BusError as error:
                self.reset_line_error = error
            else:
                self.reset_line_error, self._reset_line_checked = None, True

    def _forget(self) -> None:
        self._calls.members = {}
        for chip in self._chips.values():
            chip.forget()
        for tlc in self._tlcs.values():
            tlc.calls = {}

    def _show(
        self, frames: Mapping[str, Frame], *, in_order: bool
    ) -> dict[str, ChipError]:
        self.open()
        failed: Failures = {}
        images = {}
        for key, frame in frames.items():
            chip = self._chips[key]
            try:
                images[chip] = chip.prepare_frame(frame)
            except ChipError as error:
                failed[chip] = error
                chip.forget()
                if in_order:
                    break
        if unwritten := self._writer.write(images, in_order=in_order):
            failed = unwritten if in_order else failed | unwritten
        if not failed:
            return {}
        return {key: failed[c] for key in frames if (c := self._chips[key]) in failed}
