-- Applies amendments in order, to give a firm's figures for a period as they stood after each.
-- A row per firm, period and filing date, with comparatives apart from own filings.
{% set accounts = account_names() %}
{% set details = ['name', 'sector', 'industry_code', 'period_start', 'period_months'] -%}
{% set fault -%}
    case
        -- With nothing to say which of two is the later, neither can be trusted.
        when disputed_account is not null then 'conflicting_duplicate'
        when total_assets is null then 'missing_total_assets'
        when total_liabilities is null then 'missing_total_liabilities'
        when abs(total_assets - total_liabilities - equity)
            > (settings.balance_tolerance + 1e-12) * total_assets then 'unbalanced'
    end
{%- endset %}

with settings as (
    select * from {{ ref('settings') }}
),

filing_rows as not materialized (
    select * from {{ ref('stg_filing_rows') }}
    where version_id is not null
),

-- Most firms file one row for a year, which needs none of the work below.
repeated as (
    select
        firm_id,
        fiscal_year
    from filing_rows
    group by all
    having count(*) > 1
),

-- Rows with the same dates are one version: copies, or its statements in separate files.
submitted as (
    select
        version_id,
        firm_id,
        fiscal_year,
        period_end,
        filed_on,
        is_comparative,
        is_consolidated,
        min(known_on) as known_on,
        arg_min(source_file, row_id) as source_file,
        arg_min(source_row, row_id) as source_row,
        list(extras order by row_id) filter (where extras is not null) as maps,
        {% for column in details + accounts %}
            max({{ column }}) as {{ column }},
        {% endfor %}
        case
            {% for account in accounts %}
                when max({{ account }}) - min({{ account }}) > 1e-9 * max(abs({{ account }}))
                    then '{{ account }}'
            {% endfor %}
        end as disputed_account
    from filing_rows
    semi join repeated using (firm_id, fiscal_year)
    group by all
),

sequenced as (
    select
        submitted.*,
        -- Unless restated figures are wanted, comparatives never touch the year's own filing.
        min(submitted.version_id) over (
            partition by
                submitted.firm_id,
                submitted.fiscal_year,
                submitted.period_end,
                submitted.is_comparative and not settings.use_restated_figures
        ) as series_id,
        row_number() over (
            order by
                if(submitted.is_comparative, submitted.known_on, submitted.filed_on) nulls first,
                submitted.is_comparative,
                submitted.version_id
        ) as sequence_number,
        -- Equity from before a change in assets or liabilities no longer holds. NaN marks that.
        coalesce(
            submitted.equity,
            cast('nan' as double) * coalesce(submitted.total_assets, submitted.total_liabilities)
        ) as stated_equity
    from submitted
    cross join settings
),

-- Each line is as last stated, so an amendment of a few lines leaves the others standing.
amended as (
    select
        version_id,
        series_id,
        sequence_number,
        firm_id,
        fiscal_year,
        period_end,
        filed_on,
        is_consolidated,
        source_file,
        source_row,
        disputed_account,
        is_comparative as is_from_comparative,
        bool_and(is_comparative) over so_far as is_comparative,
        {% for column in details + accounts if column != 'equity' %}
            last_value({{ column }} ignore nulls) over so_far as {{ column }},
        {% endfor %}
        nullif(last_value(stated_equity ignore nulls) over so_far, 'nan') as equity,
        flatten(list(maps) filter (where maps is not null) over so_far) as maps
    from sequenced
    window so_far as (partition by series_id, disputed_account is null order by sequence_number)
),

judged as (
    select
        amended.*,
        {{ fault }} as fault
    from amended
    cross join settings
)

select
    * exclude (maps),
    list_reduce(nullif(maps, []), lambda a, b: map_concat(a, b)) as extras,  -- noqa: PRS
    coalesce(sequence_number = max(sequence_number) filter (where fault is null) over (
        partition by series_id
    ), false) as is_current
from judged
union all by name
select
    version_id,
    version_id as series_id,
    1 as sequence_number,
    firm_id,
    fiscal_year,
    period_end,
    filed_on,
    is_consolidated,
    source_file,
    source_row,
    cast(null as varchar) as disputed_account,
    is_comparative as is_from_comparative,
    is_comparative,
    {{ (details + accounts) | join(', ') }},
    extras,
    {{ fault }} as fault,
    {{ fault }} is null as is_current
from filing_rows
anti join repeated using (firm_id, fiscal_year)
cross join settings
