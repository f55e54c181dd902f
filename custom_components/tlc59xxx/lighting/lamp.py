"""One lamp, on one or more outputs."""

from collections.abc import Sequence, Set
from math import inf
from typing import TYPE_CHECKING, NamedTuple, override

from .color import Color, Palette
from .commands import Command, Flash, StartDimming, StopDimming, TurnOff, TurnOn
from .curve import FULL
from .effects import Needs, Pattern, Seat
from .fade import Fade, shared_fade
from .light import Flashing, Light, State
from .optics import Glow, Optics

if TYPE_CHECKING:
    from .group import Group
    from .panel import Panel

_FLASH = Pattern(0.5, 0.5)
_ALONE = Seat(0, 1)


class Output(NamedTuple):
    """An output, and which of its lamp's LEDs is on it."""

    panel: Panel
    number: int
    led: int = 0


class Lamp(Light):
    """Knows its levels at any time, and puts them on its outputs."""

    __slots__ = (
        "adopted",
        "canvas",
        "handover",
        "inverted",
        "optics",
        "outputs",
        "panels",
        "running",
        "seats",
        "transition",
    )

    def __init__(
        self,
        key: str,
        optics: Optics,
        outputs: Sequence[Output] = (),
        *,
        transition: float = 0.0,
        inverted: bool = False,
    ) -> None:
        """Start off, and not yet in charge of the outputs."""
        super().__init__(key, State(color=optics.mixer.palette.white, glow=optics.dark))
        self.optics = optics
        self.outputs = tuple(outputs)
        self.panels = tuple(dict.fromkeys(output.panel for output in outputs))
        self.canvas = [(panel.levels, number, led) for panel, number, led in outputs]
        """Its outputs, with the look-ups done that every frame would repeat."""
        self.transition = transition
        self.inverted = inverted
        self.adopted = False
        """Its state has been squared with what its outputs showed at the start."""
        self.seats: dict[Group, Seat] = {}
        self.running: tuple[tuple[Light, Seat], ...] = ()
        """The lights whose effects show on it: itself and its groups."""
        self.handover = inf
        """When its panel's blinker takes over its blink."""

    @property
    @override
    def lamps(self) -> Sequence[Lamp]:
        return (self,)

    @property
    @override
    def palette(self) -> Palette:
        return self.optics.mixer.palette

    @property
    @override
    def abilities(self) -> Needs:
        dimming = Needs.DIMMING if self.optics.dims else Needs.NOTHING
        return dimming | Needs.HUES if self.palette.has_hues else dimming

    @property
    @override
    def available(self) -> bool:
        return self.adopted and all(panel.online for panel in self.panels)

    @property
    @override
    def is_on(self) -> bool:
        return self.state.on

    @property
    @override
    def brightness(self) -> int | None:
        return self.state.brightness if self.optics.dims or self.state.color else None

    @property
    @override
    def color(self) -> Color | None:
        return self.state.color

    @override
    def obey(self, command: Command, now: float, commanded: Set[Light]) -> None:
        match command:
            case TurnOn() | TurnOff():
                self.switch(command, now)
            case Flash():
                self._flash(command, now)
            case StartDimming():
                self.start_dimming(self._dims_up(command.up), command.duration, now)
            case StopDimming():
                self._stop_dimming(now)

    def switch(self, command: TurnOn | TurnOff, now: float, delay: float = 0.0) -> None:
        """Head for on or off from what is showing, after a delay."""
        before = self.state
        origin = self._showing(now)
        if isinstance(command, TurnOff) or _is_black(command.color):
            self.state = before._replace(on=False, effect=None, glow=self.optics.dark)
        else:
            if not self._take_effect(command, now) and self.running:
                origin = self.base(now)  # the effect goes on, over the fade
            self.aim(command.brightness, command.color)

        duration = self.transition if command.transition is None else command.transition
        begins = now + delay
        ends = begins + (duration if self.optics.dims else 0)
        target = self.state.glow
        moves = ends > now and origin != target
        fade = shared_fade(self.optics, origin, target, begins, ends) if moves else None
        if fade or before.fade or before.flash:
            self.state = self.state._replace(fade=fade, dimming=False, flash=None)

    def aim(self, brightness: int | None = None, color: Color | None = None) -> None:
        """Be on, with the glow for this brightness and colour or the last ones."""
        state, optics = self.state, self.optics
        color = (color and self.palette.fit(color)) or state.color
        brightness = (brightness or state.brightness) if optics.dims else FULL
        glow = optics.steady(brightness, color)
        if color and not optics.dims:
            color = optics.recognise(glow.levels)[1]  # the one of few that it can show
        self.state = state._replace(
            on=True, brightness=brightness, color=color, glow=glow
        )

    def take_turn(self, command: TurnOn | TurnOff, now: float, delay: float) -> None:
        """Switch as a step of a sequence, never later than one under way would."""
        before = self.state
        fade = before.fade
        if fade and now < fade.ends and before.on == isinstance(command, TurnOn):
            wait = max(0.0, fade.begins - now)
            self.switch(command, now, min(delay, wait))
            if wait <= delay and self.state.glow == before.glow:
                self.state = before
        else:
            self.switch(command, now, delay)

    def start_dimming(self, up: bool, duration: float, now: float) -> None:
        """Move towards full or towards the dimmest, but never off."""
        if self.optics.dims and (up or self.state.on):
            target = FULL if up else 1
            distance = abs(target - self.base(now).brightness) / (FULL - 1)
            self.switch(TurnOn(target, transition=duration * distance), now)
            self.state = self.state._replace(dimming=True)

    def detour(self, origin: Glow, end: Glow, now: float, seconds: float) -> None:
        """Fade from one glow to another, and then show its state again."""
        fade = Fade(self.optics, origin, end, now, now + seconds)
        self.state = self.state._replace(fade=fade, dimming=False)

    def follow_effects(self) -> None:
        """Note which effects show on it, after its own or a group's has changed."""
        lights = ((self, _ALONE), *self.seats.items()) if self.state.on else ()
        self.running = tuple([seated for seated in lights if seated[0].state.effect])

    def base(self, now: float) -> Glow:
        """Return its glow without effects, and in a fade not rounded to any grid."""
        fade = self.state.fade
        return fade.at(now) if fade and now < fade.ends else self.state.glow

    def paint(self, now: float) -> None:
        """Put what its LEDs should show on its outputs."""
        glow = self._showing(now)
        levels = (
            glow.levels if glow is self.state.glow else self.optics.snap(glow.levels)
        )
        for panel_levels, number, led in self.canvas:
            panel_levels[number] = levels[led]

    def next_change(self, now: float, earliest: float) -> float:
        """Return when it should next be painted, having been painted just now."""
        fade, flash = self.state.fade, self.state.flash
        due = inf
        if flash and now < flash.ends:
            return min(now + _FLASH.until_edge(now - flash.begins), flash.ends)
        if self.running and now < self.handover:
            effects = (light.state.effect for light, _ in self.running)
            due = min(self.handover, *(e.next_change(now) for e in effects if e))
        if fade and now < fade.ends and due > earliest:
            due = min(due, fade.next_change(now, earliest))
        return due

    def is_fading(self, now: float) -> bool:
        """Tell whether a fade runs, or waits for its turn."""
        fade = self.state.fade
        return fade is not None and now < fade.ends

    def is_flashing(self, now: float) -> bool:
        """Tell whether a flash runs."""
        flash = self.state.flash
        return flash is not None and now < flash.ends

    def hold(self, now: float) -> None:
        """Show no effect or flash, and make the fade start again from here."""
        self.running, self.handover = (), inf
        self.state = self.state._replace(flash=None)
        self.resume_from(self.base(now), now)

    def resume_from(self, origin: Glow, now: float) -> None:
        """Let any fade go on from this glow to its original end."""
        if fade := self.state.fade:
            times = max(now, fade.begins), fade.ends
            rest = Fade(self.optics, origin, self.state.glow, *times)
            self.state = self.state._replace(fade=rest if now < fade.ends else None)

    def _showing(self, now: float) -> Glow:
        flash, color = self.state.flash, self.state.color
        if flash and now < flash.ends:
            return flash.glows[not _FLASH.is_lit(now - flash.begins)]
        glow = self.base(now)
        if not self.running or now >= self.handover or not glow.brightness:
            return glow
        gain = 1.0
        for light, seat in self.running:
            if effect := light.state.effect:
                gain *= effect.gain(now, seat)
                if (
                    color
                    and self.palette.has_hues
                    and (hue := effect.hue(now)) is not None
                ):
                    color = self.palette.turn_hue(color, hue)
                    glow = self.optics.glow(glow.brightness, color)
        if not gain:
            return self.optics.dark
        return glow if gain >= 1 else self.optics.rescale(glow, glow.brightness * gain)

    def _flash(self, command: Flash, now: float) -> None:
        before = self.state
        self.aim(
            command.brightness, None if _is_black(command.color) else command.color
        )
        lit, dark = self.state.glow, self.optics.dark
        glows = (dark, lit) if before.on else (lit, dark)
        self.state = before._replace(flash=Flashing(now, now + command.seconds, glows))

    def _stop_dimming(self, now: float) -> None:
        if self.state.dimming and self.is_fading(now):
            reached = max(1, round(self.base(now).brightness))
            self.switch(TurnOn(reached, transition=0), now)


def _is_black(color: Color | None) -> bool:
    return color is not None and len(color.values) > 1 and not any(color.values)
