-- Works out the liabilities and the debt of each SEC report from the lines that it tags.
-- A row per download, annual report and year (own or comparative).
{%- set terms = {'short': "line['is_current']", 'long': "not line['is_current']"} %}

with reports as (
    select
        *,
        coalesce(total_assets, liabilities_and_equity) as assets,
        -- Temporary equity, such as redeemable shares, stands between liabilities and equity.
        coalesce(equity, owners_equity + coalesce(minority_equity, 0))
        + coalesce(temporary_equity, 0) as all_equity,
        coalesce(liabilities_and_equity, total_assets) - all_equity as derived_liabilities,
        current_liabilities as short_limit,
        greatest(total_liabilities, derived_liabilities) - coalesce(current_liabilities, 0)
            as long_limit,
        {% for term, condition in terms.items() %}
            list_filter(debt_lines, lambda line: {{ condition }}) as {{ term }}_lines,
        {% endfor %}
        list_filter(debt_lines, lambda line: line['is_current'] is null) as undivided_lines
    from {{ ref('sec_reports') }}
),

-- The lines of a balance sheet add up, whatever their tags. Without its layout a tag may come from
-- a note, so only the best count.
debt_parts as (
    select
        *,
        {% for term in ['short', 'long', 'undivided'] %}
            list_min(list_transform({{ term }}_lines, lambda line: line['rank']))
                as {{ term }}_rank,
            {{ amounts_of(term ~ '_lines', "has_face or line['rank'] = " ~ term ~ '_rank') }}
                as {{ term }}_parts,
            list_sum({{ term }}_parts) as {{ term }}_sum,
            list_max({{ term }}_parts) as {{ term }}_largest,
            list_max({{ amounts_of(term ~ '_lines', "line['is_total']") }}) as {{ term }}_total,
        {% endfor %}
        -- Borrowers pay interest, so a firm that pays next to none can be believed to have no debt.
        coalesce(abs(coalesce(financial_costs, interest_paid)), -net_interest_income, 0)
        > 0.002 * assets as pays_interest
    from reports
),

debts as (
    select
        *,
        {% for term in terms %}
            case
                when len({{ term }}_parts) > 2
                    and {{ nearly_equal(term ~ '_sum', '2 * ' ~ term ~ '_largest') }}
                    then {{ term }}_largest
                {% if term == 'long' %}
                    -- All debt, less its current part, is the line that follows it.
                    when len(long_parts) > 1 and len(list_filter(
                            list_append(short_parts, short_sum), lambda part: part != 0
                            and {{ nearly_equal('long_sum + abs(part)', '2 * long_largest') }}
                        )) > 0 then long_sum - long_largest
                {% endif %}
                when {{ term }}_total = {{ term }}_largest then {{ term }}_total
                -- Lines that do not fit in their section include a subtotal.
                when {{ term }}_sum > 1.01 * {{ term }}_limit then {{ term }}_largest
                else {{ term }}_sum
            end as {{ term }}_filed,
        {% endfor %}
        has_face and not has_blank_debt
        and (coalesce(len(debt_lines), 0) > 0 or not pays_interest) as shows_all_debt
    from debt_parts
),

completed as (
    select
        *,
        -- A balance sheet that does not set current liabilities apart says nothing of what is due.
        coalesce(short_filed, if(shows_all_debt and current_liabilities is not null, 0, null))
            as short_debt,
        coalesce(
            long_filed, undivided_sum - coalesce(short_filed, 0), if(shows_all_debt, 0, null)
        ) as long_debt,
        case
            when derived_liabilities is null then total_liabilities
            when total_liabilities is null then derived_liabilities
            -- Some filers put the tag on the grand total, or on a subtotal without their debt.
            when {{ nearly_equal('total_liabilities', 'assets') }}
                or 1.01 * total_liabilities < coalesce(current_liabilities, 0) + long_debt
                then derived_liabilities
            else total_liabilities
        end as liabilities,
        (has_debt_by_segment and len({{ amounts_of('long_lines', "line['is_all_debt']") }}) = 0)
        or (has_blank_debt and long_debt is null)
        or least(short_debt, long_debt) < 0
        or list_sum([short_debt, long_debt]) > 1.01 * liabilities as is_debt_in_doubt
    from debts
)

select
    download,
    adsh,
    is_comparative,
    assets as total_assets,
    liabilities as total_liabilities,
    -- So the check that the balance sheet balances compares its two sides.
    coalesce(liabilities_and_equity, total_assets) - liabilities as equity,
    if(is_debt_in_doubt, null, short_debt) as short_term_debt,
    if(is_debt_in_doubt, null, long_debt) as long_term_debt,
    -- Until 2015 young firms showed their deficit apart, as a positive number.
    list_sum([retained_earnings, -abs(development_deficit)]) as retained_earnings,
    coalesce(intangible_assets, list_sum([goodwill, other_intangible_assets])) as intangible_assets
from completed
