"""What the flows of all subentries have in common."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
    UnknownEntry,
    UnknownSubEntry,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...config.deleted_chips import DeletedChip, async_deleted_chips
from ...config.layout import Layout
from ...config.names import async_given_names
from ...const import DOMAIN, SUBENTRY_GROUP, SUBENTRY_LIGHT
from ...devices import device_key
from .errors import FormError
from .form import async_reload_if_not_loaded, without_new_defaults


@callback
def async_add_subentry(
    hass: HomeAssistant,
    entry: ConfigEntry,
    kind: str,
    title: str,
    data: Mapping[str, Any],
) -> str:
    """Add a subentry directly, not as the result of a flow, and return its id."""
    subentry = ConfigSubentry(
        data=MappingProxyType(data), subentry_type=kind, title=title, unique_id=None
    )
    hass.config_entries.async_add_subentry(entry, subentry)
    return subentry.subentry_id


class SubentryFlow(ConfigSubentryFlow):
    """Adds a subentry, or reconfigures one with the same forms."""

    _warned: tuple[str, str] | None = None

    @property
    def layout(self) -> Layout:
        """Return what is set up on the bus just now."""
        entry = self._get_entry()
        return Layout(entry, async_given_names(self.hass, entry.entry_id))

    @property
    def existing(self) -> ConfigSubentry | None:
        """Return the subentry that is being reconfigured, or None when adding one.

        The flow is aborted if that subentry has been deleted meanwhile.
        """
        if self.source != SOURCE_RECONFIGURE:
            return None
        try:
            return self._get_reconfigure_subentry()
        except (UnknownEntry, UnknownSubEntry) as error:
            raise AbortFlow("deleted_meanwhile") from error

    @property
    def stored(self) -> Mapping[str, Any]:
        """Return the stored data, which is empty for a new subentry."""
        return self.existing.data if self.existing else {}

    @callback
    @override
    def _get_entry(self) -> ConfigEntry:
        try:
            return super()._get_entry()
        except UnknownEntry as error:
            raise AbortFlow("deleted_meanwhile") from error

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

    async def async_deleted_chips(self) -> dict[str, DeletedChip]:
        """Return the bus's deleted chips by their keys."""
        return await async_deleted_chips(self.hass, self._get_entry())

    def warn(self, warning: FormError) -> None:
        """Raise a warning once, so that submitting the same form again accepts it."""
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
        """Warn if a new or changed name is already that of another light."""
        is_new = self.existing is None or self.existing.title != name
        if is_new and name.casefold() in self.names_in_use():
            self.warn(FormError("name_in_use", field, name))

    def finish(
        self, title: str, data: Mapping[str, Any], defaults: Mapping[str, Any]
    ) -> SubentryFlowResult:
        """Store the subentry. When reconfiguring, unchanged defaults are left out."""
        if self.existing is None:
            return self.async_create_entry(title=title, data=data)
        entry = self._get_entry()
        data = without_new_defaults(data, self.stored, defaults)
        result = self.async_update_and_abort(
            entry, self.existing, title=title, data=data
        )
        async_reload_if_not_loaded(self.hass, entry)
        return result
