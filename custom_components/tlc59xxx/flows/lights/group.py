"""The flow that adds or reconfigures a group."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState, SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import selector

from ...const import (
    CONF_KEEP_MIX,
    CONF_MEMBERS,
    CONF_REALTIME_SENDER,
    REALTIME_DEFAULTS,
)
from ...realtime.settings import RealtimeSettings
from ..toolkit.errors import FormError
from ..toolkit.form import FlowForm, choice, clean_name
from ..toolkit.members import Members, MembersFlow
from .ranges import CONF_RANGES, read_range, whole_chips
from .realtime import (
    REALTIME_FIELDS,
    check_realtime,
    describe_realtime,
    realtime_fields,
    shown_sender,
)


class GroupFlow(MembersFlow):
    """Asks for a group's name, its members and its frames from the network."""

    members_field = CONF_MEMBERS

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        layout, existing, error = self.layout, self.existing, None
        form = FlowForm(
            {CONF_NAME: selector.TextSelector()},
            {"realtime": realtime_fields(self.hass)},
            REALTIME_DEFAULTS,
            optional={
                CONF_MEMBERS: self.member_selector(layout.lamps),
                CONF_RANGES: choice(whole_chips(layout), multiple=True, typed=True),
                CONF_KEEP_MIX: selector.BooleanSelector(),
            },
        )
        values = {
            CONF_KEEP_MIX: False,
            **self.stored,
            CONF_NAME: existing and existing.title,
            CONF_MEMBERS: self.shown_entity_ids(),
            CONF_REALTIME_SENDER: shown_sender(self.hass, self.stored),
        }
        if user_input is not None:
            values = form.read(user_input, self.stored)
            try:
                name = clean_name(values[CONF_NAME], CONF_NAME)
                data = self._check(form.parse(values))
                self.warn_of_namesake(name, CONF_NAME)
                return self._finish(name, data)
            except FormError as caught:
                error = caught
        group = layout.groups[existing.subentry_id] if existing else None
        shown = form.show(
            values,
            error,
            refused=self._last_refused(),
            **describe_realtime(self.hass, group),
        )
        return self.async_show_form(step_id=self.source, **shown)

    def _finish(self, name: str, data: Mapping[str, Any]) -> SubentryFlowResult:
        """Store the group. If it takes frames, tell what to enter in the sender."""
        group = self.layout.group_of("", name, data)
        result = self.finish(name, data, {CONF_KEEP_MIX: False})
        if RealtimeSettings.read(group) is None:
            return result
        placeholders = describe_realtime(self.hass, group)
        if result["type"] is FlowResultType.ABORT:
            return self.async_abort(
                reason="reconfigure_successful", description_placeholders=placeholders
            )
        result["description"] = "realtime"
        result["description_placeholders"] = placeholders
        return result

    def _last_refused(self) -> str:
        """Return the IP address of the last sender that the group refused, if any."""
        entry, existing = self._get_entry(), self.existing
        if not (existing and entry.state is ConfigEntryState.LOADED):
            return "–"
        receiver = entry.runtime_data.bus.realtime.receivers.get(existing.subentry_id)
        return (receiver and receiver.last_refused) or "–"

    def _check(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return the data to store."""
        data = {k: v for k, v in self.stored.items() if k not in REALTIME_FIELDS}
        data |= check_realtime(self.hass, values, self.stored)
        data[CONF_MEMBERS] = self._check_members(values)
        if CONF_KEEP_MIX in values:
            data[CONF_KEEP_MIX] = values[CONF_KEEP_MIX]
        return data

    def _check_members(self, values: Mapping[str, Any]) -> list[str]:
        """Return the members' keys: the picked lights, and then the ranges."""
        layout = self.layout
        ranged: Members = {}
        for typed in values.get(CONF_RANGES, ()):
            for key in read_range(layout, typed):
                ranged.setdefault(layout.owners[key].key, []).append(key)
        return self.check_members(values.get(CONF_MEMBERS, []), ranged)
