"""The flow that adds or reconfigures a bus."""

from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryData,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_ADDRESS, CONF_COUNT, CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.translation import async_load_integrations

from .config import migration
from .config.deleted_chips import async_deleted_chips
from .config.parts import chip_title
from .const import (
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CHAIN_LENGTH,
    CONF_IDENTITY,
    CONF_LIVE_STATES,
    CONF_RESET_GPIO,
    CONF_SIMULATED,
    CONF_TRANSPORT,
    DOMAIN,
    SUBENTRY_CHIP,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_SCHEDULE,
    SUBENTRY_SUPPLY,
    Transport,
)
from .devices import model_of_bus
from .driver.errors import DriverError, Reason
from .driver.i2c import I2cDriver
from .driver.i2c_discovery import HostAdapter, find_adapter, list_adapters
from .driver.linux_spi import list_spi_devices
from .driver.models import ALL_I2C_FAMILIES, MODELS
from .driver.survey import Survey
from .flows.chips.chip import ChipFlow
from .flows.chips.chip_form import (
    CONF_ADDRESSES,
    describe_frequency,
    first_chips_data,
    first_chips_form,
)
from .flows.hardware.chain import (
    LENGTH_FIELD,
    MAX_CHAIN_LENGTH,
    async_resize_chain,
    chain_chip,
    chain_form,
    check_wires,
    describe_users,
)
from .flows.hardware.diagnosis import async_diagnose_host, manual_link
from .flows.hardware.i2c import (
    address_labels,
    async_on_bus,
    async_probe,
    async_scan,
    guess_model,
    read_address,
)
from .flows.hardware.options import BusOptionsFlow
from .flows.hardware.pins import find_pins, lines_in_use
from .flows.hardware.same_bus import bus_unique_id, is_taken
from .flows.lights.group import GroupFlow
from .flows.lights.light import LightFlow
from .flows.schedule import ScheduleFlow
from .flows.supply import SupplyFlow
from .flows.toolkit.errors import FormError
from .flows.toolkit.form import FlowForm, async_reload_if_not_loaded, choice, number

_SIMULATED_FORM = FlowForm(
    {
        CONF_MODEL: choice({key: model.name for key, model in MODELS.items()}),
        CONF_COUNT: number(1, MAX_CHAIN_LENGTH, whole=True),
    },
    defaults={CONF_MODEL: "tlc59116", CONF_COUNT: 1},
)


class Tlc59xxxConfigFlow(ConfigFlow, domain=DOMAIN):
    """Sets up an I²C adapter, an SPI chain, or a simulation of either."""

    VERSION = 1
    MINOR_VERSION = migration.MINOR_VERSION

    _bus: dict[str, Any]
    _found: Survey
    _scan_error: FormError | None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> BusOptionsFlow:
        return BusOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        return {
            SUBENTRY_CHIP: ChipFlow,
            SUBENTRY_LIGHT: LightFlow,
            SUBENTRY_GROUP: GroupFlow,
            SUBENTRY_SUPPLY: SupplyFlow,
            SUBENTRY_SCHEDULE: ScheduleFlow,
        }

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        # Before the first bus is set up, nothing has loaded the texts for its title.
        await async_load_integrations(self.hass, {DOMAIN})
        return self.async_show_menu(
            step_id="user", menu_options=["i2c", "spi", "simulated"]
        )

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Move a bus to another device, or change a chain."""
        stored = self._stored
        if not stored[CONF_SIMULATED]:
            if stored[CONF_TRANSPORT] == Transport.SPI:
                return await self.async_step_spi(user_input)
            return await self.async_step_i2c()
        if stored[CONF_TRANSPORT] == Transport.I2C:
            return self.async_abort(reason="nothing_to_reconfigure")
        form, error = FlowForm(LENGTH_FIELD), None
        if user_input is not None:
            try:
                length = int(form.parse(user_input)[CONF_CHAIN_LENGTH])
                return await self._async_update_chain(
                    {**stored, CONF_CHAIN_LENGTH: length}
                )
            except FormError as caught:
                error = caught
        users = describe_users(self._get_reconfigure_entry())
        shown = form.show(user_input or stored, error, users=users)
        return self.async_show_form(step_id="reconfigure", **shown)

    async def async_step_i2c(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose an adapter, and scan it. An empty form lists the adapters again."""
        adapters = await self.hass.async_add_executor_job(list_adapters)
        error = diagnosis = await async_diagnose_host(self.hass)
        if user_input and CONF_BUS in user_input:
            try:
                return await self._async_take_adapter(user_input[CONF_BUS])
            except DriverError as caught:
                if not diagnosis or caught.reason is not Reason.BUS_MISSING:
                    error = FormError.caused_by(caught, CONF_BUS)
        field = {CONF_BUS: choice({a.path: _label(a) for a in adapters}, typed=True)}
        # The frontend does not submit a form while a required field is empty.
        form = FlowForm({}, optional=field) if diagnosis else FlowForm(field)
        values = user_input or dict(self._stored)
        for adapter in adapters:
            # Another adapter may have the number that this bus was set up with.
            if adapter.identity and adapter.identity == values.get(CONF_IDENTITY):
                values[CONF_BUS] = adapter.path
        shown = form.show(values, error, manual=manual_link(self.hass, error))
        return self.async_show_form(step_id="i2c", **shown)

    async def async_step_chips(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the first chips. Submitting no address scans the bus again.

        Only addresses that the user picks are written to.
        """
        form, error = first_chips_form(list(self._found.addresses)), self._scan_error
        values = self._suggested_chips
        if user_input is not None:
            values = form.read(user_input, {})
            try:
                data = first_chips_data(form.parse(values))
                if values[CONF_ADDRESSES]:
                    addresses = await self._async_check_chips(
                        data[CONF_MODEL], values[CONF_ADDRESSES]
                    )
                    return self._create(self._bus, _i2c_chips(data, addresses))
                await self._async_scan_again()
                values, error = values | self._suggested_chips, self._scan_error
            except FormError as caught:
                error = caught
        addresses = list(self._found.addresses)
        shown = first_chips_form(addresses).show(
            values,
            error,
            found=", ".join(address_labels(addresses)) or "–",
            manual=manual_link(self.hass, error),
        )
        return self.async_show_form(step_id="chips", **shown)

    async def async_step_spi(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a chain's device, length and pins."""
        devices = await self.hass.async_add_executor_job(list_spi_devices)
        pins = await self.hass.async_add_executor_job(find_pins)
        form, values = chain_form(devices, pins), self._stored
        error = None if devices else FormError("no_spi_devices")
        if user_input is not None:
            values = form.read(user_input, values)
            try:
                return await self._async_take_chain(form.parse(values))
            except FormError as caught:
                if devices or caught.key != Reason.BUS_MISSING:
                    error = caught
        if not self._stored:
            return self.async_show_form(step_id="spi", **form.show(values, error))
        users = describe_users(self._get_reconfigure_entry())
        shown = form.show(values, error, users=users)
        return self.async_show_form(step_id="reconfigure", **shown)

    async def async_step_simulated(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the chips to simulate."""
        error = None
        if user_input is not None:
            try:
                values = _SIMULATED_FORM.parse(user_input)
                return self._simulate(values[CONF_MODEL], int(values[CONF_COUNT]))
            except FormError as caught:
                error = caught
        shown = _SIMULATED_FORM.show(user_input or {}, error)
        return self.async_show_form(step_id="simulated", **shown)

    @property
    def _stored(self) -> Mapping[str, Any]:
        return (
            self._get_reconfigure_entry().data
            if self.source == SOURCE_RECONFIGURE
            else {}
        )

    @property
    def _suggested_chips(self) -> dict[str, Any]:
        model = guess_model(self._found.addresses, (), self._found.fresh_families)
        # With no value the frontend preselects the first address, which may belong to
        # another device.
        return {**model, CONF_ADDRESSES: []}

    def _simulate(self, model: str, count: int) -> ConfigFlowResult:
        if (family := ALL_I2C_FAMILIES.get(model)) is None:
            data = {CONF_TRANSPORT: Transport.SPI, CONF_CHAIN_LENGTH: count}
            return self._create(data | {CONF_SIMULATED: True}, _chain_chips(count))
        if count > (most := len(family.chip_addresses)):
            raise FormError("too_many_chips", CONF_COUNT, str(most))
        return self._create(
            {CONF_TRANSPORT: Transport.I2C, CONF_SIMULATED: True},
            _i2c_chips({CONF_MODEL: model}, family.chip_addresses[:count]),
        )

    async def _async_take_adapter(self, typed: str) -> ConfigFlowResult:
        adapter = await self.hass.async_add_executor_job(find_adapter, typed)
        self._bus = {
            CONF_TRANSPORT: Transport.I2C,
            CONF_SIMULATED: False,
            CONF_BUS: adapter.path,
            CONF_IDENTITY: adapter.identity,
        }
        await self._async_claim(self._bus)
        if self._stored:
            await async_on_bus(self.hass, self._bus, I2cDriver.open)
            return self._update(self._bus)
        self._found, self._scan_error = await async_scan(self.hass, self._bus)
        return await self.async_step_chips()

    async def _async_scan_again(self) -> None:
        """Scan the bus. If it offers the same addresses as before, ask for one."""
        before = self._found
        try:
            self._found, self._scan_error = await async_scan(self.hass, self._bus)
        except DriverError as error:
            raise FormError.caused_by(error, "base") from error
        if self._found.addresses and self._found == before:
            raise FormError("no_addresses", CONF_ADDRESSES)

    async def _async_check_chips(self, model: str, typed: list[str]) -> list[int]:
        addresses = sorted(
            {read_address(text, model, (), CONF_ADDRESSES) for text in typed}
        )
        await self._async_claim(self._bus)  # another flow may have been quicker
        for address in addresses:
            await async_probe(self.hass, self._bus, model, address, CONF_ADDRESSES)
        return addresses

    async def _async_take_chain(self, values: Mapping[str, Any]) -> ConfigFlowResult:
        data = await self.hass.async_add_executor_job(
            check_wires,
            values,
            self._stored,
            lines_in_use(self.hass, CONF_RESET_GPIO),
            lines_in_use(self.hass, CONF_BLANK_PWM),
        )
        data |= {CONF_TRANSPORT: Transport.SPI, CONF_SIMULATED: False}
        await self._async_claim(data)
        if self._stored:
            return await self._async_update_chain(data)
        return self._create(data, _chain_chips(data[CONF_CHAIN_LENGTH]))

    async def _async_claim(self, bus: Mapping[str, Any]) -> None:
        """Set the flow's unique id, and abort if another entry has this bus."""
        await self.async_set_unique_id(bus_unique_id(bus), raise_on_progress=False)
        if is_taken(self.hass, bus, self.context.get("entry_id")):
            raise AbortFlow("already_configured")

    def _create(
        self, data: Mapping[str, Any], chips: list[ConfigSubentryData]
    ) -> ConfigFlowResult:
        taken = {entry.title for entry in self._async_current_entries()}
        title, copies = _title(self.hass, data), 1
        while title in taken:
            copies += 1
            title = f"{_title(self.hass, data)} {copies}"
        first = chips[0]["data"]
        has_pre_scale = MODELS[first[CONF_MODEL]].has_pre_scale
        return self.async_create_entry(
            title=title,
            data=data,
            description="frequency" if has_pre_scale else None,
            description_placeholders={"frequency": describe_frequency(first)},
            options={CONF_LIVE_STATES: True},
            subentries=chips,
        )

    async def _async_update_chain(self, data: Mapping[str, Any]) -> ConfigFlowResult:
        """Store a chain's new data, and give it as many chips as it now has."""
        entry = self._get_reconfigure_entry()
        deleted = await async_deleted_chips(self.hass, entry)
        old_length = entry.data[CONF_CHAIN_LENGTH]
        result = self._update(data)
        async_resize_chain(self.hass, entry, old_length, deleted.values())
        return result

    def _update(self, data: Mapping[str, Any]) -> ConfigFlowResult:
        entry, before = self._get_reconfigure_entry(), self._stored
        title = (
            _title(self.hass, data)
            if entry.title == _title(self.hass, before)
            else entry.title
        )
        result = self.async_update_and_abort(
            entry, unique_id=self.unique_id, title=title, data=data
        )
        async_reload_if_not_loaded(self.hass, entry)
        return result


def _label(adapter: HostAdapter) -> str:
    return f"{adapter.path} ({adapter.name})" if adapter.name else adapter.path


def _title(hass: HomeAssistant, data: Mapping[str, Any]) -> str:
    kind = model_of_bus(hass, data)
    if data[CONF_SIMULATED]:
        return kind
    number = data[CONF_BUS].removeprefix("/dev/i2c-").removeprefix("/dev/spidev")
    return f"{kind} {number}"


def _i2c_chips(
    data: Mapping[str, Any], addresses: Iterable[int]
) -> list[ConfigSubentryData]:
    return [
        ConfigSubentryData(
            data={**data, CONF_ADDRESS: address},
            subentry_type=SUBENTRY_CHIP,
            title=chip_title(data[CONF_MODEL], address),
            unique_id=None,
        )
        for address in addresses
    ]


def _chain_chips(length: int) -> list[ConfigSubentryData]:
    return [chain_chip(position) for position in range(1, length + 1)]
