select
    hindcasts.*,
    hindcasts.predicted - hindcasts.observed as error,
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_hindcasts') }} as hindcasts
inner join {{ ref('stress_coverage') }} as coverage
    on hindcasts.origin = coverage.fiscal_year
        and coverage.sector = 'all'
        and coverage.size_class = 'all'
order by all
