-- Gathers what losses learn from history: the calibration, how borrowers end a year, how long a
-- high PD lasts, and where today stands in the cycle. One row.
with calibration as (
    select * from {{ ref('capital_calibration') }}
),

pds as (
    select all_years.* from {{ ref('capital_champion_pds') }} as all_years
    inner join {{ ref('run_scope') }} as scope on all_years.fiscal_year <= scope.stress_start_year
),

-- The rest end it non-performing. Without a calibration, arrears have no PD of their own.
year_ends as (
    select
        {% for state, condition in [('current', 'not is_in_arrears'), ('late', 'is_in_arrears')] %}
            {% for case, negation in [('sound', 'not'), ('default', '')] %}
                coalesce(
                    avg(cast(is_performing and {{ condition }} as integer))
                    filter (where {{ negation }} was_in_default),
                    {{ 1 if state == 'current' else 0 }}
                ) as {{ state }}_after_{{ case }},
            {% endfor %}
        {% endfor %}
        count(*) as year_ends
    from {{ ref('capital_history') }}
    cross join calibration
    where is_performing is not null and calibration.fitted_on is not null
),

lasting as (
    select regr_slope(this_year.log_odds, last_year.log_odds) as slope
    from pds as this_year
    inner join pds as last_year
        on this_year.firm_id = last_year.firm_id
            and this_year.fiscal_year = last_year.fiscal_year + 1
),

years as (
    select
        fiscal_year,
        count(*) as firms,
        avg({{ probability('log_odds') }}) as pd
    from pds
    group by fiscal_year
)

select
    calibration.*,
    year_ends.* exclude (year_ends),
    if(calibration.fitted_on is null, scope.default_definition, 'non_performing') as definition,
    -- The share of a firm's unusual log-odds that is left a year later.
    if(isfinite(lasting.slope), round({{ clip('lasting.slope', 0, 0.95) }}, 9), 0.7) as persistence,
    (
        select
            round(
                {{ log_odds('weighted_avg(years.pd, years.firms)') }}
                - {{ log_odds('arg_max(years.pd, years.fiscal_year)') }},
                9
            )
        from years
    ) * calibration.slope as log_odds_to_long_run
from calibration
cross join year_ends
cross join lasting
cross join {{ ref('run_scope') }} as scope
