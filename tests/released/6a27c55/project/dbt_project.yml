name: stress_test
profile: firmstress

flags:
  send_anonymous_usage_stats: false
  require_ref_searches_node_package_before_root: true

# They test the package's code, not your data.
unit_tests:
  firmstress:
    +enabled: false

vars:
  firmstress:
    # Each input comes from one of your models, or from a file in the data folder.
    source: models
    input_models: {statements: statements}
    data: data

    # Every other setting, at its default. The manual's page on settings explains each.
    # expectations: null
    # seed: 1
    # duckdb_memory_gb: null
    # dask_scheduler: null
    # workbook: false
    # currency: null
    # amount_multiple: 1.0
    # decimal_mark: null
    # date_order: null
    # encoding: null
    # max_file_mb: 20000.0
    # max_workbook_mb: 1000.0
    # as_of: null
    # filing_lag_months: 6
    # use_restated_figures: false
    # statement_basis: "individual"
    # interim_periods: null
    # quarantine_for: ["unit_jump", "expense_sign_flip", "part_above_total"]
    # balance_tolerance: 0.01
    # allow_partial_debt: true
    # net_cash_measures: ["full", "quick_assets", "trade", "cash"]
    # growth_basis: "annualised"
    # default_definition: null
    # labels_from_year: null
    # labels_to_year: null
    # test_from_year: null
    # pd_covariates: []
    # winsor_share: 0.01
    # further_features: true
    # pd_models: ["logit_1", "logit_2", "logit_3", "lasso", "ridge", "random_forest", "xgboost", "hazard_logit", "hazard_gam", "hazard_trees", "hazard_frailty"]
    # split: "time"
    # search: "quick"
    # champion: null
    # long_run_default_rate: null
    # frozen_models: null
    # macro_covariate: null
    # gam_terms: ["retained_earnings_to_size", "floored_roe", "net_profit_to_size by log_age", "net_profit_to_size * log_size", "net_profit_to_size * liquid_assets_to_size", "net_profit_to_size * other_receivables_to_size", "log_size * short_term_bank_debt_to_size", "log_size * financial_costs_to_size", "log_size * tangible_assets_to_size", "liquid_assets_to_size * log_size", "liquid_assets_to_size * fixed_costs_to_size"]
    # frailty_terms: ["retained_earnings_to_size", "floored_roe", "liquid_assets_to_size", "other_receivables_to_size", "financial_costs_to_size", "net_profit_to_size * log_size", "log_size * short_term_bank_debt_to_size"]
    # monthly_link: "probit"
    # monthly_split: "firm"
    # monthly_outlier_share: 0.005
    # monthly_adjustment: "overall"
    # intensity_simulations: 1000
    # risk_factor_variables: ["gdp_growth", "policy_rate", "stock_return"]
    # parameter_uncertainty: false
    # lgd: 0.4
    # capital_confidence: 0.995
    # vasicek_loading: "root"
    # distress_criteria: ["insolvency", "capital_loss", "weak_rating", "past_due"]
    # distress_ratings: ["B", "CCC", "CC", "C", "SD", "RD", "D", "E"]
    # cash_flow_measures: ["operating_cash_flow", "ebitda", "operating_profit"]
    # trim_share: 0.01
    # miss_aversion: 0.8
    # warning_horizon: 1
    # warning_loss: "squared"
    # min_distress_events: 10
    # cover_threshold: 2.0
    # stress_start_year: null
    # max_cost_to_sales: 2.0
    # tax_rate: 0.25
    # variable_rate_share: 0.8
    # assumed_interest_rate: 0.06
    # max_interest_rate: 0.5
    # borrowing_rule: "deterioration"
    # debt_regression_weight: 0.5
    # asset_floor: 0.1
    # assumed_cost_elasticity: 0.8
    # stress_draws: 20
    # further_equations: true
    # replays: {}
    # commodity_scenarios: {}
    # debt_at_risk_limit: null
    # expected_defaults_limit: null
    # backtest_from_year: null
    # backtest_model: "logit_2"
