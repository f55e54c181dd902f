"""What should be lit, by the manual. It shares nothing with the integration."""

from collections import defaultdict
from math import inf, prod
from typing import NamedTuple

from ..common import FRAME, cie
from .light import ANY, DARK, EITHER, OFF, ON, STEADY, Fade, Light, Span


class Request(NamedTuple):
    """What a turn_on or a turn_off asks."""

    on: bool = True
    brightness: int | None = None
    transition: float = 0
    effect: str | None = None


class Model:
    """The lights of a layout. `now` and `absent` are set before each command."""

    def __init__(self, layout):
        self.now, self.absent = 0.0, frozenset()
        self.layout, self.lights = layout, {}
        self._last_brightness = {}
        self._missed = defaultdict(frozenset)
        """By group, the members that may have been absent when it came on."""
        self._commanded = set()
        self.as_found = set()
        """The lamps that may show a level which no brightness gives."""
        self.rewire(layout)

    def rewire(self, layout):
        """Keep the lights that stay. New ones are off, and new levels are full."""
        before, self.layout = self.layout, layout
        self._last_brightness |= {k: v.brightness for k, v in self.lights.items()}
        # A lamp that comes back may still know its last brightness.
        full = Light().brightness
        fresh = {
            key: Light(brightness=self._last_brightness.get(key, full) | full)
            for key in layout.lamps
        }
        fresh |= dict.fromkeys(layout.groups, Light(ON))
        self.lights = {key: self.lights.get(key, new) for key, new in fresh.items()}
        for key, group in layout.groups.items():
            if not group.has_level:
                self._set(key, brightness=full, fade=None)
            if before.groups.get(key, group) != group:
                self._set(key, last_on=None)
        self.follow_members()

    def command(self, requests, *, scene=()):
        """Carry out a plain call, or the calls of a scene that has these lights on."""
        groups, before = self.layout.groups, dict(self.lights)
        named = {key: requests[key] for key in requests if key not in groups}
        for key, request in named.items():
            self._switch(key, request)
        served = set(named)
        for key in sorted(requests.keys() & groups, key=lambda k: groups[k].has_level):
            request, (members, has_level) = requests[key], groups[key]
            if request.on and self.absent.issuperset(members):
                served.update(members)
                continue
            rest = [m for m in members if m not in served or m in self.absent]
            if set(scene) & set(members):
                rest = []  # the members' own states win
            if request.on and has_level and (scene or served.isdisjoint(members)):
                if scene and any(self.lights[m].on == ON for m in members):
                    rest = []  # it is on already, perhaps through another group
                self._turn_on_level(key, request, rest, before)
            else:
                for member in rest:
                    self._switch(member, request._replace(effect=None))
                served.update(rest)
            if request.effect:
                self._set(key, effect=frozenset([request.effect]))
            if has_level:
                self._switch_level(key, request, before)
        self.follow_members()

    def apply_snapshot(self, requests):
        """Apply the part of a snapshot that did not match."""
        before = dict(self.lights)
        for key, request in requests.items():
            if (group := self.layout.groups.get(key)) is None:
                self._switch(key, request)
            elif request.on:
                self._set(key, effect=frozenset([request.effect]))
                if group.has_level:
                    self._turn_on_level(key, request, [], before)
            else:
                for member in group.members:
                    self._switch(member, request)
                self._switch_level(key, request, before)
        self.follow_members()

    def set_level(self, key, brightness):
        if not self.absent.issuperset(self.layout.groups[key].members):
            self._set(key, brightness=Span(brightness, brightness), fade=None)

    def sequence(self, key, on, direction, step_delay):
        members = self.layout.groups[key].members
        last = len(members) - 1
        for place, member in enumerate(members):
            steps = {
                "forward": place,
                "reverse": last - place,
                "middle": int(abs(place - last / 2)),
            }[direction]
            old, origin = self.lights[member], self._origin(member, on)
            turn = self.now + steps * step_delay
            self._switch(member, Request(on))
            if member not in self.absent:
                # An earlier sequence or fade may get there first.
                fade = Fade(origin, turn, turn, even=not old.fade_at(self.now))
                self._set(member, fade=fade)
        self.follow_members()

    def flash(self, keys, seconds):
        for key in self._lamps_of(keys):
            self._set(key, flash_ends=self.now + seconds)

    def stop_fade(self, keys):
        groups = self.layout.groups
        reached = [k for k in keys if k in groups and self._lamps_of([k])]
        for key in [*self._lamps_of(keys), *reached]:
            light = self.lights[key]
            if light.fade_at(self.now):
                low, high = light.showing(self.now)
                if not high:
                    self._set(key, on=OFF, effect=STEADY, fade=None)
                    continue
                shown = Span(max(round(low), 1), max(round(high), 1))
                self._set(key, on=ON, brightness=shown, fade=None)
                if not low and key not in groups:
                    dark = light.switched_off()
                    self.lights[key] = self.lights[key].either(dark, self.now)
        self.follow_members()

    def cut_supply(self, *, surely):
        for key in self.layout.switched:
            dark = self.lights[key].switched_off()
            self.lights[key] = (
                dark if surely else self.lights[key].either(dark, self.now)
            )
        self.follow_members()

    def reload(self):
        """Let groups forget the members that were absent when they came on."""
        for key in self.layout.groups:
            if self._missed[key]:
                self._set(key, last_on=None)

    def allow(self, lights):
        """Let each light also be as it is in `lights`."""
        for key in self.lights.keys() & lights.keys():
            self.lights[key] = self.lights[key].either(lights[key], self.now)

    def allow_any_brightness(self, key):
        """Let a light have any brightness, since it is read from its outputs."""
        self._set(key, brightness=ANY, last_on=None)
        if key in self.layout.lamps and True in self.lights[key].on:
            self.as_found.add(key)

    def follow_members(self):
        """Note which members are on, and end a group's effect once none is."""
        for key, group in self.layout.groups.items():
            light, members = self.lights[key], group.members
            lit = frozenset(m for m in members if self.lights[m].on == ON)
            away = (self.absent | self._missed[key]) - self._commanded - lit
            if light.last_on is not None:
                away &= light.last_on
            self._missed[key] = away.intersection(members if lit else ())
            if any(self.lights[member].on == EITHER for member in members):
                effect = light.effect if lit else light.effect | STEADY
                self._set(key, last_on=None, effect=effect)
            elif not lit:
                self._set(key, effect=STEADY)
            elif light.last_on is not None:
                self._set(key, last_on=lit | away)
            elif away.isdisjoint(members):
                self._set(key, last_on=lit)
        self._commanded.clear()

    def blinks(self, key, lights=None):
        """Tell whether a lamp may be in a dark phase."""
        lights = lights or self.lights
        effects = (lights[k].effect for k in [key, *self.layout.groups_of(key)])
        under_effect = True in lights[key].on and any(e != STEADY for e in effects)
        return under_effect or self.now < lights[key].flash_ends + FRAME

    def level(self, key):
        """Return the share of time for which a lamp is lit, outside dark phases."""
        lamp, light = self.layout.lamps[key], self.lights[key]
        own = self._recently(light)
        if self.now < light.flash_ends + FRAME:
            own |= ANY
        factors = [self._recently(self.lights[k]) for k in self.layout.levels_over(key)]

        def end(index):
            if not own[index]:
                return 0
            level = lamp.lowest + (lamp.highest - lamp.lowest) * cie(own[index])
            level *= prod(cie(max(factor[index], 1)) for factor in factors)
            return max(level, lamp.lowest)

        # A limit may have taken it below its lowest level before it was found.
        faint = key in self.as_found and lamp.lowest
        return Span(min(end(0), 1e-9) if faint else end(0), end(1))

    def _recently(self, light):
        return light.showing(self.now) | light.showing(self.now - 1.5 * FRAME)

    def _lamps_of(self, keys):
        groups = self.layout.groups
        lamps = (m for k in keys for m in (groups[k].members if k in groups else [k]))
        return [key for key in dict.fromkeys(lamps) if key not in self.absent]

    def _set(self, key, **changes):
        self.lights[key] = self.lights[key]._replace(**changes)

    def _origin(self, key, on):
        """Return where a fade starts. One that ends a blink may start from dark."""
        origin = self.lights[key].showing(self.now)
        return origin | DARK if not on and self.blinks(key) else origin

    def _switch(self, key, request):
        old = self.lights[key]
        if not (request.on and key in self.absent):
            self._commanded.add(key)
            if request.brightness or not request.on:
                self.as_found.discard(key)
        if key in self.absent:
            if not request.on:
                self.lights[key] = old.switched_off()
            return
        fade = None
        if request.transition:
            origin = self._origin(key, request.on)
            fade = Fade(origin, self.now, self.now + request.transition)
        if not request.on:
            self.lights[key] = old.switched_off()._replace(fade=fade)
            return
        if request.brightness:
            self._set(key, brightness=Span(request.brightness, request.brightness))
        elif True in old.on and (running := old.fade_at(self.now)):
            # The call names no brightness, so the fade goes on.
            sure = old.on == ON and running.even and running.begins <= self.now
            ends = max(running.ends, fade.ends if fade else -inf)
            fade = running if sure else running._replace(ends=ends, even=False)
        effect = frozenset([request.effect]) if request.effect else old.effect
        self._set(key, on=ON, effect=effect, fade=fade)

    def _switch_level(self, key, request, before):
        """Leave open the pace of a level whose group goes on or off."""
        members, light = self._lamps_of([key]), self.lights[key]
        if request.on and any(before[member].on == ON for member in members):
            return
        if request.transition and not key.endswith("_master"):
            # To keep the mix, the level may fade in place of the members.
            ends = self.now + request.transition
            if light.fade:
                ends = max(ends, light.fade.ends)
            origin = before[key].showing(self.now) | DARK
            self._set(key, fade=Fade(origin, self.now, ends))
            self._allow_any_pace(members)
            for member in members:
                # If it takes the fade over, it starts from a level above its own.
                fade = self.lights[member].fade
                if fade and fade.origin.high and origin.high > light.brightness.low:
                    self._set(member, fade=fade._replace(origin=fade.origin | ANY))
        self._allow_any_pace([key])

    def _allow_any_pace(self, keys):
        for key in keys:
            if fade := self.lights[key].fade:
                self._set(key, fade=fade._replace(even=False))

    def _turn_on_level(self, key, request, free, before):
        """Set a level, and from all off bring back the members that were on last."""
        members = [before[member] for member in self._lamps_of([key])]
        if request.brightness:
            shown = [member.showing(self.now) for member in members]
            fade = None
            if request.transition and any(m.may_light(self.now) for m in members):
                ends, even = self.now + request.transition, any(s.low for s in shown)
                fade = Fade(before[key].showing(self.now), self.now, ends, even)
            level = Span(request.brightness, request.brightness)
            self._set(key, brightness=level, fade=fade)
        if any(member.on == ON for member in members):
            for member in self._lamps_of(self._missed[key].intersection(free)):
                old = self.lights[member]
                self._switch(member, Request(transition=request.transition))
                self.allow({member: old})
            return
        free, last_on = self._lamps_of(free), before[key].last_on
        sure = last_on is not None and all(member.on == OFF for member in members)
        for member in [m for m in free if sure and m in last_on] or free:
            old = self.lights[member]
            self._switch(member, Request(transition=request.transition))
            if not sure:
                self.allow({member: old})
