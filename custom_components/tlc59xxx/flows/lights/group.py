"""The flow that adds or reconfigures a group."""

from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    selector,
)

from ...const import CONF_KEEP_MIX, CONF_MEMBERS, DOMAIN, REALTIME_DEFAULTS
from ..toolkit.errors import FormError
from ..toolkit.form import FlowForm, choice, clean_name
from ..toolkit.subentry import SubentryFlow
from .ranges import CONF_RANGES, read_range, whole_chips
from .realtime import REALTIME_FIELDS, check_realtime, describe_realtime

type Members = dict[str, list[str]]
"""Lamps in their order, each with the stored keys that it stands for."""


class _MemberSelector(selector.EntitySelector):
    """Offers what can be a member. The flow refuses the rest, in translated words."""

    def __init__(self, entity_ids: list[str]) -> None:
        super().__init__(
            selector.EntitySelectorConfig(
                filter={"integration": DOMAIN, "domain": Platform.LIGHT},
                include_entities=entity_ids,
                multiple=True,
                reorder=True,
            )
        )

    @override
    def __call__(self, data: Any) -> list[str]:
        return cv.entity_ids(data)


class GroupFlow(SubentryFlow):
    """Shows members by entity id, and stores unique ids, which survive a renaming."""

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        layout, existing, error = self.layout, self.existing, None
        form = FlowForm(
            {CONF_NAME: selector.TextSelector()},
            {"realtime": REALTIME_FIELDS},
            REALTIME_DEFAULTS,
            optional={
                CONF_MEMBERS: _MemberSelector(self._entity_ids(layout.lamps)),
                CONF_RANGES: choice(whole_chips(layout), multiple=True, typed=True),
                CONF_KEEP_MIX: selector.BooleanSelector(),
            },
        )
        values = {
            CONF_KEEP_MIX: False,
            **self.stored,
            CONF_NAME: existing and existing.title,
            CONF_MEMBERS: self._entity_ids(self._shown_members()),
        }
        if user_input is not None:
            values = form.read(user_input, self.stored)
            try:
                name = clean_name(values[CONF_NAME], CONF_NAME)
                data = self._check(form.parse(values))
                self.warn_of_namesake(name, CONF_NAME)
                return self.finish(name, data, {CONF_KEEP_MIX: False})
            except FormError as caught:
                error = caught
        group = layout.groups[existing.subentry_id] if existing else None
        shown = form.show(values, error, sender=describe_realtime(group))
        return self.async_show_form(step_id=self.source, **shown)

    def _shown_members(self) -> Members:
        """Return the members that the form can show.

        A named light stands for its outputs, which return when it lets go of them.
        """
        layout = self.layout
        lamps = layout.lamps | layout.owners
        lamps |= {key: lamp for lamp in layout.lamps.values() for key in lamp.missing}
        members: Members = {}
        for key in self.stored.get(CONF_MEMBERS, ()):
            if key in lamps and self._entity_ids([lamps[key].key]):
                members.setdefault(lamps[key].key, []).append(key)
        return members

    def _check(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return the data to store."""
        data = {k: v for k, v in self.stored.items() if k not in REALTIME_FIELDS}
        data |= check_realtime(values, self.stored)
        data[CONF_MEMBERS] = self._check_members(values)
        if CONF_KEEP_MIX in values:
            data[CONF_KEEP_MIX] = values[CONF_KEEP_MIX]
        return data

    def _check_members(self, values: Mapping[str, Any]) -> list[str]:
        """Return the keys to store."""
        layout, shown = self.layout, self._shown_members()
        picked = self._unique_ids(values.get(CONF_MEMBERS, []))
        ranged: Members = {}
        for typed in values.get(CONF_RANGES, ()):
            for key in read_range(layout, typed):
                ranged.setdefault(layout.owners[key].key, []).append(key)
        before: list[str] = self.stored.get(CONF_MEMBERS, [])
        if before and picked == list(shown) and not ranged:
            return before
        # A range moves the members that it holds, so one pick turns a staircase round.
        members = {key: shown.get(key, [key]) for key in picked if key not in ranged}
        if not (keys := _stored_keys(members | ranged)):
            raise FormError("no_members", CONF_MEMBERS)
        # Members that cannot be shown, as on a deleted chip, keep their place.
        visible, place = set(_stored_keys(shown)), 0
        for key in before:
            if key in keys:
                place = keys.index(key) + 1
            elif key not in visible:
                keys.insert(place, key)
                place += 1
        return keys

    def _entity_ids(self, unique_ids: Iterable[str]) -> list[str]:
        registry = er.async_get(self.hass)
        found = (
            registry.async_get_entity_id(Platform.LIGHT, DOMAIN, u) for u in unique_ids
        )
        return [entity_id for entity_id in found if entity_id]

    def _unique_ids(self, entity_ids: list[str]) -> list[str]:
        registry, lamps = er.async_get(self.hass), self.layout.lamps
        unique_ids = []
        for entity_id in entity_ids:
            entity = registry.async_get(entity_id)
            if (
                entity is None
                or entity.platform != DOMAIN
                or entity.unique_id not in lamps
            ):
                raise FormError("not_a_member", CONF_MEMBERS, entity_id)
            if entity.unique_id in unique_ids:
                raise FormError("member_twice", CONF_MEMBERS, entity_id)
            unique_ids.append(entity.unique_id)
        return unique_ids


def _stored_keys(members: Members) -> list[str]:
    return list(dict.fromkeys(key for keys in members.values() for key in keys))
