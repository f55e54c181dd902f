"""Print what the installed Home Assistant needs to start with its frontend.

It would install these itself on the first start, but then not without a network.
"""

import ast
from importlib.util import find_spec
import json
from pathlib import Path


def main() -> None:
    """Follow the manifests, starting from what Home Assistant always loads."""
    spec = find_spec("homeassistant")
    assert spec is not None
    assert spec.origin is not None
    package = Path(spec.origin).parent

    # Read, not imported: importing it takes the very packages that are missing.
    bootstrap = ast.parse((package / "bootstrap.py").read_text())
    defaults = next(
        node.value
        for node in bootstrap.body
        if isinstance(node, ast.Assign)
        and ast.unparse(node.targets) == "DEFAULT_INTEGRATIONS"
    )
    domains = [n.value for n in ast.walk(defaults) if isinstance(n, ast.Constant)]
    platforms = ast.parse((package / "generated" / "entity_platforms.py").read_text())
    domains += [n.value for n in ast.walk(platforms) if isinstance(n, ast.Constant)]
    domains += ["hassio", "diagnostics"]

    requirements, seen = {"numpy"}, set()
    while domains:
        manifest = (
            package / "components" / str(domains.pop()).split()[0] / "manifest.json"
        )
        if manifest not in seen and manifest.is_file():
            seen.add(manifest)
            content = json.loads(manifest.read_text())
            requirements.update(content.get("requirements", ()))
            domains += content.get("dependencies", ())
    print(
        f"-c {(package / 'package_constraints.txt').as_uri()}",
        *sorted(requirements),
        sep="\n",
    )


if __name__ == "__main__":
    main()
