-- Describes a borrower's record in the registry up to each month: arrears, exposure and lenders.
-- A row per borrower and month, with its marks and a column for each term of the model `registry`.
{{ config(materialized='firmstress_view') }}

{#- A change runs from -1, for all repaid, to 1, for all new. It is 0 without exposures. #}
{%- set change = 'coalesce((exposure - THEN) / nullif(abs(exposure) + abs(THEN), 0), 0)' %}
{%- set yearly_change = change | replace('THEN', 'exposure_a_year_ago') %}
{#- Terms stay near 0 to 1, so that the prior holds back a fit that saw little of their range. #}
{%- set terms = {
    'late_1_to_29_days': 'days between 1 and 29',
    'late_30_to_60_days': 'days between 30 and 60',
    'late_61_to_90_days': 'days between 61 and 90',
    'late_over_90_days': 'days > 90',
    'arrears_unknown': 'days_past_due is null',
    'insolvent': 'is_insolvent',
    'in_default': 'is_in_default',
    'years_since_event': 'if(is_in_default, (11 - floor(log2(events | 1))) / 12, 0)',
    'late_last_year': 'share_late > 0',
    'share_of_months_late': 'share_late',
    'share_of_months_slightly_late': 'share_slightly_late',
    'late_in_earlier_years': 'was_late_earlier',
    'quarterly_exposure_change': change | replace('THEN', 'exposure_a_quarter_ago'),
    'yearly_exposure_rise': 'greatest(' ~ yearly_change ~ ', 0)',
    'yearly_exposure_fall': 'greatest(-' ~ yearly_change ~ ', 0)',
    'log_lenders': 'ln(lenders)',
    'lenders_gained': 'lenders > lenders_a_year_ago',
    'lenders_lost': 'lenders < lenders_a_year_ago',
} %}
{#- The other terms are 0 or 1. #}
{%- set amounts = [
    'years_since_event', 'share_of_months_late', 'share_of_months_slightly_late',
    'quarterly_exposure_change', 'yearly_exposure_rise', 'yearly_exposure_fall', 'log_lenders',
] %}

with marks as not materialized (
    select * from {{ ref('monthly_pd_marks') }}
    where {{ is_year_to_build('period // 12', years_back=3) }}
),

masks as (
    {{ month_masks('marks', {
        'reported': 'true',
        'known': 'days_past_due is not null',
        'late': 'days_past_due >= 30',
        'slightly_late': 'days_past_due between 1 and 29',
        'events': 'has_event',
    }) }}
),

{%- set now = 'marks.period' %}

counted as (
    select
        marks.*,
        cast({{ months_with('masks.events', now, -11, 0) }} as smallint) as events,
        {{ months_with('masks.known', now, -12, 0) }} > 0 as has_known_arrears,
        {{ months_with('masks.late', now, -36, -13) }} > 0 as was_late_earlier,
        {% for name in ['reported', 'known', 'late', 'slightly_late'] %}
            bit_count({{ months_with('masks.' ~ name, now, -12, -1) }}) as months_{{ name }},
        {% endfor %}
        bit_count({{ months_with('masks.reported', now, -3, -1) }}) as reports_in_quarter
    from marks
    left join masks on marks.firm_id = masks.firm_id and marks.period // 12 = masks.year
    where {{ is_year_to_build('marks.period // 12', years_back=1) }}
),

-- A borrower with a shorter record is compared with its first report.
records as (
    select
        *,
        if(has_known_arrears, last_value(days_past_due ignore nulls) over so_far, null) as days,
        months_late / nullif(months_known, 0) as share_late,
        months_slightly_late / nullif(months_known, 0) as share_slightly_late,
        lag(exposure, reports_in_quarter) over so_far as exposure_a_quarter_ago,
        lag(exposure, months_reported) over so_far as exposure_a_year_ago,
        lag(lenders, months_reported) over so_far as lenders_a_year_ago
    from counted
    window so_far as (partition by firm_id order by period rows unbounded preceding)
)

-- A borrower with no earlier report has no past arrears.
select
    firm_id,
    period,
    has_event,
    is_in_default,
    has_a_year_behind,
    outcome,
    {% for name, expression in terms.items() %}
        coalesce(cast({{ expression }} as {{ 'float' if name in amounts else 'utinyint' }}), 0)
            as conduct_{{ name }}
        {%- if not loop.last %},{% endif %}
    {% endfor %}
from records
where {{ is_year_to_build('period // 12') }}
