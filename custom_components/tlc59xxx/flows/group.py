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

from ..const import CONF_KEEP_MIX, CONF_MEMBERS, DOMAIN
from .errors import FormError
from .form import FlowForm, choice, clean_name
from .ranges import CONF_RANGES, read_range, whole_chips
from .subentry import SubentryFlow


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
    """Shows members by entity id, and stores unique ids, which renaming leaves."""

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        layout, error = self.layout, None
        if user_input is not None:
            try:
                name = clean_name(user_input[CONF_NAME], CONF_NAME)
                data = self._check(user_input)
                self.warn_of_namesake(name, CONF_NAME)
            except FormError as caught:
                error = caught
            else:
                return self.finish(name, data)
        values = user_input or {
            CONF_NAME: self.existing and self.existing.title,
            CONF_MEMBERS: self._entity_ids(self._members()),
            CONF_KEEP_MIX: self.stored.get(CONF_KEEP_MIX, False),
        }
        ranges = {text: text for text in whole_chips(layout)}
        form = FlowForm(
            {CONF_NAME: selector.TextSelector()},
            optional={
                CONF_MEMBERS: _MemberSelector(self._entity_ids(layout.lamps)),
                CONF_RANGES: choice(ranges, multiple=True, typed=True),
                CONF_KEEP_MIX: selector.BooleanSelector(),
            },
        )
        return self.async_show_form(step_id=self.source, **form.show(values, error))

    def _members(self) -> dict[str, list[str]]:
        """Return the members that exist, each with the stored keys that it stands for.

        A named light stands for its outputs, which return when it lets go of them.
        """
        layout = self.layout
        members: dict[str, list[str]] = {}
        for key in self.stored.get(CONF_MEMBERS, ()):
            if lamp := layout.owners.get(key) or layout.lamps.get(key):
                members.setdefault(lamp.key, []).append(key)
        return members

    def _check(self, user_input: Mapping[str, Any]) -> dict[str, Any]:
        """Return the data to store."""
        layout = self.layout
        picked = self._unique_ids(user_input.get(CONF_MEMBERS, []))
        ranged = dict.fromkeys(
            layout.owners[key].key
            for typed in user_input.get(CONF_RANGES, ())
            for key in read_range(layout, typed)
        )
        # A range moves members that it holds, so one pick turns a staircase round.
        if not (members := [*(key for key in picked if key not in ranged), *ranged]):
            raise FormError("no_members", CONF_MEMBERS)
        data = dict(self.stored)
        # Untouched, the list keeps the members that may come back.
        if members != list(before := self._members()):
            data[CONF_MEMBERS] = [k for key in members for k in before.get(key, [key])]
        if CONF_KEEP_MIX in user_input:
            data[CONF_KEEP_MIX] = user_input[CONF_KEEP_MIX]
        return data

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
