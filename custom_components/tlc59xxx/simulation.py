"""Keeps each entry's simulated hardware, which like real chips outlives a reload."""

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from .config.layout import Layout
from .const import DOMAIN
from .simulator.chain import SimulatedChain
from .simulator.i2c_bus import SimulatedI2cBus

SIMULATIONS: HassKey[dict[str, SimulatedI2cBus | SimulatedChain]] = HassKey(DOMAIN)


def simulated_bus(hass: HomeAssistant, layout: Layout) -> SimulatedI2cBus:
    """Return an entry's bus, with exactly the chips that are set up."""
    simulations = hass.data.setdefault(SIMULATIONS, {})
    if not isinstance(bus := simulations.get(layout.key), SimulatedI2cBus):
        bus = simulations[layout.key] = SimulatedI2cBus()
    parts = {chip.address: chip.model_key for chip in layout.chips.values()}
    bus.chips = {a: chip for a, chip in bus.chips.items() if parts.get(a) == chip.part}
    for address in parts.keys() - bus.chips.keys():
        bus.add_chip(parts[address], address)
    return bus


def simulated_chain(hass: HomeAssistant, layout: Layout) -> SimulatedChain:
    """Return an entry's chain, at the length that is set up."""
    simulations = hass.data.setdefault(SIMULATIONS, {})
    chain = simulations.get(layout.key)
    if not isinstance(chain, SimulatedChain) or chain.length != layout.chain_length:
        chain = simulations[layout.key] = SimulatedChain(layout.chain_length)
    return chain


def find_simulation(
    hass: HomeAssistant, entry_id: str
) -> SimulatedI2cBus | SimulatedChain | None:
    """Return an entry's simulated hardware, or None for a real bus."""
    return hass.data.get(SIMULATIONS, {}).get(entry_id)


def drop_simulation(hass: HomeAssistant, entry_id: str) -> None:
    """Forget the hardware of an entry that was removed."""
    hass.data.get(SIMULATIONS, {}).pop(entry_id, None)
