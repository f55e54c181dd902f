"""Prepare the demo, or only move it to another port. Arguments: FOLDER PORT."""

from pathlib import Path
import sys
from typing import Any

from homeassistant.util.yaml import load_yaml

from .seed import config_entry, listen_on, seed, store

ROOT = Path(__file__).parent.parent
DASHBOARD = "led-demo"


def _subentry(kind: str, key: str, title: str, **data: Any) -> dict[str, Any]:
    return {
        "subentry_id": key,
        "subentry_type": kind,
        "title": title,
        "unique_id": None,
        "data": data,
    }


def _outputs(*numbers: int) -> list[str]:
    return [f"demochip_out{number}" for number in numbers]


def _entries() -> list[dict[str, Any]]:
    red, green, blue, cold, warm = map(_outputs, range(4, 9))
    bus = [
        _subentry(
            "chip",
            "demochip",
            "TLC59116 0x60",
            model="tlc59116",
            address=0x60,
            r_ext=930,
        ),
        _subentry(
            "light",
            "democolour",
            "Colour lamp",
            type="rgb",
            red=red,
            green=green,
            blue=blue,
        ),
        _subentry(
            "light",
            "demowhite",
            "Tunable white",
            type="color_temp",
            cold=cold,
            warm=warm,
        ),
        _subentry("group", "demostairs", "Staircase", members=_outputs(*range(10, 16))),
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
            subentries=bus,
        ),
        config_entry(
            "demochain",
            "tlc59xxx",
            "Demo chain",
            data={"transport": "spi", "simulated": True, "chain_length": 3},
            subentries=chain,
        ),
    ]


def main(folder: Path, port: int) -> None:
    """Seed the folder once, so that what people build in the demo stays."""
    if not (folder / "configuration.yaml").exists():
        seed(folder, _entries())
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
    link = folder / "custom_components"
    link.unlink(missing_ok=True)
    link.symlink_to(ROOT / "custom_components")
    listen_on(folder, port)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
