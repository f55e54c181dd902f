"""Fix flows, for the repair issues that have one obvious remedy."""

from typing import Any, override

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .bus.layout import Layout
from .const import CONF_BUS, CONF_GROUP_ADDRESSES, CONF_IDENTITY, DOMAIN
from .driver.errors import DriverError
from .driver.i2c_discovery import find_adapter
from .flows.bus import bus_unique_id, is_taken
from .flows.errors import FormError
from .flows.form import FlowForm, async_reload_if_not_loaded
from .flows.i2c import async_probe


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
        if issue is None:  # its cause went while the dialog was open
            return self.async_create_entry(data={})
        error = None
        if user_input is not None:
            try:
                await self._async_apply()
            except FormError as caught:
                error = caught
            else:
                async_reload_if_not_loaded(self.hass, self._entry)
                return self.async_create_entry(data={})
        shown = FlowForm({}).show({}, error)
        shown["description_placeholders"] |= issue.translation_placeholders or {}
        return self.async_show_form(step_id="confirm", **shown)

    async def _async_apply(self) -> None:
        """Apply the remedy, or raise FormError."""
        raise NotImplementedError


class _TakeAdapter(_Fix):
    """Takes the adapter that now has the bus's device file, if its chips are there."""

    @override
    async def _async_apply(self) -> None:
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
    """Turns the option off."""

    @override
    async def _async_apply(self) -> None:
        options = {**self._entry.options, CONF_GROUP_ADDRESSES: False}
        self.hass.config_entries.async_update_entry(self._entry, options=options)


class _DeleteGroup(_Fix):
    """Deletes the group."""

    @override
    async def _async_apply(self) -> None:
        self.hass.config_entries.async_remove_subentry(self._entry, self._key)


_FIXES: dict[str, type[_Fix]] = {
    "adapter_changed": _TakeAdapter,
    "group_address_taken": _StopGroupAddresses,
    "group_empty": _DeleteGroup,
}


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow for an issue."""
    entry = hass.config_entries.async_get_known_entry(data["entry_id"])
    return _FIXES[data["kind"]](entry, data["key"])
