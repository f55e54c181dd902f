"""What the pictures that people run cost, against plain fades in another checkout.

    scripts/benchmark pictures --against PATH [WORD...]

Each checkout runs in a process of its own. They take turns, at 60 frames a second.
"""

import argparse
from collections import defaultdict
from contextlib import contextmanager
import json
import os
from pathlib import Path
from statistics import median
import subprocess
import sys

HERE = Path(__file__).parents[2]
ROUNDS = 3
SECONDS = 1.0
UNDER = ("plain", "mix", "masters")
WHITE = ("fade", "masters fade", "twinkle", "realtime")
COLOR = ("fade", "colour fade", "twinkle", "colorloop", "rainbow", "realtime")
MOTIONS = {
    "white": WHITE,
    "tunable": ("fade", "colour fade", "twinkle", "realtime"),
    "RGB": COLOR,
    "RGBW": COLOR,
}
PICTURES = [
    *(
        (chips, lamps, motion)
        for chips in ("TLC59116", "PCA9685")
        for lamps, motions in MOTIONS.items()
        for motion in motions
    ),
    *(("TLC59116, fine", "white", motion) for motion in WHITE),
]
TITLES = "Chips", "Lamps", "Motion", "Plain", "Dimmed mix", "Dimmed masters", "Frames"


@contextmanager
def player(checkout):
    """Yield a function that measures a picture with a checkout's code."""
    with subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("picture_player.py")],
        env={**os.environ, "PYTHONPATH": str(Path(checkout).resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def measure(*request):
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield measure


def measure(against=HERE, pictures=PICTURES, rounds=ROUNDS, seconds=SECONDS):
    """Return the table's rows: each picture's cost as a multiple of plain fades.

    Those are fades of white lamps on the same chips, in the checkout `against`. The
    last cell is the lowest rate of frames in the row.
    """
    ratios, rates = defaultdict(list), defaultdict(list)
    with player(against) as theirs, player(HERE) as ours:
        for _ in range(rounds):
            for picture in pictures:
                # The machine's speed drifts, so the fades are measured on both sides.
                fades = picture[0], "white", "fade", "plain", seconds
                _, before = theirs(*fades)
                samples = [ours(*picture, under, seconds) for under in UNDER]
                _, after = theirs(*fades)
                ratios[picture].append([2 * s[1] / (before + after) for s in samples])
                rates[picture].append(min(rate for rate, _ in samples))
    return [
        (
            *picture,
            *(f"{median(cell):.2f}" for cell in zip(*ratios[picture], strict=True)),
            f"{median(rates[picture]):.0f}",
        )
        for picture in pictures
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*", help="rows, as in PCA9685/RGB or twinkle")
    parser.add_argument("--against", default=HERE, help="a checkout, such as a release")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    parser.add_argument("--seconds", type=float, default=SECONDS, help="at most 1.3")
    options = parser.parse_args()
    wanted = [set(word.split("/")) for word in options.words] or [set()]
    pictures = [p for p in PICTURES if any(words <= set(p) for words in wanted)]
    rows = measure(options.against, pictures, options.rounds, options.seconds)
    for cells in (TITLES, ["---"] * len(TITLES), *rows):
        print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
