"""Fix flows, for the repair issues that have one obvious remedy."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir, selector

from .config.deleted_chips import DeletedChip, async_deleted_chips, async_dismiss_chip
from .config.layout import Layout
from .config.parts import chip_title
from .const import (
    CONF_BUS,
    CONF_CHAIN_LENGTH,
    CONF_GROUP_ADDRESSES,
    CONF_IDENTITY,
    CONF_KEY,
    CONF_SIMULATED,
    CONF_SWITCH,
    DOMAIN,
    SUBENTRY_CHIP,
)
from .driver.addresses import format_address
from .driver.errors import DriverError
from .driver.i2c_discovery import find_adapter
from .flows.hardware.chain import async_resize_chain
from .flows.hardware.i2c import async_probe, read_address
from .flows.hardware.same_bus import bus_unique_id, is_taken
from .flows.supply import SwitchSelector, check_switch
from .flows.toolkit.errors import FormError
from .flows.toolkit.form import FlowForm, async_reload_if_not_loaded
from .flows.toolkit.subentry import async_add_subentry

CONF_GONE = "gone"


class _Fix(RepairsFlow):
    """Asks for a confirmation, and then applies a remedy."""

    def __init__(self, entry: ConfigEntry, key: str) -> None:
        self._entry, self._key = entry, key

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        # The cause went away while the dialog was open.
        if issue is None:
            return self.async_create_entry(data={})
        error = None
        if user_input is not None:
            try:
                await self._async_apply(user_input)
            except FormError as caught:
                error = caught
            else:
                async_reload_if_not_loaded(self.hass, self._entry)
                return self.async_create_entry(data={})
        shown = (await self._async_form()).show(user_input or {}, error)
        shown["description_placeholders"] |= issue.translation_placeholders or {}
        return self.async_show_form(step_id="confirm", **shown)

    async def _async_form(self) -> FlowForm:
        """Return the remedy's fields, if it has any."""
        return FlowForm({})

    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        """Apply the remedy, or raise FormError."""
        raise NotImplementedError


class _TakeAdapter(_Fix):
    """Accepts the new adapter at the bus's path, if the bus's chips answer on it."""

    @override
    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        hass, entry = self.hass, self._entry
        try:
            adapter = await hass.async_add_executor_job(
                find_adapter, entry.data[CONF_BUS]
            )
        except DriverError as error:
            raise FormError.caused_by(error, "base") from error
        data = {**entry.data, CONF_IDENTITY: adapter.identity}
        if is_taken(hass, data, entry.entry_id):
            raise FormError("adapter_in_use", subject=adapter.path)
        for chip in Layout(entry).chips.values():
            await async_probe(hass, data, chip.model_key, chip.address, "base")
        hass.config_entries.async_update_entry(
            entry, data=data, unique_id=bus_unique_id(data)
        )


class _StopGroupAddresses(_Fix):
    """Turns off the option `group_addresses`."""

    @override
    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        options = {**self._entry.options, CONF_GROUP_ADDRESSES: False}
        self.hass.config_entries.async_update_entry(self._entry, options=options)


class _DeleteGroup(_Fix):
    """Deletes the group."""

    @override
    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        self.hass.config_entries.async_remove_subentry(self._entry, self._key)


class _BringChipBack(_Fix):
    """Adds a deleted chip again as it was, or stops waiting for it."""

    @override
    async def _async_form(self) -> FlowForm:
        optional = {CONF_GONE: selector.BooleanSelector()}
        chip = (await async_deleted_chips(self.hass, self._entry)).get(self._key)
        if chip is None or CONF_ADDRESS not in chip.data:
            return FlowForm({}, optional=optional)
        return FlowForm(
            {CONF_ADDRESS: selector.TextSelector()},
            defaults={CONF_ADDRESS: format_address(chip.address)},
            optional=optional,
        )

    @override
    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        hass, entry = self.hass, self._entry
        deleted = await async_deleted_chips(hass, entry)
        if (chip := deleted.get(self._key)) is None:
            return
        if values.get(CONF_GONE):
            await async_dismiss_chip(hass, entry, chip.key)
            hass.config_entries.async_schedule_reload(entry.entry_id)
        elif CONF_ADDRESS in chip.data:
            await self._async_add_on_i2c(chip, values[CONF_ADDRESS])
        elif chip.address <= (length := entry.data[CONF_CHAIN_LENGTH]):
            async_add_subentry(hass, entry, SUBENTRY_CHIP, chip.title, chip.data)
        else:
            data = {**entry.data, CONF_CHAIN_LENGTH: chip.address}
            hass.config_entries.async_update_entry(entry, data=data)
            async_resize_chain(hass, entry, length, deleted.values())

    async def _async_add_on_i2c(self, chip: DeletedChip, typed: str) -> None:
        hass, entry, model = self.hass, self._entry, chip.data[CONF_MODEL]
        others = Layout(entry).chips.values()
        address = read_address(typed, model, others, CONF_ADDRESS)
        if not entry.data[CONF_SIMULATED]:
            await async_probe(hass, entry, model, address, CONF_ADDRESS)
        title = chip.custom_title or chip_title(model, address)
        data = chip.data | {CONF_KEY: chip.key, CONF_ADDRESS: address}
        async_add_subentry(hass, entry, SUBENTRY_CHIP, title, data)


class _ReplaceSwitch(_Fix):
    """Gives a supply another switch, or none."""

    @override
    async def _async_form(self) -> FlowForm:
        return FlowForm({}, optional={CONF_SWITCH: SwitchSelector()})

    @override
    async def _async_apply(self, values: Mapping[str, Any]) -> None:
        supply = self._entry.subentries[self._key]
        if CONF_SWITCH in values:
            check_switch(self.hass, self._entry, values[CONF_SWITCH])
        data = {key: value for key, value in supply.data.items() if key != CONF_SWITCH}
        self.hass.config_entries.async_update_subentry(
            self._entry, supply, data={**data, **values}
        )


_FIXES: dict[str, type[_Fix]] = {
    "adapter_changed": _TakeAdapter,
    "chip_deleted": _BringChipBack,
    "group_address_taken": _StopGroupAddresses,
    "group_empty": _DeleteGroup,
    "switch_missing": _ReplaceSwitch,
}


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow for an issue."""
    entry = hass.config_entries.async_get_known_entry(data["entry_id"])
    return _FIXES[data["kind"]](entry, data["key"])
