-- Settles what the settings leave to the data: the definition of default, the starting year and the
-- test years. One row. It stops the build on a setting that the data contradicts.
-- depends_on: {{ ref('core_gate') }}

with settings as (
    select * from {{ ref('settings') }}
),

labels as (
    select * from {{ ref('core_default_labels') }}
    where is_default is not null
),

firm_years as (
    select * from {{ ref('core_firm_years') }}
),

filed as (
    {{ filed_years('firm_years') }}
),

frozen as (
    select
        max(definition) as definition,
        max(last_year) as last_year
    from {{ ref('pd_frozen') }}
),

outcomes as (
    select
        labels.definition,
        firm_years.firm_id,
        firm_years.fiscal_year,
        labels.is_default
    from firm_years
    inner join labels
        on firm_years.firm_id = labels.firm_id and firm_years.fiscal_year + 1 = labels.year
    where not firm_years.is_comparative
),

spans as (
    select
        definition,
        list(distinct fiscal_year order by fiscal_year) as years,
        -- The last quarter of the years with outcomes.
        if(len(years) > 1, years[-((len(years) + 3) // 4)], null) as test_from_year
    from outcomes
    group by definition
),

support as (
    select
        definition,
        spans.test_from_year is not null as is_testable,
        -- The fewest that a PD model is fitted on.
        count(distinct outcomes.firm_id) filter (
            where outcomes.is_default and (
                outcomes.fiscal_year >= coalesce(settings.test_from_year, spans.test_from_year)
            ) is not true
        ) >= 20 as is_trainable
    from outcomes
    inner join spans using (definition)
    cross join settings
    where definition in ('past_due_30', 'insolvency')
    group by definition, is_testable
),

-- With too few defaults of either kind the reference PD stands in, and it predicts insolvency.
supported as (
    select definition from support
    where is_trainable
    order by is_testable desc, definition = 'past_due_30' desc
    limit 1
),

chosen as (
    select
        coalesce(
            case
                when settings.default_definition != frozen.definition
                    then {{ stop_with("format(
                        'Setting ''default_definition'' is {}, but the frozen models predict {}. '
                        || 'Remove the setting.', settings.default_definition, frozen.definition)") }}
            end,
            frozen.definition,
            settings.default_definition,
            (select supported.definition from supported),
            'insolvency'
        ) as definition
    from settings
    cross join frozen
),

extra_names as (
    select distinct unnest(map_keys(extras)) as name from firm_years
),

extras as (
    select list(name order by name) as names from extra_names
),

variables as (
    select coalesce(list(distinct variable order by variable), []) as names
    from {{ ref('core_annual_macro') }}
),

unknown as (
    select min(named.covariate) as covariate
    from (select unnest(settings.pd_covariates) as covariate from settings) as named
    where named.covariate not in (select extra_names.name from extra_names)
)

select
    chosen.definition as default_definition,
    cast(case
        when not list_contains(filed.years, settings.stress_start_year)
            then {{ stop_with("format(
                'Setting ''stress_start_year'' is {}, a year with no statements. Choose one of {}.',
                settings.stress_start_year, array_to_string(filed.years, ', '))") }}
        else coalesce(settings.stress_start_year, filed.latest_year)
    end as integer) as stress_start_year,
    coalesce(settings.stress_start_year < filed.latest_year, false) as is_start_in_the_past,
    cast(coalesce(
        settings.backtest_from_year, coalesce(settings.stress_start_year, filed.latest_year) - 5
    ) as integer) as backtest_from_year,
    cast(case
        when frozen.last_year is not null then frozen.last_year + 1
        when settings.test_from_year <= labelled.years[1]
            then {{ stop_with("format(
                'Setting ''test_from_year'' is {}, which leaves nothing to train on: '
                || 'outcomes are known for fiscal {} to {}. Choose a later year.',
                settings.test_from_year, labelled.years[1], labelled.years[-1])") }}
        else coalesce(settings.test_from_year, labelled.test_from_year)
    end as integer) as test_from_year,
    case
        when unknown.covariate is not null
            then {{ stop_with("format(
                'Setting ''pd_covariates'' names ''{}'', which is no extra column of statements. '
                || 'Those with numbers are: {}.',
                unknown.covariate, coalesce(array_to_string(extras.names, ', '), 'none'))") }}
        else settings.pd_covariates
    end as pd_covariates,
    case
        when not list_contains(variables.names, settings.macro_covariate)
            then {{ stop_with("format(
                'Setting macro_covariate names {}, which is no variable of macro. Use one of: {}.',
                settings.macro_covariate, array_to_string(variables.names, ', '))") }}
        else settings.macro_covariate
    end as macro_covariate
from settings
cross join filed
cross join frozen
cross join chosen
left join spans as labelled on chosen.definition = labelled.definition
cross join extras
cross join unknown
cross join variables
