"""Times the stress paper's pipeline, written plainly, against the same outputs from a build."""

import shutil
import statistics
import sys
from pathlib import Path

import duckdb

from builds import PAPER_FIRMS, write_economy
from measuring import run, scratch
from session import Session, build

# The paper's method: its features, classifier, split and rule for borrowing, and no draws.
_SETTINGS = {
    "pd_models": ["xgboost"],
    "champion": "xgboost",
    "further_features": False,
    "default_definition": "past_due_30",
    "split": "row",
    "test_from_year": 2100,
    "stress_draws": 0,
    "borrowing_rule": "printed",
}
_MARTS = (
    *("firm_years", "regression_coefficients", "classifier_performance"),
    *("stressed_firm_years", "stress_summary"),
)
_UNUSED_INPUTS = ("prices", "firm_events")
_GAPS = """
    select name, count(*) as compared, avg((gap < 1e-9)::int) as share_equal_to_nine_digits
    from (
        select name, abs(a.value - b.value) / greatest(abs(a.value), abs(b.value), 1e-3) as gap
        from (unpivot (select {keys}, {columns} from ours.{mart}) on {columns}) as a
        join (unpivot (select {keys}, {columns} from plain_{mart}) on {columns}) as b
            using ({keys}, name)
    )
    group by name order by name
"""
_AGREEMENT = {
    "Ratios": _GAPS.format(
        mart="firm_years",
        keys="firm_id, fiscal_year",
        columns="roa, debt_to_assets, interest_cover, sales_growth",
    ),
    "Gaps of coefficients, in standard errors": r"""
        select equation, count(*) as compared,
            max(abs(a.estimate - b.estimate) / a.std_error) as largest_gap
        from ours.regression_coefficients as a
        join plain_regression_coefficients as b using (equation)
        where b.term = case
            when a.sector = 'all' then replace(a.term, 'constant', 'Intercept')
            else 'sector[' || a.sector || ']' || if(a.term = 'constant', '', ':' || a.term)
        end
        group by equation order by equation
    """,
    "Test F2 after SMOTE, each on its own split": """
        select a.f2 as ours, b.f2 as plain
        from ours.classifier_performance as a, plain_classifier_performance as b
        where a.sample = 'test' and a.cutoff = 'tuned'
    """,
    "Projected accounts": _GAPS.format(
        mart="stressed_firm_years where horizon > 0",
        keys="scenario, firm_id, horizon",
        columns="sales, net_profit, financial_debt, total_assets",
    ),
    "Firms and debt at risk": """
        select scenario, horizon, count(*) as firms,
            avg((a.is_at_risk = b.is_at_risk)::int) as same_class,
            avg(a.is_at_risk::int) as our_firms, avg(b.is_at_risk::int) as plain_firms,
            weighted_avg(a.is_at_risk::int, a.financial_debt) as our_debt,
            weighted_avg(b.is_at_risk::int, b.financial_debt) as plain_debt
        from ours.stressed_firm_years as a
        join plain_stressed_firm_years as b using (scenario, firm_id, horizon)
        group by all order by all
    """,
}


def pipeline(session: Session) -> None:
    """Run both sides in turn at a tenth of the paper's size, from files to results."""
    script = Path(__file__).with_name("plain_pipeline.py")
    selection = ["--indirect-selection", "cautious", "--select", *(f"+{m}" for m in _MARTS)]
    with scratch() as folder:
        data, _ = write_economy(session, folder, PAPER_FIRMS // 10)
        for name in _UNUSED_INPUTS:
            shutil.rmtree(data / name)
        (data / "lenders.parquet").unlink()
        builds, plain = [], []
        for at in range(session.runs):
            ours, theirs = folder / f"ours_{at}", folder / f"plain_{at}"
            builds.append(build(session.ours, ours, _SETTINGS | {"data": str(data)}, *selection))
            plain.append(run([sys.executable, script, data, theirs], folder))
        session.report("pipeline", session.ours, *builds)
        seconds = statistics.median_high(each.seconds for each in plain)
        times = ", ".join(f"{each.seconds:.1f}" for each in plain)
        peak = max(each.gigabytes for each in plain)
        print(f"pipeline, plain: {seconds:.1f} s, {peak:.2f} GB (the median of {times})")
        ratio = seconds / session.seconds["pipeline", session.ours]
        print(f"pipeline: {ratio:.2f} times as fast as the plain one", flush=True)
        print_agreement(ours, theirs)


def print_agreement(ours: Path, plain: Path) -> None:
    with duckdb.connect() as reader:
        path = str(ours / "warehouse.duckdb").replace("'", "''")
        reader.execute(f"attach '{path}' as ours (read_only)")
        for name in _MARTS:
            reader.read_parquet(str(plain / f"{name}.parquet")).create_view(f"plain_{name}")
        for title, query in _AGREEMENT.items():
            table = reader.sql(query).df().to_string(index=False, float_format="{:.4g}".format)
            print(f"{title}\n{table}", flush=True)
