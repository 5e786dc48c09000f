-- Weights the scenarios for the allowance: by `scenario_weights`, or else all on the baseline.
-- A row per scenario with a weight. It stops the build on a name that is no scenario of the run.
with given as (
    select
        entries.key as scenario,
        cast(entries.value as double) as weight
    from {{ ref('settings') }} as settings,
        json_each(settings.as_json, '$.scenario_weights') as entries
),

scenarios as (
    select
        scenario,
        listed.is_baseline is true as is_baseline
    from (select distinct pds.scenario from {{ ref('capital_pds') }} as pds) as run
    left join {{ ref('scenario_list') }} as listed using (scenario)
),

chosen as (
    select
        coalesce(ran.scenario, {{ stop_with("format(
            'Setting ''scenario_weights'' names ''{}'', which is no scenario that ran. '
            || 'Use these: {}.', given.scenario,
            (select string_agg(s.scenario, ', ' order by s.scenario) from scenarios as s))") }}) as scenario,
        given.weight,
        true as is_given
    from given
    left join scenarios as ran
        on {{ spelling_key('given.scenario') }} = {{ spelling_key('ran.scenario') }}
    where given.weight > 0 and exists (select 1 from scenarios)
    qualify given.scenario = ran.scenario or count(*) over (partition by given.scenario) = 1
    union all
    select
        scenario,
        1 as weight,
        false as is_given
    from scenarios
    where not exists (select 1 from given)
    qualify is_baseline or not bool_or(is_baseline) over ()
)

select * replace (weight / sum(weight) over () as weight) from chosen
