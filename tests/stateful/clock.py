"""A clock that drops frames, as a slow bus does."""

from ..clock import Clock

_FRAMES = 8


class CoarseClock(Clock):
    """Wakes the bus thread a few times in each wait. The loop's timers stay exact."""

    async def advance(self, seconds):
        end = self.now + seconds
        await self.settle()
        while self.now < end:
            frame = min((queue.deadline for queue in self._queues), default=end)
            frame = max(frame, self.now + seconds / _FRAMES)
            self.now = max(self.now, min(self._next_timer(), frame, end))
            await self.settle()
