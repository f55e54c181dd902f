"""Looking at an I²C bus on behalf of a form."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ..bus.hardware import async_visit
from ..const import CONF_BUS, CONF_IDENTITY
from ..driver.addresses import format_address, parse_address
from ..driver.errors import DriverError
from ..driver.i2c import I2cDriver
from ..driver.linux_i2c import LinuxI2cPort
from ..driver.models import I2C_FAMILIES, MODELS
from .errors import FormError
from .form import choice

MODEL_CHOICE = choice({key: MODELS[key].name for key in I2C_FAMILIES})


async def async_on_bus[*Ts, T](
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    method: Callable[[I2cDriver, *Ts], T],
    *args: *Ts,
) -> T:
    """Call a driver for an entry or its future data, on the bus's own worker if any."""
    if isinstance(bus, ConfigEntry) and bus.state is ConfigEntryState.LOADED:
        coordinator = bus.runtime_data
        result: T = await coordinator.thread.async_run(
            method, coordinator.driver, *args
        )
        return result
    data = bus.data if isinstance(bus, ConfigEntry) else bus
    driver = I2cDriver(LinuxI2cPort(data[CONF_BUS], data[CONF_IDENTITY]), {}, {})
    async with async_visit(hass, driver, data[CONF_BUS]) as worker:
        return await worker.async_run(method, driver, *args)


def address_labels(addresses: Iterable[int]) -> dict[str, str]:
    """Return addresses as the options of a list."""
    return {text: text for text in map(format_address, addresses)}


def guess_model(found: Collection[int], in_use: Sequence[str] = ()) -> dict[str, str]:
    """Return a form's first value: a model of the family that the addresses tell.

    A model that the bus already has goes first, and decides between two families.
    """
    fitting = [
        model
        for model in (*in_use, *I2C_FAMILIES)
        if any(address in I2C_FAMILIES[model].addresses for address in found)
    ]
    families = {I2C_FAMILIES[model] for model in fitting}
    if len(families) == 1 or (fitting and fitting[0] in in_use):
        return {CONF_MODEL: fitting[0]}
    return {}


def read_address(typed: str, model: str, taken: Collection[int], field: str) -> int:
    """Return the free address that a user means."""
    try:
        address = parse_address(typed, I2C_FAMILIES[model])
    except DriverError as error:
        raise FormError.caused_by(error, field) from error
    if address in taken:
        raise FormError("address_in_use", field, format_address(address))
    return address


async def async_probe(
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    model: str,
    address: int,
    field: str,
) -> None:
    """Raise unless a chip like this model is at the address."""
    try:
        await async_on_bus(hass, bus, I2cDriver.probe, I2C_FAMILIES[model], address)
    except DriverError as error:
        raise FormError.caused_by(error, field) from error
