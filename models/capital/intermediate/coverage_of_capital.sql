-- Says how far the data supports lenders' books, losses and capital. A row per line of
-- `run_coverage`.
{% set for_losses = "'Supply " ~ needed_for_pds() ~ ", and debt there or exposure in loans.'" -%}

with tape as (
    select
        lender_id,
        status,
        month,
        has_stray_rows,
        has_shrunk,
        count(*) - count(exposure) as without_amount
    from {{ ref('core_tape') }}
    group by all
),

left_out as (
    select
        {% for status in ['stale', 'merged', 'moved'] %}
            string_agg(lender_id || strftime(month, ' (%Y-%m)'), ', ' order by lender_id)
            filter (where status = '{{ status }}') as {{ status }},
        {% endfor %}
        {% for flag in ['has_stray_rows', 'has_shrunk'] %}
            string_agg(lender_id, ', ' order by lender_id)
            filter (where status = 'counted' and {{ flag }}) as {{ flag }},
        {% endfor %}
        nullif(sum(without_amount) filter (where status = 'counted'), 0) as without_amount
    from tape
),

book as (
    select
        count(*) filter (where exposure_source = 'loans') as loans,
        max(as_of) as as_of,
        date_diff('month', make_date(max(scope.stress_start_year), 12, 1), max(as_of)) as lead
    from {{ ref('core_book') }}
    cross join {{ ref('run_scope') }} as scope
),

losses as (
    select
        count(*) as borrowers,
        {% for name, flag in {
            'unscored': 'not is_scored and pd < 1', 'lgd': 'is_lgd_assumed',
            'maturity': 'is_maturity_assumed', 'origination': 'is_origination_pd_assumed',
        }.items() %}
            nullif(
                round(100 * weighted_avg(cast({{ flag }} as integer), exposure_at_default), 1), 0
            )
                as {{ name }},
        {% endfor %}
        (select count(loans.sales_in_million_euros) > 0 from {{ ref('capital_loans') }} as loans)
            as has_sizes,
        (select bool_or(years.projection = 'path') from {{ ref('stress_summary') }} as years)
            as is_on_path
    from {{ ref('loan_losses') }}
    where horizon = 0
),

lenders as (
    select distinct
        lender_id,
        paths.capital is not null as has_capital,
        paths.is_rwa_assumed,
        paths.is_profit_assumed,
        paths.is_requirement_assumed,
        held.provisions is null as is_allowance_assumed
    from {{ ref('lender_paths') }} as paths
    inner join {{ ref('capital_lenders') }} as held using (lender_id)
    qualify lender_id != 'all' or not bool_or(has_capital and lender_id != 'all') over ()
),

assumed as (
    select
        count(*) as books,
        count(*) filter (where has_capital) as known,
        {% for name in ['rwa', 'profit', 'requirement', 'allowance'] %}
            nullif(count(*) filter (where has_capital and is_{{ name }}_assumed), 0) as {{ name }},
        {% endfor %}
        string_agg(lender_id, ', ' order by lender_id) filter (where not has_capital) as missing
    from lenders
),

methods as (
    select
        count(*) as books,
        bool_or(loss_model = 'book_frailty') as has_frailty,
        count(*) = count(provisions_held + capital_held) as has_buffers
    from {{ ref('bank_capital') }}
),

economy as (
    select
        count(*) as books,
        max(nominal_gdp) as nominal_gdp,
        max(exposure / nominal_gdp) as book_to_gdp,
        (select scope.stress_start_year from {{ ref('run_scope') }} as scope) as start_year,
        (
            select min(periods.periods_per_year) > 1 from {{ ref('stg_macro') }} as periods
            inner join {{ ref('run_scope') }} as scope on periods.year = scope.stress_start_year
            where periods.variable = 'nominal_gdp'
        ) as is_averaged
    from {{ ref('bank_capital') }}
),

described (capability, is_available, summary, cautions, remedy) as (
    select
        'loan_book',
        book.loans > 0,
        format(
            'The book is the tape of {}, with {} loans.', strftime(book.as_of, '%Y-%m'), book.loans
        ),
        concat(
            ' Left out, as over three months behind the tape: ' || left_out.stale || '.',
            ' Left out, as later reports have their loans under other lenders: '
            || left_out.merged || '.',
            ' Some loans count with a later lender, and not with ' || left_out.moved || '.',
            ' A later report with under a tenth of the loans is passed over for '
            || left_out.has_stray_rows || '.',
            ' The number of loans has more than halved for ' || left_out.has_shrunk
            || ', so check that the last report is whole.',
            ' ' || left_out.without_amount || ' loans have no exposure, and are left out.',
            if(
                abs(book.lead) > 18,
                ' It is over 18 months from the accounts that give its PDs.',
                ''
            )
        ),
        'Supply loans with exposures. Until then, the debt of firms is the one book.'
    from book
    cross join left_out
    union all
    select
        'loss_pds',
        losses.borrowers > 0,
        if(
            basis.fitted_on is null,
            format('Losses use the champion''s own PD of {}.', basis.definition),
            format('Losses use PDs of non-performance, calibrated on {} defaults.', basis.defaults)
        ),
        case
            when basis.fitted_on = 'all_years'
                then ' The training years have too few, so all years are used and none tests them.'
            when basis.fitted_on is null and basis.definition != 'non_performing'
                then format(
                        ' They are likely too {}, since history cannot calibrate it to '
                        || 'non-performance. Supply past years of loans, in which 20 borrowers '
                        || 'pass 90 days or fail.',
                        if(basis.definition = 'past_due_30', 'high', 'low')
                    )
            else ''
        end,
        {{ for_losses }}
    from {{ ref('capital_basis') }} as basis
    cross join losses
    union all
    select
        'loan_losses',
        borrowers > 0,
        'Gives the stages of IFRS 9, and risk weights.',
        concat(
            format(' {}% of the book has no PD of its own, and takes the mean.', unscored),
            format(' {}% has neither lgd nor collateral, and takes the setting lgd.', lgd),
            format(' {}% has no known end, and takes half its term or 2.5 years.', maturity),
            format(' {}% has no PD at origination, and is staged against today''s.', origination),
            if(
                has_sizes,
                '',
                ' Small firms get no lower weight: set currency to EUR, or euro_rate.'
            ),
            if(is_on_path, ' Without draws, a whole loan changes stage at once.', '')
        ),
        {{ for_losses }}
    from losses
    union all
    select
        'capital_ratios',
        known > 0,
        format('Capital ratios cover {} of {} books.', known, books),
        concat(
            ' No capital is given in lenders for ' || missing || '.',
            format(' For {}, with no risk_weighted_assets, these loans are all the assets.', rwa),
            format(' For {}, with no pre_provision_profit, the baseline breaks even.', profit),
            format(' For {}, with no capital_requirement, it is 8%.', requirement),
            format(' For {}, with no provisions, today''s allowance is held.', allowance)
        ),
        if(losses.borrowers > 0, 'Supply ', 'Supply {{ needed_for_pds() }}, and ')
        || 'capital in lenders, under each lender_id of loans or under all.'
    from assumed
    cross join losses
    union all
    select
        'bank_capital',
        books > 0,
        'Covers the stylised and the real books.',
        concat(
            if(
                has_frailty,
                '',
                ' For losses with frailty, supply five years of firm_events or loans.'
            ),
            if(has_buffers, '', ' For shortfalls, supply provisions and capital in lenders.')
        ),
        {{ for_losses }}
    from methods
    union all
    select
        'shares_of_gdp',
        book_to_gdp is not null,
        format(
            'Divides by the nominal_gdp of {}, {:,.0f}. The whole book is {:.4g}% of it.',
            start_year, nominal_gdp, 100 * book_to_gdp
        ),
        concat(
            -- A wrong unit is out by a thousand, which takes most books past one of these.
            if(
                book_to_gdp between 0.002 and 2,
                '',
                ' That is unusual, so check that GDP has the currency and unit of the statements.'
            ),
            if(
                is_averaged,
                ' GDP is the mean of its quarters or months, so each must be at an annual rate.',
                ''
            )
        ),
        concat(
            if(books > 0, 'Supply ', 'Supply debt, {{ needed_for_pds() }}, and '),
            'a positive nominal_gdp in macro for ',
            coalesce(cast(start_year as varchar), 'the starting year'),
            ': GDP at current prices, in the currency and unit of the statements.'
        )
    from economy
    union all
    select
        'loss_backtests',
        count(*) > 0,
        format('Tests {} books of years that no PD was fitted on.', count(*)),
        '',
        'Supply firm_events or loans with 20 defaults to fit PDs on, and later years to test them.'
    from {{ ref('loss_backtests') }}
)

select
    capability,
    {{ coverage_status('is_available', "cautions = ''") }} as status,
    if(is_available, summary || cautions, remedy) as reason
from described
