"""The rules that a result depends on besides its data: the code, and the settings that count."""

from functools import cache
from importlib.metadata import PackageNotFoundError, version

from firmstress.warehouse.frames import digest
from firmstress.warehouse.project import library_dir, project_dir
from firmstress.warehouse.settings import Settings

# They say where and how to work. What a folder holds counts instead of its name.
SETTINGS_OF_THE_WORK = frozenset(
    {"out", "data", "expectations", "frozen_models", "workbook", "keep_previous"}
    | {"threads", "duckdb_memory_gb", "dask_scheduler"}
)
# What the `scenarios` selector lets change, since no model outside it reads them.
SETTINGS_OF_SCENARIOS = frozenset(
    {"replays", "commodity_scenarios", "scenario_weights"}
    | {"debt_at_risk_limit", "expected_defaults_limit", "intensity_simulations"}
    | {"risk_factor_variables", "lgd", "credit_conversion_factor", "capital_confidence"}
    | {"vasicek_loading", "euro_rate", "currency", "amount_multiple"}
)
# These packages show or publish the marts, and make none.
_NOT_MAKING_MARTS = ("check", "cli", "compare", "report", "results")
_NUMERICAL_LIBRARIES = (
    *("duckdb", "imbalanced-learn", "numpy", "pandas", "scikit-learn", "scipy", "statsmodels"),
)


def history_digest(settings: Settings) -> str:
    """A digest of all that a result from past years depends on, besides its data."""
    # A cut-off date acts through the data that it lets in.
    ignored = {*SETTINGS_OF_THE_WORK, *SETTINGS_OF_SCENARIOS, "as_of"}
    return digest(code_digest(), library_versions(), settings.model_dump_json(exclude=ignored))


@cache
def code_digest() -> str:
    """A digest of the macros and of the library's code that makes marts."""
    library = library_dir()
    paths = [*project_dir().glob("macros/*.sql"), *library.glob("*/*.json")]
    for package in library.glob("[!_]*"):
        if package.name not in _NOT_MAKING_MARTS:
            paths += [*package.rglob("*.py"), *package.rglob("*.sql")]
    return digest(sorted(path.read_text(encoding="utf-8") for path in paths))


@cache
def library_versions() -> dict[str, str]:
    """The installed versions of the libraries that do the arithmetic."""
    try:
        boosting = version("xgboost-cpu")
    except PackageNotFoundError:
        boosting = version("xgboost")
    return {name: version(name) for name in _NUMERICAL_LIBRARIES} | {"xgboost": boosting}
