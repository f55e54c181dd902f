"""Lights: outputs, named lights, masters and groups."""

import asyncio
from collections.abc import Iterator, Mapping
from functools import cache
import time
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_TRANSITION,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.const import ATTR_ENTITY_ID, EntityCategory, Platform
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.group import IntegrationSpecificGroup
from homeassistant.util import dt as dt_util

from .calls.member_states import ATTR_MEMBER_STATES, describe_member
from .calls.service_fields import effect_name, requested_color
from .const import DOMAIN
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import Devices, Placement
from .entity import LightBackedEntity
from .lighting.color import Space
from .lighting.control.commands import Command, StartAlert, TurnOff, TurnOn
from .lighting.effects.animation import Needs
from .lighting.effects.running import effect_names
from .lighting.wiring import Group, Lamp
from .registry import async_replace_entities
from .validation import finite, invalid

# calls/batch.py makes one frame of calls that arrive together.
PARALLEL_UPDATES = 0

ATTR_FADE_ENDS_AT = "fade_ends_at"
ATTR_LAMPS = "lamps"
ATTR_TARGET_BRIGHTNESS = "target_brightness"
FLASH_SECONDS = {FLASH_SHORT: 1.0, FLASH_LONG: 10.0}

OUTPUT = LightEntityDescription(key="output", translation_key="output")
LAMP = LightEntityDescription(key="lamp", translation_key="lamp", name=None)
LAMP_GROUP = LightEntityDescription(
    key="lamp_group", translation_key="lamp_group", name=None
)
# Service calls to an area or a device skip configuration entities. Otherwise they would
# dim both the master and its lamps, and so dim twice.
MASTER = LightEntityDescription(
    key="group", translation_key="group", entity_category=EntityCategory.CONFIG
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the lights."""
    coordinator = entry.runtime_data
    entities = _entities(coordinator, Devices(hass, entry))
    async_replace_entities(coordinator, Platform.LIGHT, async_add_entities, entities)


def _entities(
    coordinator: Tlc59xxxCoordinator, devices: Devices
) -> Iterator[Tlc59xxxLight]:
    layout, wiring = coordinator.layout, coordinator.wiring
    for key, lamp in layout.lamps.items():
        if lamp.name is None:
            chip, number, _ = lamp.outputs[0]
            yield Tlc59xxxLight(
                coordinator, OUTPUT, devices.chip(chip), wiring.lamps[key], number
            )
        else:
            yield Tlc59xxxLight(
                coordinator, LAMP, devices.lamp(lamp), wiring.lamps[key]
            )
    for key, bank in wiring.banks.items():
        if bank.master:
            device = devices.chip(layout.chips.get(key))
            yield Master(coordinator, device, bank.master)
    for key, group in layout.groups.items():
        kind = Tlc59xxxLight if group.keep_mix else PlainGroup
        yield kind(coordinator, LAMP_GROUP, devices.group(group), wiring.groups[key])


class Tlc59xxxLight(LightBackedEntity, LightEntity):
    """A light that offers what its hardware can do."""

    _unrecorded_attributes = frozenset(
        {
            ATTR_ENTITY_ID,
            ATTR_FADE_ENDS_AT,
            ATTR_LAMPS,
            ATTR_MEMBER_STATES,
            ATTR_TARGET_BRIGHTNESS,
        }
    )
    _attr_effect_list: list[str]
    _fade_ends_at = 0

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: LightEntityDescription,
        device: Placement,
        light: Lamp | Group,
        output: int | None = None,
    ) -> None:
        """Work out the light's colour modes, features and effects."""
        super().__init__(coordinator, description, device, light.key, light.key)
        if output is not None:
            self._attr_translation_placeholders = _placeholders(output)
        dims = Needs.DIMMING in light.abilities
        if isinstance(light, Group) and light.is_master:
            dims = True
        elif isinstance(light, Group):
            self.group = IntegrationSpecificGroup(self, [m.key for m in light.members])

        self._attr_color_mode = mode = ColorMode.BRIGHTNESS if dims else ColorMode.ONOFF
        palette = light.palette
        self._attr_supported_color_modes = _modes(palette.spaces or (mode,))
        self._attr_min_color_temp_kelvin = palette.warm_kelvin
        self._attr_max_color_temp_kelvin = palette.cold_kelvin
        self._attr_effect_list = effect_names(light.abilities)
        self._attr_supported_features = (
            LightEntityFeature.EFFECT | LightEntityFeature.FLASH
        )
        if dims:
            self._attr_supported_features |= LightEntityFeature.TRANSITION

    @property
    @override
    def is_on(self) -> bool:
        return self.report.on

    @property
    @override
    def brightness(self) -> int | None:
        return self.report.brightness

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        if (fade := self._report.long_fade) is None:
            return None
        ends_at = time.time() + fade.ends - self.hass.loop.time()
        # The two clocks jitter against each other. Ignore small differences, or the
        # rounded time would flip between two seconds.
        if abs(ends_at - self._fade_ends_at) > 0.75:
            self._fade_ends_at = round(ends_at)
        return {
            ATTR_TARGET_BRIGHTNESS: fade.target_brightness,
            ATTR_FADE_ENDS_AT: dt_util.utc_from_timestamp(
                self._fade_ends_at
            ).isoformat(),
        }

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._reports.disabled.discard(self.key)

    @override
    async def async_will_remove_from_hass(self) -> None:
        await super().async_will_remove_from_hass()
        self._reports.disabled.add(self.key)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness, color = kwargs.get(ATTR_BRIGHTNESS), requested_color(kwargs)
        effect = self._effect(kwargs[ATTR_EFFECT]) if ATTR_EFFECT in kwargs else None
        command: Command = TurnOn(brightness, color, effect, _transition(kwargs))
        if flash := kwargs.get(ATTR_FLASH):
            command = StartAlert(FLASH_SECONDS[flash], brightness, color)
        await self.async_submit(command, self._context)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        context = self._context
        await self.async_submit(TurnOff(_transition(kwargs)), context)
        if flash := kwargs.get(ATTR_FLASH):
            await self.async_submit(StartAlert(FLASH_SECONDS[flash]), context)

    @callback
    def async_submit(
        self, command: Command, context: Context | None
    ) -> asyncio.Future[None]:
        """Queue a command. The future is done once its first frame is on the chips."""
        calls = self.coordinator.bus.calls
        return calls.async_submit(self.key, command, context, self.entity_id)

    def _effect(self, typed: str) -> str:
        if (effect := effect_name(typed)) not in self._attr_effect_list:
            effects = ", ".join(self._attr_effect_list)
            raise invalid("unknown_effect", effect=typed, effects=effects)
        return effect

    @override
    def _update_attributes(self) -> None:
        super()._update_attributes()
        self._attr_effect = self._report.effect
        if color := self._report.color:
            self._attr_color_mode = ColorMode(color.space)
            if color.space is Space.KELVIN:
                self._attr_color_temp_kelvin = color.values[0]
            else:
                setattr(self, f"_attr_{color.space}_color", color.values)


class Master(Tlc59xxxLight):
    """A chip's master, which lists the lamps that it dims in the attribute `lamps`.

    The lamps are not given as `group_entities`, so that Home Assistant does not treat
    the master as a group.
    """

    def __init__(
        self, coordinator: Tlc59xxxCoordinator, device: Placement, master: Group
    ) -> None:
        """Note the unique ids of the master's lamps."""
        super().__init__(coordinator, MASTER, device, master)
        self._lamp_keys = [lamp.key for lamp in master.members]
        self._lamps: list[str] = []

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {**(super().extra_state_attributes or {}), ATTR_LAMPS: self._lamps}

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._look_up_lamps()
        self.async_on_remove(
            self.hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._handle_registry_update
            )
        )

    @callback
    def _handle_registry_update(
        self, event: Event[er.EventEntityRegistryUpdatedData]
    ) -> None:
        """Follow a lamp that is registered after the master, or gets a new id."""
        entry = er.async_get(self.hass).async_get(event.data["entity_id"])
        if entry and entry.unique_id in self._lamp_keys:
            self._look_up_lamps()
            self.async_write_ha_state()

    def _look_up_lamps(self) -> None:
        find = er.async_get(self.hass).async_get_entity_id
        found = (find(Platform.LIGHT, DOMAIN, key) for key in self._lamp_keys)
        self._lamps = [entity_id for entity_id in found if entity_id]


class PlainGroup(Tlc59xxxLight):
    """A group that lists its members as Home Assistant's own light groups do."""

    group: IntegrationSpecificGroup

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        entries = map(er.async_get(self.hass).async_get, self.group.member_entity_ids)
        members = [entry.entity_id for entry in entries if entry and not entry.disabled]
        attributes = {**(super().extra_state_attributes or {}), ATTR_ENTITY_ID: members}
        if differing := self.report.members:
            find = er.async_get(self.hass).async_get_entity_id
            attributes[ATTR_MEMBER_STATES] = {
                entity_id: describe_member(member)
                for member in differing
                if (entity_id := find(Platform.LIGHT, DOMAIN, member.key))
            }
        return attributes


# Cached, so that the hundreds of lights that a bus can have share a few objects.
@cache
def _modes(names: tuple[str, ...]) -> set[ColorMode]:
    return set(map(ColorMode, names))


@cache
def _placeholders(output: int) -> Mapping[str, str]:
    return {"number": str(output)}


def _transition(data: Mapping[str, Any]) -> float | None:
    seconds = data.get(ATTR_TRANSITION)
    return None if seconds is None else finite(ATTR_TRANSITION, seconds)
