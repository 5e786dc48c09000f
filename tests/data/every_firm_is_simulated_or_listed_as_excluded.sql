{% if not execute or compares_one_run() %}
    with counts as (
        select
            scenario,
            horizon,
            count(*) as simulated,
            (select count(*) from {{ ref('stress_exclusions') }}) as excluded,
            (select count(*) from {{ ref('core_population') }}) as population
        from {{ ref('stressed_firm_years') }}
        group by scenario, horizon
    )

    select * from counts
    where population != simulated + excluded
{% else %}
    select 1 as never
    where false
{% endif %}
