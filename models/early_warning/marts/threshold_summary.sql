-- Takes the medians over the years of each threshold and its errors, like Tables 8 to 14 of
-- Meneses-González and others (2019). A row per indicator and sector.
select
    indicator,
    sector,
    direction,
    count(*) as years,
    count(*) filter (where is_borrowed) as borrowed_years,
    count(*) filter (where never_signals) as silent_years,
    {% for measure in [
        'threshold', 'type1_error', 'type2_error', 'loss', 'usefulness',
        'like_for_like_usefulness', 'relative_usefulness', 'auc',
    ] %}
        median({{ measure }}) as {{ measure }},
    {% endfor %}
    is_synthetic
from {{ ref('sector_thresholds') }}
group by all
order by indicator, sector
