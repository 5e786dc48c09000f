-- Says how far the data supports `bank_capital`. One row, which is a line of `run_coverage`.
with books as (
    select
        count(*) as books,
        min(share_of_exposure_scored) as scored,
        bool_or(exposure_source = 'financial_debt') as is_own_debt,
        bool_or(loss_model = 'book_frailty') as has_frailty,
        count(*) = count(provisions_held + capital_held) as has_buffers
    from {{ ref('bank_capital') }}
),

described as (
    select
        books,
        concat(
            if(is_own_debt, ' With no exposures in loans, the debt of firms is the one book.', ''),
            if(scored < 0.9995, format(
                ' Up to {:.1f}% of a book has no PD of its own, and takes the mean.',
                100 - 100 * scored
            ), ''),
            if(has_frailty, '', ' For losses with frailty, supply five years of outcomes.'),
            if(has_buffers, '', ' For shortfalls, supply provisions and capital in lenders.')
        ) as cautions
    from books
)

select
    'bank_capital' as capability,
    {{ coverage_status('books > 0', "cautions = ''") }} as status,
    if(
        books > 0,
        'Covers the stylised and the real books.' || cautions,
        'Supply a PD model, and exposures in loans or debt in statements.'
    ) as reason
from described
