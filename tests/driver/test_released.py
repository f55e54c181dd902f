"""Ports and callers that were written against version 0.1.0."""

from importlib import import_module
from inspect import signature
import json
from types import SimpleNamespace

import pytest

from ..host.i2c import KINDS, Adapter
from ..project import ROOT
from .bench import ReleasedPort
from custom_components.tlc59xxx.driver.chain import ChainDriver
from custom_components.tlc59xxx.driver.chip import ChipSetup
from custom_components.tlc59xxx.driver.errors import ChipError
from custom_components.tlc59xxx.driver.i2c import I2cDriver
from custom_components.tlc59xxx.driver.models import MODELS, SIXTEEN
from custom_components.tlc59xxx.driver.registers import Wiring
from custom_components.tlc59xxx.simulator.chain import SimulatedChain

NAMES = json.loads((ROOT / "tests" / "fixtures" / "names_0_1_0.json").read_text())
"""By module, the public names, and the parameters of those that are functions."""


def frame(levels):
    return SimpleNamespace(levels=levels, shared=set(), dim=1.0, blink=None)


@pytest.mark.parametrize("module", NAMES)
def test_names_and_parameters_are_kept(module):
    for name, parameters in NAMES[module].items():
        owner = import_module(f"custom_components.tlc59xxx.{module}")
        *classes, last = name.split(".")
        for class_name in classes:
            owner = getattr(owner, class_name)
        assert hasattr(owner, last) or last in owner.__annotations__, name
        if parameters:
            now, released = signature(getattr(owner, last)), parameters.split()
            assert list(now.bind(*released).arguments) == released, name


@pytest.mark.parametrize("teams", [None, [["a", "b"]]])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "piix4"])
def test_an_i2c_port_and_its_caller(kind, teams):
    adapter = Adapter(kind, lambda: 0.0)
    addresses = {"a": 0x60, "b": 0x61, "c": 0x62}
    chips = [adapter.bus.add_chip("tlc59116", a) for a in addresses.values()]
    setups = {
        key: ChipSetup(MODELS["tlc59116"], address, Wiring(SIXTEEN))
        for key, address in addresses.items()
    }
    driver = I2cDriver(ReleasedPort(adapter), setups, {}, teams)
    assert driver.scan() == [0x60, 0x61, 0x62]
    with pytest.raises(ChipError, match="no_answer"):
        driver.probe(SIXTEEN, 0x63)

    for levels in ([1, 0.5] + [0] * 14, [1, 0.25] + [0] * 14):
        assert all(driver.check(key).powered_up for key in setups)
        driver.finish_poll()
        assert driver.show(dict.fromkeys(setups, frame(levels))) == {}
        assert [hardware.outputs for hardware in chips] == [levels] * 3
        assert driver.check("a").shown.levels == levels
        chips[1].open_leds = {0, 5}
        assert driver.judge("b").failed == {0}
        assert driver.exercise("b", {4, 5}).failed == {5}
        driver.set_iref("a", 0x00)
        assert chips[0].milliamps(360) < chips[1].milliamps(360)
        driver.reset()
    driver.close()
    assert not any(hardware.breaches for hardware in chips)


def test_a_chain_port_and_its_caller():
    chain = SimulatedChain(2)
    members = ("name", "open", "close", "boot_id", "send", "unblank")
    port = SimpleNamespace(**{member: getattr(chain, member) for member in members})
    driver = ChainDriver(port, None)
    levels = [1] + [0] * 30 + [1]
    assert driver.check("chain").powered_up
    assert driver.show({"chain": frame(levels)}) == {}
    chain.power_cycle()
    driver.check("chain")
    driver.close()
    assert (chain.outputs, driver.boot_id) == (levels, chain.boot_id())
    assert not chain.breaches
