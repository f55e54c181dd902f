"""All the lights of a bus, and the pictures that they make over time."""

from collections.abc import Collection, Iterable, Sequence
from math import inf

from .chorus import Chorus
from .commands import Command
from .fade import Fade
from .lamp import Lamp
from .light import Light, State
from .panel import Panel, Picture

# As a due time: at the next frame, since nobody has worked out a later one.
_SOON = -inf


class Stage:
    """Applies commands, and repaints only what has changed or is moving."""

    def __init__(self, panels: Iterable[Panel], lights: Iterable[Light]) -> None:
        """Take the panels, and the lamps and groups on them."""
        self.panels = {panel.key: panel for panel in panels}
        self.lights = {light.key: light for light in lights}
        # What is on the move, and when each is next due.
        self._moving: dict[Lamp, float] = {}
        self._choruses: dict[Chorus, float] = {}
        self._fading: dict[Panel, float] = {}
        self._chorus_of: dict[Lamp, Chorus] = {}
        self._stale: set[Panel] = set()
        self._pictures: dict[Panel, Picture] = {}
        self._dimmers = {p.master.dimmer: p for p in self.panels.values() if p.master}

    def apply(
        self, orders: Sequence[tuple[Light, Command]], now: float
    ) -> dict[Light, State]:
        """Carry out commands made together; return the states that they replace."""
        commanded = {light for light, _ in orders}
        before = {part: part.state for light in commanded for part in light.reach}
        for light, command in orders:
            light.obey(command, now, commanded)
        changed = {
            light: old for light, old in before.items() if light.state is not old
        }
        self.refresh(changed, now)
        return changed

    def refresh(self, lights: Collection[Light], now: float) -> None:
        """Take in that the states of these lights have changed."""
        lamps = {lamp: None for light in lights for lamp in light.lamps}
        for group in {group for lamp in lamps for group in lamp.seats}:
            group.settle()
        panels = {self._dimmers[lamp] for lamp in lamps if lamp in self._dimmers}
        for lamp in lamps:
            if lamp.adopted:
                lamp.follow_effects()
                self._repaint(lamp)
                panels.update(lamp.panels)
        self._rework(panels, now)

    def resend(self, panel: Panel, now: float) -> None:
        """Give a panel its picture again, as its hardware may have lost it."""
        self._pictures.pop(panel, None)
        panel.restart_blinker()
        self._rework((panel,), now)

    def panels_of(self, light: Light) -> Collection[Panel]:
        """Return the panels on which a light's state shows."""
        if isinstance(light, Lamp):
            return (self._dimmers[light],) if light in self._dimmers else light.panels
        return {panel for lamp in light.lamps for panel in lamp.panels}

    def observers(self, lights: Collection[Light]) -> set[Light]:
        """Return the lights whose reported state depends on these."""
        found = set(lights)
        for light in lights:
            if isinstance(light, Lamp):
                found.update(light.seats)
                if (panel := self._dimmers.get(light)) and panel.master:
                    found.add(panel.master)
        return found

    def render(self, now: float) -> dict[str, Picture]:
        """Return the pictures that differ from the last ones, of panels in reach."""
        for panel, due in list(self._fading.items()):
            if not panel.is_fading(now):
                del self._fading[panel]
                self._rework((panel,), now)
            elif due <= now:
                self._stale.add(panel)

        self._paint_choruses(now)
        self._paint_lamps(now)

        pictures = {}
        for panel in self.panels.values():
            if panel in self._stale:
                if panel.is_fading(now):
                    self._fading[panel] = _SOON
                picture = panel.picture(now)
                if panel.online and picture != self._pictures.get(panel):
                    pictures[panel.key] = self._pictures[panel] = picture
        self._stale.clear()
        return pictures

    def next_change(self, now: float, earliest: float) -> float:
        """Return when to render next, no sooner than `earliest`, after doing so now."""
        soonest = _soonest(self._choruses, now, earliest)
        if soonest > earliest:
            soonest = min(soonest, _soonest(self._moving, now, earliest))
        if soonest > earliest:
            soonest = min(soonest, _soonest(self._fading, now, earliest))
        return max(soonest, earliest)

    def hold(self, now: float) -> None:
        """Come to rest for a stop: effects lit, and fades where they are."""
        lamps = [light for light in self.lights.values() if isinstance(light, Lamp)]
        for lamp in lamps:
            if lamp.adopted:
                lamp.hold(now)
                self._repaint(lamp)
        for dimmer, panel in self._dimmers.items():
            dimmer.hold(now)
            self._rework((panel,), now)
        self._pictures.clear()
        self._stale.update(self.panels.values())

    def _rework(self, panels: Iterable[Panel], now: float) -> None:
        for panel in panels:
            self._stale.add(panel)
            for lamp in panel.assign_blinker(now):
                self._repaint(lamp)

    def _repaint(self, lamp: Lamp) -> None:
        """Have a lamp painted by itself in the next frame."""
        self._moving[lamp] = _SOON
        if chorus := self._chorus_of.pop(lamp, None):
            chorus.lamps.remove(lamp)
            if not chorus.lamps:
                del self._choruses[chorus]

    def _paint_choruses(self, now: float) -> None:
        for chorus, due in self._choruses.copy().items():
            if now >= chorus.fade.ends:
                for lamp in list(chorus.lamps):
                    self._repaint(lamp)
            elif due <= now:
                chorus.paint(now)
                self._stale |= chorus.panels
                self._choruses[chorus] = _SOON

    def _paint_lamps(self, now: float) -> None:
        formed: dict[Fade, Chorus] = {}
        for lamp in [lamp for lamp, due in self._moving.items() if due <= now]:
            lamp.paint(now)
            self._stale.update(lamp.panels)
            if lamp.running or lamp.is_flashing(now):
                self._moving[lamp] = _SOON
                continue
            del self._moving[lamp]
            if (fade := lamp.state.fade) and now < fade.ends:
                if (chorus := formed.get(fade)) is None:
                    chorus = formed[fade] = Chorus(fade)
                    self._choruses[chorus] = _SOON
                chorus.join(lamp)
                self._chorus_of[lamp] = chorus


def _soonest[T: (Chorus, Lamp, Panel)](
    dues: dict[T, float], now: float, earliest: float
) -> float:
    """Return the first due time, working out no more of them than that takes."""
    soonest = inf
    for thing, known in dues.items():
        due = known
        if due == _SOON:
            due = dues[thing] = thing.next_change(now, earliest)
        if due <= earliest:
            return earliest
        soonest = min(soonest, due)
    return soonest
