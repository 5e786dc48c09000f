"""Decides which figures may be published without giving away a firm or a lender."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from firmstress.report.blocks import Table
from firmstress.report.groups import Groups
from firmstress.report.marts import Marts
from firmstress.report.outlook import Case, Outlook

FEWEST_FIRMS, FEWEST_LENDERS, MOST_OF_TWO = 10, 5, 0.8
RULE = (
    f"No firm or lender is named. A figure is withheld if fewer than {FEWEST_FIRMS} firms or "
    f"{FEWEST_LENDERS} lenders stand behind it, or if the two largest make up more than "
    f"{MOST_OF_TWO:.0%} of it. The same rule applies to what subtraction would reveal: the firms "
    "that a count or a share leaves over, the firms that differ between two columns of debt, and "
    "the sectors that are not shown. A count of none is published."
)
_OF_PDS = ("mean_pd", "expected_defaults")
# The column that says which firms a group holds, its count, and the figures of its debt.
_GROUPS = (
    ("is_at_risk", "firms_at_risk", ("debt_at_risk", "share_of_debt_at_risk")),
    ("thin_cover", "firms_with_thin_cover", ("share_of_debt_with_thin_cover",)),
)


def hides_each(parts: ArrayLike, fewest: int = FEWEST_FIRMS) -> bool:
    """Whether a sum has enough parts, and no two that dominate it."""
    sizes = np.abs(np.asarray(parts, dtype=float))
    sizes = sizes[sizes > 0]
    if len(sizes) < fewest:
        return False
    return bool(np.partition(sizes, -2)[-2:].sum() <= MOST_OF_TWO * sizes.sum())


def public_outlook(marts: Marts) -> Outlook:
    """An outlook that withholds every figure which has not passed the rule."""
    outlook = Outlook(marts)
    passed = _of_firms(outlook) | _mean_pds(outlook) | _of_lenders(outlook)
    figures = {(row.measure, Case(row.scenario, row.horizon)) for row in marts.headlines.rows}
    return Outlook(marts, is_public=True, withheld=frozenset(figures - passed))


def _firms(outlook: Outlook, columns: str) -> list[pd.DataFrame]:
    """These columns of each firm, in each case. A firm has the same row in all."""
    frames = [
        outlook.marts(f"select hash(firm_id) as firm, {columns} from ({outlook.firms(case)})")
        for case in outlook.cases()
    ]
    return [each.set_index("firm").reindex(frames[0]["firm"]) for each in frames]


def _of_firms(outlook: Outlook) -> set[tuple[str, Case]]:
    cases = outlook.cases()
    frames = _firms(
        outlook,
        "columns('^(survival|debt|is_at_risk|thin_cover)$')::double",
    )
    passed = set()
    for column, count, amounts in _GROUPS:
        shown: list[pd.DataFrame] = []
        # The quoted case comes first, so that another column gives way to it.
        for case, firms in zip(cases[::-1], frames[::-1], strict=True):
            inside = firms[column]
            weight = firms["survival"] if column == "thin_cover" else 1
            if not _splits(inside * weight, (1 - inside) * weight):
                continue
            passed.add((count, case))
            parts = [inside, 1 - inside, *((inside - other[column]).abs() for other in shown)]
            # A firm that only one column can judge also differs between them.
            parts += [(inside.isna() != other[column].isna()).astype(float) for other in shown]
            if all(_hides_debts(each, firms["debt"]) for each in parts):
                passed |= {(measure, case) for measure in amounts}
                shown.append(firms)
    return passed


def _splits(inside: pd.Series, outside: pd.Series, fewest: int = FEWEST_FIRMS) -> bool:
    """Whether a count is of enough members or none, and leaves enough over."""
    return bool(outside.sum() >= fewest and not 0 < inside.sum() < fewest)


def _hides_debts(members: pd.Series, debts: pd.Series) -> bool:
    """Whether a group's debt hides each firm's. `members` is each firm's chance of being in it."""
    return not members.any() or (members.sum() >= FEWEST_FIRMS and hides_each(members * debts))


def _mean_pds(outlook: Outlook) -> set[tuple[str, Case]]:
    """Every year is judged, since a chart shows them all."""
    firms = f"select 'observed' as scenario, 0 as horizon, * from ({outlook.firms(outlook.today)})"
    rows = outlook.marts(f"""
        select scenario, horizon from ({"from stressed_firm_years" if outlook.scenario else firms})
        where pd is not null group by all
        having count(*) >= {FEWEST_FIRMS}
            and list_sum(max(pd * survival, 2)) <= {MOST_OF_TWO} * sum(pd * survival)
    """)
    return {(measure, Case(*row)) for row in rows.to_numpy() for measure in _OF_PDS}


def _of_lenders(outlook: Outlook) -> set[tuple[str, Case]]:
    marts, passed = outlook.marts, set()
    lenders = marts("from lender_paths where lender_id != 'all'")
    for case in {*outlook.cases("lenders"), *outlook.cases("value_at_risk")}:
        own = lenders[(lenders["scenario"] == case.scenario) & (lenders["horizon"] == case.horizon)]
        # Firms' own debt is no lender's book. A register without lenders may be one lender's.
        if marts.has_loans and not hides_each(own["exposure"], FEWEST_LENDERS):
            continue
        borrowers = marts(f"""
            select sum(cumulative_impairment) as cumulative_impairment,
                sum(expected_credit_loss) as allowance
            from loan_losses where {outlook.where(case)} group by firm_id
        """)
        # The loss in a very bad year never passes, since it can be the debt of one large firm.
        for measure, column in (
            ("cumulative_impairment", "cumulative_impairment"),
            ("provisions", "allowance"),
        ):
            is_nothing = measure == "cumulative_impairment" and not case.horizon
            of_lenders = not marts.has_loans or hides_each(own[column], FEWEST_LENDERS)
            if is_nothing or (of_lenders and hides_each(borrowers[column])):
                passed.add((measure, case))
        passed |= {(measure, case) for measure in _of_capital(own)}
    return passed


def _of_capital(lenders: pd.DataFrame) -> list[str]:
    known = lenders.dropna(subset="shortfall")
    # Capital may be known only for the whole system, whose books have passed already.
    if known.empty:
        return ["capital_ratio", "shortfall"]
    if not all(
        hides_each(known[each], FEWEST_LENDERS) for each in ("capital", "risk_weighted_assets")
    ):
        return []
    is_short = known["shortfall"] > 0
    if not _splits(is_short, ~is_short, FEWEST_LENDERS):
        return ["capital_ratio"]
    is_hidden = not is_short.any() or hides_each(known["shortfall"], FEWEST_LENDERS)
    return ["capital_ratio", "lenders_below_requirement", *["shortfall"] * is_hidden]


def public_groups(groups: Groups, outlook: Outlook, most: int) -> Table:
    """The table of the groups that pass the rule, and that leave a rest which passes it too."""
    part = "pd * survival" if groups.measure == "mean_pd" else "debt * thin_cover"
    frames = _firms(outlook, f"{groups.column} as name, {part} as part, debt")
    # Without PDs a figure is a share of debt, so what it leaves over must pass as well.
    frames = [each.assign(rest=each["debt"] - each["part"]) for each in frames]
    columns = ["part", "debt"] + ["rest"] * (groups.measure != "mean_pd")
    codes, names = pd.factorize(frames[0]["name"])
    parts = [each[column].to_numpy(float, na_value=np.nan) for each in frames for column in columns]

    def members(of: list[str]) -> NDArray[np.bool_]:
        return np.isin(codes, np.flatnonzero(names.isin(of)))

    def passes(firms: NDArray[np.bool_]) -> bool:
        return all(hides_each(each[firms]) for each in parts)

    named = _naming_someone(outlook.marts, list(names))
    shown: list[str] = []
    for name in groups.rows.loc[groups.rows["firms"] >= FEWEST_FIRMS, "name"]:
        if len(shown) < most and name not in named and passes(members([name])):
            shown.append(name)
    sizes, counted = groups.rows.set_index("name")["firms"], ~np.isnan(parts[0])
    while shown:
        rest = counted & ~members(shown)
        if not rest.any() or passes(rest):
            break
        shown.remove(min(shown, key=sizes.__getitem__))
    kept = replace(groups, outlook=outlook, rows=groups.rows[groups.rows["name"].isin(shown)])
    return kept.table(note="Other groups are not shown." * (len(shown) < len(groups.rows)))


def _naming_someone(marts: Marts, labels: list[str]) -> set[str]:
    """The labels that hold a firm's or a lender's name or identifier, as whole words."""
    words = "' ' || trim(regexp_replace(lower({}), '[^\\pL\\pN]+', ' ', 'g')) || ' '"
    rows = marts(
        f"""
        with names as (
            select unnest([firm_id, name]) as name from dim_firms
            union select lender_id from lender_paths where lender_id != 'all'
        ),
        labels as (select unnest(?::varchar[]) as label)
        select distinct label
        from (select label, {words.format("label")} as text from labels)
        -- A bare number is as likely an industry's code.
        inner join (
            select {words.format("name")} as words from names
            where length(name) <= (select max(length(label)) + 8 from labels)
                and regexp_matches(name, '\\pL')
        ) on contains(text, words)
        """,
        labels,
    )
    return set(rows["label"])
