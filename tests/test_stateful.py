"""Anything at all may happen; the promises hold after every step.

TLC59XXX_EXAMPLES and TLC59XXX_SEED give a longer or another run.
"""

import os

import pytest

from .host.i2c import KINDS
from .stateful.examples import generate
from .stateful.runner import run_example, shrink

STEPS = 50


@pytest.mark.timeout(0)
@pytest.mark.parametrize("kind", KINDS)
def test_promises_hold_after_every_step(kind):
    for number in range(int(os.environ.get("TLC59XXX_EXAMPLES", "8"))):
        seed = f"{kind} {os.environ.get('TLC59XXX_SEED', '')} {number}"
        set_up, steps = generate(seed, STEPS)
        if failure := run_example(kind, set_up, steps):
            error, steps, _ = shrink(kind, set_up, failure)
            error.add_note(f"Example {seed!r} with {set_up}, shrunk to:")
            error.add_note("\n".join(map(repr, steps)))
            raise error
