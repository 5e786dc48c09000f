"""Loads the suites in expectations/<layer>/<table>.yml."""

from pathlib import Path

import great_expectations as gx
import yaml
from great_expectations.exceptions.exceptions import GreatExpectationsError
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

LAYERS = ("staging", "core", "marts")


def suite_paths(layer: str, settings: Settings) -> dict[str, Path]:
    """The path of each table's suite in `layer`, by table.

    A suite in the user's folder replaces the shipped one of the same name.
    """
    shipped = project_dir() / "expectations"
    paths = {path.stem: path for path in sorted((shipped / layer).glob("*.yml"))}
    if settings.expectations is None:
        return paths

    own = Path(settings.expectations).expanduser()
    suites = sorted(own.rglob("*.y*ml"))
    if not suites:
        raise UserError(
            f"Setting 'expectations' points at {own}, which holds no suites. "
            f"Copy the ones to change from {shipped}, with their subfolders."
        )
    for path in suites:
        if not (shipped / path.relative_to(own)).is_file():
            raise UserError(
                f"{path} matches no suite in {shipped}. Rename it after one, or remove it."
            )
    return paths | {path.stem: path for path in suites if path.parent.name == layer}


def check_names(settings: Settings) -> list[str]:
    """The name of every check in every layer, as `table.check`."""
    return [
        f"{table}.{(expectation.meta or {})['name']}"
        for layer in LAYERS
        for table, path in suite_paths(layer, settings).items()
        for expectation in load_suite(path).expectations
    ]


def load_suite(path: Path) -> gx.ExpectationSuite:
    try:
        written = dict(yaml.safe_load(path.read_text(encoding="utf-8")))
        # Given plain dictionaries, a suite logs the ones it cannot build and runs without them.
        expectations = [
            ExpectationConfiguration(**each).to_domain_obj()
            for each in written.pop("expectations", [])
        ]
        suite = gx.ExpectationSuite(expectations=expectations, **written)
    except (yaml.YAMLError, GreatExpectationsError, TypeError, ValueError) as failure:
        cause = " ".join(str(failure).split())
        raise UserError(f"{path} is not a valid suite: {cause}. Correct it.") from None

    names = [(expectation.meta or {}).get("name") for expectation in suite.expectations]
    if None in names or len(set(names)) < len(names):
        raise UserError(f"{path} has an expectation without a name of its own. Set its meta.name.")
    return suite
