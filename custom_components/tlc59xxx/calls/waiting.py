"""Decides which actions wait for a supply, and turns that supply on."""

import asyncio
from collections.abc import Callable, Sequence

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..const import LOGGER
from ..lighting.control.actions import turns_off
from ..lighting.control.apply import Outcome
from ..lighting.wiring import Wiring
from ..supply.switch import SupplySwitch
from .pending import PendingAction, lamps_of


class Waiting:
    """Holds back the actions that need a supply which is off.

    A later action for one of the same lamps is held back too, to keep their order.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        wiring: Wiring,
        switches: Sequence[SupplySwitch],
        on_change: Callable[[], None],
    ) -> None:
        """Take `on_change`, to call when a waiting action may be able to go ahead."""
        self.actions: list[PendingAction] = []
        """The actions that wait, in order. The queue clears it before each pass."""
        self._hass, self._entry, self._wiring = hass, entry, wiring
        self._switches, self._on_change = switches, on_change

    @property
    def may_hold_back(self) -> bool:
        """Tell whether a new action might have to wait."""
        return bool(self.actions) or not all(s.is_ready for s in self._switches)

    def holds_back(self, action: PendingAction, outcome: Outcome) -> bool:
        """Tell whether an action has to wait, given the outcome that it would have.

        This also turns on the supplies that the action needs. If a supply has failed to
        come on, the calls that need it fail.
        """
        self._cancel_ons(action, outcome)
        waits, now = False, self._hass.loop.time()
        for switch in (switch for switch in self._switches if not switch.is_ready):
            needy = action.calls_that_light(self._wiring, outcome, switch.lamps, now)
            if needy:
                attempt = self._attempt(switch, action)
                if not attempt.done():
                    waits = True
                elif attempt.cancelled():
                    action.abandon()
                else:
                    # The supply has failed to come on, or has gone off again since.
                    action.finish(needy, attempt.exception() or switch.error())
        lamps = lamps_of(self._wiring, [c for c in action.calls if not c.is_off])
        if waits := waits or any(lamps & self._lamps(other) for other in self.actions):
            self.actions.append(action)
        return waits

    def split_offs(
        self, action: PendingAction, outcome: Outcome
    ) -> PendingAction | None:
        """Move the offs of a waiting action into a new action, since offs never wait.

        Return the new action, or None if there are no offs.
        """
        if not (offs := [call for call in action.calls if call.is_off]):
            return None
        lit = _left_on(outcome)
        left_out = action.left_out | lit
        action.calls = [c for c in action.calls if not c.is_off]
        action.early_offs = offs.copy()
        action.left_out |= lamps_of(self._wiring, offs) - lit
        return PendingAction(action.context, offs, action.is_scene, left_out)

    def _cancel_ons(self, action: PendingAction, outcome: Outcome) -> None:
        """Cancel queued turn-ons for the lamps that this action turns off."""
        offs = lamps_of(self._wiring, [c for c in action.calls if c.is_off])
        offs -= action.left_out | _left_on(outcome)
        for earlier in self.actions:
            if lamps := offs & self._lamps(earlier):
                earlier.left_out |= lamps
                # Keep the turn-ons until all of their lamps are cancelled. Routing
                # needs them to decide whether a dimmer changes its own level.
                ons = [call for call in earlier.calls if call.can_light]
                if lamps_of(self._wiring, ons) <= earlier.left_out:
                    earlier.finish(ons)
                self._on_change()

    def _lamps(self, action: PendingAction) -> set[str]:
        return lamps_of(self._wiring, action.calls) - action.left_out

    def _attempt(
        self, switch: SupplySwitch, action: PendingAction
    ) -> asyncio.Task[None]:
        """Return the task that turns a supply on for an action, and start it if new."""
        if (key := switch.supply.key) not in action.attempts:
            LOGGER.debug("[%s] Waiting for %s", action.context.id, switch.supply.name)
            action.attempts[key] = self._entry.async_create_background_task(
                self._hass, switch.async_power_up(action.context), "tlc59xxx switch"
            )
            action.attempts[key].add_done_callback(self._note_attempt_done)
        return action.attempts[key]

    def _note_attempt_done(self, attempt: asyncio.Task[None]) -> None:
        if not attempt.cancelled():
            attempt.exception()  # mark it as retrieved, since no caller may be left
        self._on_change()


def _left_on(outcome: Outcome) -> set[str]:
    """Return the lamps that get a command other than an off.

    For example, a lamp's own turn_on overrules its group's off.
    """
    routes = outcome.plan.lamps.items()
    return {lamp.key for lamp, route in routes if not turns_off(route.command)}
