"""Gathers the facts about a bus, without changing what its lights show."""

from dataclasses import dataclass, field
from typing import Any

from homeassistant.config_entries import ConfigEntry

from ..bus.connection import stopping_error
from ..config.layout import Layout
from ..driver.errors import BusError, Reason
from ..driver.findings import ChipFindings, ReadTimes
from ..driver.inspection import Inspection
from ..runtime import Bus

# Seconds after which no new turn of the inspection begins. The check can take longer,
# since its last turn may wait for a slow frame, or for a transfer that times out.
_TIME_LIMIT = 8.0


@dataclass(slots=True)
class Measurement:
    """The facts about a bus. They are incomplete if `error` is set."""

    layout: Layout
    is_set_up: bool = True
    error: Reason | None = None
    """Why the whole bus is out of reach."""
    reset_line_error: Reason | None = None
    adapter: dict[str, Any] = field(default_factory=dict)
    """The driver's description of the bus."""
    chips: dict[str, ChipFindings] = field(default_factory=dict)
    """By key, the chips that can be read. A chain has none."""
    times: ReadTimes = field(default_factory=ReadTimes)

    @property
    def reaches_chips(self) -> bool:
        """Tell whether a chip could be read, or a chain's frame could be sent."""
        if self.error or not self.is_set_up:
            return False
        return bool(self.layout.chain_length or self.reads)

    @property
    def reads(self) -> int:
        """Return how many reads were made to measure the error rates."""
        return sum(chip.reads for chip in self.chips.values())

    @property
    def failed_reads(self) -> int:
        """Return how many of the reads failed."""
        return sum(chip.failed_reads for chip in self.chips.values())

    @property
    def wrong_reads(self) -> int:
        """Return how many of the reads brought wrong bytes."""
        return sum(chip.wrong_reads for chip in self.chips.values())


def failed_set_up(entry: ConfigEntry) -> Measurement:
    """Return what is known of a bus whose set-up has failed.

    The bus is left alone, because its set-up may be tried again at any moment.
    """
    key = entry.error_reason_translation_key
    error = next((reason for reason in Reason if reason == key), None)
    return Measurement(Layout(entry), is_set_up=False, error=error)


async def async_measure(bus: Bus) -> Measurement:
    """Inspect a running bus. Raise if it is unloaded meanwhile."""
    connection, clock = bus.connection, bus.hass.loop.time
    inspection = Inspection(bus.driver)
    result = Measurement(bus.layout, chips=inspection.findings, times=inspection.times)
    deadline = clock() + _TIME_LIMIT
    try:
        if bus.layout.chain_length:
            # As at a poll, this sends the frame that the chain already shows.
            await connection.async_run(bus.driver.check, bus.layout.key)
        is_done = False
        while not (is_done or bus.stopping) and clock() < deadline:
            is_done = await connection.async_run(inspection.take_turn)
    except BusError as error:
        result.error = error.reason
    if bus.stopping:
        raise stopping_error()
    if line_error := bus.driver.reset_line_error:
        result.reset_line_error = line_error.reason
    result.adapter = bus.driver.describe()
    return result
