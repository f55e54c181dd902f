"""Each way to install it, in a clean Home Assistant outside the checkout."""

import json
import re
import shutil

import pytest

from ..common import fault, out
from ..project import INTEGRATION, ROOT
from .instance import copy_as_hacs_does, home_assistant_python, run, start_empty

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]


def folder(pip, config, scratch):
    copy_as_hacs_does(config)
    manifest = json.loads((INTEGRATION / "manifest.json").read_text())
    pip("install", *manifest["requirements"])


def wheel(pip, config, scratch):
    pip("wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    pip("install", *scratch.glob("tlc59xxx-*.whl"))


def git_url(pip, config, scratch):
    # A repository of its own, so that what is not committed yet is tested too.
    copy_as_hacs_does(scratch)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, scratch)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), ("commit", "--message=All")):
        run("git", *identity, *command, cwd=scratch)
    pip("install", f"git+{scratch.as_uri()}")


@pytest.mark.parametrize("install", [folder, wheel, git_url])
async def test_main_job(install, tmp_path):
    python = home_assistant_python("newest", tmp_path / "venv")
    config = tmp_path / "config"

    def pip(*arguments):
        return run(python, "-m", "pip", *arguments, cwd=tmp_path)

    assert "smbus2" not in pip("list")
    install(pip, config, tmp_path / "scratch")

    async with start_empty(python, config) as instance:
        flows = "/api/config/config_entries/flow"
        flow = await instance.post(flows, handler="tlc59xxx")
        step = f"{flows}/{flow['flow_id']}"
        await instance.post(step, next_step_id="simulated")
        await instance.post(step, model="tlc59116", count=1)
        await instance.wait_for(out(3), "off")

        await instance.call("light.turn_on", out(3))
        assert await instance.outputs("TLC59116 0x60") == [0, 0, 0, 1] + [0] * 12

        breaker = "select.tlc59116_0x60_simulate_open_led"
        await instance.call("select.select_option", breaker, option="out3")
        await instance.wait_for(fault(3), "on")

        card = re.search(r"/tlc59xxx/\w+/tlc59xxx-card.js", await instance.text("/"))
        assert "customElements.define" in await instance.text(card[0])
    shutil.rmtree(tmp_path / "venv")
