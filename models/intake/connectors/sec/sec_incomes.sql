-- Works out the income statement of each SEC report from the lines that it tags, with expenses
-- positive. A row per download, annual report and year (own or comparative).
with reports as (
    select
        reports.*,
        list_sum([balances.short_term_debt, balances.long_term_debt]) as debt,
        list_bool_or(list_transform(reports.sales_lines, lambda line: line['is_shown']))
            as shows_sales
    from {{ ref('sec_reports') }} as reports
    inner join {{ ref('sec_balances') }} as balances
        on reports.download = balances.download
            and reports.adsh = balances.adsh
            and reports.is_comparative = balances.is_comparative
),

candidates as (
    select
        *,
        list_filter(sales_lines, lambda line: line['is_shown'] = shows_sales) as revenues,
        list_max({{ amounts_of('revenues') }}) as largest_revenue,
        list_sum({{ amounts_of('revenues') }}) as all_revenues,
        -- A line that is under half of another is a part, whatever its tag says.
        -list_min(list_transform(
            list_filter(revenues, lambda line: line['amount'] >= least(
                largest_revenue, largest_revenue / 2
            )),
            lambda line: [line['rank'], -line['amount']]
        ))[2] as best_revenue,
        gross_profit + abs(cost_of_sales) as sales_by_gross_profit,
        operating_profit + abs(total_costs) as sales_by_costs,
        -- Net profit is the group's, with the minorities' share, as equity is.
        coalesce(net_profit, owners_profit + coalesce(minority_profit, 0)) as group_profit,
        group_profit - coalesce(discontinued_profit, 0) as continuing_profit
    from reports
),

signed as (
    select
        *,
        case
            when {{ nearly_equal('best_revenue', 'sales_by_gross_profit') }}
                or {{ nearly_equal('best_revenue', 'sales_by_costs') }} then best_revenue
            -- The statement has parts and no total, and its subtotals show that they add up.
            when {{ nearly_equal('all_revenues', 'sales_by_gross_profit') }}
                or {{ nearly_equal('all_revenues', 'sales_by_costs') }} then all_revenues
            when sales_by_gross_profit > 1.1 * best_revenue then sales_by_gross_profit
            when sales_by_costs > 2 * best_revenue and best_revenue > 0 then sales_by_costs
            when best_revenue is not null then best_revenue
            when sales_by_gross_profit is not null then sales_by_gross_profit
            -- A firm with nothing to sell yet has no such line, and its loss is its costs.
            when gross_profit is null and operating_profit < 0 and {{ nearly_equal(
                'operating_profit', '-abs(coalesce(total_costs, operating_expenses))'
            ) }} then 0
            when sales_by_costs > 0 then sales_by_costs
        end as whole_sales,
        -- A tax that adds up only with the other sign was filed with the wrong one.
        if(
            abs(continuing_profit - taxes - pretax_profit)
            < 0.1 * abs(continuing_profit + taxes - pretax_profit),
            -taxes,
            taxes
        ) as tax_expense,
        -- The tagged line often leaves out the result of associates, which net profit has.
        coalesce(continuing_profit + tax_expense, pretax_profit) as profit_before_tax,
        -- Filers give interest with either sign.
        coalesce(
            abs(financial_costs),
            case
                when net_interest_income < 0
                    or {{ nearly_equal('pretax_profit', 'operating_profit - net_interest_income') }}
                    then abs(net_interest_income)
            end,
            abs(interest_paid),
            if(debt = 0 and group_profit is not null, 0, null)
        ) as interest
    from candidates
)

select
    download,
    adsh,
    is_comparative,
    whole_sales as sales,
    case
        -- The tag is sometimes put on the profit after interest.
        when operating_profit in (pretax_profit, profit_before_tax) and financial_costs != 0
            then operating_profit + interest - coalesce(abs(financial_income), 0)
        else coalesce(
                operating_profit,
                profit_before_tax + interest - coalesce(abs(financial_income), 0),
                pretax_profit - non_operating_result,
                gross_profit - operating_expenses,
                -- Interest that is not shown, even at 6%, would change this by under a tenth.
                if(0.06 * debt < 0.1 * abs(profit_before_tax), profit_before_tax, null)
            )
    end as operating_profit,
    abs(financial_income) as financial_income,
    interest as financial_costs,
    profit_before_tax as pretax_profit,
    tax_expense as taxes,
    group_profit as net_profit,
    coalesce(abs(depreciation), abs(depreciation_alone) + coalesce(abs(amortisation), 0))
        as depreciation,
    abs(dividends) as dividends
from signed
