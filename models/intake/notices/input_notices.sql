-- Gathers what reading the inputs did, doubts or refuses. A row per notice.
-- These are views, so that older projects' `scenarios` selector, which names models, renews them.
{{ config(materialized='firmstress_view') }}
with from_reader as (
    select unnest(notices) as notice from {{ ref('source_files') }}
    {% for name in [
        'statements', 'firms', 'firm_events', 'loans', 'macro', 'scenarios', 'prices', 'lenders',
    ] %}
        union all
        select notice from {{ ref('files_' ~ name) }}
        where notice is not null
    {% endfor %}
)

select distinct
    notice['level'] as level,
    notice['topic'] as topic,
    notice['finding'] as finding
from from_reader
{% for name in [
    'statements', 'keys', 'rates', 'scenarios', 'macro', 'fed_scenarios', 'imf_baseline', 'sec',
] %}
    union all
    select
        level,
        topic,
        finding
    from {{ ref('notices_of_' ~ name) }}
{% endfor %}
