"""Anything at all may happen; the promises hold after every step.

TLC59XXX_EXAMPLES (for each kind of bus) and TLC59XXX_SEED give a longer or another run.
"""

import os

import pytest

from .host.i2c import KINDS
from .stateful.examples import generate
from .stateful.runner import run_example, shrink
from .stateful.set_ups import CHAINS

STEPS = 50

pytestmark = [
    pytest.mark.timeout(0),
    pytest.mark.parametrize("kind", [*KINDS, *CHAINS]),
]


def test_promises_hold_after_every_step(kind):
    run_examples(kind, "", 2)


@pytest.mark.slow
def test_promises_hold_in_more_examples(kind):
    run_examples(kind, "more", 12)


def run_examples(kind, name, count):
    for number in range(int(os.environ.get("TLC59XXX_EXAMPLES", count))):
        seed = f"{kind} {os.environ.get('TLC59XXX_SEED', '')}{name} {number}"
        options, steps = generate(kind, seed, STEPS)
        if failure := run_example(kind, options, steps):
            error, steps, _ = shrink(kind, options, failure)
            error.add_note(f"Example {seed!r} with {options}, shrunk to:")
            error.add_note("\n".join(map(repr, steps)))
            raise error
