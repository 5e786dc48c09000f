"""The page on data: what was read, what was doubted, who is counted and what was assumed."""

from firmstress.report.blocks import Format, Link, Section, Table, firm_link
from firmstress.report.frame import Page
from firmstress.report.marts import LINKED_FIRM, Marts
from firmstress.report.more_data import more_data
from firmstress.report.run_warnings import run_warnings
from firmstress.report.words import counted, label, number

_MOST_FIRMS, _LATEST_VINTAGES = 10, 5


def pages(marts: Marts) -> list[Page]:
    warnings = _warnings(marts)
    lead = "The mart run_coverage has the reason for each part that did not run."
    sections = [
        Section("Warnings", "", [warnings]),
        _counted(marts),
        Section("Assumptions", "", [_settings(marts), _fallbacks(marts)]),
        Section("What more data would give", lead, [more_data(marts)]),
        Section("Inputs", "", [_vintages(marts), _notes(marts)]),
    ]
    return [Page("data.html", "Data", _answer(marts, len(warnings.rows)), sections)]


def _answer(marts: Marts, warnings: int) -> str:
    (size,) = marts("""
        select count(*) as rows, count(distinct firm_id) as firms, min(fiscal_year) as first,
            max(fiscal_year) as last
        from firm_years
    """).to_dict("records")
    years = " to ".join(map(str, dict.fromkeys([size["first"], size["last"]])))
    text = (
        f"This run rests on {counted(size['rows'], 'annual statement')} of "
        f"{counted(size['firms'], 'firm')}, for fiscal {years}. It raised "
        f"{counted(warnings, 'warning') if warnings else 'no warning'}."
    )
    return text + " Amounts have the currency of the statements." * (not marts.money.currency)


def _warnings(marts: Marts) -> Table:
    """The console's warnings in full, each failed check with its remedy."""
    checks = marts("select distinct expectation, remedy from quality_checks where remedy != ''")
    remedies = dict(zip(checks["expectation"], checks["remedy"], strict=True))
    rows = [
        [name, f"{text} {remedies.get(name, '')}".strip()] for name, text in run_warnings(marts)
    ]
    note = "The quality report of each year, under Inputs, lists the rows that failed a check."
    return Table(
        "From those that matter most for the answer",
        ["Name", "Warning"],
        rows,
        [False] * 2,
        note=note,
    )


def _counted(marts: Marts) -> Section:
    figures = Table.of(
        "Firms and lenders behind each figure",
        marts("""
            select string_agg(label, '; ' order by measure_rank) as labels, year, counted, left_out
            from (
                select label, measure_rank, counted, left_out, topic,
                    string_agg(fiscal_year, ' and ' order by horizon) as year
                from headlines
                where is_quoted_scenario and (is_worst_year or horizon = 0) and counted is not null
                group by all
            )
            group by topic, year, counted, left_out order by min(measure_rank), year
        """),
        {
            "labels": ("Figures", str),
            "year": ("In", str),
            "counted": ("Counted", number),
            "left_out": ("Left out", number),
        },
    )
    excluded = Table.of(
        "Firms left out of the stress test, from the largest debt",
        marts(f"""
            select {LINKED_FIRM} as firm, financial_debt, reason from stress_exclusions
            left join (select firm_id, name from dim_firms) using (firm_id)
            where {bool(marts.scenarios)}
            order by financial_debt desc nulls last, firm_id limit {_MOST_FIRMS}
        """),
        {
            "firm": ("Firm", firm_link),
            "financial_debt": ("Debt", marts.money),
            "reason": ("Why", label),
        },
        note=[
            f"At most {_MOST_FIRMS} are shown. The mart stress_exclusions has all. See also ",
            Link("the firms that cannot be judged", "firms.html?show=unjudged"),
            ".",
        ],
    )
    lead = "A firm or lender that lacks what a figure needs is left out, and not counted as safe."
    return Section("Who is counted", lead, [figures, excluded], anchor="counted")


def _settings(marts: Marts) -> Table:
    """The settings that some figure of this run depends on."""

    def is_flagged(mart: str, flag: str) -> bool:
        return len(marts(f"select 1 from {mart} where {flag} limit 1")) > 0

    def share(value: str) -> str:
        return f"{100 * float(value):g}%"

    worst, has_run = marts.headlines.worst(), bool(marts.scenarios)
    # Each setting, its name in words, its format, and whether it was used.
    settings: list[tuple[str, str, Format, bool]] = [
        ("default_definition", "What default means", label, "mean_pd" in worst),
        ("long_run_default_rate", "Level of the borrowed PDs", share, marts.has_reference_pds),
        (
            "cover_threshold",
            "Thin cover is below",
            "{} times interest".format,
            "firms_with_thin_cover" in worst,
        ),
        ("tax_rate", "Tax rate", share, has_run),
        ("variable_rate_share", "Share of debt at variable rates", share, has_run),
        (
            "assumed_interest_rate",
            "Interest rate where none is reported",
            share,
            is_flagged("stressed_firm_years", "is_rate_assumed"),
        ),
        (
            "assumed_cost_elasticity",
            "How far costs follow sales, where that is not estimated",
            str,
            is_flagged("stressed_firm_years", "is_cost_elasticity_assumed"),
        ),
        ("borrowing_rule", "How firms borrow", label, has_run and not marts.has_draws),
        ("stress_draws", "Draws for each firm", str, marts.has_draws),
        (
            "lgd",
            "Loss given default, where a loan has none",
            share,
            is_flagged("loan_losses", "is_lgd_assumed"),
        ),
        ("capital_confidence", "Confidence for a very bad year", share, "provisions" in worst),
        (
            "test_from_year",
            "First year that tests the PDs",
            str,
            is_flagged("model_performance", "sample = 'out_of_time' and model != 'reference'"),
        ),
    ]
    rows = [
        [words, form(marts.settings[name]), name]
        for name, words, form, is_used in settings
        if is_used and name in marts.settings
    ]
    headers, note = ["Assumption", "Value", "Setting"], "The mart run_settings has every setting."
    return Table("The settings that this run used", headers, rows, [False] * 3, note=note)


def _fallbacks(marts: Marts) -> Table:
    return Table.of(
        "Where the data fell short, and what stood in",
        marts("""
            select string_agg(capability, ', ' order by capability) as parts, reason
            from run_coverage
            where status = 'partial' and not regexp_matches(capability, '^(input_|firm_years$)')
            group by reason order by parts
        """),
        {"parts": ("Part", _part), "reason": ("What was done", str)},
    )


def _part(capabilities: str) -> str:
    return label(capabilities).replace("Pd ", "PD ").replace(" pd", " PD")


def _vintages(marts: Marts) -> Table:
    rows = marts("""
        select * replace (coalesce(vintage::varchar, 'unknown') as vintage) from vintage_counts
        order by vintage_counts.vintage desc nulls first
    """)
    earlier: list[str | Link] = []
    for name in rows["vintage"][_LATEST_VINTAGES:]:
        earlier += [", " if earlier else "The quality reports of earlier years: ", _report(name)]
    return Table.of(
        "Filings of each year, with its quality report",
        rows[:_LATEST_VINTAGES],
        {
            "vintage": ("Year", _report),
            "received": ("Received", number),
            "kept": ("Kept", number),
            "superseded": ("Replaced by another filing", number),
            "quarantined": ("Set aside as faulty", number),
        },
        note=earlier,
    )


def _report(vintage: str) -> Link:
    return Link(label(vintage), f"quality/{vintage}.html")


def _notes(marts: Marts) -> Table:
    rows = marts("""
        select reason from run_coverage
        where regexp_matches(capability, '^(input_files|input_notes|firm_years$)')
        order by capability
    """)
    return Table.of("How the files were read", rows, {"reason": ("Note", str)})
