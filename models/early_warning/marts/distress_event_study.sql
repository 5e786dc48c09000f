-- Follows each indicator around firms' first year in distress, beside firms never in distress.
-- A row per indicator and number of years from distress.
with histories as (
    select
        firm_id,
        min(year) filter (where is_distressed) as event_year
    from {{ ref('firm_distress') }}
    where is_distressed is not null
    group by firm_id
),

observed as (
    select
        indicator_values.*,
        indicator_values.fiscal_year - histories.event_year as years_from_distress,
        -- A worst case has a rank but no size, so it counts in medians only.
        if(indicator_values.is_worst_case, null, indicator_values.value) as sized_value
    from {{ ref('warning_values') }} as indicator_values
    inner join histories on indicator_values.firm_id = histories.firm_id
    where indicator_values.is_in_sample
),

never_distressed as (
    select
        indicator,
        fiscal_year,
        avg(sized_value) as mean_value,
        median(value) as median_value
    from observed
    where years_from_distress is null
    group by all
)

-- Each firm is set beside the sound firms of the same calendar year, which removes the cycle.
select
    observed.indicator,
    observed.years_from_distress,
    count(*) as firms,
    avg(observed.sized_value) as mean_value,
    -- Halfway between a number and a worst case would be neither.
    case
        when abs(median(observed.value)) < {{ worst_case() }} / 4 then median(observed.value)
        else sign(median(observed.value)) * {{ worst_case() }}
    end as median_value,
    avg(cast(observed.is_worst_case as integer)) as share_worst_case,
    avg(never_distressed.mean_value) as never_distressed_mean,
    median(never_distressed.median_value) as never_distressed_median,
    {{ is_synthetic() }} as is_synthetic
from observed
left join never_distressed
    on observed.indicator = never_distressed.indicator
        and observed.fiscal_year = never_distressed.fiscal_year
where observed.years_from_distress between -5 and 5
group by observed.indicator, observed.years_from_distress
order by observed.indicator, observed.years_from_distress
