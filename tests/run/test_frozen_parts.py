"""The files of the fitted parts other than the annual PDs."""

import json
import math
import shutil
from pathlib import Path
from typing import ClassVar

import duckdb
import pyarrow as pa
import pytest

from firmstress.results.models import part_files
from firmstress.run import facts
from firmstress.run.frozen import read_frozen_files
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.manifests import published
from firmstress.warehouse.parts import Part
from firmstress.warehouse.saved_files import with_checksum
from firmstress.warehouse.settings import Settings

VERSION_1 = Path(__file__).parents[1] / "annual_pd/saved_models/version_1"


class Slopes(Part):
    name: ClassVar[str] = "stress_slopes"
    values: list[float]


SLOPES = Slopes(values=[0.1 + 0.2, -math.inf, math.nan])


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(VERSION_1, tmp_path / "models")
    (tmp_path / "models/parts").mkdir()
    table = pa.table({"saved_part": [None, SLOPES.to_text(is_synthetic=True)]})
    for name, content in part_files([duckdb.from_arrow(table)]).items():
        (tmp_path / name).write_bytes(content)
    return tmp_path / "models"


def read(place):
    return read_frozen_files(Settings(frozen_models=str(place)))


def thaw(place, is_synthetic=True):
    return Slopes.frozen_in(duckdb.from_arrow(read(place)), is_synthetic)


def test_a_part_comes_back_to_the_last_bit(folder):
    assert repr(thaw(folder)) == repr(SLOPES)


def test_a_folder_without_the_part_or_a_single_file_leaves_it_to_be_fitted(folder):
    assert thaw(VERSION_1) is None
    assert thaw(next(folder.glob("*.json"))) is None


def test_a_part_is_traced_and_is_known_as_ours(folder):
    (fact,) = facts.of_frozen_models(read(folder).to_pylist())
    assert "parts/stress_slopes.json" in json.loads(fact.value)
    assert "models/parts/stress_slopes.json" in published(folder.parent).files


def test_a_synthetic_part_is_refused_for_real_firms(folder):
    with pytest.raises(UserError, match=r"stress_slopes\.json .* fitted on synthetic data"):
        thaw(folder, is_synthetic=False)


@pytest.mark.parametrize(
    ("change", "is_signed", "message"),
    [
        ({"content": {"values": [1]}}, False, "checksum is wrong"),
        ({"content": {"values": "x"}}, True, "damaged at .'values'"),
        ({"format_version": 2}, True, "Upgrade firmstress"),
        ({"format": "other"}, True, "not a saved part"),
        ({"part": "weather"}, True, "this release lacks"),
        ({"part": "intensities"}, True, "must be named intensities.json"),
    ],
)
def test_a_bad_file_is_named(folder, change, is_signed, message):
    path = folder / "parts/stress_slopes.json"
    content = json.loads(path.read_text()) | change
    unsigned = {key: value for key, value in content.items() if key != "sha256"}
    path.write_text(with_checksum(unsigned) if is_signed else json.dumps(content))
    with pytest.raises(UserError, match=message):
        thaw(folder)
