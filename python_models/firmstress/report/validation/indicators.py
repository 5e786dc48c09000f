"""How early-warning indicators and their thresholds are named."""

from firmstress.report.words import number

# Indicators go by their formulas, since the papers disagree on names such as leverage.
FORMULAS = """left join (
    select indicator,
        formula || if(count(*) over (partition by formula) > 1, ' (' || indicator || ')', '')
            as formula
    from (select distinct indicator, formula from sector_thresholds)
) using (indicator)"""
NAME = "coalesce(formula, if(indicator = 'joint', 'joint signal', indicator)) as name"
# Beyond this, a value is the number that stands for the worst case.
WORST_CASE = 1e14


def threshold_text(value: float) -> str:
    if abs(value) >= WORST_CASE:
        return "any value"
    return number(value, ",.0f" if abs(value) >= 100 else ".3g")
