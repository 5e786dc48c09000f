"""The versions of the code that are timed side by side: this checkout, and an earlier commit."""

import compileall
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PROGRAM = Path(sys.executable).with_name("firmstress")


@dataclass(frozen=True)
class Side:
    """A tree of the code. All sides share this interpreter and its libraries."""

    name: str
    root: Path

    def environment(self, cache: Path) -> dict[str, str]:
        """The variables that pick this code, and give it `cache` as the user's cache folder."""
        ours = {"PYTHONPATH": str(self.root / "python_models"), "XDG_CACHE_HOME": str(cache)}
        return {**os.environ, **ours}


def this_checkout() -> Side:
    return _ready(Side("this checkout", CHECKOUT))


def commit(revision: str, folder: Path) -> Side:
    """Take a commit out of git into an empty folder."""
    archive = subprocess.check_output(["git", "archive", revision], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return _ready(Side(revision, folder))


def _ready(side: Side) -> Side:
    """Compile a side's bytecode as an install would, and check that its variables pick it."""
    library = side.root / "python_models" / "firmstress"
    compileall.compile_dir(library, quiet=1)
    words = [sys.executable, "-P", "-c", "import firmstress; print(firmstress.__path__[0])"]
    found = subprocess.check_output(words, env=side.environment(side.root), text=True).strip()
    if not library.samefile(found):
        sys.exit(f"The code of {side.name} is in {library}, but Python imports {found}.")
    print(f"{side.name} runs {found}", flush=True)
    return side
