"""Keeps a port open for exactly as long as a group runs the effect `realtime`."""

import asyncio
from collections.abc import Iterator
from math import inf
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..config.layout import Layout
from ..const import DOMAIN
from ..lighting.control.actions import Call
from ..lighting.control.commands import StartAlert, TurnOn
from ..lighting.effects.running import shows_feed
from ..lighting.state import States
from ..lighting.wiring import Group, Output
from ..realtime.port import async_listen, async_probe
from ..realtime.receiver import Receiver
from ..realtime.settings import RealtimeSettings
from .connection import Connection
from .issues import Issue


class RealtimeGroups:
    """The groups of a bus that take frames from the network."""

    def __init__(
        self, hass: HomeAssistant, layout: Layout, connection: Connection
    ) -> None:
        """Make a receiver for each such group. No port is opened yet."""
        self._hass, self._layout, self._lights = hass, layout, connection.lights
        wiring, wake = self._lights.wiring, connection.thread.wake
        self.receivers = {
            key: Receiver(settings, feed, wiring.banks_of(key), hass.loop.time, wake)
            for key, group in layout.groups.items()
            if (settings := RealtimeSettings.read(group))
            and (feed := wiring.groups[key].feed)
        }
        self.blocked: dict[str, OSError] = {}
        """The groups that run the effect, but whose port could not be opened."""
        self._refused: dict[str, str | None] = {}
        self._listening: dict[str, CALLBACK_TYPE] = {}
        self._timer: asyncio.TimerHandle | None = None
        connection.sender.receivers = tuple(self.receivers.values())
        self._lights.async_add_listener(self.async_update)

    @callback
    def async_check(self, call: Call) -> HomeAssistantError | None:
        """Return an error if a call would need a port that cannot be opened."""
        receiver, command = self.receivers.get(call.key), call.command
        if not (receiver and isinstance(command, TurnOn | StartAlert)):
            return None
        try:
            if shows_feed(command.effect):
                async_probe(self._hass, receiver.settings.address)
        except OSError as error:
            return HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="port_unusable",
                translation_placeholders={
                    "name": self._layout.groups[call.key].name,
                    "port": str(receiver.settings.port),
                    "reason": str(error.strerror),
                },
            )
        return None

    @callback
    def async_update(self) -> None:
        """Open the ports that the lights' states need, and close the others."""
        lights, now = self._lights, self._hass.loop.time()
        if self._timer:
            self._timer.cancel()
        self.blocked.clear()
        next_end = inf
        for key in self.receivers:
            ends = _runs_until(lights.wiring.groups[key], lights.states)
            if now < ends and not lights.stopped:
                self._listen(key)
                next_end = min(next_end, ends)
            elif stop_listening := self._listening.pop(key, None):
                stop_listening()
                self.receivers[key].stop()
        for key, receiver in self.receivers.items():
            # Tell of a refused sender here, and not at each packet. Otherwise anybody
            # on the network could flood the recorder with state changes.
            if receiver.last_refused != self._refused.get(key):
                self._refused[key] = receiver.last_refused
                receiver.tell_listeners()
        if next_end < inf:
            self._timer = self._hass.loop.call_at(next_end, self.async_update)

    def waiting_dark(self) -> Iterator[Output]:
        """Yield the outputs that must go dark when the bus stops.

        They belong to groups that run `realtime`, and are set to be dark while they
        receive nothing.
        """
        for key, receiver in self.receivers.items():
            effect = self._lights.states[key].effect
            if receiver.feed.waits_dark and effect and shows_feed(effect.name):
                for lamp in self._lights.wiring.groups[key].members:
                    yield from lamp.outputs

    def issues(self) -> Iterator[Issue]:
        """Yield an issue for each group whose port could not be opened."""
        for key, error in self.blocked.items():
            name, port = (
                self._layout.groups[key].name,
                self.receivers[key].settings.port,
            )
            yield Issue(
                "port_unusable", key, name, str(error.strerror), {"port": str(port)}
            )

    def describe(self) -> dict[str, Any]:
        """Return each group's counts of packets, for the diagnostics."""
        return {
            key: {
                "listening": key in self._listening,
                "receiving": receiver.receiving,
                "taken": receiver.taken,
                "dropped": {str(why): n for why, n in receiver.dropped.items() if n},
            }
            for key, receiver in self.receivers.items()
        }

    def _listen(self, key: str) -> None:
        if key in self._listening:
            return
        receiver = self.receivers[key]
        receiver.start()
        try:
            self._listening[key] = async_listen(
                self._hass, receiver.settings.address, receiver.read
            )
        except OSError as error:
            self.blocked[key] = error


def _runs_until(group: Group, states: States) -> float:
    """Return until when a group shows its feed, as its effect or as an alert.

    That is `inf` if it is the group's effect, and `-inf` if the group does not show it.
    """
    if (effect := states[group.key].effect) and shows_feed(effect.name):
        return inf
    alerts = filter(None, (states[lamp.key].alert for lamp in group.members))
    return max(
        (
            alert.ends
            for alert in alerts
            if shows_feed(alert.effect.name) and alert.target == group.key
        ),
        default=-inf,
    )
