"""Scans an I²C bus and probes its addresses, for the forms."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
import logging
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ...bus.hardware import async_visit
from ...config.parts import ChipLayout
from ...const import CONF_BUS, CONF_IDENTITY
from ...driver.addresses import check_addresses, format_address, parse_address
from ...driver.errors import DriverError, Reason
from ...driver.i2c import I2cDriver
from ...driver.linux_i2c import LinuxI2cPort
from ...driver.models import ALL_I2C_FAMILIES, I2C_FAMILIES, MODELS, I2cFamily
from ...driver.survey import Survey, examine_address, survey
from ..toolkit.errors import FormError
from ..toolkit.form import choice

_LOGGER = logging.getLogger(__name__)

MODEL_CHOICE = choice({key: MODELS[key].name for key in ALL_I2C_FAMILIES})


async def async_on_bus[*Ts, T](
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    method: Callable[[I2cDriver, *Ts], T],
    *args: *Ts,
) -> T:
    """Call a function with a bus's driver, on the bus's thread.

    `bus` is an entry, or the data for a new one. A loaded entry's own driver and thread
    are used. For any other bus, both are made for this one call.
    """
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


def guess_model(
    found: Collection[int],
    in_use: Sequence[str] = (),
    fresh_families: Collection[I2cFamily] = (),
) -> dict[str, str]:
    """Return the model to preselect, if the addresses that answered point to one.

    The first choice is a family whose All Call answers, if every found address fits it.
    The second is a model that the bus already has. A PCA9685 can have any of the
    addresses, so beyond that it is chosen only if no other model fits.
    """

    def fitting(models: Iterable[str]) -> list[str]:
        return [m for m in models if set(found) & set(ALL_I2C_FAMILIES[m].addresses)]

    # Try the PCA9685 first: sensors and clocks often sit at the All Call addresses of
    # the other families.
    for model in fitting(("pca9685", *in_use, *I2C_FAMILIES)):
        family = ALL_I2C_FAMILIES[model]
        if family in fresh_families and set(found) <= set(family.addresses):
            return {CONF_MODEL: model}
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
    hass: HomeAssistant,
    bus: ConfigEntry | Mapping[str, Any],
    taken: Collection[int] = (),
) -> tuple[Survey, FormError | None]:
    """Scan a bus. Return what answers, and an error if no new address does.

    The `taken` addresses are those of chips that are already set up.
    """
    try:
        found = await async_on_bus(hass, bus, survey)
    except DriverError as error:
        if error.reason is not Reason.EVERY_ADDRESS_ANSWERS:
            raise
        return Survey(), FormError.caused_by(error, "base")
    if found.is_held_low:
        return found, FormError("line_held_low")
    if set(found.addresses) <= set(taken):
        return found, FormError("nothing_answers")
    return found, None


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
        refusal = FormError.caused_by(error, field)
        if error.reason not in (Reason.NO_ANSWER, Reason.WRONG_DEVICE):
            raise refusal from error
        # Look closer, for a more helpful message. If that fails too, the first error is
        # raised.
        with suppress(DriverError):
            if (await async_on_bus(hass, bus, survey)).is_held_low:
                raise FormError("line_held_low") from error
        with suppress(DriverError):
            if error.reason is Reason.WRONG_DEVICE:
                refusal.subject = await _async_describe_device(hass, bus, address)
        raise refusal from error


async def _async_describe_device(
    hass: HomeAssistant, bus: ConfigEntry | Mapping[str, Any], address: int
) -> str:
    """Return an address as text, with the models that the device there may be.

    If it is none of the supported chips, the results of the tests are logged.
    """
    identities = await async_on_bus(hass, bus, examine_address, address)
    for family, identity in identities.items():
        if identity.passed:
            return f"{format_address(address)} ({_model_names(family)})"
    _LOGGER.warning(
        "The device at %s is none of the supported chips. If it should be one, put"
        " this into a bug report. %s",
        format_address(address),
        ". ".join(
            f"As a {_model_names(family)}: {', '.join(map(str, identity.tests))}"
            for family, identity in identities.items()
        ),
    )
    return format_address(address)


def _model_names(family: I2cFamily) -> str:
    return " / ".join(model.name for model in MODELS.values() if model.family is family)
