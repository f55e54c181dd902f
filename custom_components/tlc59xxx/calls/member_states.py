"""The attribute `member_states`, through which a scene brings a group's members back.

A plain group's own state is a mean. So while its members differ, it lists their states
in this attribute, and scenes store that along with all other attributes.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_MODE,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_XY_COLOR,
)
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    ATTR_STATE,
    CONF_UNIQUE_ID,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..lighting.color import Color, Space
from ..lighting.effects.catalog import CATALOG
from ..lighting.effects.running import EFFECT_OFF
from ..lighting.report import MemberReport, mean_brightness

ATTR_MEMBER_STATES = "member_states"

_COLOR_ATTRIBUTES = {
    Space.KELVIN: ATTR_COLOR_TEMP_KELVIN,
    **{space: f"{space}_color" for space in (Space.RGB, Space.RGBW, Space.RGBWW)},
}
_ANY_COLOR = {*_COLOR_ATTRIBUTES.values(), ATTR_HS_COLOR, ATTR_XY_COLOR}
_BYTE = probatio.All(int, probatio.Range(0, 255))
# A scene is a file that anybody may have edited.
_SCHEMA = probatio.Schema(
    {
        str: {
            probatio.Required(ATTR_STATE): probatio.In(
                (STATE_ON, STATE_OFF, STATE_UNAVAILABLE)
            ),
            CONF_UNIQUE_ID: str,
            ATTR_BRIGHTNESS: _BYTE,
            ATTR_EFFECT: probatio.In(CATALOG),
            ATTR_COLOR_TEMP_KELVIN: probatio.All(int, probatio.Range(min=1)),
            ATTR_RGB_COLOR: probatio.ExactSequence([_BYTE] * 3),
            _COLOR_ATTRIBUTES[Space.RGBW]: probatio.ExactSequence([_BYTE] * 4),
            _COLOR_ATTRIBUTES[Space.RGBWW]: probatio.ExactSequence([_BYTE] * 5),
        }
    }
)


def describe_member(member: MemberReport) -> dict[str, Any]:
    """Return one member's part of the attribute, as a scene would have its state."""
    state = STATE_OFF if member.available else STATE_UNAVAILABLE
    # The unique id finds a member again after it has been given another entity id.
    values: dict[str, Any] = {
        ATTR_STATE: STATE_ON if member.on else state,
        CONF_UNIQUE_ID: member.key,
    }
    if member.brightness:
        values[ATTR_BRIGHTNESS] = member.brightness
    if color := member.color:
        is_kelvin = color.space is Space.KELVIN
        values[_COLOR_ATTRIBUTES[color.space]] = (
            color.values[0] if is_kelvin else list(color.values)
        )
    if member.effect != EFFECT_OFF:
        values[ATTR_EFFECT] = member.effect
    return values


def color_of(attributes: Mapping[str, Any]) -> Color | None:
    """Return the colour in a light's attributes, or in a member's values."""
    mode = attributes.get(ATTR_COLOR_MODE)
    for space, name in _COLOR_ATTRIBUTES.items():
        if mode in (None, space) and (value := attributes.get(name)):
            is_sequence = isinstance(value, list | tuple)
            return Color(space, tuple(value) if is_sequence else (value,))
    return None


def unnamed_members(
    hass: HomeAssistant, scene: Mapping[str, State]
) -> Iterator[tuple[str, str, Mapping[str, Any]]]:
    """Yield the members that a scene has only in `member_states`.

    Each item is the group's entity id, the member's entity id, and the member's saved
    values. If a member is in several of the scene's groups, the smallest group decides.
    """
    if not any(ATTR_MEMBER_STATES in state.attributes for state in scene.values()):
        return
    groups = {
        entity_id: shown.attributes.get(ATTR_GROUP_ENTITIES, ())
        for entity_id in scene
        if (shown := hass.states.get(entity_id)) and ATTR_ENTITY_ID in shown.attributes
    }
    settled, find = set(scene), er.async_get(hass).async_get_entity_id
    for group_id in sorted(groups, key=lambda entity_id: len(groups[entity_id])):
        saved = {
            find(Platform.LIGHT, DOMAIN, values.get(CONF_UNIQUE_ID, ""))
            or saved_id: values
            for saved_id, values in _unless_edited(scene[group_id]).items()
        }
        for member_id in groups[group_id]:
            if member_id in saved and member_id not in settled:
                yield group_id, member_id, saved[member_id]
        settled.update(groups[group_id])


def _unless_edited(group: State) -> Mapping[str, Mapping[str, Any]]:
    """Return the members' states that a scene has saved with a group.

    Return none if they do not add up to the group's own state in the scene. Somebody
    has then edited the scene, and the group's state is the one that counts.
    """
    try:
        saved: dict[str, Any] = _SCHEMA(group.attributes.get(ATTR_MEMBER_STATES, {}))
    except probatio.Invalid:
        return {}
    lit = [values for values in saved.values() if values[ATTR_STATE] == STATE_ON]
    mean = mean_brightness([v[ATTR_BRIGHTNESS] for v in lit if v.get(ATTR_BRIGHTNESS)])
    if group.state != STATE_ON or not lit:
        return {}
    if group.attributes.get(ATTR_BRIGHTNESS) != mean:
        return {}
    colors = Counter(filter(None, map(color_of, lit)))
    if not colors or _ANY_COLOR.isdisjoint(group.attributes):
        return saved
    commonest = [color for color in colors if colors[color] == max(colors.values())]
    return saved if color_of(group.attributes) in commonest else {}
