"""Puts the system's libraries, and their licences, into a wheel: bundle.py WHEEL FOLDER"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def tool(*words: str | Path) -> None:
    done = subprocess.run([sys.executable, "-m", *words], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stdout + done.stderr)


def add_licences(metadata: Path) -> None:
    """auditwheel lists the Debian packages from which it took libraries."""
    listing = json.loads((metadata / "sboms" / "auditwheel.cdx.json").read_text())
    packages = {component["name"] for component in listing["components"]} - {"muxflow"}
    for package in packages | {"libexpat1"}:  # Expat is linked in.
        shutil.copy(f"/usr/share/doc/{package}/copyright", metadata / "licenses" / package)


def bundle(wheel: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tool("auditwheel", "repair", "--zip-compression-level=0", "--wheel-dir", scratch, wheel)
        tool("wheel", "unpack", "--dest", scratch / "tree", *scratch.glob("*.whl"))
        (metadata,) = scratch.glob("tree/*/*.dist-info")
        add_licences(metadata)
        tool("wheel", "pack", "--dest-dir", folder, metadata.parent)
    print(*folder.glob("*.whl"))


bundle(Path(sys.argv[1]), Path(sys.argv[2]))
