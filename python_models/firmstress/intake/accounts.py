"""The accounts of a statement by name, as seeds/accounts.csv lists them."""

import csv

from firmstress.warehouse.project import project_dir

with (project_dir() / "seeds" / "accounts.csv").open(encoding="utf-8", newline="") as _file:
    ACCOUNTS = {row["name"]: row for row in csv.DictReader(_file)}
