{#- An input without the rows that another file, or the same one, repeats exactly. -#}
{% macro without_copies(relation) %}
select
    * exclude (source_file, source_row),
    min(source_file) as source_file,
    first(source_row order by source_file, source_row) as source_row
from {{ relation }}
group by all
{% endmacro %}
