"""All blueprints in a real Home Assistant, of each supported version."""

from datetime import UTC, datetime, timedelta
import json
import shutil

import pytest

from ..common import chip, cie, group, out, rgb, wires
from ..project import ROOT
from .instance import (
    copy_as_hacs_does,
    eventually,
    free_port,
    home_assistant_python,
    run,
    start,
)

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "TLC59116 0x60"
BOTTOM, TOP, BUTTON = (f"binary_sensor.{name}" for name in ("bottom", "top", "button"))
SEED = """
import json, pathlib, sys
from scripts.seed import config_entry, listen_on, seed
folder, port, subentries = pathlib.Path(sys.argv[1]), *map(json.loads, sys.argv[2:])
data = {"transport": "i2c", "simulated": True}
seed(folder, [config_entry("bus", "tlc59xxx", "Bus", data=data, subentries=subentries)])
listen_on(folder, port)
"""


def automations():
    """Return one automation for each blueprint. The sun is halfway through rising."""
    now = datetime.now(UTC)
    keep_message = {
        "action": "input_text.set_value",
        "data": {"entity_id": "input_text.message", "value": "{{ message }}"},
    }
    inputs = {
        "stairs": {
            "light": "light.staircase",
            "bottom_sensor": BOTTOM,
            "top_sensor": TOP,
            "only_when_dark": False,
            "night_brightness": 100,
            "off_delay": 1,
        },
        "daylight": {
            "lights": [out(8)],
            "sunrise": f"{now - timedelta(hours=4):%T}",
            "sunset": f"{now + timedelta(hours=16):%T}",
            "ramp": 480,
        },
        "schedule": {
            "lights": [out(10), out(11)],
            "points": [
                {"time": f"{now - timedelta(hours=4):%T}", "levels": "0, 100"},
                {"time": f"{now + timedelta(hours=4):%T}", "levels": "100%; 60%"},
            ],
        },
        "hold_to_dim": {"button": BUTTON, "light": out(9), "duration": 1},
        "led_fault_alert": {
            "sensors": ["binary_sensor.tlc59116_0x60_led_fault"],
            "fault_actions": [keep_message],
        },
    }
    return [
        {
            "id": name,
            "alias": name,
            "use_blueprint": {"path": f"tlc59xxx/{name}.yaml", "input": values},
        }
        for name, values in inputs.items()
    ]


def start_with_blueprints(version, folder):
    python, port = home_assistant_python(version), free_port()
    subentries = [chip(), rgb("Shelf"), group("Staircase", wires(4, 5, 6, 7))]
    run(python, "-c", SEED, folder, str(port), json.dumps(subentries), cwd=ROOT)
    copy_as_hacs_does(folder)
    shutil.copytree(ROOT / "blueprints", folder / "blueprints")
    (folder / "automations.yaml").write_text(json.dumps(automations()))
    with (folder / "configuration.yaml").open("a") as configuration:
        configuration.write("input_text: {message: {}}\n")
    command = (python, "-P", "-m", "homeassistant", "--config", folder, "--skip-pip")
    return start(command, folder, port)


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_blueprints(version, tmp_path):
    async with start_with_blueprints(version, tmp_path) as instance:

        async def sense(entity_id, *states):
            for state in states:
                await instance.post(f"/api/states/{entity_id}", state=state)

        async def shows(first, *levels):
            expected = pytest.approx(levels, rel=0.05)
            await instance.wait_for_outputs(
                CHIP, lambda outputs: outputs[first : first + len(levels)] == expected
            )

        async def button_is_free():
            automation = await instance.get("/api/states/automation.hold_to_dim")
            return not automation["attributes"]["current"]

        await shows(8, cie(128))
        await shows(10, cie(128), cie(204))

        await sense(BOTTOM, "off", "on")
        await shows(4, 1, 1, 1, 1)
        await sense(BOTTOM, "off")
        await shows(4, 0, 0, 0, 0)

        await sense(BUTTON, "off", "on", "off")
        await shows(9, 1)
        await eventually(button_is_free)
        await sense(BUTTON, "on")
        await shows(9, 1 / 256)
        await sense(BUTTON, "off")

        breaker = "select.tlc59116_0x60_simulate_open_led"
        await instance.call("select.select_option", breaker, option="out1")
        await instance.call("automation.trigger", "automation.led_fault_alert")
        await instance.wait_for("input_text.message", "Shelf has a failed LED: green.")

    log = (tmp_path / "home-assistant.log").read_text()
    assert "components.automation" not in log
    assert "helpers.template" not in log
