"""The integration's own files."""

import json
from pathlib import Path

ROOT = Path(__file__).parent.parent
INTEGRATION = ROOT / "custom_components" / "tlc59xxx"
TEXTS = json.loads((INTEGRATION / "translations" / "en.json").read_text())


def texts_of_flow(flow):
    if isinstance(flow["handler"], tuple):
        return TEXTS["config_subentries"][flow["handler"][1]]
    return TEXTS["config" if flow["handler"] == "tlc59xxx" else "options"]
