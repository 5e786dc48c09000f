-- Lists the figures that a later filing or comparative changed.
-- A row per later filing and changed account, and whether the change was applied.
{% set accounts = account_names() %}
with sound as (
    select * from {{ ref('stg_versions') }}
    where fault is null
),

pairs as (
    select
        lag(version_id) over (partition by series_id order by sequence_number) as earlier_id,
        version_id as later_id,
        true as is_applied
    from sound
    union all
    select
        own.version_id as earlier_id,
        comparatives.version_id as later_id,
        false as is_applied
    from sound as own
    inner join sound as comparatives
        on own.firm_id = comparatives.firm_id
            and own.fiscal_year = comparatives.fiscal_year
            and own.period_end is not distinct from comparatives.period_end
    where own.is_current and not own.is_comparative
        and comparatives.is_current and comparatives.is_comparative
),

lines as (
    select
        later.firm_id,
        later.fiscal_year,
        later.period_end,
        unnest({{ accounts }}) as account,
        unnest([earlier.{{ accounts | join(', earlier.') }}]) as previous_value,
        unnest([later.{{ accounts | join(', later.') }}]) as restated_value,
        earlier.total_assets,
        later.is_from_comparative,
        pairs.is_applied,
        later.filed_on,
        later.source_file,
        later.source_row
    from pairs
    inner join sound as earlier on pairs.earlier_id = earlier.version_id
    inner join sound as later on pairs.later_id = later.version_id
)

select
    * exclude (total_assets),
    (restated_value - previous_value) / total_assets as change_to_assets,
    {{ is_synthetic() }} as is_synthetic
from lines
where abs(restated_value - previous_value) > 1e-9 * abs(previous_value)
order by firm_id, fiscal_year, source_file, source_row, account
