-- Gives the accounts of US listed firms our names. A row per firm and fiscal year.
select
    company_name as firm_id,
    year as fiscal_year,
    x10 as total_assets,
    x17 as total_liabilities,
    x15 as retained_earnings,
    x8 as market_value,
    x1 as current_assets,
    x7 as receivables,
    x5 as inventory,
    x14 as current_liabilities,
    x11 as long_term_debt,
    x9 as sales,
    -- The publisher's operating expenses leave out depreciation. A negative sum is ours, and no
    -- filer's, so it is left to be derived.
    if(x18 + x3 >= 0, x18 + x3, null) as operating_costs,
    x3 as depreciation,
    x12 as operating_profit,
    x6 as net_profit,
    source_file,
    source_row
from {{ ref('us_listed_filings') }}
