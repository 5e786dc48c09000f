with requested as (
    {{ fitting_fingerprint() }}
)

select
    case
        when requested.fingerprint = started.fingerprint and started.fingerprint = fitted.fingerprint
            then true
        else {{ stop_with("'More than the scenarios has changed since the last whole build, or that '
            || 'build did not finish. Run a whole build, without a selector.'") }}
    end as is_consistent
from requested
cross join {{ ref('run_started') }} as started
cross join {{ ref('run_fitted') }} as fitted
