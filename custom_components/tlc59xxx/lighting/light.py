"""What lamps and groups have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from .color import Color, Palette
from .commands import Command, TurnOn
from .curve import FULL
from .effects import DEFAULT_PATTERN, Effect, Needs, Pattern, effect_names
from .fade import Fade
from .optics import Glow

if TYPE_CHECKING:
    from .lamp import Lamp


class Flashing(NamedTuple):
    """A flash: two glows that alternate for a while."""

    begins: float
    ends: float
    glows: tuple[Glow, Glow]


class State(NamedTuple):
    """All that a command can change, so that keeping one is an undo.

    A group uses only the effect and pattern; the rest it reads from its members.
    """

    on: bool = False
    brightness: int = FULL
    color: Color | None = None
    effect: Effect | None = None
    pattern: Pattern = DEFAULT_PATTERN
    """The light's last custom blink."""
    glow: Glow = Glow(0, ())
    """Where the lamp is, or is going."""
    fade: Fade | None = None
    dimming: bool = False
    """The fade is one that `StopDimming` ends."""
    flash: Flashing | None = None


class Light(ABC):
    """Something that Home Assistant shows as a light."""

    __slots__ = ("_dimmed_up", "key", "state")

    def __init__(self, key: str, state: State) -> None:
        """Start in a state."""
        self.key = key
        self.state = state
        self._dimmed_up = False

    @property
    @abstractmethod
    def lamps(self) -> Sequence[Lamp]:
        """Return the lamps that its effects run along."""

    @property
    @abstractmethod
    def palette(self) -> Palette:
        """Return the colours on offer."""

    @property
    @abstractmethod
    def abilities(self) -> Needs:
        """Return what effects can make use of."""

    @property
    @abstractmethod
    def available(self) -> bool:
        """Tell whether it can be commanded."""

    @property
    @abstractmethod
    def is_on(self) -> bool:
        """Tell whether it is lit, or on its way there."""

    @property
    @abstractmethod
    def brightness(self) -> int | None:
        """Return the brightness to report, if it dims."""

    @property
    @abstractmethod
    def color(self) -> Color | None:
        """Return the colour to report, if it has one."""

    @abstractmethod
    def obey(self, command: Command, now: float, commanded: Set[Light]) -> None:
        """Carry out a command, given all the lights that got one at this moment."""

    @property
    def reach(self) -> Sequence[Light]:
        """Return everything whose state a command to this light can change."""
        return (self,)

    @property
    def effects(self) -> list[str]:
        """Return the names of the effects on offer."""
        return effect_names(self.abilities)

    def _take_effect(self, command: TurnOn, now: float) -> bool:
        """Start or end an effect; tell whether that changed anything."""
        if command.effect is None:
            return False
        running = self.state.effect
        pattern = command.pattern or self.state.pattern
        effect = Effect.begin(command.effect, now, pattern)
        if effect and running:
            if (effect.name, effect.pattern) == (running.name, running.pattern):
                return False
        elif effect is running:
            return False
        self.state = self.state._replace(effect=effect, pattern=pattern)
        return True

    def _dims_up(self, wish: bool | None) -> bool:
        """Choose a direction as a one-button dimmer does, unless one is wished for."""
        if wish is None:
            at_top = self.is_on and self.brightness == FULL
            at_bottom = not self.is_on or self.brightness == 1
            wish = at_bottom or not (at_top or self._dimmed_up)
        self._dimmed_up = wish
        return wish
