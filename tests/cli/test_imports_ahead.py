from firmstress.cli.imports import is_likely_to_fit
from firmstress.warehouse.settings import Settings


def test_only_the_demo_and_large_inputs_have_the_fitting_libraries_imported_ahead(tmp_path):
    files = Settings.from_vars({"data": str(tmp_path)})
    (tmp_path / "statements.csv").write_bytes(bytes(1000))
    assert not is_likely_to_fit(files)
    (tmp_path / "loans").mkdir()
    (tmp_path / "loans" / "2024.csv").write_bytes(bytes(1_000_000))
    assert is_likely_to_fit(files) and is_likely_to_fit(Settings.from_vars({}))
