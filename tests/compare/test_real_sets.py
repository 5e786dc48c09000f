"""Compares what real builds publish, and what commit 6a27c55 published."""

import shutil
import subprocess
import tarfile

import pytest

from firmstress.compare.figures import read_figures
from firmstress.compare.sets import PublishedSet
from firmstress.compare.summary import summarise
from firmstress.warehouse.manifests import MANIFEST
from published_sets import compared, splits
from releases import RELEASE
from running import PROGRAMS, Build, firmstress_build, results_in, write_files

HEADER = (
    "firm_id,name,fiscal_year,total_assets,total_liabilities,sales,operating_profit,"
    "financial_costs,net_profit,cash,long_term_debt\n"
)
FIRST_YEAR = """\
a,Alder,2023,1000,600,2000,100,20,60,80,400
b,Birch,2023,800,500,900,60,15,30,40,300
c,Cedar,2023,1500,1900,400,-300,90,-400,5,900
d,Dogwood,2023,600,450,2400,45,18,20,25,250
"""
# Birch falters, Cedar files no more, Dogwood gives no sales, and Elm is new.
SECOND_YEAR = """\
a,Alder,2024,1050,620,2100,110,20,65,90,400
b,Birch,2024,700,950,500,-200,45,-260,2,700
d,Dogwood,2024,600,450,,,,,25,250
e,Elm,2024,500,120,700,160,2,120,260,30
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(RELEASE / "work.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return Build(folder / "output", 0, "", "")


@pytest.fixture(scope="module")
def quarters(tmp_path_factory):
    """A build without a scenario, and one in the same folder with a new vintage and a scenario."""
    folder = tmp_path_factory.mktemp("quarters")
    write_files(folder, {"data/statements.csv": HEADER + FIRST_YEAR})
    firmstress_build(folder / "output", "--data", "data").succeeded()
    files = {
        "data/statements.csv": HEADER + FIRST_YEAR + SECOND_YEAR,
        "data/scenarios.csv": "scenario,horizon,sales_shock\nadverse,1,-20\n",
    }
    write_files(folder, files)
    new = firmstress_build(folder / "output", "--data", "data", "--vars", "{tax_rate: 0.3}")
    (previous,) = (new.succeeded().out / "previous").iterdir()
    return Build(previous, 0, "", ""), new


def latest_pds(build):
    return build["firm_pds"].query("is_champion and sample == 'latest'").set_index("firm_id")["pd"]


def test_by_default_a_build_is_compared_with_the_one_before(quarters):
    old, new = quarters
    before = results_in(new.out)
    words = [PROGRAMS / "firmstress", "compare"]
    done = subprocess.run(words, cwd=new.out.parent, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and results_in(new.out) == before
    lines, said = done.stdout.splitlines(), " ".join(done.stdout.split())
    assert len(lines) <= 40 and max(map(len, lines)) <= 100
    assert (new.out.parent / lines[-1].removeprefix("Page: ")).is_file()
    for phrase in (
        "starting year from 2023 to 2024; firm-years: 4 added",
        "adverse is new",
        "tax_rate from 0.25 to 0.3",
        "2 stayed, 2 left and 1 came",
        "Birch +",
    ):
        assert phrase in said

    was, now = latest_pds(old), latest_pds(new)
    steps = [
        was.mean(),
        was[["a", "b"]].mean(),
        now[["a", "b"]].mean(),
        now[["a", "b", "e"]].mean(),
    ]
    split = splits(compared(old.out, new.out))[None, 0, "mean_pd"]
    assert [split.old, split.new] == pytest.approx([steps[0], steps[3]])
    assert list(split.parts.values()) == pytest.approx([steps[i + 1] - steps[i] for i in range(3)])


def test_a_folder_against_itself_has_not_moved(demo):
    comparison = compared(demo.out, demo.out)
    assert [topic for topic, phrases in comparison.changes.items() if phrases] == ["Models"]
    assert not comparison.cautions and not comparison.caveats
    for split in splits(comparison).values():
        assert list(split.parts.values()) == pytest.approx([0, 0, 0], abs=1e-9) and not split.movers
    assert len(summarise(comparison).splitlines()) <= 36


def test_the_released_folder_is_split_on_its_own_definition(released, demo):
    comparison = compared(released.out, demo.out)
    old, new = (
        build["stress_summary"].query("scenario == 'adverse' and sector == 'all'")
        for build in (released, demo)
    )
    firms = demo["stressed_firm_years"].query("scenario == 'adverse'")
    assert firms["survival"].min() < 0.9
    for horizon in (0, 1, 2):
        year = firms[firms["horizon"] == horizon]
        as_released = {
            "mean_pd": year["pd"].mean(),
            "debt_at_risk": year.query("is_at_risk")["financial_debt"].sum(),
        }
        for measure, value in as_released.items():
            split = splits(comparison)["adverse" if horizon else None, horizon, measure]
            was, now = (rows.set_index("horizon").loc[horizon, measure] for rows in (old, new))
            assert sum(split.parts.values()) == pytest.approx(value - was)
            assert split.definition == pytest.approx(now - value, abs=1e-6)
            assert split.change == pytest.approx(now - was) and split.unexplained == 0
    today, adverse = comparison.today.quoted(), comparison.shared[0].quoted()
    assert today["mean_pd"].is_like_for_like and not adverse["mean_pd"].is_like_for_like
    assert not today["provisions"].is_like_for_like and today["capital_ratio"].old is None
    # The demo's worst year is its third, which the released scenario does not reach.
    assert adverse["mean_pd"].headline.horizon == 2
    assert "Definition" in summarise(comparison)


@pytest.mark.parametrize("place", [0, 1], ids=["without a scenario", "with one"])
def test_headlines_worked_out_from_the_other_marts_are_those_of_the_mart(quarters, tmp_path, place):
    build = quarters[place]
    shutil.copytree(build.out / "marts", tmp_path / "marts")
    for name in ("marts/headlines.parquet", MANIFEST):
        (tmp_path / name).unlink()
    years = read_figures(PublishedSet(tmp_path)).values()
    found = {(h.scenario, h.horizon, h.label, h.unit): h.value for y in years for h in y.values()}
    rows = build["headlines"].query("topic != 'lenders'")
    expected = rows.set_index(["scenario", "horizon", "label", "unit"])["value"].to_dict()
    assert found == pytest.approx(expected)
