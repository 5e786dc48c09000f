"""Every mart's YAML, and a check of what a row is."""

import duckdb
import pandas as pd
import yaml

from firmstress.warehouse.project import project_dir

MARTS = {
    path.stem: yaml.safe_load(path.with_suffix(".yml").read_text(encoding="utf-8"))["models"][0]
    for path in sorted(project_dir().glob("models/*/marts/*.sql"))
}


def repeated_keys(build, mart):
    """A few of the values of the mart's declared grain that more than one row has."""
    grain = ", ".join(f'"{name}"' for name in MARTS[mart]["config"]["meta"]["grain"])
    rows = duckdb.read_parquet(str(build.out / "marts" / f"{mart}.parquet"))
    return rows.aggregate(f"{grain}, count(*) as copies").filter("copies > 1").limit(3).fetchall()


def assert_same_marts(one, other):
    """Two builds published the same rows, but for the last bits of sums and the run's settings."""
    for name, mart in MARTS.items():
        if name != "run_settings":
            grain = mart["config"]["meta"]["grain"]
            left, right = (
                each[name].sort_values(grain, ignore_index=True) for each in (one, other)
            )
            pd.testing.assert_frame_equal(left, right, rtol=1e-7, atol=1e-9, obj=name)
