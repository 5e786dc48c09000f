"""Where the dbt project lies."""

from pathlib import Path


def project_dir() -> Path:
    """The copy inside the wheel, or the checkout when installed as editable."""
    package = Path(__file__).resolve().parent
    bundled = package / "_project"
    return bundled if bundled.is_dir() else package.parents[1]
