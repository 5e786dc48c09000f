{#- The firms' risk factors that enter with a level and a trend. -#}
{% macro trended_factors() %}
    {{ return([
        'liquidity', 'profitability', 'distance_to_default', 'relative_size', 'solvency',
        'market_cover',
    ]) }}
{% endmacro %}
