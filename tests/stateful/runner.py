"""Runs an example, and shrinks one that fails."""

import asyncio
from typing import NamedTuple

from .final_check import final_check
from .start import start_harness


class Failure(NamedTuple):
    error: Exception
    steps: list
    """Those that were begun."""
    at_the_end: bool


def run_example(kind, options, steps, *, to_the_end=True):
    """Return how an example fails, if it does."""
    begun, at_the_end = [], False

    async def run():
        nonlocal at_the_end
        async with start_harness(kind, **options) as harness:
            for step in steps:
                begun.append(step)
                await harness.step(step.move(harness, **step.arguments))
            if at_the_end := to_the_end:
                await final_check(harness)
            assert not [b for c in harness.chips.values() for b in c.breaches]

    try:
        asyncio.run(run(), loop_factory=asyncio.SelectorEventLoop)
    except Exception as error:  # noqa: BLE001
        return Failure(error, begun, at_the_end)
    return None


def shrink(kind, options, failure):
    """Leave out steps for as long as the rest still fails."""
    size = len(failure.steps)
    while size := size // 2:
        for start in reversed(range(0, len(failure.steps), size)):
            steps = failure.steps[:start] + failure.steps[start + size :]
            if len(steps) < len(failure.steps):
                shorter = run_example(
                    kind, options, steps, to_the_end=failure.at_the_end
                )
                failure = shorter or failure
    return failure
