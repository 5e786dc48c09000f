-- Says how far the data supports distress, thresholds, weak tails and financing classes.
-- A row per line of `run_coverage`.
{% set criteria = {
    'insolvency': ('insolvent', 'firm_events'),
    'capital_loss': ('with_capital_loss', 'paid_in_capital in statements'),
    'weak_rating': ('with_weak_rating', 'rating in loans, on the scale of distress_ratings,'),
    'past_due': ('past_due', 'loans'),
} -%}
{% set tail_needs = {
    'debt_to_assets': 'debt',
    'effective_interest_rate': 'financial_costs and two years of debt',
    'short_term_liability_ratio': 'current_liabilities',
    'roa': 'net_profit',
    'sales_growth_rate': 'two years of sales',
    'cash_to_debt': 'cash and debt',
} -%}

with settings as (
    select * from {{ ref('settings') }}
),

criteria as (
    {% for name, (column, needs) in criteria.items() %}
        select
            '{{ name }}' as criterion,
            '{{ needs }}' as needs,
            count({{ column }}) as years,
            count(*) as all_years
        from {{ ref('distress_summary') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

indicators as (
    select
        definitions.indicator,
        summary.years,
        summary.silent_years
    from {{ ref('warning_definitions') }} as definitions
    left join {{ ref('threshold_summary') }} as summary
        on definitions.indicator = summary.indicator and summary.sector = 'all'
),

proxies as (
    select string_agg(distinct cash_flow_measure, ' or ' order by cash_flow_measure) as measures
    from {{ ref('warning_firm_years') }}
    where cash_flow_measure != 'operating_cash_flow'
),

tails as (
    {% for name in tail_definitions() %}
        select
            '{{ name }}' as indicator,
            '{{ tail_needs[name] }}' as needs
        where indicator not in (select seen.indicator from {{ ref('weak_tails') }} as seen)
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    'distress' as capability,
    {{ coverage_status('max(years) > 0', 'bool_and(years = all_years)') }} as status,
    string_agg(
        case
            when criteria.years = 0
                then format('Supply {} for {}.', criteria.needs, criteria.criterion)
            else format(
                    '{} is observed in {} of {} years.',
                    criteria.criterion,
                    criteria.years,
                    criteria.all_years
                )
        end,
        ' ' order by criteria.criterion
    ) as reason
from criteria
cross join settings
where list_contains(settings.distress_criteria, criteria.criterion)
union all
select
    'warning_thresholds' as capability,
    {{ coverage_status(
        'count(years) > 0',
        'count(years) = count(*) and max(measures) is null and sum(silent_years) = 0'
    ) }} as status,
    concat(
        format('{} of {} indicators have thresholds.', count(indicators.years), count(*)),
        format(
            ' For {}, a year needs {} indebted firms in distress and as many not.'
            || ' Supply their statements of the year before, and firm_events or loans.',
            string_agg(indicators.indicator, ', ' order by indicators.indicator)
            filter (where indicators.years is null),
            max(settings.min_distress_events)
        ),
        format(
            ' {} of {} yearly thresholds signal for no firm, so a missing signal says little.{}',
            nullif(sum(indicators.silent_years), 0),
            sum(indicators.years),
            if(
                max(settings.miss_aversion) is null,
                '',
                ' Remove miss_aversion, which then follows the distress rate.'
            )
        ),
        ' Where operating_cash_flow is missing, ' || max(proxies.measures) || ' stands in.'
    ) as reason
from indicators
cross join proxies
cross join settings
union all
select
    'weak_tails' as capability,
    {{ coverage_status('count(*) < ' ~ tail_definitions() | length, 'count(*) = 0') }} as status,
    coalesce(
        'Supply in statements: '
        || string_agg(needs || ' for ' || indicator, '; ' order by indicator) || '.',
        'Every indicator is measured.'
    ) as reason
from tails
union all
select
    'financing_classes' as capability,
    {{ coverage_status('count(*) > 0', 'not bool_or(is_depreciation_missing)') }} as status,
    case
        when count(*) = 0
            then 'Supply operating_profit, financial_costs and short_term_debt in statements.'
        when bool_or(is_depreciation_missing)
            then 'Without depreciation, earnings are understated and classes too weak. Supply it.'
        else format('Classifies {} indebted firm-years.', count(*))
    end as reason
from {{ ref('financing_classes') }}
