-- Records what is needed to repeat the run.
-- A row per setting, package version, input file and frozen model.
{{ config(tags='reread_for_scenarios') }}
with requested as (
    select
        entries.key as name,
        entries.value ->> '$' as value
    from {{ ref('settings') }} as settings, json_each(settings.as_json) as entries
),

from_data as (
    select
        unnest(['default_definition', 'stress_start_year', 'test_from_year', 'backtest_from_year'])
            as name,
        unnest([
            default_definition,
            cast(stress_start_year as varchar),
            cast(test_from_year as varchar),
            cast(backtest_from_year as varchar)
        ]) as value
    from {{ ref('run_scope') }}
),

recorded as (
    select
        'setting' as kind,
        requested.name,
        coalesce(requested.value, from_data.value) as value
    from requested
    left join from_data on requested.name = from_data.name
    union all
    select
        'version' as kind,
        name,
        version as value
    from {{ ref('package_versions') }}
    union all
    select
        'input_sha256' as kind,
        source_file as name,
        sha256 as value
    from {{ ref('source_files') }}
    where sha256 is not null
    union all
    select
        'frozen_model_sha256' as kind,
        source_file as name,
        sha256 as value
    from {{ ref('pd_frozen') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from recorded
order by kind, name
