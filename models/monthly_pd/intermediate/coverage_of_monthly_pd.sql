-- Says how far the registry supports the monthly PD models. A row per line of `run_coverage`.
with fits as (
    select
        max(problem) as problem,
        max(terms) as used,
        max(list_filter({{ monthly_ratios() }}, lambda name: not list_contains(terms, name)))
            as unused
    from {{ ref('monthly_pd_fits') }}
),

calendar as (
    select
        count(distinct period) as months,
        max(period) - min(period) + 1 - months as missing_months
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

frozen as (
    select {{ month_end('last_period') }} as fitted_on from {{ ref('monthly_pd_frozen') }}
),

absent as (
    select
        list_filter([
            {% for name in monthly_ratios() %}
                if(count(filed_{{ name }}) = 0, '{{ name }}', null),
            {% endfor %}
        ], lambda name: name is not null) as ratios
    from {{ ref('monthly_pd_values') }}
    where exists (select 1 from frozen)
),

described as (
    select
        fits.problem,
        coalesce(
            'Uses the frozen models, fitted in ' || strftime(frozen.fitted_on, '%Y-%m') || '.',
            'Fitted all three specifications.'
        ) as origin,
        concat(
            if(frozen.fitted_on is null, '', concat(
                ' No borrower has ' || nullif(
                    array_to_string(list_sort(list_intersect(absent.ratios, fits.used)), ', '), ''
                ) || ', so the training mean stands in.',
                if(calendar.months > 36, '', format(
                    ' The model registry reads 37 months of a borrower''s record, and has {}, so '
                    || 'it misses earlier arrears.',
                    calendar.months
                ))
            )),
            ' Left out as missing or constant: '
            || nullif(array_to_string(fits.unused, ', '), '') || '.',
            ' The registry lacks ' || nullif(calendar.missing_months, 0)
            || ' month(s), and the twelve before each are not trained on.',
            ' Model 3 falls back on Model 2 in ' || nullif((select count(*) from cells), 0)
            || ' thin cell(s) of industry and leverage.'
        ) as cautions
    from fits
    cross join calendar
    cross join absent
    left join frozen on true
),

rivals as (
    select count(distinct measure) as measures from {{ ref('monthly_pd_rival_fits') }}
    where problem is null
),

-- The quoted model on its strictest sample.
quoted as (
    select * from {{ ref('monthly_model_performance') }}
    where is_quoted and population in ('performing', 'defaulted') and sample != 'training'
    qualify sample = min(sample) over ()
),

adjustment as (
    select
        sample,
        format(
            ' The adjustment takes Model 3''s log score from {:.4f} to {:.4f}, so it {}.',
            log_score,
            adjusted_log_score,
            if(round(adjusted_log_score, 4) < round(log_score, 4), 'helps', 'does not help')
        ) as verdict
    from {{ ref('monthly_model_performance') }}
    -- They are equal when no month of the sample could be adjusted.
    where population = 'filed' and model = 'model_3'
        and abs(adjusted_monthly_error - monthly_error) > 1e-12
)

select
    'monthly_pds' as capability,
    {{ coverage_status('problem is null', "cautions = ''") }} as status,
    coalesce(problem, origin || cautions) as reason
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
select
    'monthly_validation' as capability,
    {{ coverage_status(
        'count(*) > 0',
        "bool_and(sample = 'out_of_time' and abs(mean_pd - default_rate) <= default_rate / 4)"
    ) }} as status,
    coalesce(
        format(
            'Quote {}. {}, its mean PD is {}.{}',
            max(model),
            if(
                max(sample) = 'test',
                'The registry is too short for a test out of time. On test firms',
                'Out of time'
            ),
            string_agg(
                format(
                    '{:.2f}% for {} borrowers, against a default rate of {:.2f}%',
                    100 * mean_pd, population, 100 * default_rate
                ),
                ', and ' order by population desc
            ),
            concat(
                max(verdict),
                if(
                    max(sample) = 'out_of_time' and exists (select 1 from frozen),
                    ' Those are of the refits through history, and not of the frozen fit.',
                    ''
                )
            )
        ),
        if(
            exists (select 1 from frozen),
            'Supply loans for every month of two years or more, to judge the frozen models.',
            'Supply loans for every month of two years or more, in which 20 borrowers default, '
            || 'and the borrowers'' statements.'
        )
    ) as reason
from quoted
left join adjustment using (sample)
union all
select
    'new_loan_risk' as capability,
    {{ coverage_status('count(*) > 0', 'true') }} as status,
    coalesce(
        'Scores new loans from ' || strftime(min(month), '%Y-%m') || ' on, by what was known then.',
        'Supply originated_on and exposure in monthly loans. A loan is scored by a model that was '
        || 'fitted before it, on a year of outcomes or more in which 20 borrowers defaulted.'
    ) as reason
from {{ ref('new_loan_risk') }}
