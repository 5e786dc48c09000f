-- Computes the monthly ratios twice: `spread` between year-ends as in the paper, and as `filed` by
-- then, beside the registry's own terms. A row per borrower and month with a recent statement.
with statements as (
    select * from {{ ref('monthly_pd_statements') }}
),

-- A late filing of an old year must not replace a newer one.
newest as (
    select * from statements
    qualify fiscal_year = max(fiscal_year) over (partition by firm_id order by known_period)
),

months as (
    select
        marks.*,
        filed.firm_key,
        filed.industry,
        filed.fiscal_year,
        {% for name, expression in monthly_definitions('filed').items() %}
            {{ expression }} as filed_{{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('monthly_pd_marks') }} as marks
    asof inner join newest as filed
        on marks.firm_id = filed.firm_id and marks.period >= filed.known_period
    -- This allows for one missed filing.
    where marks.period - filed.end_period <= 30
),

spread as (
    select
        this_year.firm_key,
        cast(this_year.end_period - steps.months_left as integer) as period,
        greatest(this_year.known_period, last_year.known_period) as known_period,
        {% for name in monthly_accounts() %}
            (
                (12 - steps.months_left) * this_year.{{ name }}
                + if(steps.months_left = 0, 0, steps.months_left * last_year.{{ name }})
            ) / 12 as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from statements as this_year
    inner join statements as last_year
        on this_year.firm_key = last_year.firm_key
            and this_year.fiscal_year = last_year.fiscal_year + 1
    cross join range(12) as steps (months_left)
    where steps.months_left < this_year.end_period - last_year.end_period
),

firms as (
    select distinct
        statements.firm_key,
        md5_number_lower(settings.seed || '|' || statements.firm_id) as draw
    from statements
    cross join {{ ref('settings') }} as settings
)

select
    months.*,
    conduct.* exclude (firm_id, period),
    spread.known_period as spread_known_period,
    case
        when months.outcome is null then 'unlabelled'
        when if(
                settings.monthly_split = 'row',
                md5_number_lower(firms.draw || '|' || months.period),
                firms.draw
            ) % 5 = 0 then 'test'
        else 'training'
    end as sample,
    -- A firm that fails seldom files for that year. Dropping those months would drop its default.
    {% for name, expression in monthly_definitions('spread').items() %}
        if(spread.period is null, months.filed_{{ name }}, {{ expression }})
            as spread_{{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from months
inner join firms on months.firm_key = firms.firm_key
inner join {{ ref('monthly_pd_conduct') }} as conduct
    on months.firm_id = conduct.firm_id and months.period = conduct.period
left join spread on months.firm_key = spread.firm_key and months.period = spread.period
cross join {{ ref('settings') }} as settings
