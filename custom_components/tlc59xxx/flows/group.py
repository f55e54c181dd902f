"""The flow that adds or reconfigures a group."""

from collections.abc import Iterable
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    selector,
)

from ..const import CONF_MEMBERS, DOMAIN
from .form import Form, FormError, clean_name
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
        error = None
        if user_input is not None:
            try:
                name = clean_name(user_input[CONF_NAME], CONF_NAME)
                keys = self._unique_ids(user_input[CONF_MEMBERS])
            except FormError as caught:
                error = caught
            else:
                return self.finish(name, {CONF_MEMBERS: keys})
        values = user_input or {
            CONF_NAME: self.existing and self.existing.title,
            CONF_MEMBERS: self._entity_ids(self.stored.get(CONF_MEMBERS, [])),
        }
        members = _MemberSelector(self._entity_ids(self.layout.lamps))
        form = Form({CONF_NAME: selector.TextSelector(), CONF_MEMBERS: members})
        return self.async_show_form(step_id=self.source, **form.show(values, error))

    def _entity_ids(self, unique_ids: Iterable[str]) -> list[str]:
        registry = er.async_get(self.hass)
        found = (
            registry.async_get_entity_id(Platform.LIGHT, DOMAIN, u) for u in unique_ids
        )
        return [entity_id for entity_id in found if entity_id]

    def _unique_ids(self, entity_ids: list[str]) -> list[str]:
        if not entity_ids:
            raise FormError("no_members", CONF_MEMBERS)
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
