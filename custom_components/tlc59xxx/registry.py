"""Keeps the entity registry in line with the bus's layout."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .config.references import references_of, split_reference
from .const import DOMAIN
from .coordinator import Tlc59xxxCoordinator
from .entity import Tlc59xxxEntity


@callback
def async_replace_entities(
    coordinator: Tlc59xxxCoordinator,
    platform: Platform,
    async_add_entities: AddConfigEntryEntitiesCallback,
    entities: Iterable[Tlc59xxxEntity],
) -> None:
    """Add a platform's entities, and remove the registered ones that it has lost.

    The registry remembers a removed entity, and restores its entity id and settings if
    it is added again. That needs the id to be still free. So the ids of our removed
    entities are reserved while new entities are added.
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
    if platform is Platform.LIGHT:
        _reclaim_owned_outputs(coordinator)
    awaited = tuple(f"{key}_" for key in _needed_chips(coordinator.hass))
    held = [
        removed.entity_id
        for removed in _deleted_entities(registry).values()
        if (removed.platform, removed.domain) == (DOMAIN, platform)
        and (removed.config_entry_id or removed.unique_id.startswith(awaited))
        and removed.unique_id not in unique_ids
    ]
    # Reserving the ids for this block is enough, since `async_add_entities` registers
    # the entities before it returns.
    with _reserved(coordinator.hass, held):
        for subentry_id, batch in by_subentry.items():
            async_add_entities(batch, config_subentry_id=subentry_id)


def _deleted_entities(
    registry: er.EntityRegistry,
) -> Mapping[tuple[str, str, str], er.DeletedRegistryEntry]:
    """Return the entities that the registry remembers as removed.

    The attribute is not a public interface. If Home Assistant drops it, this returns
    nothing, and the only loss is that their ids are not kept free.
    """
    return getattr(registry, "deleted_entities", {})


def _needed_chips(hass: HomeAssistant) -> Iterator[str]:
    """Yield the keys of the deleted chips that some bus may be waiting for.

    A loaded bus has a repair issue for each such chip, until the user says that it is
    gone for good. A bus that is not loaded may have no issues, so every chip that its
    subentries refer to counts.
    """
    for issue in ir.async_get(hass).issues.values():
        is_ours = (issue.domain, issue.translation_key) == (DOMAIN, "chip_deleted")
        if is_ours and issue.data:
            yield str(issue.data["key"])
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state is not ConfigEntryState.LOADED:
            references = chain(*map(references_of, entry.subentries.values()))
            yield from {split_reference(reference)[0] for reference in references}


def _reclaim_owned_outputs(coordinator: Tlc59xxxCoordinator) -> None:
    """Keep the registry's memory of output lights that named lights have replaced.

    When a chip is deleted, the registry detaches its removed entities from the entry,
    and forgets them after a month. If the chip is added again, an output that a named
    light owns gets no entity, and would stay detached. So its light is registered and
    removed again here, which attaches it.
    """
    registry, layout = er.async_get(coordinator.hass), coordinator.layout
    for key, output in layout.outputs.items():
        removed = _deleted_entities(registry).get((Platform.LIGHT, DOMAIN, key))
        if key in layout.lamps or removed is None or removed.config_entry_id:
            continue
        if not registry.async_is_registered(removed.entity_id):
            entity = registry.async_get_or_create(
                Platform.LIGHT,
                DOMAIN,
                key,
                config_entry=coordinator.config_entry,
                config_subentry_id=output.chip.subentry_id,
            )
            registry.async_remove(entity.entity_id)


@contextmanager
def _reserved(hass: HomeAssistant, entity_ids: Iterable[str]) -> Iterator[None]:
    """Keep new entities from being given these ids."""
    registry = er.async_get(hass)
    free = {
        entity_id
        for entity_id in entity_ids
        if hass.states.async_available(entity_id)
        and not registry.async_is_registered(entity_id)
    }
    for entity_id in free:
        hass.states.async_reserve(entity_id)
    try:
        yield
    finally:
        for entity_id in free:
            hass.states.async_remove(entity_id)
