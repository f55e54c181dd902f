"""What should be lit, by the manual. It shares nothing with the integration."""

from collections import defaultdict
from contextlib import contextmanager
from copy import copy
from math import inf, prod
from statistics import fmean

from ..common import FRAME, cie
from .layout import CHAIN_MASTER, is_master
from .light import ANY, DARK, EITHER, FULL, OFF, ON, STEADY, WHITE, Fade, Light, Span
from .rules import Request, resolve


class LeftOpenError(Exception):
    """A step's result depends on what the promises leave open."""


class Model:
    """The lights of a layout. The harness sets `now`, `absent` and `live`."""

    def __init__(self, layout):
        self.now, self.absent, self.live = 0.0, frozenset(), False
        self.layout, self.lights = layout, {}
        self._deleted = {}
        self._missed = defaultdict(frozenset)
        """By group, the members that may have been absent when it came on."""
        self._commanded = set()
        self.as_found = set()
        """The lights that may show a level which no brightness gives."""
        self.rewire(layout)

    def copy(self):
        other = copy(self)
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        return other

    def rewire(self, layout):
        """Keep the lights that stay. New ones are off, and new levels are full."""
        before, self.layout = self.layout, layout
        self._deleted |= self.lights
        fresh = dict.fromkeys(layout.lamps, Light())
        fresh |= dict.fromkeys(layout.groups, Light(ON))
        for key in fresh.keys() & self._deleted:
            # A light that comes back may still know its last brightness and colour.
            old = self._deleted[key]
            fresh[key] = fresh[key]._replace(
                brightness=old.brightness | FULL, color=old.color and old.color | WHITE
            )
            if key in layout.groups and old.last_on != fresh[key].last_on:
                fresh[key] = fresh[key]._replace(last_on=None)  # or its last members
        self.lights = {key: self.lights.get(key, new) for key, new in fresh.items()}
        for key, lamp in layout.lamps.items():
            if before.lamps.get(key) != lamp and self.lights[key].on != ON:
                self._allow_any_pace([key])  # its fade-out may be over
        for key, group in layout.groups.items():
            if not group.has_level:
                self._set(key, brightness=FULL, fade=None)
            if before.groups.get(key, group) != group:
                self._set(key, last_on=None)
        self.follow_members()

    def command(self, requests, *, scene=False, asked_at=None):
        """Carry out one action. If it has waited for the supply, its offs have not."""
        self._stop_stepped_fade_outs(requests)
        layout, before, as_found = self.layout, dict(self.lights), set(self.as_found)
        lamps, levels = resolve(layout, requests, self._fit, scene=scene)
        groups = {
            key: self._fit(key, request)
            for key, request in requests.items()
            if key in layout.groups and self._lamps_of([key])
        }
        # A lamp that overrules a group's off may keep what other groups asked of it.
        ons = {key: request for key, request in requests.items() if request.on}
        unopposed, _ = resolve(layout, ons, self._fit, scene=scene)
        for key, request in lamps.items():
            results = []
            for each in {request, unopposed[key] if request.on else request}:
                self.lights[key] = before[key]
                effect = each.effect or ("off" if scene else None)
                with self._at(None if each.on else asked_at):
                    self._switch(key, each._replace(effect=effect))
                results.append(self.lights[key])
            self.allow({key: results[0]})
        if asked_at and asked_at < self.now:  # its dimmers find those offs done
            before |= {key: self.lights[key] for key in lamps if not lamps[key].on}
        for key, request in levels.items():
            if key in groups:
                free = [m for m in layout.lamps_of(key) if m not in lamps]
                self._turn_on_level(key, request, free, before, scene)
        if scene and not self.live:
            for key in lamps | levels:
                self._keep_long_fade(key, before[key])
        for key in filter(layout.is_dimmer, requests):
            if key in groups:
                with self._at(None if groups[key].on else asked_at):
                    self._switch_level(key, groups[key], before)
            elif not requests[key].on:
                self._allow_any_pace([key])
        for key in levels:
            self._allow_dimmed_fade_outs(key)
        self._set_effects(lamps, levels, groups, scene)
        if scene:  # a light that matches it already may stay as it was found
            self.as_found |= as_found
        self.follow_members()

    def set_level(self, key, brightness):
        if self._lamps_of([key]):
            fade = self.lights[key].fade_at(self.now)
            may_fade_out = fade and not fade.even
            level = Span(brightness, brightness)
            self._set(key, brightness=level, fade=fade if may_fade_out else None)
            self._allow_dimmed_fade_outs(key)

    def sequence(self, key, on, direction, step_delay):
        members = self.layout.groups[key].members
        last = len(members) - 1
        for place, member in enumerate(members):
            steps = {
                "forward": place,
                "reverse": last - place,
                "middle": int(abs(place - last / 2)),
            }[direction]
            old, origin = self.lights[member], self._origin(member, Request(on))
            turn = self.now + steps * step_delay
            # A colour that was read from a chip is only near to the one reported.
            is_inexact = self.now < old.color_fade_ends or member in self.as_found
            self._switch(member, Request(on))
            if member not in self.absent:
                # An earlier sequence or fade may get there first.
                fade = Fade(origin, turn, turn, even=not old.fade_at(self.now))
                self._set(member, fade=fade)
                if is_inexact:
                    self._set(member, color_fade_ends=max(old.color_fade_ends, turn))
        self.follow_members()

    def flash(self, keys, seconds):
        for key in self._lamps_of(keys):
            self._set(key, flash_ends=self.now + seconds)

    def stop_fade(self, keys):
        groups, lamps = self.layout.groups, self._lamps_of(keys)
        reached = {*lamps, *(k for k in keys if k in groups and self._lamps_of([k]))}
        if lamps and CHAIN_MASTER in groups:
            # On a chain it is the master that fades, and all its lamps with it.
            reached.add(CHAIN_MASTER)
            if self.lights[CHAIN_MASTER].fade_at(self.now):
                for key in self.layout.lamps.keys() - reached:
                    old = self.lights[key]
                    self._stop(key)
                    self.allow({key: old})
        for key in reached:
            self._stop(key)
        self.follow_members()

    def cut_supply(self, *, surely):
        for key in self.layout.switched:
            light, dark = self.lights[key], self.lights[key].switched_off()
            # After a crash, only its chip can tell that an absent lamp is lit.
            is_sure = surely and not (key in self.absent and light.on == EITHER)
            self.lights[key] = dark if is_sure else light.either(dark, self.now)
            for group in self.layout.groups_of(key) if key in self.absent else ():
                self._set(group, last_on=None)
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
        """Allow any brightness and colour, since they are read from the outputs."""
        self._set(key, brightness=ANY, last_on=None, color=None)
        if True in self.lights[key].on:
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

    def fades(self, key):
        """Tell whether a lamp, or a dimmer over it, may be in a fade."""
        lights = [self.lights[k] for k in [key, *self.layout.levels_over(key)]]
        now = self.now
        return any(each.fade_at(now) or now < each.color_fade_ends for each in lights)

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

    def shares(self, key):
        """Return how much of a lamp's level each of its outputs gets."""
        lamp, light = self.layout.lamps[key], self.lights[key]
        if not lamp.has_color:
            return [Span(1, 1)] * len(lamp.outputs)
        since = self.now - 1.5 * FRAME
        if not light.color or since < max(light.color_fade_ends, light.flash_ends):
            return [Span(0, 1)] * 3
        return [Span(cie(min(v)), cie(max(v))) for v in zip(*light.color, strict=True)]

    @contextmanager
    def _at(self, time):
        now, self.now = self.now, time or self.now
        yield
        self.now = now

    def _recently(self, light):
        return light.showing(self.now) | light.showing(self.now - 1.5 * FRAME)

    def _lamps_of(self, keys):
        lamps = (lamp for key in keys for lamp in self.layout.lamps_of(key))
        return [key for key in dict.fromkeys(lamps) if key not in self.absent]

    def _fit(self, key, request):
        """Return what a request comes to for a light, with a span for a brightness."""
        color = request.rgb_color if self.layout.has_color(key) else None
        brightness = request.brightness and Span(request.brightness, request.brightness)
        if request.is_step:
            brightness = Span(*(_stepped(b, request) for b in self._reported(key)))
            if brightness.high and not brightness.low:
                raise LeftOpenError
        if not request.on or brightness == DARK or color == (0, 0, 0):
            return Request(False, transition=request.transition)
        return Request(True, brightness, request.transition, request.effect, color)

    def _stop_stepped_fade_outs(self, requests):
        """Let a dimmer's step start from what is showing, also as its lamps go off."""
        dimmers = [
            key
            for key, request in requests.items()
            if request.is_step and self.layout.is_dimmer(key)
            if all(self.lights[lamp].on == OFF for lamp in self._lamps_of([key]))
            if self._reported(key).high
        ]
        if dimmers:
            self.stop_fade(dimmers)

    def _reported(self, key):
        """Return the brightness from which a step starts. It is 0 for off."""
        layout, light = self.layout, self.lights[key]
        if key in layout.groups:
            lit = [s for m in self._lamps_of([key]) if (s := self._reported(m)).high]
            if not lit:
                return DARK
            if not layout.is_dimmer(key):
                return Span(*(round(fmean(ends)) for ends in zip(*lit, strict=True)))
        span, fade = light.target, light.fade_at(self.now)
        if self.live and fade and (fade.is_long or not fade.even):
            span = light.showing(self.now)
        if span.high and span.low < 1:
            raise LeftOpenError
        return Span(round(span.low), round(span.high))

    def _set(self, key, **changes):
        self.lights[key] = self.lights[key]._replace(**changes)

    def _origin(self, key, request):
        """Return where a fade starts. One that ends a blink may start from dark."""
        origin = self.lights[key].showing(self.now)
        ends_blink = self.blinks(key) and (request.effect or not request.on)
        return origin | DARK if ends_blink else origin

    def _switch(self, key, request):
        if not self.layout.dims(key):
            request = request._replace(brightness=FULL, transition=0)
        old, color_fade_ends = self.lights[key], self._color_fade_ends(key, request)
        if not (request.on and key in self.absent):
            self._commanded.add(key)
            if request.brightness or not request.on:
                self.as_found.discard(key)
        if key in self.absent:
            if not request.on:
                self.lights[key] = old.switched_off()
            return
        fade, ends = None, self.now + request.transition
        if request.transition:
            fade = Fade(self._origin(key, request), self.now, ends)
        if not request.on:
            self.lights[key] = old.switched_off()
            self._set(key, fade=fade, color_fade_ends=color_fade_ends)
            return
        if request.brightness:
            self._set(key, brightness=request.brightness)
        elif True in old.on and (running := old.fade_at(self.now)):
            # The call names no brightness, so the fade goes on.
            sure = old.on == ON and running.even and running.begins <= self.now
            ends = max(running.ends, ends)
            fade = running if sure else running._replace(ends=ends, even=False)
        if not self.layout.dims(key) and (running := old.fade_at(self.now)):
            fade = running._replace(even=False)  # it may wait for its turn
        if request.rgb_color and self.layout.has_color(key):
            self._set(key, color=frozenset([request.rgb_color]))
        self._set(key, on=ON, fade=fade, color_fade_ends=color_fade_ends)

    def _color_fade_ends(self, key, request):
        """Return until when a lamp may be between colours after a request."""
        old, ends = self.lights[key], self.now + request.transition
        if not self.layout.has_color(key):
            return -inf
        if request.rgb_color:
            return ends if request.transition else -inf
        if self.now < old.color_fade_ends:
            return max(old.color_fade_ends, ends)
        return ends if key in self.as_found and request.transition else -inf

    def _keep_long_fade(self, key, old):
        """Let a long fade go on that is heading for a scene's state."""
        if old.color_fade_ends > self.now:  # its colour may be the one heading there
            ends = max(old.color_fade_ends, self.lights[key].color_fade_ends)
            self._set(key, color_fade_ends=ends)
        fade, new = old.fade_at(self.now), self.lights[key]
        if key in self.absent or not fade or (fade.even and not fade.is_long):
            return
        if new.target.low > old.target.high or new.target.high < old.target.low:
            return
        is_sure = fade.is_long and old.target.low == old.target.high
        if is_sure and not self.layout.has_color(key):
            self._set(key, fade=fade)
        else:
            kept = new._replace(fade=fade, color_fade_ends=old.color_fade_ends)
            self.allow({key: kept})

    def _set_effects(self, lamps, levels, groups, scene):
        """Start and end effects. `off` and a scene leave their lamps still."""
        default = "off" if scene else None
        effects = {
            key: request.effect or default
            for key, request in (lamps | groups).items()
            if request.on and key not in self.absent
        }
        for key, request in levels.items():
            if scene or request.effect == "off":
                for member in self._lamps_of([key]):
                    if True in self.lights[member].on:
                        effects[member] = effects.get(member) or "off"
        for key in effects.keys() & self.layout.lamps:
            if effects[key] == "off":
                self._set(key, flash_ends=-inf)
            if scene or effects[key] == "off":
                for group in self.layout.groups_of(key):
                    effects[group] = effects.get(group) or "off"
        for key, effect in effects.items():
            if effect:
                self._set(key, effect=frozenset([effect]))

    def _stop(self, key):
        light = self.lights[key]
        if self.now < light.color_fade_ends or key in self.as_found:
            self._set(key, color=None, color_fade_ends=-inf)
            light = self.lights[key]
        if not light.fade_at(self.now):
            return
        low, high = light.showing(self.now)
        if not high:
            self._set(key, on=OFF, effect=STEADY, fade=None)
            return
        shown = Span(max(round(low), 1), max(round(high), 1))
        self._set(key, on=ON, brightness=shown, fade=None)
        if not self.layout.dims(key):
            self._set(key, brightness=FULL)
        if not low and key in self.layout.lamps:
            self.allow({key: light.switched_off()})

    def _switch_level(self, key, request, before):
        """Leave open the pace of a level whose group goes on or off."""
        members, light = self._lamps_of([key]), self.lights[key]
        if request.on and any(before[member].on == ON for member in members):
            return
        if request.transition and (self.layout.is_chain or not is_master(key)):
            # The level may fade in place of the members, to keep a mix or on a chain.
            ends = self.now + request.transition
            if light.fade:
                ends = max(ends, light.fade.ends)
            origin = before[key].showing(self.now) | DARK
            self._set(key, fade=Fade(origin, self.now, ends))
            self._allow_any_pace(members)
            for member in members:
                if self.layout.is_chain and before[member].showing(self.now).high:
                    self._set(member, fade=Fade(FULL, self.now, ends, even=False))
                # If it takes the fade over, it starts from a level above its own.
                fade = self.lights[member].fade
                if fade and fade.origin.high and origin.high > light.brightness.low:
                    self._set(member, fade=fade._replace(origin=fade.origin | ANY))
        self._allow_any_pace([key])

    def _allow_dimmed_fade_outs(self, key):
        """Let members that fade out be dimmed by as much as their level has risen."""
        members = self.layout.lamps_of(key)
        self._allow_any_pace([m for m in members if self.lights[m].on != ON])

    def _allow_any_pace(self, keys):
        for key in keys:
            if fade := self.lights[key].fade:
                self._set(key, fade=fade._replace(even=False))

    def _turn_on_level(self, key, request, free, before, scene):
        """Set a level, and from all off bring back the members that were on last."""
        members = [before[member] for member in self._lamps_of([key])]
        if request.brightness:
            shown = [member.showing(self.now) for member in members]
            fade = None
            if request.transition and any(m.may_light(self.now) for m in members):
                ends, even = self.now + request.transition, any(s.low for s in shown)
                fade = Fade(before[key].showing(self.now), self.now, ends, even)
            self._set(key, brightness=request.brightness, fade=fade)
        members = [self.lights[member] for member in self._lamps_of([key])]
        if any(member.on == ON for member in members):
            missed = () if scene else self._missed[key].intersection(free)
            for member in self._lamps_of(missed):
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


def _stepped(brightness, request):
    """Return a brightness after a step, rounded as Home Assistant rounds it."""
    if request.brightness_step:
        brightness += request.brightness_step
    else:
        percent = round(brightness / 255 * 100) + request.brightness_step_pct
        brightness = round(percent / 100 * 255)
    return min(max(brightness, 0), 255)
