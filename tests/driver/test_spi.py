"""Chains that share a controller, and the order of a chain's frame and BLANK."""

from threading import Thread

import pytest

from ..host.spi import LAT, Board
from custom_components.tlc59xxx.driver.chain import ChainDriver
from custom_components.tlc59xxx.driver.errors import BusError
from custom_components.tlc59xxx.driver.interface import Shown
from custom_components.tlc59xxx.driver.linux_spi import ChainWires, LinuxChainPort

FIRST, SECOND = [1] * 8 + [0] * 8, [0] * 8 + [1] * 8


def chain_driver(path, **pins):
    return ChainDriver(LinuxChainPort(ChainWires(path, 1_000_000, **pins)), None)


@pytest.mark.parametrize("other_lat", [22, None])
@pytest.mark.parametrize("path", ["/dev/spidev0.1", "/dev/leds"])
def test_a_chain_never_latches_anothers_frame(host, other_lat, path):
    board = Board(host, 1, lat_on_gpio=True)
    other = board.add_chain("/dev/spidev0.1", 1, lat=other_lat)
    host.link("/dev/leds", "/dev/spidev0.1")
    first = chain_driver("/dev/spidev0.0", lat_line=str(LAT))
    second = chain_driver(path, lat_line=other_lat and str(other_lat))
    first.open()
    second.open()
    rival = Thread(target=second.show, args=({"second": Shown(SECOND)},))

    def let_the_other_chain_in_before_the_latch():
        if rival.ident is None:
            rival.start()
            rival.join(0.1)

    board.observers.append(let_the_other_chain_in_before_the_latch)
    first.show({"first": Shown(FIRST)})
    rival.join()
    first.close()
    second.close()
    assert (board.chain.outputs, other.outputs) == (FIRST, SECOND)


@pytest.mark.parametrize("after_a_failure", [False, True])
def test_more_lamps_wait_for_a_lower_blank(host, after_a_failure):
    board = Board(host, 1, blank_wired=True)
    driver = chain_driver("/dev/spidev0.0", blank_channel="0:0")
    few, many = Shown([1] * 4 + [0] * 12), Shown([1] * 16, dim=0.25)
    driver.show_in_order({"chain": few})
    if after_a_failure:
        board.failures = 3
        with pytest.raises(BusError):
            driver.check("chain")
    for frame in (many, few):
        driver.show_in_order({"chain": frame})
    driver.close()
    assert max(map(sum, board.seen)) == 4
