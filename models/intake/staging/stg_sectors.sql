-- Assigns each annual filing its sector, name and country.
-- A row per firm and fiscal year, keyed by the filing's `version_id`.
with firms as (
    select * from {{ ref('stg_firms') }}
    -- A firm listed twice fails a check. It must not also double its statements.
    qualify row_number() over (partition by firm_id order by source_file, source_row) = 1
),

described as (
    select
        annual.version_id,
        coalesce(firms.name, annual.name) as name,
        firms.country,
        firms.founded_on,
        coalesce(annual.sector, firms.sector) as given_sector,
        coalesce(annual.industry_code, firms.industry_code) as industry_code
    from {{ ref('stg_annual_filings') }} as annual
    left join firms on annual.firm_id = firms.firm_id
),

own_map as (
    select * from {{ ref('files_sector_map') }}
    where sector is not null
),

prefixes as (
    select
        upper(industry_code) as prefix,
        sector,
        true as is_own
    from own_map
    union all
    select
        industry_code as prefix,
        sector,
        false as is_own
    from {{ ref('industry_sectors') }}
),

by_code as (
    select
        codes.industry_code,
        first(prefixes.sector order by prefixes.is_own desc, length(prefixes.prefix) desc) as sector
    from (select distinct described.industry_code from described) as codes
    inner join prefixes on starts_with(upper(codes.industry_code), prefixes.prefix)
    -- Without a section letter, the digits could be NAICS or SIC, which mean other things.
    where prefixes.is_own or regexp_matches(upper(codes.industry_code), '^[A-U](\d|$)')
    group by codes.industry_code
),

by_name as (
    select
        {{ spelling_key('your_sector') }} as spelling,
        min(sector) as sector
    from own_map
    group by all
),

assigned as (
    select
        described.*,
        coalesce(by_name.sector, described.given_sector, by_code.sector, 'unknown') as sector
    from described
    left join by_name on {{ spelling_key('described.given_sector') }} = by_name.spelling
    left join by_code on described.industry_code = by_code.industry_code
),

spellings as (
    select
        sector as spelling,
        {{ spelling_key('sector') }} as sector_key,
        sector in (select prefixes.sector from prefixes) as is_standard,
        count(*) as filings
    from assigned
    group by sector
),

-- Of a sector's spellings, the standard one stands for all, or else the commonest.
chosen as (
    select
        spelling,
        first_value(spelling) over (
            partition by sector_key order by is_standard desc, filings desc, spelling asc
        ) as sector
    from spellings
),

listed as (
    select
        assigned.* replace (chosen.sector as sector),
        chosen.sector in (select prefixes.sector from prefixes) as is_listed
    from assigned
    inner join chosen on assigned.sector = chosen.spelling
)

-- Without a map, a user's own scheme has no list to be checked against.
select
    * exclude (is_listed),
    case
        when bool_and(sector = 'unknown' and industry_code is null) over () then null
        when sector = 'unknown' then false
        when (select count(*) from own_map) > 0 or avg(cast(is_listed as integer)) over () > 0.9
            then is_listed
        else true
    end as is_known_sector
from listed
