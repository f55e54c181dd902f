"""A group's settings for frames from the network, and where its lamps lie in them."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from ..const import (
    CONF_REALTIME,
    CONF_REALTIME_CURVE,
    CONF_REALTIME_PORT,
    CONF_REALTIME_SENDER,
    CONF_REALTIME_START,
    CONF_REALTIME_TIMEOUT,
    CONF_REALTIME_UNIVERSE,
    DEFAULT_REALTIME_PORTS,
    REALTIME_DEFAULTS,
    RealtimeCurve,
    RealtimeProtocol,
)
from .layout import GroupLayout

SLOTS_PER_UNIVERSE = 512


class Slots(NamedTuple):
    """A lamp's sACN slots, counted from 1."""

    universe: int
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class RealtimeSettings:
    """How a group takes frames from the network."""

    protocol: RealtimeProtocol
    sender: str | None
    """The only IP address that may send. None means loopback only."""
    port: int
    universe: int
    start: int
    """The first pixel for DDP, or the first slot for sACN, counted from 1."""
    curve: RealtimeCurve
    timeout: float
    """In seconds. 0 holds the last frame."""
    widths: tuple[int, ...]
    """The number of LEDs of each member."""

    @classmethod
    def read(cls, group: GroupLayout) -> Self | None:
        """Return a group's settings, or None if it takes no frames."""
        data: dict[str, Any] = {**REALTIME_DEFAULTS, **group.data}
        protocol = RealtimeProtocol(data[CONF_REALTIME])
        if protocol is RealtimeProtocol.OFF:
            return None
        return cls(
            protocol,
            data.get(CONF_REALTIME_SENDER),
            int(data.get(CONF_REALTIME_PORT, DEFAULT_REALTIME_PORTS[protocol])),
            int(data[CONF_REALTIME_UNIVERSE]),
            int(data[CONF_REALTIME_START]),
            RealtimeCurve(data[CONF_REALTIME_CURVE]),
            data[CONF_REALTIME_TIMEOUT],
            tuple(len(lamp.options.mixer.leds) for lamp in group.members),
        )

    @property
    def slots(self) -> list[Slots]:
        """Return each member's sACN slots. A lamp never spans two universes."""
        slots, universe, first = [], self.universe, self.start
        for width in self.widths:
            if first + width - 1 > SLOTS_PER_UNIVERSE:
                universe, first = universe + 1, 1
            slots.append(Slots(universe, first, first + width - 1))
            first += width
        return slots

    @property
    def summary(self) -> str:
        """Return what to enter in the sender, as in `DDP, port 4048, 5 pixels`."""
        if self.protocol is RealtimeProtocol.DDP:
            last = self.start + len(self.widths) - 1
            return f"DDP, port {self.port}, {_span('pixel', self.start, last)}"
        spans: dict[int, tuple[int, int]] = {}
        for universe, first, last in self.slots:
            spans[universe] = spans.get(universe, (first,))[0], last
        parts = (f"universe {u}: {_span('slot', *span)}" for u, span in spans.items())
        return ", ".join([f"sACN, port {self.port}", *parts])


def _span(unit: str, first: int, last: int) -> str:
    count = last - first + 1
    text = f"{count} {unit}" if count == 1 else f"{count} {unit}s"
    return text if first == 1 else f"{text} from {unit} {first}"
