{{ config(group='intake') }}

{% if not execute or compares_one_run() %}
    with counts as (
        select
            (select count(*) from {{ ref('stg_filing_rows') }}) as received,
            (select count(*) from {{ ref('firm_years') }}) as kept,
            (select count_if(status = 'superseded') from {{ ref('filings') }}) as superseded,
            (select count(*) from {{ ref('quarantined_filings') }}) as quarantined
    )

    select * from counts
    where received != kept + superseded + quarantined
{% else %}
    select 1 as never
    where false
{% endif %}
