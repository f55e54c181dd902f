"""Keeps the entity registry in step with what is wired."""

from collections import defaultdict
from collections.abc import Iterable

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxCoordinator
from .entity import Tlc59xxxEntity


@callback
def async_replace_entities(
    coordinator: Tlc59xxxCoordinator,
    platform: Platform,
    async_add_entities: AddConfigEntryEntitiesCallback,
    entities: Iterable[Tlc59xxxEntity],
) -> None:
    """Add a platform's entities, and remove those that it no longer has.

    The registry remembers a removed entity, and gives it its id and settings back.
    """
    by_subentry: defaultdict[str | None, list[Tlc59xxxEntity]] = defaultdict(list)
    unique_ids = set()
    for entity in entities:
        by_subentry[entity.subentry_id].append(entity)
        unique_ids.add(entity.unique_id)

    registry = er.async_get(coordinator.hass)
    for known in er.async_entries_for_config_entry(registry, coordinator.layout.key):
        if known.domain == platform and known.unique_id not in unique_ids:
            registry.async_remove(known.entity_id)
    for subentry_id, batch in by_subentry.items():
        async_add_entities(batch, config_subentry_id=subentry_id)
