"""Which folders `firmstress compare` reads, what it writes, and what it refuses."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from browser import opened
from firmstress.cli import main
from published_sets import Firm, write_set
from running import PROGRAMS, results_in

FIRST, SECOND, THIRD = "2025-01-01_120000", "2025-04-01_120000", "2025-07-01_120000"


@pytest.fixture
def output(tmp_path, monkeypatch):
    """Mean PD went from 10% to 20% to 40%. The user has renamed the oldest set."""
    monkeypatch.chdir(tmp_path)
    write_set(tmp_path / "output/previous/approved", {"A": Firm(0.1, 1, 0.5)}, FIRST, files=[])
    write_set(tmp_path / "output/previous" / SECOND, {"A": Firm(0.2, 1, 0.5)}, SECOND)
    write_set(tmp_path / "output", {"A": Firm(0.4, 1, 0.5)}, THIRD)
    return Path("output")


@pytest.mark.parametrize(
    ("words", "change", "page"),
    [
        ([], "+20.00 pp", f"{SECOND}_to_{THIRD}"),
        (["output"], "+20.00 pp", f"{SECOND}_to_{THIRD}"),
        (["--out", "output"], "+20.00 pp", f"{SECOND}_to_{THIRD}"),
        (["output/previous/approved", "--out", "output"], "+30.00 pp", f"{FIRST}_to_{THIRD}"),
        (["output", "output/previous/approved"], "-30.00 pp", f"{THIRD}_to_{FIRST}"),
    ],
)
def test_the_sets_that_are_compared_and_the_pages_place(output, capsys, words, change, page):
    before = results_in(output)
    assert main(["compare", *words]) == 0
    printed = capsys.readouterr().out
    (written,) = output.rglob("*.html")
    assert written == output / "comparisons" / f"{page}.html" and str(written) in printed
    assert change in printed and results_in(output) == before
    assert ("The latest set of other data" in printed) == page.startswith(SECOND)


def test_the_folder_is_that_of_the_users_own_project(output, capsys):
    output.rename("results")
    Path("dbt_project.yml").write_text("vars: {firmstress: {out: results}}")
    assert main(["compare"]) == 0 and "+20.00 pp" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["output/previous/approved"], "holds no previous set"),
        (["nowhere", "output"], "nowhere is not an output folder: there is no such folder"),
        (["output", "output/marts"], "Name the folder above it"),
        (["."], "Name output instead"),
        (["output", "output", "--out", "page.html"], "use --page FILE"),
        (["--page", "output"], "output is a folder"),
        (["--page", "output/marts/headlines.parquet"], "is not a comparison"),
        (["--page", "output/marts/headlines.parquet/page.html"], "Cannot write"),
    ],
)
def test_a_wrong_folder_or_page_is_refused(output, capsys, words, message):
    before = results_in(output)
    assert main(["compare", *words]) == 1
    assert message in capsys.readouterr().err and results_in(output) == before


@pytest.mark.parametrize("mart", ["run_settings", "headlines", "stressed_firm_years"])
def test_a_damaged_or_missing_mart_is_named(output, capsys, mart):
    path = output / "marts" / f"{mart}.parquet"
    whole, other = path.read_bytes(), (output / "marts/dim_firms.parquet").read_bytes()
    for content in (whole[:-20], b"PAR1" + bytes(200) + whole[204:], other):
        path.write_bytes(content)
        assert main(["compare"]) == 1 and f"{path} is damaged" in capsys.readouterr().err
    path.unlink()
    assert main(["compare"]) == 1 and f"{path} is missing" in capsys.readouterr().err
    assert not (output / "comparisons").exists()


def test_it_loads_no_slow_library_and_prints_on_a_plain_console(output):
    script = "import sys; from firmstress.cli import main; main(['compare']); print(*sys.modules)"
    plain = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=plain)
    assert "+20.00 pp" in done.stdout and "\\" not in done.stdout and not done.stderr
    assert not {"dbt", "sklearn", "plotly", "great_expectations"} & set(done.stdout.split())


def test_the_page_stands_alone_and_users_text_stays_text(tmp_path, capsys):
    odd = "<img src=x onerror=alert(1)>'\"{{ 7 }}\x1b[2J"
    scenarios = [(odd, -4)]
    firms = {"A": Firm(0.1, 100, 0.2)}
    old = write_set(tmp_path / "it's [old]*", firms, scenarios=scenarios)
    new = write_set(tmp_path / "<new>", firms | {odd: Firm(0.3, 50, 0.4)}, scenarios=scenarios)
    words = ["compare", str(old), str(new), "--page", str(tmp_path / "sent" / "why.html")]
    assert main(words) == main(words) == 0
    assert "\x1b" not in capsys.readouterr().out
    with opened(tmp_path / "sent", "why.html", width=380) as page:
        assert "from 10.00% to 20.00%" in page.inner_text(".answer")
        assert "the firms that came" in page.inner_text(".answer")
        assert page.locator("h2").all_text_contents()[1:] == ["Today", f"Scenario: {odd}"]
        movers = page.locator("figure", has_text="Debt at risk: the largest movers").locator("td")
        cells = [f"Firm {odd} ({odd})", "trade", "Came", "n/a", "30.00%", "n/a", "50.0", "+50.0"]
        assert movers.all_text_contents() == cells
        assert str(new) in page.inner_text("main") and not page.locator("img, script").count()
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_reader_that_has_left_gets_no_traceback(output):
    reading, writing = os.pipe()
    os.close(reading)
    words = [PROGRAMS / "firmstress", "compare"]
    done = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")
