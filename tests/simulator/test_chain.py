"""The simulated chain."""

from custom_components.tlc59xxx.simulator.chain import SimulatedChain


def test_the_first_bit_out_is_the_farthest_output():
    chain = SimulatedChain(2)
    chain.send(bytes.fromhex("8000 0002"))
    assert not any(chain.outputs), "BLANK has a pull-up"
    chain.unblank(0.5)
    assert chain.outputs == [0, 0.5] + [0] * 29 + [0.5]
    assert not chain.breaches


def test_power_up_and_a_second_latch_give_junk():
    chain = SimulatedChain(2)
    chain.unblank(1)
    assert 0 < sum(chain.outputs) < 32
    chain.send(bytes(4))
    chain.latch()
    assert 0 < sum(chain.outputs) < 32
    assert list(chain.breaches) == [
        "BLANK released before the first frame",
        "LAT after only 0 bits",
    ]
