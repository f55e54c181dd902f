"""The flow for a bus's options."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_SCAN_INTERVAL
from homeassistant.helpers import selector

from ...const import (
    CONF_BLANK_GPIO,
    CONF_GROUP_ADDRESSES,
    CONF_LAT_GPIO,
    CONF_LIVE_STATES,
    CONF_RESET_GPIO,
    CONF_SIMULATED,
    CONF_TRANSPORT,
    DEFAULT_SCAN_INTERVAL,
    Transport,
)
from ...driver.errors import DriverError
from ...driver.linux_pins import list_lines
from ..toolkit.errors import FormError
from ..toolkit.form import FlowForm, async_reload_if_not_loaded, number
from .pins import check_line, lines_in_use, pin_choice

_DEFAULTS = {CONF_SCAN_INTERVAL: DEFAULT_SCAN_INTERVAL, CONF_GROUP_ADDRESSES: False}


class BusOptionsFlow(OptionsFlow):
    """One form, with the options that this kind of bus has."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the form."""
        if self.hass.config_entries.async_get_entry(self.handler) is None:
            return self.async_abort(reason="deleted_meanwhile")
        entry, form, error = self.config_entry, await self._async_form(), None
        if user_input is not None:
            try:
                options = await self._async_check(form.parse(user_input))
            except FormError as caught:
                error = caught
            else:
                self.hass.config_entries.async_update_entry(entry, options=options)
                async_reload_if_not_loaded(self.hass, entry)
                return self.async_create_entry(data=options)
        live_states = entry.options.get(CONF_LIVE_STATES, False)
        values = {CONF_LIVE_STATES: live_states, **(user_input or entry.options)}
        return self.async_show_form(step_id="init", **form.show(values, error))

    async def _async_form(self) -> FlowForm:
        data = self.config_entry.data
        required: dict[str, selector.Selector[Any]] = {
            CONF_SCAN_INTERVAL: number(1, 3600, "s", whole=True)
        }
        optional: dict[str, selector.Selector[Any]] = {
            CONF_LIVE_STATES: selector.BooleanSelector()
        }
        if data[CONF_TRANSPORT] == Transport.I2C:
            required[CONF_GROUP_ADDRESSES] = selector.BooleanSelector()
            optional[CONF_RESET_GPIO] = pin_choice(
                {}
                if data[CONF_SIMULATED]
                else await self.hass.async_add_executor_job(list_lines)
            )
        return FlowForm(required, defaults=_DEFAULTS, optional=optional)

    async def _async_check(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return the options to store."""
        before, options = self.config_entry.options, dict(values)
        if CONF_LIVE_STATES in before:
            options.setdefault(CONF_LIVE_STATES, before[CONF_LIVE_STATES])
        line = options.pop(CONF_RESET_GPIO, "").strip()
        is_real = not self.config_entry.data[CONF_SIMULATED]
        if line and is_real and line != before.get(CONF_RESET_GPIO):
            taken = lines_in_use(self.hass, CONF_LAT_GPIO, CONF_BLANK_GPIO)
            try:
                line = await self.hass.async_add_executor_job(
                    check_line, line, "high", (), taken
                )
            except DriverError as error:
                raise FormError.caused_by(error, CONF_RESET_GPIO) from error
        return options | ({CONF_RESET_GPIO: line} if line else {})
