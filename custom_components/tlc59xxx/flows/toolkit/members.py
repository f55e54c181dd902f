"""What the flows of groups and schedules share: an ordered list of a bus's lamps."""

from collections.abc import Iterable
from typing import Any, ClassVar, override

from homeassistant.const import Platform
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    selector,
)

from ...const import DOMAIN
from .errors import FormError
from .subentry import SubentryFlow

type Members = dict[str, list[str]]
"""The lamps' keys in order, each with the stored keys that stand for that lamp."""


class _MemberSelector(selector.EntitySelector):
    """Offers some lights but accepts any, so the flow can refuse in plain words."""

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


class MembersFlow(SubentryFlow):
    """Shows members by entity id, and stores unique ids, which survive a renaming."""

    members_field: ClassVar[str]

    def member_selector(self, lamps: Iterable[str]) -> selector.EntitySelector:
        """Return a list that offers the lamps with these keys."""
        return _MemberSelector(self._entity_ids(lamps))

    def shown_entity_ids(self) -> list[str]:
        """Return the stored members as the form shows them."""
        return self._entity_ids(self._shown_members())

    def check_members(self, entity_ids: list[str], ranged: Members) -> list[str]:
        """Return the keys to store for the picked lights, and then for the ranges."""
        shown, picked = self._shown_members(), self._unique_ids(entity_ids)
        before: list[str] = self.stored.get(self.members_field, [])
        if before and picked == list(shown) and not ranged:
            return before
        # Members that are also in a range take the range's order. So picking one
        # backward range reverses a whole staircase.
        members = {key: shown.get(key, [key]) for key in picked if key not in ranged}
        if not (keys := _stored_keys(members | ranged)):
            raise FormError("no_members", self.members_field)
        # Members that cannot be shown, as on a deleted chip, keep their place.
        visible, place = set(_stored_keys(shown)), 0
        for key in before:
            if key in keys:
                place = keys.index(key) + 1
            elif key not in visible:
                keys.insert(place, key)
                place += 1
        return keys

    def _shown_members(self) -> Members:
        """Return the members that the form can show.

        A stored output that a named light has taken is shown as that light. The
        output's key stays stored, so it is a member again once the light frees it.
        """
        layout = self.layout
        lamps = layout.lamps | layout.owners
        lamps |= {key: lamp for lamp in layout.lamps.values() for key in lamp.missing}
        members: Members = {}
        for key in self.stored.get(self.members_field, ()):
            if key in lamps and self._entity_ids([lamps[key].key]):
                members.setdefault(lamps[key].key, []).append(key)
        return members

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
                raise FormError("not_a_member", self.members_field, entity_id)
            if entity.unique_id in unique_ids:
                raise FormError("member_twice", self.members_field, entity_id)
            unique_ids.append(entity.unique_id)
        return unique_ids


def _stored_keys(members: Members) -> list[str]:
    return list(dict.fromkeys(key for keys in members.values() for key in keys))
