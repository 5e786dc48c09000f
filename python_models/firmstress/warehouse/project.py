"""Where the dbt project lies."""

from pathlib import Path

from firmstress import __version__
from firmstress.warehouse.errors import UserError


def project_dir() -> Path:
    """The dbt project's folder: the copy in the wheel, or the checkout in an editable install."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_project"
    return bundled if bundled.is_dir() else package.parents[1]


def check_version(package_version: str) -> None:
    if package_version != __version__:
        raise UserError(
            f"The dbt package firmstress is version {package_version}, but the Python library is "
            f"{__version__}. Install the library of that version, or point packages.yml at "
            f"{project_dir()} and run `dbt deps`."
        )
