-- Describes the firms that filed with the SEC as their latest report does, and maps the SIC code
-- to a sector. A row per firm.
{#- Each sector runs from its code up to the next one listed. #}
{%- set sectors = [
    (100, 'agriculture'), (1000, 'mining'), (1500, 'construction'), (2000, 'manufacturing'),
    (2710, 'information'), (2750, 'manufacturing'), (4000, 'transportation'),
    (4800, 'information'), (4900, 'electricity'), (4940, 'other'), (4960, 'electricity'),
    (5000, 'commerce'), (5800, 'restaurants'), (5900, 'commerce'), (6000, 'financial'),
    (6500, 'real_estate'), (6600, 'financial'), (7000, 'hospitality'), (7200, 'other'),
    (7300, 'professional'), (7370, 'information'), (7380, 'professional'), (7500, 'other'),
    (7800, 'information'), (7900, 'other'), (8100, 'professional'), (8200, 'other'),
    (8700, 'professional'), (8800, 'other'),
] %}

with filers as (
    select
        *,
        if(sic_code > 0, printf('%04d', sic_code), null) as industry_code
    from {{ ref('sec_filings') }}
    where firm_id is not null and not is_comparative
    -- A firm that became a shell or a trust keeps the sector of the years that are used.
    qualify row_number() over (
            partition by firm_id
            order by
                set_aside_as is null desc, sic_code > 0 desc, filed_on desc, adsh desc,
                download desc
        ) = 1
)

select
    firm_id,
    name,
    case
        -- Staging applies the user's codes to a firm that has no sector.
        when exists (
                select 1 from {{ ref('files_sector_map') }} as own
                where starts_with(filers.industry_code, own.industry_code)
            ) then null
        {% for first_code, sector in sectors | reverse %}
            when sic_code >= {{ first_code }} then '{{ sector }}'
        {% endfor %}
    end as sector,
    industry_code,
    country,
    region,
    source_file,
    source_row
from filers
