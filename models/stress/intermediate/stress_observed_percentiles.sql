-- Gives the percentiles of five ratios and the PD in history, which no scenario changes.
-- A row per fiscal year, sector, size class and indicator.
{% set indicators = charted_ratios() + ['pd'] -%}

with wide as (
    select
        fiscal_year,
        sector,
        size_class,
        unnest({{ indicators }}) as indicator,
        unnest([count({{ indicators | join('), count(') }})]) as firms,
        unnest([
            {% for name in indicators %}
                quantile_cont({{ name }}, [0.1, 0.25, 0.5, 0.75, 0.9]),
            {% endfor %}
        ]) as found
    from ({{ by_sector_and_size(ref('stress_observed')) }}) as grouped
    group by fiscal_year, sector, size_class
)

select
    {% for percent in [10, 25, 50, 75, 90] %}
        found[{{ loop.index }}] as p{{ percent }},
    {% endfor %}
    * exclude (found)
from wide
where firms > 0
