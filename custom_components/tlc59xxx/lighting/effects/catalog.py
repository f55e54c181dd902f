"""The list of all effects, which is the one source of their names, titles and icons.

To add an effect, subclass `Animation`, give it an entry here, and run
`scripts/generate`. That writes it into the translations, the icons, the service's form
and the manual.
"""

from collections.abc import Mapping
from typing import NamedTuple

from . import along_groups, built_in
from .animation import Animation, Pattern
from .built_in import DEFAULT_PATTERN, DEFAULT_STEPS, Blink
from .realtime import Realtime

# The effects that the services `blink` and `effect` start with a user's own settings.
BLINK_CUSTOM = "blink_custom"
CUSTOM = "custom"


class Entry(NamedTuple):
    """An effect. Its animation's `needs` tells which lights offer it."""

    animation: Animation
    title: str
    """What the UI calls it in English."""
    icon: str
    looks: str
    """What the manual says that it looks like."""


CATALOG: Mapping[str, Entry] = {
    "blink": Entry(
        Blink(DEFAULT_PATTERN),
        "Blink",
        "mdi:alarm-light-outline",
        "Blinks once a second",
    ),
    "blink_slow": Entry(
        Blink(Pattern(3.0, 0.5)),
        "Blink slowly",
        "mdi:speedometer-slow",
        "Blinks every 3 s",
    ),
    "blink_fast": Entry(
        Blink(Pattern(0.25, 0.5)),
        "Blink fast",
        "mdi:speedometer",
        "Blinks four times a second",
    ),
    BLINK_CUSTOM: Entry(
        built_in.CustomBlink(),
        "Custom blink",
        "mdi:square-wave",
        "The light's last pattern from `tlc59xxx.blink`",
    ),
    "breathe": Entry(
        built_in.Breathe(), "Breathe", "mdi:sine-wave", "Swells every 4 s"
    ),
    "candle": Entry(
        built_in.Candle(), "Candle", "mdi:candle", "Flickers, with all lamps in step"
    ),
    "strobe": Entry(
        Blink(Pattern(0.125, 0.25)),
        "Strobe",
        "mdi:flash",
        "Eight short flashes a second",
    ),
    "colorloop": Entry(
        built_in.ColorLoop(),
        "Colour loop",
        "mdi:looks",
        "Goes round the colour wheel in 30 s",
    ),
    "random": Entry(
        built_in.RandomColors(),
        "Random colours",
        "mdi:shuffle-variant",
        "Another colour every 2 s",
    ),
    "chase": Entry(
        along_groups.Chase(),
        "Chase",
        "mdi:run-fast",
        "One member at a time, four a second",
    ),
    "chase_reverse": Entry(
        along_groups.Chase(reverse=True),
        "Chase in reverse",
        "mdi:rewind",
        "The same, backwards",
    ),
    "wave": Entry(
        along_groups.Wave(),
        "Wave",
        "mdi:waves",
        "A swell that travels along the members in 3 s",
    ),
    "wave_reverse": Entry(
        along_groups.Wave(reverse=True),
        "Wave in reverse",
        "mdi:waves-arrow-left",
        "The same, backwards",
    ),
    "twinkle": Entry(
        along_groups.Twinkle(),
        "Twinkle",
        "mdi:shimmer",
        "Each member swells and sinks on its own",
    ),
    "rainbow": Entry(
        along_groups.Rainbow(),
        "Rainbow",
        "mdi:gradient-horizontal",
        "The colour wheel along the members, turning in 10 s",
    ),
    "rainbow_reverse": Entry(
        along_groups.Rainbow(reverse=True),
        "Rainbow in reverse",
        "mdi:gradient-horizontal",
        "The same, backwards",
    ),
    "scan": Entry(
        along_groups.Scan(),
        "Scan",
        "mdi:arrow-left-right",
        "A spot with a tail, there and back in 3 s",
    ),
    "alternate": Entry(
        along_groups.Alternate(),
        "Alternate",
        "mdi:swap-horizontal",
        "Odd and even members in turn",
    ),
    "fire": Entry(
        built_in.Fire(),
        "Fire",
        "mdi:fire",
        "Flickers deeply, with a flame for each lamp",
    ),
    "lightning": Entry(
        built_in.Lightning(),
        "Lightning",
        "mdi:weather-lightning",
        "Flashes about every 10 s, from the light's brightness up to full",
    ),
    "clouds": Entry(
        along_groups.Clouds(),
        "Clouds",
        "mdi:weather-partly-cloudy",
        "Slow shadows that drift along the members",
    ),
    CUSTOM: Entry(
        DEFAULT_STEPS,
        "Custom steps",
        "mdi:chart-timeline-variant",
        "The light's last steps, or else a double blink",
    ),
    "realtime": Entry(
        Realtime(), "Realtime", "mdi:access-point", "Frames from the network"
    ),
}
"""Every effect by its name, in the order in which lights list them."""

ANIMATIONS = {name: entry.animation for name, entry in CATALOG.items()}
