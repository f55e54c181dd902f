"""Prepare the demo, or only move it to another port. Arguments: FOLDER PORT."""

from pathlib import Path
import shutil
import sys
from typing import Any

from homeassistant.util import slugify
from homeassistant.util.yaml import load_yaml

from .seed import config_entry, listen_on, seed, store
from custom_components.tlc59xxx.lighting.color import LAMP_TYPES
from custom_components.tlc59xxx.schedule.channels import Channel
from custom_components.tlc59xxx.schedule.store import Settings, StoredProgram
from custom_components.tlc59xxx.schedule.tables.header import Column
from custom_components.tlc59xxx.schedule.tables.table import parse_table

ROOT = Path(__file__).parent.parent
DASHBOARD = "led-demo"
# Red, green, blue, cold white and warm white of the aquarium, and the moonlight.
PROGRAMS = {
    "Summer": """
        05:00  0   0   0.3  0   0   2    moon
        06:00  0   0   1    0   0   0.5
        07:30  3   0   18   0   5   0
        10:00  12  22  72   38  10  0
        13:00  16  30  90   55  8   0
        16:00  12  22  72   38  14  0
        19:00  20  2   30   0   26  0
        21:00  0   0   2    0   0   0.5
        22:00  0   0   0.3  0   0   2    moon
    """,
    "Winter": """
        sunrise       0  0   0.3  0   0  0.5
        sunrise+2:00  8  14  50   25  8  0
        sunset-2:00   8  14  50   25  8  0
        sunset        0  0   0.3  0   0  0.5
    """,
    "Photo": "12:00  45  45  40  80  60  0",
}
# Things to try the blueprints with. The dashboard's buttons set them off.
TEMPLATES = """\
template:
  - binary_sensor:
      - name: Stairs bottom motion
        device_class: motion
        state: "{{ is_state('input_boolean.somebody_downstairs', 'on') }}"
      - name: Stairs top motion
        device_class: motion
        state: "{{ is_state('input_boolean.somebody_upstairs', 'on') }}"
      - name: Wall button
        state: "{{ is_state('input_boolean.hold_the_wall_button', 'on') }}"
"""
TOGGLES = {
    "Shelf plug": "mdi:power-plug",
    "Somebody downstairs": "mdi:walk",
    "Somebody upstairs": "mdi:walk",
    "Hold the wall button": "mdi:gesture-tap-hold",
    "Toggle": "mdi:toggle-switch",
}


def _subentry(kind: str, key: str, title: str, **data: Any) -> dict[str, Any]:
    return {
        "subentry_id": key,
        "subentry_type": kind,
        "title": title,
        "unique_id": None,
        "data": data,
    }


def _chip(key: str, model: str, address: int, **data: Any) -> dict[str, Any]:
    title = f"{model.upper()} 0x{address:02X}"
    return _subentry("chip", key, title, model=model, address=address, **data)


def _lamp(key: str, title: str, kind: str, chip: str, first: int) -> dict[str, Any]:
    leds = enumerate(LAMP_TYPES[kind].leds, first)
    outputs = {led: [f"{chip}_out{number}"] for number, led in leds}
    return _subentry("light", key, title, type=kind, **outputs)


def _entries() -> list[dict[str, Any]]:
    steps = [f"demochip_out{number}" for number in range(4, 16)]
    shelf = {f"demoshelf{n}": f"Shelf {n + 1}" for n in range(5)}
    bus = [
        _chip("demochip", "tlc59116", 0x60, r_ext=930),
        _lamp("democolour", "Colour lamp", "rgb", "demochip", 0),
        _subentry("group", "demostairs", "Staircase", members=steps),
        _chip("demoshelfchip", "tlc59116f", 0x61, led_current=300),
        *(
            _lamp(key, title, "rgb", "demoshelfchip", 3 * position)
            for position, (key, title) in enumerate(shelf.items())
        ),
        _subentry("group", "demoshelves", "Shelves", members=[*shelf], realtime="ddp"),
        # Enough for a rainbow, but not for white.
        _subentry(
            "supply",
            "demosupply",
            "Shelf supply",
            voltage=12,
            chips=["demoshelfchip"],
            max_current=3000,
            switch="input_boolean.shelf_plug",
            on_delay=0.3,
            off_delay=3,
        ),
        _chip("demotankchip", "pca9685", 0x40, connected_outputs=[*range(6)]),
        _lamp("demoaquarium", "Aquarium", "rgbww", "demotankchip", 0),
        _lamp("demomoon", "Moonlight", "dimmer", "demotankchip", 5),
        _subentry("group", "demotank", "Tank", members=["demoaquarium", "demomoon"]),
        _subentry("schedule", "demoreef", "Reef", lights=["demoaquarium", "demomoon"]),
    ]
    chain = [
        _subentry(
            "chip", f"demochain{n}", f"TLC59281 #{n}", model="tlc59281", position=n
        )
        for n in (1, 2, 3)
    ]
    return [
        config_entry(
            "demobus",
            "tlc59xxx",
            "Demo bus",
            data={"transport": "i2c", "simulated": True},
            options={"scan_interval": 2, "live_states": True},
            subentries=bus,
        ),
        config_entry(
            "demochain",
            "tlc59xxx",
            "Demo chain",
            data={"transport": "spi", "simulated": True, "chain_length": 3},
            subentries=chain,
        ),
        config_entry("demosun", "sun", "Sun"),
    ]


def _schedule() -> dict[str, Any]:
    """Return the aquarium's schedule as it is stored."""
    leds = LAMP_TYPES["rgbww"].leds
    channels = [
        *(Channel("demoaquarium", led) for led in leds),
        Channel("demomoon", "white"),
    ]
    keys = tuple(channel.key for channel in channels)
    programs = {
        name: StoredProgram(keys, parse_table(table, [*map(Column, keys)]))
        for name, table in PROGRAMS.items()
    }
    return Settings(programs, "Summer", enabled=True).encode()


def main(folder: Path, port: int) -> None:
    """Seed the folder once, so that what people build in the demo stays."""
    if not (folder / "configuration.yaml").exists():
        seed(folder, _entries())
        for name in ("automations.yaml", "scripts.yaml"):
            shutil.copy(ROOT / "scripts" / f"demo_{name}", folder / name)
        with (folder / "configuration.yaml").open("a") as configuration:
            configuration.write(TEMPLATES)
        toggles = [
            {"id": slugify(name), "name": name, "icon": icon}
            for name, icon in TOGGLES.items()
        ]
        store(folder, "input_boolean", {"items": toggles})
        store(folder, "tlc59xxx.demobus.schedules", {"demoreef": _schedule()})
        level = {"id": "level", "name": "Level bar", "min": 0, "max": 100, "step": 1}
        level |= {"mode": "slider", "unit_of_measurement": "%", "icon": "mdi:gauge"}
        store(folder, "input_number", {"items": [level]})
        dashboard = {
            "id": "demo",
            "url_path": DASHBOARD,
            "title": "LED demo",
            "icon": "mdi:led-on",
            "mode": "storage",
            "require_admin": False,
            "show_in_sidebar": True,
        }
        store(folder, "lovelace_dashboards", {"items": [dashboard]})
        store(
            folder,
            "lovelace.demo",
            {"config": load_yaml(ROOT / "scripts" / "demo_dashboard.yaml")},
        )
        store(folder, "frontend.system_data", {"core": {"default_panel": DASHBOARD}})
    shutil.copytree(ROOT / "blueprints", folder / "blueprints", dirs_exist_ok=True)
    link = folder / "custom_components"
    link.unlink(missing_ok=True)
    link.symlink_to(ROOT / "custom_components")
    listen_on(folder, port)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
