-- Says how far the registry supports the monthly PD models. A row per line of `run_coverage`.
with fits as (
    select
        max(problem) as problem,
        max(list_filter({{ monthly_ratios() }}, lambda name: not list_contains(terms, name)))
            as unused
    from {{ ref('monthly_pd_fits') }}
),

calendar as (
    select max(period) - min(period) + 1 - count(distinct period) as missing_months
    from {{ ref('monthly_pd_marks') }}
),

cells as (
    select
        industry,
        leverage
    from {{ ref('monthly_default_rates') }}
    where 'all' not in (industry, leverage)
    except
    select
        industry,
        leverage
    from {{ ref('monthly_coefficients') }}
    where measure = 'ratios'
),

described as (
    select
        fits.problem,
        concat(
            ' Left out as missing or constant: '
            || nullif(array_to_string(fits.unused, ', '), '') || '.',
            ' The registry lacks ' || nullif(calendar.missing_months, 0)
            || ' month(s), and the twelve before each are not trained on.',
            ' Model 3 falls back on Model 2 in ' || nullif((select count(*) from cells), 0)
            || ' thin cell(s) of industry and leverage.'
        ) as cautions
    from fits
    cross join calendar
),

rivals as (
    select count(distinct measure) as measures from {{ ref('monthly_pd_rival_fits') }}
    where problem is null
)

select
    'monthly_pds' as capability,
    {{ coverage_status('problem is null', "cautions = ''") }} as status,
    coalesce(problem, 'Fitted all three specifications.' || cautions) as reason
from described
union all
select
    'monthly_comparison' as capability,
    {{ coverage_status('measures > 0', 'measures = 2') }} as status,
    if(
        measures = 2,
        'Compares ratios, ratings and spreads on new loans.',
        'Supply originated_on, rating and interest_rate in monthly loans, and policy_rate in macro.'
    ) as reason
from rivals
union all
{{ coverage_row('new_loan_risk', ref('new_loan_risk'), 'Scores new loans when first reported.',
    'Supply what monthly_pds lacks, and originated_on and exposure in loans.') }}
