"""Lights: outputs, named lights, chip groups and groups."""

from collections.abc import Iterator
from typing import Any, cast, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.group import IntegrationSpecificGroup

from .const import DOMAIN
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import Home, Homes
from .entity import LightBackedEntity
from .lighting.color import Color, Space
from .lighting.commands import Command, Flash, TurnOff, TurnOn
from .lighting.effects import Needs
from .lighting.group import LampGroup
from .lighting.light import Light
from .lighting.master import Master
from .registry import async_replace_entities

# The coordinator makes one frame of calls that arrive together.
PARALLEL_UPDATES = 0

FLASH_SECONDS = {FLASH_SHORT: 1.0, FLASH_LONG: 10.0}

OUTPUT = LightEntityDescription(key="output", translation_key="output")
LAMP = LightEntityDescription(key="lamp", translation_key="lamp", name=None)
LAMP_GROUP = LightEntityDescription(
    key="lamp_group", translation_key="lamp_group", name=None
)
# Calls to an area or a device pass over this category, and so do not dim twice.
MASTER = LightEntityDescription(
    key="group", translation_key="group", entity_category=EntityCategory.CONFIG
)

_COLOR_ATTRIBUTES = {
    ATTR_RGB_COLOR: Space.RGB,
    ATTR_RGBW_COLOR: Space.RGBW,
    ATTR_RGBWW_COLOR: Space.RGBWW,
}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the lights."""
    coordinator = entry.runtime_data
    entities = _entities(coordinator, Homes(hass, entry))
    async_replace_entities(coordinator, Platform.LIGHT, async_add_entities, entities)


def _entities(
    coordinator: Tlc59xxxCoordinator, homes: Homes
) -> Iterator[Tlc59xxxLight]:
    layout, lights = coordinator.layout, coordinator.stage.lights
    for key, lamp in layout.lamps.items():
        if lamp.name is None:
            chip, number, _ = lamp.outputs[0]
            yield Tlc59xxxLight(
                coordinator, OUTPUT, homes.chip(chip), lights[key], number
            )
        else:
            yield Tlc59xxxLight(coordinator, LAMP, homes.named(lamp), lights[key])
    for key, panel in coordinator.stage.panels.items():
        if panel.master:
            home = homes.chip(layout.chips.get(key))
            yield Tlc59xxxLight(coordinator, MASTER, home, panel.master)
    for key, group in layout.groups.items():
        yield Tlc59xxxLight(coordinator, LAMP_GROUP, homes.named(group), lights[key])


class Tlc59xxxLight(LightBackedEntity[Light], LightEntity):
    """A light that offers what its hardware can do."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: LightEntityDescription,
        home: Home,
        light: Light,
        output: int | None = None,
    ) -> None:
        """Read off the light's abilities."""
        super().__init__(coordinator, description, home, light.key, light)
        if output is not None:
            self._attr_translation_placeholders = {"number": str(output)}
        if isinstance(light, LampGroup):
            self.group = IntegrationSpecificGroup(self, [m.key for m in light.lamps])

        dims = Needs.DIMMING in light.abilities or isinstance(light, Master)
        self._plain_mode = ColorMode.BRIGHTNESS if dims else ColorMode.ONOFF
        palette = light.palette
        modes = {ColorMode(space) for space in palette.spaces}
        self._attr_supported_color_modes = modes or {self._plain_mode}
        self._attr_min_color_temp_kelvin = palette.warm_kelvin
        self._attr_max_color_temp_kelvin = palette.cold_kelvin
        self._attr_effect_list = light.effects
        self._attr_supported_features = (
            LightEntityFeature.EFFECT | LightEntityFeature.FLASH
        )
        if dims:
            self._attr_supported_features |= LightEntityFeature.TRANSITION

    @property
    @override
    def is_on(self) -> bool:
        return self.light.is_on

    @property
    @override
    def brightness(self) -> int | None:
        return self.light.brightness

    @property
    @override
    def effect(self) -> str:
        effect = self.light.state.effect
        return effect.name if effect else EFFECT_OFF

    @property
    @override
    def color_mode(self) -> ColorMode:
        color = self.light.color
        return ColorMode(color.space) if color else self._plain_mode

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        values = self._values(Space.KELVIN)
        return values[0] if values else None

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int] | None:
        return cast("tuple[int, int, int] | None", self._values(Space.RGB))

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int] | None:
        return cast("tuple[int, int, int, int] | None", self._values(Space.RGBW))

    @property
    @override
    def rgbww_color(self) -> tuple[int, int, int, int, int] | None:
        return cast("tuple[int, int, int, int, int] | None", self._values(Space.RGBWW))

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness, color = kwargs.get(ATTR_BRIGHTNESS), _requested_color(kwargs)
        effect = kwargs.get(ATTR_EFFECT)
        if effect is not None and effect not in self.light.effects:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="unknown_effect",
                translation_placeholders={
                    "effect": effect,
                    "effects": ", ".join(self.light.effects),
                },
            )
        command: Command
        if flash := kwargs.get(ATTR_FLASH):
            command = Flash(FLASH_SECONDS[flash], brightness, color)
        else:
            command = TurnOn(
                brightness, color, effect, None, kwargs.get(ATTR_TRANSITION)
            )
        await self.coordinator.async_command((self.light,), command)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        lights, transition = (self.light,), kwargs.get(ATTR_TRANSITION)
        await self.coordinator.async_command(lights, TurnOff(transition))
        if flash := kwargs.get(ATTR_FLASH):
            await self.coordinator.async_command(lights, Flash(FLASH_SECONDS[flash]))

    def _values(self, space: Space) -> tuple[int, ...] | None:
        color = self.light.color
        return color.values if color and color.space is space else None


def _requested_color(kwargs: dict[str, Any]) -> Color | None:
    if ATTR_COLOR_TEMP_KELVIN in kwargs:
        return Color(Space.KELVIN, (kwargs[ATTR_COLOR_TEMP_KELVIN],))
    for attribute, space in _COLOR_ATTRIBUTES.items():
        if attribute in kwargs:
            return Color(space, tuple(kwargs[attribute]))
    return None
