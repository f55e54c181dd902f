"""Looking at an I²C bus on behalf of a form."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ..bus.hardware import async_visit
from ..bus.parts import ChipLayout
from ..const import CONF_BUS, CONF_IDENTITY
from ..driver.addresses import check_addresses, format_address, parse_address
from ..driver.errors import DriverError, Reason
from ..driver.i2c import I2cDriver
from ..driver.linux_i2c import LinuxI2cPort
from ..driver.models import ALL_I2C_FAMILIES, I2C_FAMILIES, MODELS
from .errors import FormError
from .form import choice

MODEL_CHOICE = choice({key: MODELS[key].name for key in ALL_I2C_FAMILIES})


async def async_on_bus[*Ts, T](
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    method: Callable[[I2cDriver, *Ts], T],
    *args: *Ts,
) -> T:
    """Call the driver of an entry, or of the data for one, on the bus's thread."""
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
    """Return the model to preselect, if the addresses that answered point to one.

    A model that the bus already has goes first. A PCA9685 can have any address, so
    it is otherwise the guess only where no other model fits.
    """

    def fitting(models: Iterable[str]) -> list[str]:
        return [m for m in models if set(found) & set(ALL_I2C_FAMILIES[m].addresses)]

    models = fitting(in_use)[:1] or fitting(I2C_FAMILIES) or fitting(ALL_I2C_FAMILIES)
    families = {ALL_I2C_FAMILIES[model] for model in models}
    return {CONF_MODEL: models[0]} if len(families) == 1 else {}


def read_address(
    typed: str, model: str, others: Iterable[ChipLayout], field: str
) -> int:
    """Return the address that a user means, if it is free beside the other chips."""
    families = {chip.address: ALL_I2C_FAMILIES[chip.model_key] for chip in others}
    try:
        address = parse_address(typed, ALL_I2C_FAMILIES[model])
        check_addresses(families | {address: ALL_I2C_FAMILIES[model]})
    except DriverError as error:
        raise FormError.caused_by(error, field) from error
    if address in families:
        raise FormError("address_in_use", field, format_address(address))
    return address


async def async_scan(
    hass: HomeAssistant, bus: ConfigEntry | Mapping[str, Any]
) -> tuple[list[int], FormError | None]:
    """Return the addresses that answer, or why this adapter cannot be scanned."""
    try:
        return await async_on_bus(hass, bus, I2cDriver.scan), None
    except DriverError as error:
        if error.reason is not Reason.EVERY_ADDRESS_ANSWERS:
            raise
        return [], FormError.caused_by(error, "base")


async def async_probe(
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    model: str,
    address: int,
    field: str,
) -> None:
    """Raise unless a chip like this model is at the address."""
    try:
        await async_on_bus(hass, bus, I2cDriver.probe, ALL_I2C_FAMILIES[model], address)
    except DriverError as error:
        raise FormError.caused_by(error, field) from error
