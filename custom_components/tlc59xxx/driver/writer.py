"""Writes a frame's changed registers to the chips of an I²C bus."""

from collections.abc import Mapping
from itertools import groupby

from .adapter import Adapter
from .base_chip import BaseChip
from .chip import Chip
from .errors import ChipError
from .group_calls import GroupCalls
from .models import MODE2, PWM0
from .planner import Change, Form, plan
from .registers import without_generator

type Failures = dict[BaseChip, ChipError]
type Images = Mapping[BaseChip, bytearray]


class Writer:
    """Writes the registers that changed, in as few transfers as the adapter allows."""

    def __init__(self, adapter: Adapter, calls: GroupCalls) -> None:
        """Take the bus and its group addresses."""
        self._adapter = adapter
        self._calls = calls

    def write(self, images: Images, *, in_order: bool) -> Failures:
        """Write images to prepared chips, and return the chips that failed.

        With `in_order`, the chips are written in the given order, no group address is
        used, and the first failure ends the frame.
        """
        # A write to MODE2 acts at once, not at the STOP. So to switch the generator
        # between dimming and blinking, take the outputs off it, write MODE2, and then
        # write the real image.
        plain = {
            chip: without_generator(bytes(image), chip.family)
            for chip, image in images.items()
            if image[MODE2] != chip.known[MODE2] and isinstance(chip, Chip)
        }
        if not plain:
            return self._write_outputs(images, in_order)

        failed = self._write_outputs(dict([*images.items(), *plain.items()]), in_order)
        for chip in plain:
            if chip not in failed:
                try:
                    chip.write(MODE2, bytes(images[chip][MODE2:PWM0]))
                except ChipError as error:
                    failed[chip] = error
                    chip.forget()
        rest: Images = {chip: images[chip] for chip in plain if chip not in failed}
        return failed | self._write_outputs(rest, in_order)

    def _write_outputs(self, images: Images, in_order: bool) -> Failures:
        if self._adapter.form > Form.ONE_MESSAGE:
            return self._write_together(images, in_order)
        failed: Failures = {}
        for fits, chips in groupby(images, lambda chip: chip.takes_one_transfer):
            write = self._write_together if fits else self._write_split
            failed |= write({chip: images[chip] for chip in chips}, in_order)
            if failed and in_order:
                break
        return failed

    def _write_together(self, images: Images, in_order: bool) -> Failures:
        # With `in_order` each chip gets a single message, so that a transfer that
        # breaks off between messages leaves no chip with half a frame.
        changes = {
            chip: change
            for chip, image in images.items()
            if (change := chip.change(image, in_order)).registers
        }
        try:
            self._send([*changes.values()] if in_order else self._calls.merge(changes))
        except ChipError as error:
            if len(changes) > 1:
                return self._write_each(changes, images, in_order)
            for chip in changes:
                chip.forget()
            return dict.fromkeys(changes, error)
        for chip in changes:
            chip.note_written(images[chip])
        return {}

    def _write_each(
        self, changes: dict[BaseChip, Change], images: Images, in_order: bool
    ) -> Failures:
        """Retry a failed transfer chip by chip, to find out which chip failed."""
        failed: Failures = {}
        for chip, change in changes.items():
            if failed and in_order:
                chip.forget()  # the first attempt may have reached it
                continue
            try:
                self._send([change])
            except ChipError as error:
                failed[chip] = error
                chip.forget()
            else:
                chip.note_written(images[chip])
        return failed

    def _send(self, changes: list[Change]) -> None:
        for transfer in plan(changes, self._adapter.form):
            self._adapter.write(transfer)

    def _write_split(self, images: Images, in_order: bool) -> Failures:
        """Write frames that the adapter cannot carry at once, a message at a time."""
        messages = {
            chip: chip.split_change(image, in_order) for chip, image in images.items()
        }
        targets = {} if in_order else self._calls.alike(messages)
        served = {chip for team in targets.values() for chip in team}
        targets |= {chip.address: [chip] for chip in images if chip not in served}

        failed: Failures = {}
        for address, team in targets.items():
            try:
                for message in messages[team[0]]:
                    self._adapter.write([(address, message)], rounds=2)
            except ChipError as error:
                for chip in team:
                    failed[chip] = ChipError(error.reason, chip.address)
                    chip.forget()
                if in_order:
                    break
            else:
                for chip in team:
                    chip.note_written(images[chip])
        return failed
