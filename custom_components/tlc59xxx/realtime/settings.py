"""A group's settings for frames from the network, and where its lamps lie in them."""

from dataclasses import dataclass
from typing import Any, Self

from ..config.parts import GroupLayout
from ..const import (
    CONF_REALTIME,
    CONF_REALTIME_CURVE,
    CONF_REALTIME_IDLE,
    CONF_REALTIME_LAYOUT,
    CONF_REALTIME_PORT,
    CONF_REALTIME_SENDER,
    CONF_REALTIME_START,
    CONF_REALTIME_TIMEOUT,
    CONF_REALTIME_UNIVERSE,
    DEFAULT_REALTIME_PORTS,
    REALTIME_DEFAULTS,
    RealtimeCurve,
    RealtimeIdle,
    RealtimeLayout,
    RealtimeProtocol,
)
from ..lighting.effects.feed import Feed
from .addresses import Address, address_for, address_to_enter
from .ddp import DdpDecoder
from .decoder import Decoder
from .sacn import SLOTS_PER_UNIVERSE, SacnDecoder, Slots

_SLOTS_PER_PIXEL = 3


@dataclass(frozen=True, slots=True)
class RealtimeSettings:
    """How a group takes frames from the network."""

    protocol: RealtimeProtocol
    sender: str | None
    """The IP address or the network that may send. None means loopback only."""
    port: int
    universe: int
    start: int
    """The first member's slot, or with DDP and not `per_led` its pixel. From 1."""
    per_led: bool
    """Whether each LED has a slot of its own, in place of a colour for each lamp."""
    curve: RealtimeCurve
    timeout: float
    """The seconds for which the last frame stays. 0 keeps it for ever."""
    waits_dark: bool
    """Whether the lamps are dark while no frames come, not in their own colours."""
    leds: tuple[int, ...]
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
            data.get(CONF_REALTIME_SENDER) or None,
            int(data.get(CONF_REALTIME_PORT, DEFAULT_REALTIME_PORTS[protocol])),
            int(data[CONF_REALTIME_UNIVERSE]),
            int(data[CONF_REALTIME_START]),
            data[CONF_REALTIME_LAYOUT] == RealtimeLayout.SLOTS,
            RealtimeCurve(data[CONF_REALTIME_CURVE]),
            data[CONF_REALTIME_TIMEOUT],
            data[CONF_REALTIME_IDLE] == RealtimeIdle.DARK,
            tuple(len(lamp.options.mixer.leds) for lamp in group.members),
        )

    @property
    def address(self) -> Address:
        """Return where to listen."""
        return address_for(self.sender, self.port)

    @property
    def address_to_enter(self) -> str:
        """Return the address of this host that the sender has to send to."""
        return address_to_enter(self.sender, self.port)

    @property
    def slots(self) -> list[Slots]:
        """Return each member's sACN slots. A lamp never spans two universes."""
        slots, universe, first = [], self.universe, self.start
        for leds in self.leds:
            width = leds if self.per_led else _SLOTS_PER_PIXEL
            if first + width - 1 > SLOTS_PER_UNIVERSE:
                universe, first = universe + 1, 1
            slots.append(Slots(universe, first, first + width - 1))
            first += width
        return slots

    def new_feed(self) -> Feed:
        """Return a feed with no pixels."""
        return Feed(self.per_led, self.curve is RealtimeCurve.NONE, self.waits_dark)

    def new_decoder(self) -> Decoder:
        """Return a decoder that has seen no packet."""
        if self.protocol is RealtimeProtocol.DDP:
            return DdpDecoder(
                self.start - 1, len(self.leds), self.leds if self.per_led else None
            )
        return SacnDecoder(self.slots)
