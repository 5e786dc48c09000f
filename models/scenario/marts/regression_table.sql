-- Lays out the regressions as text, like Table A1 of Cuesta-Mora and Gómez (2025).
-- A row per line of that table.
with coefficients as (
    select * from {{ ref('regression_coefficients') }}
    where equation in ('sales', 'leverage', 'costs') and not (is_supplied or is_reference)
),

term_rows (term, position, label) as (
    values
    ('lagged_outcome', 1, 'Lagged dependent variable'),
    ('lag_log_sales_change', 2, 'Lagged log change of sales'),
    ('lag_debt_to_lagged_assets', 3, 'Lagged financial leverage'),
    ('lag_sales_to_lagged_assets', 4, 'Lagged sales to assets'),
    ('lag_profit_to_lagged_assets', 5, 'Lagged ROA'),
    ('lag_log_assets', 6, 'Lagged log of assets'),
    ('credit_boom', 7, 'Credit boom indicator'),
    ('gdp_growth', 8, 'GDP growth, mean over sectors'),
    ('log_sales_change', 9, 'Log change of sales, mean over sectors')
),

estimates as (
    select
        equation,
        case
            when (equation = 'sales' and term = 'lag_log_sales_change')
                or (equation = 'leverage' and term = 'lag_debt_to_lagged_assets')
                or (equation = 'costs' and term = 'lag_log_costs_change')
                then 'lagged_outcome'
            else term
        end as term,
        format(
            '{:.4f}{} ({:.4f})',
            estimate,
            case when p_value < 0.01 then '***' when p_value < 0.05 then '**'
                when p_value < 0.1 then '*' else ''
            end,
            std_error
        ) as cell
    from coefficients
    where sector = 'all'
),

footers as (
    select
        equation,
        unnest([10, 11, 12, 13, 14]) as position,
        unnest([
            'Sector fixed effects', 'Sector x GDP growth', 'Sector x log change of sales', 'N', 'R2'
        ]) as label,
        unnest([
            -- The coefficient of a lone sector, such as `unknown`, is that of all firms.
            {% for term in ['constant', 'gdp_growth', 'log_sales_change'] %}
                if(count_if(term = '{{ term }}' and sector != 'all') > 1, 'Yes', 'No'),
            {% endfor %}
            cast(max(observations) as varchar),
            format('{:.2f}', max(r_squared))
        ]) as cell
    from coefficients
    group by equation
),

cells as (
    select
        estimates.equation,
        term_rows.position,
        term_rows.label,
        estimates.cell
    from estimates
    inner join term_rows on estimates.term = term_rows.term
    union all by name
    select * from footers
)

select
    position,
    label as variable,
    max(cell) filter (where equation = 'sales') as log_change_of_sales,
    max(cell) filter (where equation = 'leverage') as financial_leverage,
    max(cell) filter (where equation = 'costs') as log_change_of_costs,
    {{ is_synthetic() }} as is_synthetic
from cells
group by position, label
order by position
