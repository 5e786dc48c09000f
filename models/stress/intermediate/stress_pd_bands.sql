-- Spreads each firm's PD over its draws in the headline projection. Its weights add up to 1.
-- A row per scenario, firm, horizon from 1, whether it was in default that year, and band of PDs.
{{ config(materialized='firmstress_view') }}

select
    scenario,
    horizon,
    firm_id,
    {{ rows_of('pd_bands') }}
from {{ ref('stress_draws') }}
where pd_bands is not null
