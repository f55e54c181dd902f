"""What real buttons send through their event entities.

The event types, and when each is sent, follow Home Assistant's `event.py` of each
integration, the aiohue library, and Zigbee2MQTT's converters and event entities. The
Shelly BLU's hold follows a log in Home Assistant's issue tracker. A delay or a rate of
repeats that only the device decides is a typical one, and no test depends on it.
"""

from math import inf
from typing import NamedTuple


class Button(NamedTuple):
    """A button's events. Each text is a list of event types, in the order sent."""

    down: str = ""
    """Sent as it goes down."""
    tap: str = ""
    """Sent as it comes up after a tap."""
    held: str = ""
    """Sent once it has been down for `held_after` seconds."""
    repeat: str = ""
    """Sent every half second from then on."""
    up: str = ""
    """Sent as it comes up after a hold."""
    held_after: float = 0.8
    up_until: float = inf
    """After a longer hold than this, it reports no release."""
    others: str = ""
    """The other event types that it lists."""

    @property
    def types(self):
        texts = (self.down, self.tap, self.held, self.repeat, self.up, self.others)
        return sorted({*" ".join(texts).split()})


def edges(down, up, others=""):
    """Return a button that reports going down and coming up, and no holds."""
    return Button(down=down, tap=up, up=up, others=others)


BUTTONS = {
    "Standard, with every type": Button(
        down="press_start",
        tap="press_end single_press",
        held="long_press_start",
        up="long_press_end press_end",
        others="multi_press",
    ),
    "Standard, without single_press": Button(
        down="press_start",
        tap="press_end",
        held="long_press_start",
        up="long_press_end press_end",
    ),
    "Bosch universal switch": Button(
        tap="single_press", held="long_press_start", up="long_press_end"
    ),
    "Hue": Button(
        down="initial_press",
        tap="short_release",
        held="long_press repeat",
        repeat="repeat",
        up="long_release",
    ),
    # The library makes up the repeats and the long release.
    "Friends of Hue": Button(
        down="initial_press",
        tap="short_release",
        held="repeat",
        repeat="repeat",
        up="short_release long_release",
        held_after=1.5,
        others="long_press",
    ),
    "Hue tap switch": Button(down="initial_press"),
    "HomeKit": Button(tap="single_press", held="long_press", others="double_press"),
    "Homematic IP": Button(tap="short_release", held="long_press", up="long_release"),
    "Insteon through ISY": Button(
        tap="press_end",
        held="long_press_start",
        up="long_press_end",
        others="multi_press_end",
    ),
    "Lutron Pico": edges("press_start", "press_end"),
    "Lutron raise or lower": edges("press", "release"),
    "Lutron keypad": Button(down="single_press"),
    "Lutron Caséta keypad": Button(down="press_start"),
    "Matter": Button(
        down="initial_press", tap="short_release", held="long_press", up="long_release"
    ),
    "Matter, with multiple presses": Button(
        tap="multi_press_1",
        held="long_press",
        up="long_release",
        others="multi_press_2",
    ),
    "Matter, without long presses": edges("initial_press", "short_release"),
    "Shelly, first generation": Button(tap="single", held="long"),
    "Shelly, later generations": Button(
        down="btn_down",
        tap="btn_up single_push",
        held="long_push",
        up="btn_up",
        others="double_push triple_push",
    ),
    "Shelly BLU": Button(
        tap="press",
        held="hold_press",
        up="long_press",
        others="double_press triple_press long_double_press long_triple_press",
    ),
    "BTHome that sends no hold_press": Button(
        tap="press",
        held="long_press",
        others="double_press triple_press hold_press long_double_press",
    ),
    "Xiaomi BLE": Button(tap="press", held="long_press", others="double_press"),
    "Z-Wave": Button(
        tap="KeyPressed",
        held="KeyHeldDown",
        repeat="KeyHeldDown",
        up="KeyReleased",
        others="KeyPressed2x",
    ),
    "Zigbee2MQTT: Aqara WXKG11LM": Button(
        tap="single", held="hold", up="release", others="double triple quadruple"
    ),
    "Zigbee2MQTT: Xiaomi WXKG01LM": Button(
        tap="single",
        held="hold",
        up="release",
        held_after=1,
        up_until=5,
        others="double triple quadruple many",
    ),
    "Zigbee2MQTT: Hue dimmer switch": Button(
        down="press", tap="press_release", held="hold", repeat="hold", up="hold_release"
    ),
    "Zigbee2MQTT: Hue wall switch module": Button(
        down="press",
        tap="press_release",
        held="hold",
        repeat="hold",
        up="hold_release",
        others="toggle brightness_move_up brightness_move_down brightness_stop",
    ),
    "Zigbee2MQTT: Hue smart button": Button(
        down="press",
        tap="on release",
        held="hold",
        repeat="hold",
        up="release",
        others="off",
    ),
    "Zigbee2MQTT: Friends of Hue": edges("press_1", "release_1", "press_2 release_2"),
    "Zigbee2MQTT: IKEA RODRET and TRADFRI on/off switch": Button(
        tap="on",
        held="brightness_move_up",
        up="brightness_stop",
        others="off brightness_move_down",
    ),
    "Zigbee2MQTT: IKEA TRADFRI shortcut button": Button(
        tap="on", held="brightness_move_up", up="brightness_stop", others="off"
    ),
    "Zigbee2MQTT: IKEA SOMRIG": Button(
        down="1_initial_press",
        tap="1_short_release",
        held="1_long_press",
        up="1_long_release",
        others="1_double_press 2_initial_press 2_short_release 2_long_press",
    ),
    "Zigbee2MQTT: SONOFF SNZB-01P": Button(tap="single", held="long", others="double"),
    "Zigbee2MQTT: Tuya TS0041": Button(tap="single", held="hold", others="double"),
}
