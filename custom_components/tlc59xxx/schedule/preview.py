"""Shows a program on the lamps, as an alert, so that no state changes."""

import asyncio
from collections.abc import Sequence
from itertools import pairwise

from homeassistant.core import Context, HomeAssistant

from ..lighting.control.commands import FadeLevels, StartAlert
from ..validation import invalid
from .day import Day, Moment
from .lamps import ScheduleLamps
from .program import Percents

PLAY_SECONDS = 60.0
HOLD_SECONDS = 30.0
LONGEST_PREVIEW = 3600


class Preview:
    """Plays a day on the lamps, or holds one moment of it.

    A lamp that shows an alert other than a preview is left out.
    """

    def __init__(self, hass: HomeAssistant, lamps: ScheduleLamps) -> None:
        """Take the schedule's lamps."""
        self._now, self._lamps = hass.loop.time, lamps

    async def async_play(
        self, day: Day, begins: float, seconds: float, context: Context | None
    ) -> None:
        """Show a day from a moment to its end. The whole day would take `seconds`."""
        begins = min(max(begins, day.begins), day.ends)
        moments = [Moment(begins, day.levels_at(begins))]
        moments += [moment for moment in day.outline() if moment.timestamp > begins]
        scale = seconds / (day.ends - day.begins)
        await self._async_show([Moment(t * scale, v) for t, v in moments], context)

    async def async_hold(
        self, levels: Percents, seconds: float, context: Context | None
    ) -> None:
        """Show steady levels."""
        await self._async_show([Moment(0, levels), Moment(seconds, levels)], context)

    async def async_end(self) -> None:
        """End the preview, by replacing it with an alert that takes no time."""
        states = self._lamps.lights.states
        alerts = {key: states[key].alert_at(self._now()) for key in self._lamps.keys}
        ends = {key: StartAlert(0) for key, a in alerts.items() if a and a.fades}
        await asyncio.gather(*self._lamps.submit(ends).values())

    async def _async_show(
        self, moments: Sequence[Moment], context: Context | None
    ) -> None:
        lamps, commands = self._lamps, {}
        if not (present := [key for key in lamps.keys if not lamps.is_absent(key)]):
            raise invalid("no_lamp_to_preview")
        for key in present:
            fades = tuple(
                FadeLevels(
                    lamps.shares(key, last), ends - begins, lamps.shares(key, first)
                )
                for (begins, first), (ends, last) in pairwise(moments)
                if ends > begins
            )
            alert = lamps.lights.states[key].alert_at(self._now())
            if alert is None or alert.fades:
                seconds = sum(fade.seconds for fade in fades)
                commands[key] = StartAlert(seconds, fades=fades)
        await asyncio.gather(*lamps.submit(commands, context).values())
