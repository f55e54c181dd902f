"""Random values and smooth curves for effects, which are the same on every run."""

from functools import lru_cache
from math import cos, floor, tau
from random import Random

# Random values come in numbered streams, so that an effect looks the same on every
# run. Stream n uses the seeds from n times this number on.
STREAM = 1_000_003


@lru_cache
def fixed_random(seed: int) -> float:
    """Return a random value from 0 to 1. The first value of each stream is 1."""
    return Random(seed).random() if seed % STREAM else 1.0


def noise(stream: int, phase: float) -> float:
    """Return a value from 0 to 1 that wanders smoothly and starts at 1."""
    seed = stream * STREAM + floor(phase)
    start, end = fixed_random(seed), fixed_random(seed + 1)
    return end + (start - end) * cosine(phase % 1 / 2)


def cosine(cycles: float) -> float:
    """Return a value that goes from 1 to 0 and back in each cycle."""
    return (1 + cos(tau * cycles)) / 2
