import duckdb
import pandas as pd
import pytest
import yaml

from firmstress.quality import check_layer, reuse
from firmstress.quality.reuse import validate_changes
from firmstress.quality.suites import VINTAGE, Suite
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings


@pytest.fixture
def marts(tmp_path, monkeypatch):
    # Results are kept in the output folder.
    monkeypatch.chdir(tmp_path)
    keys = {"firm_id": list("abcd"), "model": "m", "sample": "latest", "pd": 0.1}
    totals = {"scenario": "s", "horizon": 1}
    cell = {"year": 2020, "sector": "all"}
    return {
        "firm_pds": pd.DataFrame(keys | {"fiscal_year": [2019, 2019, 2020, 2020]}),
        "stressed_firm_years": pd.DataFrame(keys | totals).assign(
            total_assets=10.0, total_liabilities=6.0, equity=4.0, financial_debt=1.0
        ),
        "stress_summary": pd.DataFrame([totals]).assign(sector="all", share_of_firms_covered=1.0),
        "model_performance": pd.DataFrame([{"model": "m", "sample": "out_of_time"}]).assign(
            is_champion=True, auc=0.8, mean_pd=0.1, default_rate=0.1
        ),
        "sector_thresholds": pd.DataFrame([cell]).assign(
            indicator="leverage", threshold=2.0, is_borrowed=False, like_for_like_usefulness=0.1
        ),
        "bank_capital": pd.DataFrame([totals]).assign(
            lender_id="all",
            method="vasicek",
            exposure_at_default=10.0,
            lgd=0.4,
            value_at_risk=1.0,
            expected_shortfall=2.0,
        ),
        "lender_paths": pd.DataFrame([{"scenario": "s", "horizon": 0, "lender_id": "x"}]).assign(
            exposure=10.0,
            undrawn=0.0,
            allowance=1.0,
            impairment=0.0,
            risk_weighted_assets=10.0,
            capital=1.0,
            capital_ratio=0.1,
        ),
        "pd_term_structure": pd.DataFrame([{"firm_id": "a", "horizon_months": 1}]).assign(
            cumulative_pd=0.25, cumulative_other_exit=0.25, survival=0.5
        ),
        "monthly_model_performance": pd.DataFrame([{"model": "m", "sample": "test"}]).assign(
            population="filed", mean_pd=0.1, default_rate=0.1
        ),
        "debt_at_risk": pd.DataFrame([totals | cell]).assign(
            country="all", share_of_debt_at_risk=0.4
        ),
    }


def check(marts, *waivers, **settings):
    columns = ["expectation", "vintage", "firm_id", "comment"]
    table = pd.DataFrame(waivers, columns=columns).assign(source_file="waivers.csv", source_row=2)
    with duckdb.connect() as session:
        tables = {name: session.from_df(frame) for name, frame in marts.items()}
        return check_layer("marts", tables, table, Settings(**settings)).to_pandas()


def own_suite(folder, kind="expect_column_values_to_be_between", name="firm_pds", top=(), **kwargs):
    expectation = {"type": kind, "kwargs": kwargs, "meta": {"name": "own"}}
    suite = {"name": name, "meta": {"vintage": "fiscal_year"}, "expectations": [expectation]}
    (folder / "marts").mkdir()
    (folder / "marts" / f"{name}.yml").write_text(yaml.safe_dump(suite | dict(top)))
    return str(folder)


def test_sound_marts_pass(marts):
    assert check(marts)["passed"].value_counts().to_dict() == {True: 27}


@pytest.mark.parametrize(
    ("table", "column", "value", "expectation"),
    [
        ("firm_pds", "pd", None, "has_a_pd"),
        ("firm_pds", "firm_id", "b", "one_pd_per_model"),
        ("stressed_firm_years", "equity", 4.001, "balances"),
        ("stressed_firm_years", "equity", None, "balances"),
        ("stressed_firm_years", "financial_debt", -1, "debt_is_not_negative"),
        ("stressed_firm_years", "pd", None, "has_a_pd"),
        ("stress_summary", "share_of_firms_covered", 0.5, "covers_most_firms"),
        ("bank_capital", "expected_shortfall", 5, "losses_are_possible"),
        ("lender_paths", "allowance", 11, "allowance_is_possible"),
        ("lender_paths", "capital", None, "lender_is_listed"),
        ("lender_paths", "capital_ratio", 100, "ratio_is_plausible"),
        ("pd_term_structure", "survival", 0.6, "sums_to_one"),
        ("monthly_model_performance", "mean_pd", 0.3, "is_calibrated"),
        ("model_performance", "auc", 0.5, "champion_ranks_firms"),
        ("model_performance", "mean_pd", 0.2, "champion_is_calibrated"),
        ("sector_thresholds", "threshold", None, "has_a_threshold"),
        ("sector_thresholds", "like_for_like_usefulness", -0.1, "beats_having_no_model"),
        ("debt_at_risk", "share_of_debt_at_risk", 1.1, "share_is_a_fraction"),
    ],
)
def test_each_fault_fails_its_own_check(marts, table, column, value, expectation):
    marts[table].loc[0, column] = value
    assert check(marts).query("not passed")["expectation"].tolist() == [f"{table}.{expectation}"]


def test_a_failing_row_is_attributed_to_its_vintage(marts):
    marts["firm_pds"].loc[3, "pd"] = 1.5
    rows = check(marts).query("expectation == 'firm_pds.pd_is_a_probability'")
    assert rows[["vintage", "passed", "failing_rows"]].to_numpy().tolist() == [
        [2019, True, 0],
        [2020, False, 1],
    ]
    assert rows["example"].iloc[1] == "model m, firm_id d"


def test_a_column_with_no_values_is_not_reported_as_in_range(marts):
    marts["model_performance"]["auc"] = float("nan")
    assert "model_performance.champion_ranks_firms" not in set(check(marts)["expectation"])


def test_a_users_suite_replaces_ours_and_its_tolerance_holds_in_each_vintage(marts, tmp_path):
    marts["firm_pds"]["pd"] = [0.1, 0.1, 0.1, 0.9]
    folder = own_suite(tmp_path, column="pd", max_value=0.5, mostly=0.7)
    rows = check(marts, expectations=folder)
    rows = rows[rows["expectation"].str.startswith("firm_pds")]
    assert rows[["vintage", "passed"]].to_numpy().tolist() == [[2019, True], [2020, False]]


@pytest.mark.parametrize(
    ("suite", "message"),
    [
        ({"column": "pdd", "max_value": 1}, "does not fit its table"),
        ({"column": "firm_id", "max_value": 1}, "check 'own' could not run"),
        ({"column": "pd", "kind": "expect_miracles"}, "not a valid suite"),
        ({"column": "pd", "maximum": 1}, "not a valid suite"),
        ({"column": "pd", "max_value": {"$PARAMETER": "limit"}}, "No value found for .* limit"),
        ({"column": "pd", "max_value": 1, "top": {"meta": {"vintage": "model"}}}, "does not fit"),
        ({"column": "pd", "max_value": 1, "top": {"meta": {"show": None}}}, "meta.show must be"),
        ({"column": "pd", "max_value": 1, "name": "firm_pd"}, "matches no suite"),
    ],
)
def test_a_broken_suite_is_named_and_never_passes(marts, tmp_path, suite, message):
    with pytest.raises(UserError, match=rf"\.yml.*{message}"):
        check(marts, expectations=own_suite(tmp_path, **suite))


@pytest.mark.parametrize(
    ("vintage", "firm", "waived"),
    [
        (None, None, [True, True]),
        (2019, None, [True, False]),
        (None, "a", [True, False]),
        (2020, "c", [False, False]),
    ],
)
def test_a_waiver_covers_only_its_own_vintage_and_firm(marts, vintage, firm, waived):
    marts["firm_pds"]["pd"] = [2, 0.1, 2, 2]
    name = "firm_pds.pd_is_a_probability"
    rows = check(marts, (name, vintage, firm, "agreed")).query("not passed")
    assert rows["is_waived"].tolist() == waived
    assert (rows["waiver_comment"] == "agreed").tolist() == waived


@pytest.mark.parametrize(
    ("waiver", "message"),
    [
        (("filings.unit_jumps", None, None, "x"), "Did you mean 'filings.unit_jump'"),
        (("filings.unit_jump", None, None, None), "no comment"),
    ],
)
def test_a_waiver_must_name_a_check_and_say_why(marts, waiver, message):
    with pytest.raises(UserError, match=f"waivers.csv, row 2.*{message}"):
        check(marts, waiver)


def suite_of(kind, kwargs, meta=None):
    return Suite(None, [{"type": kind, "kwargs": kwargs}], {"meta": meta})


def test_only_new_and_changed_vintages_are_validated_again(tmp_path):
    suite = suite_of("expect_column_values_to_be_between", {"column": "x", "min_value": 0})
    seen = []

    def validate(_, relation):
        rows = relation.df()
        seen.append(sorted(set(rows[VINTAGE])))
        return [
            {"vintage": int(v), "least": int(x)}
            for v, x in rows.groupby(VINTAGE)["x"].min().items()
        ]

    def run(values, rules="same"):
        frame = duckdb.from_df(
            pd.DataFrame({VINTAGE: range(2020, 2020 + len(values)), "x": values})
        )
        return [
            row["least"] for row in validate_changes(suite, frame, validate, tmp_path / "c", rules)
        ]

    assert run([1, 2]) == run([1, 2]) == [1, 2]
    assert run([1, -2, 3]) == run([1, -2, 3], "a new waiver") == [1, -2, 3]
    assert seen == [[2020, 2021], [2021, 2022], [2020, 2021, 2022]]


def test_a_check_of_the_whole_table_runs_again_when_any_row_changes(tmp_path):
    suite = suite_of("expect_column_values_to_be_unique", {"column": "x"})
    seen = []

    def validate(part, relation):
        if part.checks:
            seen.append(sorted(relation.df()["x"]))
        return []

    for values in ([1, 2], [1, 2], [1, 1], [1, 1]):
        rows = duckdb.from_df(pd.DataFrame({VINTAGE: [2020, 2021], "x": values}))
        validate_changes(suite, rows, validate, tmp_path / "c", "rules")
    assert seen == [[1, 2], [1, 1]]


@pytest.mark.parametrize(
    ("key", "vintage", "parts"),
    [
        (["x", "year"], "year", [[2020], [2021, 2022], [2023]]),
        (["x", "year"], "year - 1", [[2020], [2021, 2022], [2023]]),
        (["x", "year"], "year - age", [[2020, 2021, 2022, 2023]]),
        (["x", "y"], "year", [[2020, 2021, 2022, 2023]]),
        (["x", "derived"], "derived", [[2020, 2021, 2022, 2023]]),
    ],
)
def test_a_key_is_checked_in_parts_only_if_it_holds_the_vintage(
    tmp_path, monkeypatch, key, vintage, parts
):
    monkeypatch.setattr(reuse, "_ROWS_AT_ONCE", 2)
    meta = {"vintage": vintage, "derived": {"derived": "1"}}
    suite = suite_of("expect_compound_columns_to_be_unique", {"column_list": key}, meta)
    seen = []

    def validate(part, relation):
        if part.checks:
            seen.append(sorted(set(relation.df()[VINTAGE])))
        return []

    rows = duckdb.from_df(pd.DataFrame({VINTAGE: [2020, 2020, 2020, 2021, 2022, 2023]}))
    validate_changes(suite, rows, validate, tmp_path / "c", "rules")
    assert seen == parts


def test_vintages_checked_apart_give_the_results_of_all_at_once(marts, tmp_path, monkeypatch):
    marts["firm_pds"] = marts["firm_pds"].assign(firm_id=list("abaa"), pd=[2, 0.1, 0.1, None])
    at_once = check(marts, out=str(tmp_path / "at_once"))
    monkeypatch.setattr(reuse, "_ROWS_AT_ONCE", 1)
    pd.testing.assert_frame_equal(check(marts, out=str(tmp_path / "apart")), at_once)
    repeats = at_once.query("expectation == 'firm_pds.one_pd_per_model'")
    assert repeats["failing_rows"].tolist() == [0, 2]


def own_outcomes(marts, folder):
    rows = check(marts, expectations=folder).query("expectation == 'firm_pds.own'")
    return rows[["vintage", "passed", "checked_rows", "failing_rows"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "condition",
    [
        {"row_condition": "pd > 0.2", "condition_parser": "pandas"},
        {"row_condition": 'col("firm_id") == "d"', "condition_parser": "great_expectations"},
        {
            "row_condition": {"type": "comparison", "column": {"name": "firm_id"}}
            | {"operator": "==", "parameter": "d"}
        },
    ],
)
def test_rows_outside_a_checks_condition_do_not_count_as_passing(marts, tmp_path, condition):
    marts["firm_pds"]["pd"] = [0.1, 0.1, 0.1, 0.9]
    folder = own_suite(tmp_path, column="pd", max_value=0.5, mostly=0.5, **condition)
    assert own_outcomes(marts, folder) == [[2020, False, 1, 1]]


def test_a_condition_that_no_row_meets_checks_nothing(marts, tmp_path):
    condition = {"row_condition": "pd > 0.2", "condition_parser": "pandas"}
    assert own_outcomes(marts, own_suite(tmp_path, column="pd", max_value=0, **condition)) == []


def test_rows_that_a_check_ignores_do_not_count_as_passing(marts, tmp_path):
    marts["firm_pds"]["other"] = [None, None, None, 0.9]
    pair = {"column_A": "pd", "column_B": "other", "ignore_row_if": "either_value_is_missing"}
    folder = own_suite(tmp_path, "expect_column_pair_values_to_be_equal", mostly=0.5, **pair)
    assert own_outcomes(marts, folder) == [[2020, False, 1, 1]]


@pytest.mark.parametrize("surplus", [0, 1])
def test_a_check_of_the_list_of_columns_sees_them_all(marts, tmp_path, surplus):
    count = marts["firm_pds"].shape[1] + surplus
    folder = own_suite(tmp_path, "expect_table_column_count_to_equal", value=count)
    assert [row[1] for row in own_outcomes(marts, folder)] == [not surplus]


def test_a_suites_parameters_reach_its_checks(marts, tmp_path):
    marts["firm_pds"]["pd"] = [0.1, 0.1, 0.1, 0.9]
    top = {"suite_parameters": {"limit": 0.5}}
    folder = own_suite(tmp_path, column="pd", max_value={"$PARAMETER": "limit"}, top=top)
    assert own_outcomes(marts, folder) == [[2019, True, 2, 0], [2020, False, 2, 1]]
