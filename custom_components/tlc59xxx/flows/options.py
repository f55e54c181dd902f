"""The flow for a bus's options."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_SCAN_INTERVAL
from homeassistant.helpers import selector

from ..const import (
    CONF_GROUP_ADDRESSES,
    CONF_TRANSPORT,
    DEFAULT_SCAN_INTERVAL,
    Transport,
)
from .form import Form, number

_POLLING = {CONF_SCAN_INTERVAL: number(1, 3600, "s", whole=True)}
_DEFAULTS = {CONF_SCAN_INTERVAL: DEFAULT_SCAN_INTERVAL, CONF_GROUP_ADDRESSES: False}
_FORMS = {
    Transport.I2C: Form(
        {**_POLLING, CONF_GROUP_ADDRESSES: selector.BooleanSelector()},
        defaults=_DEFAULTS,
    ),
    Transport.SPI: Form(_POLLING, defaults=_DEFAULTS),
}


class BusOptionsFlow(OptionsFlow):
    """How often to poll, and whether to use group addresses."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the form."""
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        form = _FORMS[self.config_entry.data[CONF_TRANSPORT]]
        return self.async_show_form(
            step_id="init", **form.show(self.config_entry.options)
        )
