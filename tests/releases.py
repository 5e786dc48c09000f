"""What commit 6a27c55 released, as its own code wrote it."""

import json
from pathlib import Path

RELEASE = Path(__file__).parent / "released" / "6a27c55"
INTERFACE = json.loads((RELEASE / "interface.json").read_text(encoding="utf-8"))
