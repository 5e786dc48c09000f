-- Describes a borrower's record in the registry up to each month: arrears, exposure and lenders.
-- A row per borrower and month, with a column for each term of the model `registry`.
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
    'years_since_event': 'if(is_in_default, least(period - last_event, 11) / 12, 0)',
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

with reports as (
    select
        firm_id,
        month,
        {{ month_number('month') }} as period,
        max(days_past_due) as days_past_due,
        -- Rounded, since the last bits of a sum vary between runs.
        cast(sum(exposure) as float) as exposure,
        count(distinct lender_id) as lenders
    from {{ ref('core_loans') }}
    group by all
),

-- A borrower with a shorter record is compared with its first report.
records as (
    select
        reports.*,
        marks.is_in_default,
        {{ is_insolvent_on('reports.firm_id', 'reports.month') }} as is_insolvent,
        last_value(reports.days_past_due ignore nulls) over year_so_far as days,
        max(if(marks.has_event, reports.period, null)) over so_far as last_event,
        avg(cast(reports.days_past_due >= 30 as double)) over year_before as share_late,
        avg(cast(reports.days_past_due between 1 and 29 as double)) over year_before
            as share_slightly_late,
        bool_or(reports.days_past_due >= 30) over earlier_years as was_late_earlier,
        first_value(reports.exposure) over quarter_so_far as exposure_a_quarter_ago,
        first_value(reports.exposure) over year_so_far as exposure_a_year_ago,
        first_value(reports.lenders) over year_so_far as lenders_a_year_ago
    from reports
    inner join {{ ref('monthly_pd_marks') }} as marks
        on reports.firm_id = marks.firm_id and reports.period = marks.period
    window
        so_far as (partition by reports.firm_id order by reports.period),
        quarter_so_far as (so_far range 3 preceding),
        year_so_far as (so_far range 12 preceding),
        year_before as (so_far range between 12 preceding and 1 preceding),
        earlier_years as (so_far range between 36 preceding and 13 preceding)
)

-- A borrower with no earlier report has no past arrears.
select
    firm_id,
    period,
    {% for name, expression in terms.items() %}
        coalesce(cast({{ expression }} as float), 0) as conduct_{{ name }}
        {%- if not loop.last %},{% endif %}
    {% endfor %}
from records
