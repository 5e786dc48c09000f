"""Where the dbt project lies."""

from pathlib import Path

from firmstress import __version__
from firmstress.warehouse.errors import UserError


def library_dir() -> Path:
    return Path(__file__).resolve().parents[1]


def project_dir() -> Path:
    """The dbt project's folder: the copy in the wheel, or the checkout in an editable install."""
    package = library_dir()
    bundled = package / "_project"
    return bundled if bundled.is_dir() else package.parents[1]


def mart_names() -> list[str]:
    return sorted(path.stem for path in project_dir().glob("models/*/marts/*.sql"))


def check_version(package_version: str) -> None:
    if package_version != __version__:
        raise UserError(
            f"The dbt package firmstress is version {package_version}, but the Python library is "
            f"{__version__}. Install the library of that version, or point packages.yml at "
            f"{project_dir()} and run `dbt deps`."
        )
