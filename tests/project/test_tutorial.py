"""Follows the tutorial as written, and checks what it says that the reader will see."""

import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field

import pytest

from manual import on_one_line, text_of
from running import PROGRAMS, Build

TUTORIAL = text_of("tutorial.md")


@dataclass
class Reader:
    """What a reader of the tutorial has seen by its end."""

    commands: list = field(default_factory=list)
    # Each line that the tutorial quotes, with what the command before it printed.
    quotations: list = field(default_factory=list)
    # Each file that the reader writes over, as it was before.
    replaced: dict = field(default_factory=dict)
    builds: list = field(default_factory=list)


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    (folder / "my_data").mkdir()
    seen = Reader()
    for prose, language, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL):
        if language == "csv":
            path = folder / re.findall(r"`(my_data/\w+\.csv)`", prose)[-1]
            if path.exists():
                seen.replaced[path.name] = path.read_text(encoding="utf-8-sig")
            path.write_text(block, encoding="utf-8")
        elif language == "text":
            seen.quotations += [(line, seen.commands[-1].stdout) for line in block.splitlines()]
        else:
            program, *words = shlex.split(block)
            done = subprocess.run(
                [PROGRAMS / program, *words], cwd=folder, capture_output=True, text=True
            )
            seen.commands.append(done)
            if words[0] == "build":
                kept = folder.parent / f"{folder.name}_build_{len(seen.builds)}"
                seen.builds.append(Build(kept, done.returncode, done.stdout, done.stderr))
                seen.builds[-1].succeeded()
                for name in ("marts", "reports"):
                    shutil.copytree(folder / "output" / name, kept / name)
    return seen


def assert_says(*phrases):
    prose = on_one_line(TUTORIAL)
    assert [phrase for phrase in phrases if phrase not in prose] == []


def answer(build):
    rows = build["headlines"].query("is_quoted_scenario and is_worst_year")
    return rows.set_index("measure")


def test_only_the_first_check_fails_and_each_quoted_line_is_printed(reader):
    first, *others = reader.commands
    assert first.returncode == 1
    assert [(done.returncode, done.stderr) for done in others] == [(0, "")] * len(others)
    assert reader.quotations
    for line, printed in reader.quotations:
        assert on_one_line(line) in on_one_line(printed)


def test_the_saved_map_lacks_only_the_debt_and_the_check_says_so(reader):
    assert_says(on_one_line(reader.replaced["column_map.csv"]) + " Owed to banks,")
    assert "missing debt" in on_one_line(reader.commands[1].stdout)
    assert "missing debt" not in on_one_line(reader.commands[2].stdout)


def test_the_briefings_figures_are_those_of_the_first_build(reader):
    first = reader.builds[0]
    mean, cover = answer(first).loc["mean_pd"], answer(first).loc["firms_with_thin_cover"]
    (at_risk,) = first["firms_at_risk"].query("scenario == 'adverse' and horizon == 2").itertuples()
    (left_out,) = first["stress_exclusions"]["firm_id"]
    assert_says(
        f"its worst year, which is {mean['fiscal_year']}",
        f"The mean PD is {mean['value']:.2%} in 2026, against {mean['baseline_value']:.2%} in",
        f"true of {cover['value']:.0f} firms, against {cover['baseline_value']:.0f} in",
        f"The only firm at risk is {at_risk.firm_id}, with a PD of {at_risk.pd:.1%}",
        f"covers {mean['counted']:.0f} of the 12 firms. {left_out} is left out",
    )


def test_the_briefing_has_the_parts_that_the_tutorial_walks_through(reader):
    briefing = (reader.builds[0].out / "reports" / "index.html").read_text(encoding="utf-8")
    parts = re.findall(r"^\*\*(.+?)\.\*\*", TUTORIAL, re.MULTILINE)
    assert parts == re.findall(r"<h2[^>]*>([^<]+)", briefing)


def test_the_story_of_one_firm_is_in_the_marts(reader):
    first = reader.builds[0]
    years = first["stressed_firm_years"].query("firm_id == 'Guava Wholesale'")
    years = years.set_index(["scenario", "horizon"])
    today, stressed = years.loc["adverse", 0], years.loc["adverse", 2]
    rate = years.loc["baseline", 1]["financial_costs"] / today["financial_debt"]
    assert stressed["financial_debt"] > today["financial_debt"]
    assert_says(
        f"today {first['watchlist'].set_index('firm_id')['pd'].idxmax()} is the riskiest",
        f"of {today['operating_profit']:.0f} becomes a loss of {-stressed['operating_profit']:.0f}",
        f"assumes that it pays {rate:.0%} on its debt",
    )


def test_the_lenders_figures_are_those_of_the_second_build(reader):
    found = answer(reader.builds[1])
    loss = found.loc["cumulative_impairment"]
    paths = reader.builds[1]["lender_paths"].query("scenario == 'adverse'")
    today, stressed = (
        paths.query("lender_id == 'South Bank' and horizon in (0, 2)")
        .sort_values("horizon")
        .itertuples()
    )
    assert stressed.shortfall == pytest.approx(found.loc["shortfall", "value"])
    assert_says(
        f"By {loss['fiscal_year']} their credit losses add up to EUR {loss['value'] / 1000:.2f} "
        f"million, against EUR {loss['baseline_value']:.0f} thousand",
        f"both banks together is still {found.loc['capital_ratio', 'value']:.1%}",
        f"falls from {today.capital_ratio:.1%} to {stressed.capital_ratio:.1%}",
        f"need EUR {stressed.shortfall:.0f} thousand of new capital",
    )


def test_the_comparison_gives_the_figures_of_the_last_two_builds(reader):
    before, after = (answer(build)["value"] for build in reader.builds[1:])
    assert_says(
        f"falls only from {before['mean_pd']:.2%} to {after['mean_pd']:.2%}",
        f"from EUR {before['shortfall']:.0f} thousand to EUR {after['shortfall']:.0f} thousand",
    )
    compared = reader.commands[-1].stdout
    assert all(f"{each['mean_pd']:.2%}" in compared for each in (before, after))
    assert "scenarios" in compared
