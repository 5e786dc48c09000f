-- Turns Colombia's list of insolvency cases into firm events. A row per listed case.
select
    nit as firm_id,
    -- The list gives only the year.
    make_date(year, 6, 30) as event_date,
    'insolvency' as event,
    source_file,
    source_row
from {{ ref('supersociedades_insolvencies') }}
