"""What the schedule and the daylight blueprints have in common, at full daylight."""

import pytest

from ..common import out

OVERRIDE = "input_boolean.feeding"
OWN_INPUTS = {
    "schedule": {"points": [{"time": "12:00", "levels": "100"}]},
    "daylight": {},
}


@pytest.fixture(autouse=True, params=OWN_INPUTS)
async def tank(home, request):
    await home.start()
    await home.set(OVERRIDE, "off")
    home.set_time("12:01")
    inputs = {"lights": [out(0), out(1)], "override": OVERRIDE}
    await home.automate(request.param, **inputs, **OWN_INPUTS[request.param])
    await home.wait(11)


def effect(home):
    return home.hass.states.get(out(0)).attributes["effect"]


async def test_saving_another_automation_ends_no_effect(home):
    await home.on(out(0), effect="candle")
    await home.reload_automations()
    await home.wait(3)
    assert effect(home) == "candle"


async def test_renamed_light_is_told_until_it_is_back(home):
    await home.on(out(0), effect="candle")
    await home.rename(out(1), "light.blau")
    (message,) = home.notifications
    assert message.startswith(f"Cannot find `{out(1)}`.")
    assert effect(home) == "candle"

    await home.rename("light.blau", out(1))
    await home.wait(3)
    assert home.notifications == []


async def test_deleted_light_is_told_after_a_restart_and_the_others_go_on(home):
    await home.change("chip60", connected_outputs=[0])
    await home.off(out(0))
    await home.restart()
    await home.wait(7)
    (message,) = home.notifications
    assert message.startswith(f"Cannot find `{out(1)}`.")
    assert home.outputs[0] == 1


async def test_telling_does_not_break_an_override(home):
    await home.set(OVERRIDE, "on")
    await home.off(out(0))
    await home.rename(out(1), "light.blau")
    await home.restart()
    await home.wait(70)
    assert (len(home.notifications), home.outputs[0]) == (1, 0)


async def test_deleted_override_is_told(home):
    home.hass.states.async_remove(OVERRIDE)
    await home.clock.settle()
    (message,) = home.notifications
    assert message.startswith(f"Cannot find `{OVERRIDE}`.")


async def test_light_that_is_only_away_is_not_told(home):
    home.chip.plugged = False
    await home.poll()
    await home.restart()
    await home.wait(70)
    assert home.notifications == []
