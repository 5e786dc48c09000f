"""Lists and fingerprints the inputs, after writing the demo's. A row per file or user's model."""

from typing import Any

from firmstress.demo.writing import folder_to_read
from firmstress.intake import Origin, describe_files, find_files
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="file_list")
    settings = Settings.from_relation(dbt.ref("settings"))
    folder = folder_to_read(settings)
    files = find_files(session, folder, settings) if folder else []
    models = [Origin(*row)._replace(is_model=True) for row in dbt.ref("user_models").fetchall()]
    return describe_files(session, files + models, settings)
