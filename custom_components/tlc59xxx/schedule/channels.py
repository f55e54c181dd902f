"""Which lamps and channels each schedule of a bus has."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_LIGHTS, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..config.layout import Layout
from ..config.references import split_reference
from ..const import CONF_RESUME_AFTER, DEFAULT_RESUME_AFTER, DOMAIN, SUBENTRY_SCHEDULE
from ..lighting.color import LAMP_TYPES

(_ONLY_LED,) = LAMP_TYPES["dimmer"].leds


class Channel(NamedTuple):
    """One LED colour of one lamp."""

    lamp: str
    """The lamp's key."""
    led: str
    """The LED's name, as in `LAMP_TYPES`. The only LED of a plain lamp is `white`."""
    is_whole_lamp: bool = True
    outputs: tuple[str, ...] = ()
    """The keys of its outputs."""

    @property
    def key(self) -> str:
        """Return the key under which the channel's levels and colour are stored."""
        return f"{self.lamp}:{self.led}"

    @property
    def column_keys(self) -> list[str]:
        """Return the keys under which a stored program may have this channel's levels.

        The channel's own key comes first. The others are those of its outputs, in case
        they were output lights when the program was saved.
        """
        return [self.key, *(Channel(key, _ONLY_LED).key for key in self.outputs)]


class ScheduleLayout(NamedTuple):
    """What a schedule's subentry says."""

    key: str
    name: str
    channels: tuple[Channel, ...]
    resume_after: float
    """The minutes after which paused lamps are taken back. 0 waits for Resume."""
    lacks_lamps: bool
    """One of the schedule's lamps was deleted, or has lost an output."""

    @property
    def lamps(self) -> list[str]:
        """Return the keys of its lamps, in order."""
        return list(dict.fromkeys(channel.lamp for channel in self.channels))


def read_schedules(entry: ConfigEntry, layout: Layout) -> Iterator[ScheduleLayout]:
    """Yield a bus's schedules. Of two that share a lamp, the first gets it."""
    taken: set[str] = set()
    for subentry in entry.get_subentries_of_type(SUBENTRY_SCHEDULE):
        channels: list[Channel] = []
        lacks_lamps = False
        for stored in subentry.data[CONF_LIGHTS]:
            # If a named light has taken over an output that the schedule lists, the
            # light stands in for it. It counts once, at the first such output.
            lamp = layout.owners.get(stored) or layout.lamps.get(stored)
            lacks_lamps |= not (lamp and lamp.complete)
            if (key := lamp.key if lamp else stored) not in taken:
                taken.add(key)
                channels += _channels_of(key, layout)
        yield ScheduleLayout(
            subentry.subentry_id,
            subentry.title,
            tuple(channels),
            subentry.data.get(CONF_RESUME_AFTER, DEFAULT_RESUME_AFTER),
            lacks_lamps,
        )


def _channels_of(key: str, layout: Layout) -> list[Channel]:
    if (lamp := layout.lamps.get(key)) is None:
        # The output of a deleted chip comes back if the chip is added again, so it
        # keeps its channel meanwhile.
        return [Channel(key, _ONLY_LED)] if split_reference(key)[1] else []
    leds = lamp.options.mixer.leds
    return [
        Channel(
            key,
            led,
            len(leds) == 1,
            tuple(o.chip.output_key(o.number) for o in lamp.outputs if o.led == index),
        )
        for index, led in enumerate(leds)
    ]


def entity_id_of(hass: HomeAssistant, lamp: str) -> str | None:
    """Return the id of a lamp's light, if it has one."""
    return er.async_get(hass).async_get_entity_id(Platform.LIGHT, DOMAIN, lamp)


def lamp_name(hass: HomeAssistant, layout: Layout, key: str) -> str:
    """Return a lamp's name as the user now sees it."""
    if (entity_id := entity_id_of(hass, key)) and (state := hass.states.get(entity_id)):
        return state.name
    if lamp := layout.lamps.get(key):
        return lamp.name or lamp.outputs[0].chip.output_name(lamp.outputs[0].number)
    return f"OUT{split_reference(key)[1]}"


def channel_names(
    hass: HomeAssistant, layout: Layout, channels: Iterable[Channel]
) -> list[str]:
    """Return a different name for each channel, as a table's header has them."""
    names, seen = [], Counter[str]()
    for channel in channels:
        name = " ".join(lamp_name(hass, layout, channel.lamp).split())
        if not channel.is_whole_lamp:
            name = f"{name} {channel.led}"
        seen[name.casefold()] += 1
        count = seen[name.casefold()]
        names.append(name if count == 1 else f"{name} ({count})")
    return names
