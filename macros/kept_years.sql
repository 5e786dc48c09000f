{#- A table of history keeps its rows up to the first year in which anything that it reads has
    changed. Its model says so in `meta`:

    - `year` is SQL for the year of one of its rows.
    - `dates` has, for an input, SQL for the first year that a row of it can change. An input that
      is itself such a table has the one column `year`. Any other input counts for all years.

    A view is looked through, unless it is in `dates`. The table's comment holds a fingerprint of
    the inputs for each year, so it goes whenever the table does. -#}


{#- Whether rows of `year` are to be built, or are at most `years_back` older than those. A model
    may leave out the others to save time. -#}
{% macro is_year_to_build(year, years_back=0) -%}
    (getvariable('first_year') is null or {{ year }} >= getvariable('first_year') - {{ years_back }})
{%- endmacro %}


{#- A query for the statements that bring this table up to date: `whole`, or ones that replace only
    the later years with those of `rows`. It sets the variable `first_year` for the latter. -#}
{% macro plan_kept_years(whole, rows) %}
    {%- set year = model.config.meta.year -%}
    {%- set counted = 'select count(*) from ' ~ this ~ ' where ' ~ year ~ ' < ' -%}
    {%- set later_years -%}
        delete from {{ this }} where {{ year }} >= getvariable('first_year');
        insert into {{ this }} by name from (
            {{ rows }}
        ) where {{ year }} >= getvariable('first_year');
    {%- endset -%}
    set variable fingerprints = ({{ firmstress.fingerprints_by_year() }});
    set variable stored = (
        select {'comment': comment, 'rows': estimated_size} from {{ firmstress.catalogued(this) }}
    );
    set variable first_year = (
        select nullif(coalesce(min(year), 1000000), 0) from (
            select year from (
                {{ firmstress.read_fingerprints("getvariable('fingerprints')") }}
                union all
                {{ firmstress.read_fingerprints("getvariable('stored').comment") }}
            )
            group by year, fingerprint
            having count(*) = 1
        )
    );
    {#- Deleted rows keep their space, so a table that has too many is made anew. #}
    set variable first_year = (
        select getvariable('first_year')
        from query(coalesce(
            {{ firmstress.text_literal(counted) }} || getvariable('first_year'), 'select 0'
        )) as kept (row_count)
        where 2 * row_count >= getvariable('stored').rows and {{ not should_full_refresh() }}
    );
    select
        if(
            getvariable('first_year') is null,
            {{ firmstress.text_literal(whole) }},
            {{ firmstress.text_literal(later_years) }}
        )
        || {{ firmstress.text_literal('comment on table ' ~ this ~ ' is ') }}
        || '''' || getvariable('fingerprints') || '''; reset variable first_year;' as statements
{% endmacro %}


{#- A query for one text, with a fingerprint of this model's inputs for each year. Year 0 stands
    for all years, and has the code and the settings. -#}
{% macro fingerprints_by_year() %}
    {%- set dates, inputs = model.config.meta.get('dates', {}), {} -%}
    {%- set views = [] -%}
    {%- for id in model.depends_on.nodes recursive -%}
        {%- set node = graph.nodes[id] -%}
        {%- if node.config.materialized.endswith('view') and node.name not in dates -%}
            {%- do views.append(node.alias) -%}
            {{- loop(node.depends_on.nodes) -}}
        {%- elif node.name != 'settings' and not node.name.endswith('_gate') -%}
            {%- do inputs.update({node.name: node}) -%}
        {%- endif -%}
    {%- endfor -%}
    {%- set settings = graph.nodes['model.firmstress.settings'].relation_name -%}
    with parts (year, part) as (
        select 0, history_digest || '{{ local_md5(compiled_code) }}' from {{ settings }}
        {%- if views %}
            union all
            select 0, sql from duckdb_views() where view_name in {{ views }}
        {%- endif %}
        union all
        select year(as_of), cast(as_of as varchar) from {{ settings }} where as_of is not null
        {%- for name, node in inputs.items() %}
            union all
            select
                greatest({{ dates.get(name, 0) }}, 0) as dated,
                {#- A row that only moves in its file is the same row. #}
                concat_ws(' ', '{{ name }}', count(*), sum(hash(hash(*columns(
                    lambda name: name not in ('source_file', 'source_row')
                )))))
            from {% if node.config.meta.get('year') -%}
                {#- Without fingerprints, nothing is known of its rows. -#}
                {%- set comment -%}
                    coalesce(
                        (select comment from {{ firmstress.catalogued(node) }} and comment ^@ '0:'),
                        '0:' || uuid()
                    )
                {%- endset -%}
                ({{ firmstress.read_fingerprints(comment) }})
            {%- else -%}
                {{ node.relation_name }}
            {%- endif %}
            group by dated
        {%- endfor %}
    ),

    years as (
        select year, left(md5(string_agg(part, ' ' order by part)), 16) as fingerprint
        from parts
        group by year
    )

    select string_agg(year || ':' || fingerprint, ' ' order by year) from years
{% endmacro %}


{#- A query for each `year` and `fingerprint` in a text from `fingerprints_by_year`. -#}
{% macro read_fingerprints(text) -%}
    select try_cast(split_part(fingerprint, ':', 1) as integer) as year, fingerprint
    from (select unnest(string_split({{ text }}, ' ')) as fingerprint)
{%- endmacro %}


{#- The row of `duckdb_tables()` for a relation or a node of the graph. -#}
{% macro catalogued(table) -%}
    duckdb_tables() where [database_name, schema_name, table_name] = [
        {%- for part in [table.database, table.schema, table.alias or table.identifier] -%}
            {{ firmstress.text_literal(part) }}{{ ', ' if not loop.last }}
        {%- endfor -%}
    ]
{%- endmacro %}
