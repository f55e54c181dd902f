"""Lets buses know of each other's effects, so that like effects stay in rhythm."""

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lighting.effects.running import Effect
from ..lighting.output.blinker import period_of
from ..lighting.restore.saved_lights import SavedLights
from .lights import Lights

_EFFECTS: HassKey[dict[Lights, set[Effect]]] = HassKey(f"{DOMAIN}_blinks")


def in_step_with_others(hass: HomeAssistant, saved: SavedLights) -> SavedLights:
    """Give saved effects the rhythm of like effects that run on other buses."""
    running = {
        (effect.name, effect.animation, effect.rate): effect
        for effects in hass.data.get(_EFFECTS, {}).values()
        for effect in effects
    }
    joined = {
        key: state._replace(effect=effect)
        for key, state in saved.states.items()
        if (own := state.effect)
        and (effect := running.get((own.name, own.animation, own.rate)))
    }
    return saved._replace(states={**saved.states, **joined})


@callback
def async_share_blinks(hass: HomeAssistant, lights: Lights) -> CALLBACK_TYPE:
    """Share this bus's effects with the others. Return a function that ends this.

    Each bus is told the periods of the others' blinks. It must not give a blink of such
    a period to a chip's blinker, which would drift out of rhythm.
    """
    effects = hass.data.setdefault(_EFFECTS, {})

    @callback
    def tell() -> None:
        own = {state.effect for state in lights.states.values() if state.effect}
        if own == effects.get(lights):
            return
        effects[lights] = own
        for bus in effects:
            others = [e for other in effects.keys() - {bus} for e in effects[other]]
            bus.async_set_other_blinks(
                {period_of(effect.pattern) for effect in others if effect.pattern}
            )

    @callback
    def stop() -> None:
        del effects[lights]

    lights.async_add_listener(tell)
    tell()
    return stop
