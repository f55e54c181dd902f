"""All Call and Sub Calls: group addresses, which send one message to several chips.

A *team* is the chips that share a group address. Its *place* is the register that holds
the address: 0 to 2 for SUBADR1 to SUBADR3, and 3 for ALLCALLADR.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from .adapter import Adapter
from .base_chip import BaseChip
from .chip import Chip
from .errors import ChipError
from .models import Family
from .planner import Change

_ALL_CALL = 3  # its place, after the three Sub Calls


class GroupCalls:
    """Gives teams of chips a group address that no other device answers."""

    def __init__(
        self,
        adapter: Adapter,
        chips: Collection[Chip],
        teams: Sequence[Collection[BaseChip]],
    ) -> None:
        """Take the bus's TLC59xxx chips, and the teams that often get equal frames."""
        self._adapter = adapter
        self._chips = chips
        self._teams = teams
        self.members: dict[int, list[Chip]] = {}
        """The team at each group address that is in use."""
        self.taken: list[int] = []
        """The group addresses that we cannot use, because another device answers."""

    def release(self) -> None:
        """Make our chips answer their own addresses only."""
        self.members = {}
        self._assign({})

    def renew(self) -> None:
        """Find out afresh which addresses are free, since devices come and go."""
        # Pauses between probes hold back the frames. So an address that we already use
        # is probed without them.
        in_use = set(self.members)
        self.release()
        members: dict[int, list[Chip]] = {}
        calls: dict[Chip, dict[int, int]] = {}
        taken = []
        for family in dict.fromkeys(chip.family for chip in self._chips):
            for place, team in self._wishes(family):
                choices = [a for a in self._choices(family, place) if a not in members]
                for address in choices:
                    is_new = address not in in_use
                    vacant = self._adapter.is_vacant(address, patient=is_new)
                    if vacant is None:
                        return
                    if vacant:
                        break
                else:
                    taken += choices[:1]
                    continue
                members[address] = team
                for chip in team:
                    calls.setdefault(chip, {})[place] = address
        self._assign(calls)
        self.members, self.taken = members, taken

    def merge(self, changes: dict[BaseChip, Change]) -> list[Change]:
        """Return the changes, with a team's merged into one if its bytes are alike."""
        if not self.members:
            return list(changes.values())
        remaining = dict(changes)
        merged = []
        for address, team in self._usable():
            own = [remaining[chip] for chip in team if chip in remaining]
            served = any(chip in changes and chip not in remaining for chip in team)
            if len(own) < 2 or served:
                continue
            registers = sorted({r for change in own for r in change.registers})
            span = slice(registers[0], registers[-1] + 1)
            if span.stop > team[0].family.ledout and any(
                chip.overdrives_after_reset for chip in team
            ):
                continue
            images = (changes[c].image if c in changes else c.known for c in team)
            if all(image[span] == own[0].image[span] for image in images):
                merged.append(Change(address, registers, own[0].image))
                for chip in team:
                    remaining.pop(chip, None)
        return [*merged, *remaining.values()]

    def alike(
        self, messages: Mapping[BaseChip, list[bytes]]
    ) -> dict[int, Sequence[BaseChip]]:
        """Return teams, by address, whose chips all want the same messages."""
        remaining = dict(messages)
        teams: dict[int, Sequence[BaseChip]] = {}
        for address, team in self._usable():
            first = remaining.get(team[0])
            if first and all(remaining.get(chip) == first for chip in team):
                teams[address] = team
                for chip in team:
                    del remaining[chip]
        return teams

    def _usable(self) -> list[tuple[int, list[Chip]]]:
        """Return each group address with its team, if its whole family is set up.

        A chip that has stopped answering may still listen at any group address that it
        ever had, and would then show another team's frames.
        """
        in_doubt = [chip.family for chip in self._chips if not chip.is_prepared]
        return [m for m in self.members.items() if m[1][0].family not in in_doubt]

    def _wishes(self, family: Family) -> list[tuple[int, list[Chip]]]:
        """Return the place and the chips of each team that should get an address."""
        everyone = [c for c in self._chips if c.family is family]
        if len(everyone) < 2 or not all(chip.known for chip in everyone):
            return []
        teams: list[list[Chip]] = []
        for wish in self._teams:
            team = [chip for chip in everyone if chip in wish]
            if len(team) > 1 and team not in teams:
                teams.append(team)
        return [(_ALL_CALL, everyone), *enumerate(teams[:_ALL_CALL])]

    def _choices(self, family: Family, place: int) -> list[int]:
        if place == _ALL_CALL:
            return [family.all_call]
        # `has_fingerprint` needs a chip's four group addresses to differ, so no Sub
        # Call may take another's default address.
        spare = [a for a in family.chip_addresses if a not in family.sub_calls]
        ours = {other.address for chip in self._chips for other in chip.neighbours}
        return [a for a in (family.sub_calls[place], *spare) if a not in ours]

    def _assign(self, calls: dict[Chip, dict[int, int]]) -> None:
        for chip in self._chips:
            if chip.known:
                with suppress(ChipError), chip.forgetting_on_error():
                    chip.set_calls(calls.get(chip, {}))
            else:
                chip.calls = {}
