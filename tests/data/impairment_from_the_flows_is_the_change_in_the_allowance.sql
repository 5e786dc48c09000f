with years as (
    select
        *,
        allowance - lag(allowance, 1, allowance) over (
            partition by scenario, lender_id order by horizon
        ) as change
    from {{ ref('lender_paths') }}
)

select * from years
where (abs(impairment - change) <= 1e-9 * (exposure + undrawn)) is not true
