-- Says whether the hazard backtest and frailty could be run. A row per line of `run_coverage`.
{{ coverage_row('hazard_backtest', ref('var_backtests'), 'Forecasts each year with enough history.',
    'Supply firm_events with 20 insolvencies, and three later years of events and statements.') }}
union all
{{ coverage_row('frailty', ref('frailty_estimates'), 'Estimated by Laplace maximum likelihood.',
    'Supply five years of firm_events or loans with 20 defaults, and keep hazard_frailty in '
    ~ 'pd_models.') }}
