-- Describes the firms that filed with the CVM, and maps the register's activity to a sector.
-- A row per firm.
{#- By the start of the activity's name, in lower case and without accents. #}
{%- set sectors = {
    'agriculture': 'agricultura|pesca|reflorestamento',
    'mining': 'extracao mineral|petroleo',
    'manufacturing': 'alimentos|bebidas|brinquedos|embalagens|farmaceutico|graficas|maq'
        ~ '|metalurgia|outras atividades industriais|papel|petroquimicos|textil',
    'electricity': 'energia',
    'construction': 'const',
    'commerce': 'comercio',
    'transportation': 'servicos transporte',
    'hospitality': 'hospedagem',
    'information': 'comunicacao|telecomunicacoes',
    'financial': 'arrendamento|bancos|bolsas|credito|factoring|intermediacao|securitizacao'
        ~ '|seguradoras',
    'other': 'educacao|saneamento|servicos (medicos|diversos|em geral)|sem setor|emp. adm. part',
} %}

with filers as (
    select * from {{ ref('cvm_filings') }}
    where firm_id is not null
    qualify row_number() over (
            partition by firm_id order by reference_date desc, source_file asc, source_row asc
        ) = 1
),

register as (
    select
        *,
        {{ cvm_firm_id('cd_cvm') }} as firm_id,
        -- A holding company counts in the sector of what it holds.
        regexp_replace(lower(strip_accents(trim(setor_ativ))), '^emp\. adm\. part\. *- *', '')
            as activity
    from {{ ref('cvm_register') }}
    -- A firm has a row for each market, and for each time that it registered.
    qualify row_number() over (
            partition by firm_id
            order by
                setor_ativ is null asc, sit = 'ATIVO' desc, dt_reg desc, source_file asc,
                source_row asc
        ) = 1
)

select
    filers.firm_id,
    filers.name,
    case
        {% for sector, pattern in sectors.items() %}
            when regexp_matches(register.activity, '^({{ pattern }})') then '{{ sector }}'
        {% endfor %}
        -- A new activity keeps its name, so that `sector_map` can place it.
        else register.setor_ativ
    end as sector,
    'Brazil' as country,
    register.uf as region,
    try_cast(register.dt_const as date) as founded_on,
    coalesce(register.source_file, filers.source_file) as source_file,
    coalesce(register.source_row, filers.source_row) as source_row
from filers
left join register on filers.firm_id = register.firm_id
