"""What the flows of chips, lights, groups and supplies have in common."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.helpers import device_registry as dr, entity_registry as er, selector

from ..bus.layout import Layout
from ..const import (
    CONF_CURVE,
    CONF_DEFAULT_TRANSITION,
    CONF_GAMMA,
    CONF_HIGHEST_LEVEL,
    CONF_INVERTED,
    CONF_LOWEST_LEVEL,
    CONF_POWER_ON,
    DOMAIN,
    LAMP_DEFAULTS,
    MAX_TRANSITION,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
)
from ..devices import device_key
from ..lighting.wiring import PowerOn
from .errors import FormError
from .form import Fields, async_reload_if_not_loaded, number, translated_choice
from .quantity import MILLIAMPS, Quantity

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
LED_CURRENT = Quantity(MILLIAMPS, 0.01, 100_000)


def check_levels(data: Mapping[str, Any]) -> None:
    """Raise unless there is a range to dim in."""
    levels: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if levels[CONF_LOWEST_LEVEL] >= levels[CONF_HIGHEST_LEVEL]:
        raise FormError("levels_reversed")


class SubentryFlow(ConfigSubentryFlow):
    """Adds a subentry, or reconfigures one with the same forms."""

    _warned: tuple[str, str] | None = None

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

    def warn(self, warning: FormError) -> None:
        """Raise a warning once, so that submitting the same again accepts it."""
        if self._warned != (warning.key, warning.subject):
            self._warned = warning.key, warning.subject
            raise warning

    def names_in_use(self) -> set[str]:
        """Return the names of every bus's named lights and groups, case-folded."""
        names = set()
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            titles = {
                subentry.subentry_id: subentry.title
                for subentry in entry.subentries.values()
                if subentry.subentry_type in (SUBENTRY_LIGHT, SUBENTRY_GROUP)
                and subentry is not self.existing
            }
            names |= set(titles.values())
            names |= {
                device.name_by_user
                for device in dr.async_entries_for_config_entry(
                    dr.async_get(self.hass), entry.entry_id
                )
                if device.name_by_user and device_key(device) in titles
            }
            names |= {
                entity.name
                for entity in er.async_entries_for_config_entry(
                    er.async_get(self.hass), entry.entry_id
                )
                if entity.name and entity.unique_id in titles
            }
        return {name.casefold() for name in names}

    def warn_of_namesake(self, name: str, field: str) -> None:
        """Warn if a name is new here, and another light has it."""
        is_new = self.existing is None or self.existing.title != name
        if is_new and name.casefold() in self.names_in_use():
            self.warn(FormError("name_in_use", field, name))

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
