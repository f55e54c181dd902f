"""The base class of the entities that cause faults on simulated chips."""

from collections.abc import Iterator

from homeassistant.helpers.entity import EntityDescription

from .coordinator import Tlc59xxxCoordinator
from .devices import Devices, Placement
from .entity import Tlc59xxxEntity
from .simulation import find_simulation
from .simulator.chain import SimulatedChain
from .simulator.i2c_bus import SimulatedI2cBus, SimulatedI2cChip


class SimulationControl[H: SimulatedI2cChip | SimulatedChain](Tlc59xxxEntity):
    """Changes simulated hardware without telling the driver, so a poll must notice."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        device: Placement,
        key: str,
        hardware: H,
    ) -> None:
        """Set the unique id and the device."""
        super().__init__(coordinator, description, device, f"{key}_{description.key}")
        self.hardware = hardware


def simulated_chips(
    coordinator: Tlc59xxxCoordinator, devices: Devices
) -> Iterator[tuple[Placement, str, SimulatedI2cChip]]:
    """Yield the device, key and hardware of each chip on a simulated I²C bus."""
    bus = find_simulation(coordinator.hass, coordinator.layout.key)
    if isinstance(bus, SimulatedI2cBus):
        for key, chip in coordinator.layout.chips.items():
            yield devices.chip(chip), key, bus.chips[chip.address]
