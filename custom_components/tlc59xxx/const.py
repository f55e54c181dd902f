"""Names that are stored in config entries, and so never change."""

from enum import StrEnum
import logging
from typing import Final

DOMAIN: Final = "tlc59xxx"
LOGGER = logging.getLogger(__package__)

SUBENTRY_CHIP: Final = "chip"
SUBENTRY_LIGHT: Final = "light"
SUBENTRY_GROUP: Final = "group"
SUBENTRY_SUPPLY: Final = "supply"
SUBENTRY_SCHEDULE: Final = "schedule"


class Transport(StrEnum):
    """The kinds of bus."""

    I2C = "i2c"
    SPI = "spi"


class RealtimeProtocol(StrEnum):
    """The protocols over which a group takes frames from the network."""

    OFF = "off"
    DDP = "ddp"
    SACN = "sacn"


class RealtimeLayout(StrEnum):
    """The ways in which a group's members share out a frame's bytes."""

    PIXELS = "pixels"
    SLOTS = "slots"


class RealtimeIdle(StrEnum):
    """What a group's lamps show while no frames come."""

    OWN_COLOR = "own_color"
    DARK = "dark"


class RealtimeCurve(StrEnum):
    """The curves that frames from the network can go through."""

    LAMP = "lamp"
    NONE = "none"


# The bus
CONF_TRANSPORT: Final = "transport"
CONF_SIMULATED: Final = "simulated"
CONF_BUS: Final = "bus"
CONF_IDENTITY: Final = "identity"
CONF_CHAIN_LENGTH: Final = "chain_length"
CONF_CLOCK_SPEED: Final = "clock_speed"
CONF_LAT_GPIO: Final = "lat_gpio"
CONF_BLANK_GPIO: Final = "blank_gpio"
CONF_BLANK_PWM: Final = "blank_pwm"
CONF_GROUP_ADDRESSES: Final = "group_addresses"
CONF_LIVE_STATES: Final = "live_states"
CONF_RESET_GPIO: Final = "reset_gpio"

# A chip
CONF_KEY: Final = "key"
CONF_POSITION: Final = "position"
CONF_CONNECTED_OUTPUTS: Final = "connected_outputs"
CONF_R_EXT: Final = "r_ext"
CONF_MAX_CURRENT: Final = "max_current"
CONF_FINE_DIMMING: Final = "fine_dimming"
CONF_PWM_FREQUENCY: Final = "pwm_frequency"
CONF_OPEN_DRAIN: Final = "open_drain"

# A named light, or the plain lights of a chip
CONF_CURVE: Final = "curve"
CONF_GAMMA: Final = "gamma"
CONF_LOWEST_LEVEL: Final = "lowest_level"
CONF_HIGHEST_LEVEL: Final = "highest_level"
CONF_DEFAULT_TRANSITION: Final = "default_transition"
CONF_INVERTED: Final = "inverted"
CONF_POWER_ON: Final = "power_on"
CONF_COLD_KELVIN: Final = "cold_kelvin"
CONF_WARM_KELVIN: Final = "warm_kelvin"
CONF_TRIM: Final = "{}_trim"
CONF_LED_CURRENT: Final = "led_current"
CONF_COLOR_CURRENT: Final = "{}_current"

# A group
CONF_MEMBERS: Final = "members"
CONF_KEEP_MIX: Final = "keep_mix"
CONF_REALTIME: Final = "realtime"
CONF_REALTIME_SENDER: Final = "realtime_sender"
CONF_REALTIME_PORT: Final = "realtime_port"
CONF_REALTIME_UNIVERSE: Final = "realtime_universe"
CONF_REALTIME_START: Final = "realtime_start"
CONF_REALTIME_LAYOUT: Final = "realtime_layout"
CONF_REALTIME_CURVE: Final = "realtime_curve"
CONF_REALTIME_TIMEOUT: Final = "realtime_timeout"
CONF_REALTIME_IDLE: Final = "realtime_idle"

# A supply, whose limit is CONF_MAX_CURRENT
CONF_VOLTAGE: Final = "voltage"
CONF_CHIPS: Final = "chips"
CONF_SWITCH: Final = "switch"
CONF_ON_DELAY: Final = "on_delay"
CONF_OFF_DELAY: Final = "off_delay"

# A schedule, whose lamps are CONF_LIGHTS
CONF_RESUME_AFTER: Final = "resume_after"

DEFAULT_SCAN_INTERVAL: Final = 5
DEFAULT_CLOCK_SPEED: Final = 1000  # kHz
DEFAULT_PWM_FREQUENCY: Final = 870  # Hz
DEFAULT_ON_DELAY: Final = 0.5
DEFAULT_OFF_DELAY: Final = 10
DEFAULT_RESUME_AFTER: Final = 60  # minutes
LAMP_DEFAULTS: Final = {
    CONF_CURVE: "cie",
    CONF_GAMMA: 2.2,
    CONF_LOWEST_LEVEL: 0,
    CONF_HIGHEST_LEVEL: 100,
    CONF_DEFAULT_TRANSITION: 0,
    CONF_INVERTED: False,
    CONF_POWER_ON: "previous",
    CONF_COLD_KELVIN: 6500,
    CONF_WARM_KELVIN: 2700,
}
REALTIME_DEFAULTS: Final = {
    CONF_REALTIME: RealtimeProtocol.OFF.value,
    CONF_REALTIME_UNIVERSE: 1,
    CONF_REALTIME_START: 1,
    CONF_REALTIME_LAYOUT: RealtimeLayout.PIXELS.value,
    CONF_REALTIME_CURVE: RealtimeCurve.LAMP.value,
    CONF_REALTIME_TIMEOUT: 2.5,
    CONF_REALTIME_IDLE: RealtimeIdle.OWN_COLOR.value,
}
DEFAULT_REALTIME_PORTS: Final = {
    RealtimeProtocol.DDP: 4048,
    RealtimeProtocol.SACN: 5568,
}
MAX_TRANSITION: Final = 6553
