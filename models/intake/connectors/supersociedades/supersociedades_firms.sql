-- Describes each Colombian firm from its latest balance sheet. A row per firm.
select
    nit as firm_id,
    name,
    'Colombia' as country,
    region,
    legal_form,
    source_file,
    source_row
from {{ ref('supersociedades_balance_sheets') }}
where nit is not null
qualify row_number() over (
        partition by nit order by cut_off desc, source_file asc, source_row asc
    ) = 1
