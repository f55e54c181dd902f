"""Puts a measurement into words.

The report is meant to be published. It therefore names chips by model and address,
and holds no name, path or id from the user's system.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry

from ..const import (
    CONF_BLANK_GPIO,
    CONF_BLANK_PWM,
    CONF_CLOCK_SPEED,
    CONF_LAT_GPIO,
    CONF_RESET_GPIO,
    CONF_SIMULATED,
    DOMAIN,
)
from ..driver.errors import Reason
from ..driver.findings import ChipFindings
from .measurement import Measurement
from .verdict import Problem, chip_problems, has_passed, steps_for

_MOST_MISMATCHES_SHOWN = 8


class Report:
    """The verdict on a bus, in the user's language and as data."""

    def __init__(
        self,
        entry: ConfigEntry,
        measurement: Measurement,
        translations: Mapping[str, str],
        software: str,
    ) -> None:
        """Take the integration's translations, and a line that tells the versions."""
        self.passed = has_passed(measurement)
        self._entry, self._measurement = entry, measurement
        self._layout = measurement.layout
        self._translations, self._software = translations, software
        self._problems = chip_problems(measurement)
        self._is_simulated: bool = entry.data[CONF_SIMULATED]

    def text(self, key: str, **placeholders: object) -> str:
        """Return one of the hardware check's translated texts."""
        template = self._translations[f"component.{DOMAIN}.common.check_{key}"]
        return template.format(**placeholders)

    @property
    def verdict(self) -> str:
        """Return why the bus has passed or failed, and what to do next."""
        return "\n\n".join(self._reasons())

    @property
    def steps(self) -> str:
        """Return the checks that the user has to make by eye, as a Markdown list.

        The text is empty for a simulated bus, and if no chip can be reached.
        """
        if self._is_simulated or not self._measurement.reaches_chips:
            return ""
        has_reset_line = bool(self._entry.options.get(CONF_RESET_GPIO))
        steps = steps_for(self._layout, has_reset_line=has_reset_line)
        lines = "\n".join(f"- {self.text(f'step_{step}')}" for step in steps)
        return f"{self.text('steps')}\n\n{lines}"

    @property
    def markdown(self) -> str:
        """Return the whole report, for the hardware issue form."""
        parts = (
            f"### {self.text('heading_passed' if self.passed else 'heading_failed')}",
            self.verdict,
            "\n".join(f"- {fact}" for fact in self._facts()),
            "\n".join(self._table()),
            "\n".join(self._identity_tests()),
            self.steps,
        )
        return "\n\n".join(filter(None, parts))

    def chips(self) -> list[dict[str, Any]]:
        """Return each chip's findings as data. Those of a chain's chips are empty."""
        chips = []
        for key, chip in self._layout.chips.items():
            found = self._measurement.chips.get(key)
            problem = self._problems.get(key)
            chips.append(
                {
                    "chip": chip.label,
                    "model": chip.model_key,
                    "address": chip.address,
                    "passed": problem is None if found else None,
                    "problem": problem and problem.value,
                    **_as_data(found or ChipFindings()),
                }
            )
        return chips

    def _reasons(self) -> Iterator[str]:
        measurement = self._measurement
        if measurement.error:
            yield self._error_text(measurement.error)
        if not measurement.is_set_up:
            yield self.text("not_set_up")
        elif not measurement.error:
            yield from self._reasons_of_chips()
        if measurement.reset_line_error:
            yield self.text("reset_line")
        if self._layout.chain_length:
            yield self.text("chain")
        if self._is_simulated:
            yield self.text("simulated")

    def _reasons_of_chips(self) -> Iterator[str]:
        measurement = self._measurement
        counts = {
            "bad": measurement.failed_reads + measurement.wrong_reads,
            "reads": measurement.reads,
        }
        labels: dict[Problem, list[str]] = defaultdict(list)
        for key, problem in self._problems.items():
            labels[problem].append(self._layout.chips[key].label)
        for problem, chips in labels.items():
            yield self.text(f"problem_{problem}", chips=", ".join(chips), **counts)
        if not self._layout.chips:
            yield self.text("no_chips")
        elif self.passed and self._layout.chain_length:
            yield self.text("chain_sent")
        elif self.passed:
            yield self.text("few_bad_reads" if counts["bad"] else "all_well", **counts)

    def _error_text(self, reason: Reason) -> str:
        """Return the usual message for an error, without the path or name in it."""
        if reason in (Reason.PWM_MISSING, Reason.PWM_READ_ONLY):
            subject = "(BLANK)"
        elif reason in (Reason.LINE_MISSING, Reason.LINE_BUSY):
            subject = "(LAT, BLANK)"
        else:
            subject = "/dev/spidev*" if self._layout.chain_length else "/dev/i2c-*"
        message = self._translations[f"component.{DOMAIN}.exceptions.{reason}.message"]
        return message.format(subject=f"`{subject}`")

    def _facts(self) -> Iterator[str]:
        measurement, data = self._measurement, self._entry.data
        adapter, times = measurement.adapter, measurement.times
        yield self._software
        if self._layout.chain_length and not self._is_simulated:
            blank = "GPIO" if data.get(CONF_BLANK_GPIO) else "–"
            yield self.text(
                "fact_chain",
                khz=f"{data[CONF_CLOCK_SPEED]:g}",
                lat="GPIO" if data.get(CONF_LAT_GPIO) else "CS",
                blank="PWM" if data.get(CONF_BLANK_PWM) else blank,
            )
        if "failed_transfers" in adapter and self._layout.chain_length:
            yield self.text("fact_chain_failures", count=adapter["failed_transfers"])
        if controller := adapter.get("controller"):
            yield self.text("fact_adapter", name=controller)
        # The driver learns what a transfer may hold only from chips that answer.
        if measurement.reads:
            yield self.text(f"fact_form_{adapter['transfer_form']}")
        if times.hertz and times.shortest and not self._is_simulated:
            yield self.text(
                "fact_speed" if len(times.seconds) > 1 else "fact_speed_at_least",
                khz=round(times.hertz / 1000),
                ms=f"{times.shortest * 1000:.2f}",
            )
        if reads := measurement.reads:
            yield self.text(
                "fact_reads",
                reads=reads,
                failed=f"{100 * measurement.failed_reads / reads:.1f}",
                wrong=f"{100 * measurement.wrong_reads / reads:.1f}",
            )

    def _table(self) -> Iterator[str]:
        """Yield a row for each chip. Results are codes, the same in every language."""
        if self._layout.chips:
            columns = ("chip", "result", "registers", "reads", "failed", "wrong")
            yield _row(*(self.text(f"column_{column}") for column in columns))
            yield _row(*["---"] * len(columns))
        for key, chip in self._layout.chips.items():
            if found := self._measurement.chips.get(key):
                result = f"`{self._problems.get(key, 'ok')}`"
                counts = found.reads, found.failed_reads, found.wrong_reads
                yield _row(chip.label, result, self._registers(found), *counts)
            else:
                yield _row(chip.label, f"`{Problem.NOT_CHECKED}`", *"––––")

    def _registers(self, found: ChipFindings) -> str:
        if not found.mismatches:
            return "–" if found.mismatches is None else self.text("as_written")
        shown = [
            self.text(
                "mismatch",
                register=f"0x{register:02X}",
                written=f"{written:02X}",
                read=f"{read:02X}",
            )
            for register, written, read in found.mismatches[:_MOST_MISMATCHES_SHOWN]
        ]
        return "; ".join(shown + ["…"] * (len(found.mismatches) > len(shown)))

    def _identity_tests(self) -> Iterator[str]:
        chips = self._measurement.chips
        if any(found.identity for found in chips.values()):
            yield f"{self.text('identity')}\n"
        for key, found in chips.items():
            if tests := ", ".join(
                f"{'✓' if test.passed else '✗'} {test.name} `{_hex(test.read) or '–'}`"
                for test in found.identity
            ):
                yield f"- {self._layout.chips[key].label}: {tests}"


def _as_data(found: ChipFindings) -> dict[str, Any]:
    return {
        "identity": [
            {"test": test.name, "passed": test.passed, "read": _hex(test.read)}
            for test in found.identity
        ],
        "reads_back": None if found.mismatches is None else not found.mismatches,
        "mismatches": [mismatch._asdict() for mismatch in found.mismatches or ()],
        "reads": found.reads,
        "failed_reads": found.failed_reads,
        "wrong_reads": found.wrong_reads,
    }


def _hex(values: bytes) -> str:
    return values.hex(" ").upper()


def _row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"
