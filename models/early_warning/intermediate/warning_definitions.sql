-- Merges the seed's warning indicators with the user's own, and checks them. A row per indicator.
-- depends_on: {{ ref('core_gate') }}

with own as (
    select
        indicator,
        numerator,
        denominator,
        direction,
        coalesce(in_joint_signal, false) as in_joint_signal,
        format('{}, row {}', source_file, source_row) as origin
    from {{ ref('files_indicators') }}
),

combined as (
    select * from own
    union all by name
    select
        *,
        'warning_indicators.csv' as origin
    from {{ ref('warning_indicators') }}
    where indicator not in (select coalesce(own.indicator, '') from own)
),

parts as (
    select unnest({{ indicator_parts() }}) as name
    union distinct
    select distinct unnest(map_keys(extras)) as name from {{ ref('core_firm_years') }}
),

judged as (
    select
        *,
        case
            when indicator is null or indicator = 'joint'
                or count(*) over (partition by indicator) > 1
                then 'the indicator needs a name of its own'
            when coalesce(direction, 0) not in (1, -1)
                then 'direction must be 1 when high is risky, or -1 when low is'
            when coalesce(numerator, '') not in (select parts.name from parts)
                then format('''{}'' is no numeric column of firm_years', concat(numerator))
            when denominator not in (select parts.name from parts)
                then format('''{}'' is no numeric column of firm_years', denominator)
        end as problem
    from combined
)

select
    case
        when problem is null then indicator
        else {{ stop_with("origin || ': ' || problem || '. Correct that row.'") }}
    end as indicator,
    numerator,
    denominator,
    cast(direction as integer) as direction,
    in_joint_signal
from judged
