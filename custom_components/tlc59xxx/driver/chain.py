"""The driver of a chain of shift registers."""

from collections.abc import Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import replace
import time
from typing import Any, Protocol

from .adapter import PAUSES
from .base_chip import BaseChip
from .counts import Counts
from .errors import BusError, ChipError, Reason
from .interface import Check, Frame, Verdict
from .models import I2cFamily


class ChainPort(Protocol):
    """Raw access to a chain's data, LAT and BLANK. Calls fail with OSError."""

    @property
    def name(self) -> str:
        """Return what users call this bus."""

    def open(self) -> None:
        """Reach the data and latch wires, or raise BusError. BLANK stays as it is."""

    def close(self) -> None:
        """Let go of the wires."""

    def boot_id(self) -> str | None:
        """Return a value that changes whenever the chain may have lost power."""

    def send(self, data: bytes) -> None:
        """Shift in a whole frame and latch it, once."""

    def unblank(self, share: float) -> None:
        """Let the outputs light for this share of the time, if BLANK is wired."""


class ChainDriver:
    """Sends whole frames, since a chain can be neither read nor written in part."""

    can_reset = False
    has_reset_line = False
    reset_line_error = None
    is_hung = False

    def __init__(
        self,
        port: ChainPort,
        last_boot_id: str | None,
        *,
        min_outputs: int = 0,
        last_share: float = 0.0,
    ) -> None:
        """Take the port, and the id of the boot in which the chain was last driven.

        Frames are padded to `min_outputs`, so that chips beyond the configured ones
        stay dark. `last_share` is the share of time for which the driver before this
        one let the outputs light. The BLANK pin may still be at that share.
        """
        self._port = port
        self._min_outputs = min_outputs
        self._is_open = False
        self._data = b""
        """The bytes last latched. Empty if none were sent since the port opened."""
        self._share: float | None = None
        """The share of time that BLANK lets outputs light. None: not yet set."""
        self._last_share = last_share
        """Like `_share`, but kept when the port closes, as the pin may keep it."""
        self._counts = Counts()
        self.boot_id = last_boot_id
        self._powered_up: bool | None = None
        """Whether the chain may have lost power, and has had no frame since.

        None until the first `open` has compared the boot ids.
        """

    @property
    def chips(self) -> Mapping[str, BaseChip]:
        """Return no chips, since those of a chain cannot be read."""
        return {}

    @property
    def counts(self) -> Counts:
        """Return the totals so far. A chain gives no readings."""
        return replace(self._counts)

    @property
    def taken_group_addresses(self) -> list[int]:
        """Return an empty list: a chain has no addresses."""
        return []

    def open(self) -> None:
        """Reach the chain, and keep it dark if its latch may be random."""
        if self._is_open:
            return
        self._port.open()
        self._is_open = True
        self._data, self._share = b"", None
        if self._powered_up is None:
            boot_id = self._port.boot_id()
            self._powered_up = boot_id is None or boot_id != self.boot_id
            self.boot_id = boot_id
        if self._powered_up:
            self._unblank(0)

    def close(self) -> None:
        """Let go of the chain, and leave the outputs as they are."""
        if self._is_open:
            self._is_open = False
            self._port.close()

    def check(self, key: str) -> Check:
        """Send the last frame again, in case a power cut has wiped the latch."""
        self.open()
        if self._data:
            self._send(self._data)
        return Check(powered_up=bool(self._powered_up), drifted=not self._data)

    def finish_poll(self) -> None:
        """Do nothing: a chain needs no upkeep."""

    def show(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Show the chain's frame. A chain fails only as a whole."""
        self.open()
        (frame,) = frames.values()
        bits = sum(1 << output for output, level in enumerate(frame.levels) if level)
        # The last output of the farthest chip goes out first.
        data = bits.to_bytes(max(len(frame.levels), self._min_outputs) // 8, "big")
        if frame.dim < self._last_share:
            # Dim first, or a lamp that comes on would flash at the old level.
            self._unblank(frame.dim)
        if data != self._data:
            self._send(data)
        self._unblank(frame.dim)
        self._powered_up = False
        return {}

    def show_in_order(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Show the chain's frame, which is latched all at once."""
        return self.show(frames)

    def judge(self, key: str) -> Verdict:
        """Judge nothing: a chain cannot be read."""
        return Verdict()

    def exercise(
        self, key: str, outputs: Set[int], *, others_dark: bool = False
    ) -> Verdict:
        """Judge nothing: a chain cannot be read."""
        return Verdict()

    def set_iref(self, key: str, iref: int) -> None:
        """Do nothing: a resistor alone sets a chain's current."""

    def reset(self) -> None:
        """Do nothing: a chain has no reset."""

    def pulse_reset(self) -> None:
        """Do nothing: a chain has no RESET pin."""

    def presume_hung(self) -> None:
        """Do nothing: a chain cannot hang its bus."""

    def scan(self) -> list[int]:
        """Return an empty list: a chain has no addresses."""
        return []

    def probe(self, family: I2cFamily, address: int) -> None:
        """Do nothing: a chain cannot be read."""

    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report."""
        return {
            "adapter": self._port.name,
            "frame": self._data.hex(" "),
            "lit_share": self._share,
            "transfers": self._counts.transfers,
            "failed_transfers": self._counts.failed_transfers,
        }

    def _send(self, data: bytes) -> None:
        counts = self._counts
        with self._closing_on_error():
            for tries, pause in enumerate((*PAUSES, None), 1):
                counts.transfers += 1
                try:
                    self._port.send(data)
                    break
                except OSError:
                    counts.failed_transfers += 1
                    if pause is None:
                        counts.unanswered_transfers += tries
                        raise
                    time.sleep(pause)
        self._data = data

    def _unblank(self, share: float) -> None:
        if share != self._share:
            with self._closing_on_error():
                self._port.unblank(share)
            self._share = self._last_share = share

    @contextmanager
    def _closing_on_error(self) -> Iterator[None]:
        try:
            yield
        except BusError:
            self.close()
            raise
        except OSError as error:
            self.close()
            raise BusError(Reason.BUS_FAILED, self._port.name) from error
