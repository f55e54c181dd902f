"""Writes the debug log, in which a call or a start can be followed.

Every function returns at once unless debug logging is on. Frames of fades and effects
are never logged.
"""

from collections.abc import Iterable, Mapping, Set
from logging import DEBUG

from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant
from homeassistant.helpers import entity_registry as er

from .config.layout import Layout
from .const import DOMAIN, LOGGER
from .lighting.control.actions import Call
from .lighting.control.plan import Plan
from .lighting.restore.saved_lights import SavedLights
from .lighting.restore.start_states import Found
from .lighting.state import LightState, States
from .lighting.wiring import Frame, Wiring


def log_calls(
    hass: HomeAssistant, context: Context, calls: Iterable[Call], *, is_scene: bool
) -> None:
    """Log who has made an action, and what each of its calls asks for."""
    if LOGGER.isEnabledFor(DEBUG):
        LOGGER.debug(
            "[%s] %s by %s: %s",
            context.id,
            "Scene" if is_scene else "Call",
            _caller(hass, context),
            _by_command(hass, [(call.key, call.command) for call in calls]),
        )


def log_plan(hass: HomeAssistant, context: Context, plan: Plan) -> None:
    """Log which command each lamp, dimmer and group gets from an action."""
    if LOGGER.isEnabledFor(DEBUG):
        commands: list[tuple[str, tuple[object, ...]]] = [
            *((lamp.key, route.command) for lamp, route in plan.lamps.items()),
            *((group.key, command) for group, command in plan.dimmers),
            *(
                (key, command)
                for key, command in plan.effects.items()
                if command.effect
            ),
            *((lamp.key, call.command) for lamp, call in plan.last),
        ]
        LOGGER.debug("[%s] Routed: %s", context.id, _by_command(hass, commands))


def log_first_frame(
    layout: Layout,
    wiring: Wiring,
    context: Context,
    calls: Iterable[Call],
    online: Set[str],
) -> None:
    """Log which of an action's banks have taken its first frame."""
    if LOGGER.isEnabledFor(DEBUG):
        banks = {bank for call in calls for bank in wiring.banks_of(call.key)}
        reached, missed = (
            ", ".join(sorted(map(layout.bank_name, part))) or "none"
            for part in (banks & online, banks - online)
        )
        LOGGER.debug("[%s] Frame shown by: %s; absent: %s", context.id, reached, missed)


def log_start(
    hass: HomeAssistant,
    wiring: Wiring,
    saved: SavedLights,
    answers: Mapping[str, Found],
    states: States,
) -> None:
    """Log what was saved and what was decided for the lights of banks that answered."""
    if not LOGGER.isEnabledFor(DEBUG):
        return
    for key, state in states.items():
        if not wiring.banks_of(key).isdisjoint(answers):
            before = "nothing" if key in saved.unknown else _state(saved.states[key])
            LOGGER.debug(
                "Start of %s: saved %s; now %s", _name(hass, key), before, _state(state)
            )


def log_answer(name: str, found: Found, expected: Frame | None, *, first: bool) -> None:
    """Log what a bank showed at its first answer, or at a poll that has to mend it."""
    if LOGGER.isEnabledFor(DEBUG):
        LOGGER.debug(
            "%s of %s: %s; it shows %s, and its last known frame was %s",
            "First answer" if first else "Sending the frame again after a poll",
            name,
            "it has lost power" if found.powered_up else "it has not lost power",
            _frame(found.frame),
            _frame(expected),
        )


def _caller(hass: HomeAssistant, context: Context) -> str:
    """Return the automation, script, scene or user behind a context."""
    for state in hass.states.async_all(("automation", "script", "scene")):
        if state.context.id == context.id:
            return state.entity_id
    return f"user {context.user_id}" if context.user_id else "an integration"


def _name(hass: HomeAssistant, key: str) -> str:
    registry = er.async_get(hass)
    return registry.async_get_entity_id(Platform.LIGHT, DOMAIN, key) or key


def _by_command(
    hass: HomeAssistant, commands: Iterable[tuple[str, tuple[object, ...]]]
) -> str:
    """Return each distinct command, followed by the lights that get it."""
    names: dict[str, list[str]] = {}
    for key, command in commands:
        names.setdefault(_command(command), []).append(_name(hass, key))
    parts = [f"{command} to {', '.join(lights)}" for command, lights in names.items()]
    return "; ".join(parts) or "nothing"


def _command(command: tuple[object, ...]) -> str:
    """Return a command without the fields that it leaves out."""
    fields = zip(getattr(command, "_fields", ()), command, strict=True)
    given = [f"{name}={value}" for name, value in fields if value is not None]
    return f"{type(command).__name__}({', '.join(given)})"


def _state(state: LightState) -> str:
    parts = ["on" if state.on else "off", f"brightness {state.brightness}"]
    if state.color:
        parts.append(f"{state.color.space} {state.color.values}")
    if state.effect:
        parts.append(f"effect {state.effect.name}")
    if state.fade:
        parts.append(f"fading from {state.fade.origin:.0f} to {state.fade.target:.0f}")
    return ", ".join(parts)


def _frame(frame: Frame | None) -> str:
    if frame is None:
        return "unknown"
    levels = (frame.level(number) for number in range(len(frame.levels)))
    return f"[{' '.join(f'{level * 100:.3g}' for level in levels)}] %"
