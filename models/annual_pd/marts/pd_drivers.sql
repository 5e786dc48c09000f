-- Ranks what drives the champion's PD, and puts the largest effects in words.
-- A row per firm of the starting year and feature.
with ranked as (
    select
        parts.*,
        coalesce(words.label, 'Baseline') as label,
        coalesce(words.theme, 'baseline') as theme,
        parts.feature != 'baseline' as is_driver,
        row_number() over (
            partition by parts.firm_id, is_driver
            order by parts.contribution desc, parts.feature asc
        ) as by_sign,
        row_number() over (
            partition by parts.firm_id, is_driver
            order by abs(parts.contribution) desc, parts.feature asc
        ) as by_size
    from {{ ref('annual_pd_contributions') }} as parts
    left join {{ ref('annual_pd_catalogue') }} as words on parts.feature = words.feature
)

select
    * exclude (is_driver, by_sign, by_size),
    cast(if(is_driver, by_sign, null) as integer) as driver_rank,
    case when is_driver and by_size <= 5 and contribution != 0
            then format(
                    '{}{} {} the odds of default by {:.2f}.',
                    label,
                    case
                        when typical_value is null then ''
                        when value is null then ', which is missing,'
                        else format(' of {:.3g}, against a typical {:.3g},', value, typical_value)
                    end,
                    if(contribution > 0, 'multiplies', 'divides'),
                    exp(abs(contribution))
                )
    end as explanation,
    {{ is_synthetic() }} as is_synthetic
from ranked
order by firm_id, driver_rank
