"""Why a form has no I²C adapter or no chip to offer, and where to read more."""

from homeassistant.core import HomeAssistant
from homeassistant.loader import async_get_loaded_integration

from ...const import DOMAIN
from ...driver.i2c_discovery import HostProblem, find_host_problem
from ..toolkit.errors import FormError

_TROUBLESHOOTING = "/blob/main/docs/reference/troubleshooting.md"
_SECTIONS = {
    "no_i2c_devices": "#the-bus-is-off",
    "i2c_dev_missing": "#i2c-dev-is-missing",
    "header_bus_off": "#only-other-buses-are-listed",
    "nothing_answers": "#nothing-answers",
    "line_held_low": "#a-line-is-held-low",
    "bus_hung": "#a-line-is-held-low",
}


async def async_diagnose_host(hass: HomeAssistant) -> FormError | None:
    """Return why the host has no I²C adapter for chips, or None if it has one."""
    match await hass.async_add_executor_job(find_host_problem):
        case HostProblem.BUS_OFF:
            return FormError("no_i2c_devices")
        case HostProblem.NO_DEVICE_FILE:
            return FormError("i2c_dev_missing")
        case HostProblem.ONLY_OTHER_BUSES:
            return FormError("header_bus_off")
    return None


def manual_link(hass: HomeAssistant, error: FormError | None) -> str:
    """Return the URL of the troubleshooting page, at the section for an error."""
    home = async_get_loaded_integration(hass, DOMAIN).documentation
    return f"{home}{_TROUBLESHOOTING}{_SECTIONS.get(error.key, '') if error else ''}"
