"""What the flows of chips, lights and groups have in common."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.helpers import selector

from ..bus.layout import Layout
from ..const import (
    CONF_CURVE,
    CONF_DEFAULT_TRANSITION,
    CONF_GAMMA,
    CONF_HIGHEST_LEVEL,
    CONF_INVERTED,
    CONF_LOWEST_LEVEL,
    CONF_POWER_ON,
    LAMP_DEFAULTS,
    MAX_TRANSITION,
)
from ..lighting.wiring import PowerOn
from .form import (
    Fields,
    FormError,
    async_reload_if_not_loaded,
    number,
    translated_choice,
)

DIMMING_FIELDS: Fields = {
    CONF_CURVE: translated_choice(CONF_CURVE, ("cie", "gamma", "linear")),
    CONF_GAMMA: number(0.2, 5),
    CONF_LOWEST_LEVEL: number(0, 99, "%"),
    CONF_HIGHEST_LEVEL: number(1, 100, "%"),
    CONF_DEFAULT_TRANSITION: number(0, MAX_TRANSITION, "s"),
}
POWER_ON_FIELD: Fields = {
    CONF_POWER_ON: translated_choice(CONF_POWER_ON, map(str, PowerOn))
}
INVERTED_FIELD: Fields = {CONF_INVERTED: selector.BooleanSelector()}


def check_levels(data: Mapping[str, Any]) -> None:
    """Raise unless there is a range to dim in."""
    levels: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if levels[CONF_LOWEST_LEVEL] >= levels[CONF_HIGHEST_LEVEL]:
        raise FormError("levels_reversed")


class SubentryFlow(ConfigSubentryFlow):
    """Adds a subentry, or reconfigures one with the same forms."""

    @property
    def layout(self) -> Layout:
        """Return what is set up on the bus just now."""
        return Layout(self._get_entry())

    @property
    def existing(self) -> ConfigSubentry | None:
        """Return the subentry that is being reconfigured."""
        return (
            self._get_reconfigure_subentry()
            if self.source == SOURCE_RECONFIGURE
            else None
        )

    @property
    def stored(self) -> Mapping[str, Any]:
        """Return its data, which a new one does not have."""
        return self.existing.data if self.existing else {}

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the first form."""
        raise NotImplementedError

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the first form, filled in."""
        return await self.async_step_user(user_input)

    def finish(self, title: str, data: Mapping[str, Any]) -> SubentryFlowResult:
        """Store the subentry."""
        if self.existing is None:
            return self.async_create_entry(title=title, data=data)
        entry = self._get_entry()
        result = self.async_update_and_abort(
            entry, self.existing, title=title, data=data
        )
        async_reload_if_not_loaded(self.hass, entry)
        return result
