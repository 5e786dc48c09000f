-- Sorts the lines that sec_facts.sql picked into years, and takes the best tag for each account.
-- A row per annual report for its own year, and another for the year before if it shows one.

-- A firm that reports in another currency may add dollars for convenience, for one year only.
with currencies as (
    select adsh, arg_max(currency, (amounts, currency != 'USD', currency)) as currency
    from (select adsh, currency, count(amount) as amounts from sec_lines as lines group by all)
    group by adsh
),

balance_dates as (
    select adsh, ended_on
    from sec_lines as lines
    semi join currencies using (adsh, currency)
    where quarters = 0 and (amount is not null or bad_cell is not null)
    group by adsh, ended_on
    having bool_or(account in ('total_assets', 'liabilities_and_equity'))
    qualify 2 * count(*) >= max(count(*)) over (partition by adsh)
),

own_years as (
    select
        reports.adsh,
        coalesce(
            arg_max(dates.ended_on, (dates.ended_on = reports.stated_end, dates.ended_on))
            -- A report with no balance sheet of its own must not pass off the year before's. But
            -- sub.txt may give the period a month off, too early, or as the day of filing.
            filter (
                where abs(dates.ended_on - reports.stated_end) < 45
                or dates.ended_on between coalesce(reports.stated_end, '1900-01-01')
                and reports.filed_on
                or reports.stated_end >= reports.filed_on - 7
            ),
            any_value(reports.stated_end)
        ) as ended_on
    from sec_annual as reports
    left join balance_dates as dates using (adsh)
    group by reports.adsh
),

-- The balance sheet a year before, or else the last before a change of year-end.
years_before as (
    select
        adsh,
        arg_max(
            dates.ended_on,
            (datediff('month', dates.ended_on, own_years.ended_on) = 12, dates.ended_on)
        ) as ended_on
    from own_years
    inner join balance_dates as dates using (adsh)
    where datediff('month', dates.ended_on, own_years.ended_on) between 1 and 18
    group by adsh
),

periods as (
    select
        own_years.*,
        false as is_comparative,
        datediff('month', years_before.ended_on, own_years.ended_on) as months_since_balance
    from own_years
    left join years_before using (adsh)
    union all by name
    select *, true as is_comparative from years_before
),

dated as (
    select lines.*, periods.is_comparative
    from sec_lines as lines
    inner join periods using (adsh, ended_on)
    semi join currencies using (adsh, currency)
),

-- A report may also show its last quarter, or the time since the firm began.
lengths as (
    select adsh, is_comparative, arg_max(quarters, (amounts, quarters = 4, quarters)) as quarters
    from (
        select adsh, is_comparative, quarters, count(amount) * if(quarters = 4, 2, 1) as amounts
        from dated
        where quarters between 1 and 5
        group by adsh, is_comparative, quarters
    )
    group by all
),

used as materialized (
    select
        dated.*,
        bool_or(account = 'current_liabilities') over (partition by adsh, is_comparative)
            as has_sections
    from dated
    left join lengths using (adsh, is_comparative)
    where dated.quarters in (0, lengths.quarters)
        and (dated.amount is not null or dated.bad_cell is not null)
),

best as (
    select
        adsh,
        is_comparative,
        account,
        -- Tags of one rank are parts. Lines that are known by their wording may repeat each other.
        if(
            bool_and(is_by_wording),
            arg_max(amount, (abs(amount), amount)),
            cast(sum(try_cast(amount as decimal(38, 4))) as double)
        ) as amount
    from (
        from used
        qualify rank() over (
            partition by adsh, is_comparative, account
            order by
                statement is null,
                case
                    when quarters = 0 then statement != 'BS'
                    -- An income statement may have most of it within the cost of sales.
                    when account like 'depreciation%' then statement != 'CF'
                    else statement != 'IS'
                end,
                rank
        ) = 1
    )
    group by all
),

amounts as (
    select adsh, is_comparative, map(list(account), list(amount)) as by_account
    from best
    group by all
),

listed as (
    select
        adsh,
        is_comparative,
        count(*) as line_count,
        list({'amount': amount, 'rank': rank, 'is_shown': statement is not null} order by tag)
        filter (where account = 'sales' and quarters > 0) as sales_lines,
        list(
            {
                'amount': amount,
                'rank': rank,
                'is_total': coalesce(label like 'total%', false),
                'is_all_debt': tag in (
                    'debtandcapitalleaseobligations', 'debtlongtermandshorttermcombinedamount'
                ),
                'is_current': case
                    when account != 'debt' then account = 'short_term_debt'
                    when has_face is not true then null
                    when not has_sections or position > current_liabilities_at then false
                    -- Utilities put equity and long-term debt before their current liabilities.
                    when equity_at < current_liabilities_at then regexp_matches(
                        label, '^(current|short|notes payable|commercial)|within one year'
                    )
                    else true
                end
            } order by position, tag
        ) filter (
            where account in ('debt', 'short_term_debt', 'long_term_debt') and quarters = 0
            and (statement = 'BS' or has_face is not true)
        ) as debt_lines,
        min(format('{}: "{}" is not a number', tag, bad_cell)) as unreadable
    from used
    left join sec_faces as faces using (adsh)
    group by all
),

-- Lines of debt with no amount for the whole firm. The older layout drops segments' amounts, so
-- there such a line looks the same as one that was never filled in.
blank_debts as (
    select adsh, bool_or(by_segment.tag is not null) as is_by_segment
    from sec_shown as shown
    left join sec_tag_rules as by_tag using (tag)
    left join sec_wordings as known_wordings using (adsh, tag)
    anti join (from sec_facts where is_whole_firm) as whole using (adsh, tag)
    left join (select distinct adsh, tag from sec_facts as facts where amount != 0) as by_segment
        using (adsh, tag)
    where shown.statement = 'BS' and coalesce(by_tag.account, known_wordings.account)
        in ('debt', 'short_term_debt', 'long_term_debt')
    group by adsh
),

parts as (
    select adsh, bool_or(is_co_registrant) as has_co_registrants
    from sec_facts as facts
    where tag = 'assets' and not is_whole_firm and amount is not null
    group by adsh
)

select
    reports.* exclude (stated_end),
    periods.ended_on as period_end,
    periods.is_comparative,
    periods.months_since_balance,
    lengths.quarters,
    currencies.currency,
    coalesce(faces.has_face, false) as has_face,
    blank_debts.adsh is not null as has_blank_debt,
    coalesce(blank_debts.is_by_segment, false) as has_debt_by_segment,
    parts.adsh is not null as has_parts,
    coalesce(parts.has_co_registrants, false) as has_co_registrants,
    listed.* exclude (adsh, is_comparative),
    {% for account in accounts %}
        amounts.by_account['{{ account }}'] as {{ account }},
    {% endfor %}
from sec_annual as reports
inner join periods using (adsh)
left join lengths using (adsh, is_comparative)
left join listed using (adsh, is_comparative)
left join amounts using (adsh, is_comparative)
left join currencies using (adsh)
left join sec_faces as faces using (adsh)
left join blank_debts using (adsh)
left join parts using (adsh)
