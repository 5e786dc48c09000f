name: sector_map
meta:
  show: [source_file, source_row, your_sector, industry_code, sector]
  derived:
    meanings: >-
      count(distinct sector)
      over (partition by regexp_replace(lower(strip_accents(your_sector)), '[\pZ\s_]', '', 'g'),
      upper(industry_code))
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: meanings, min_value: 1, max_value: 1}
    severity: critical
    meta:
      name: has_one_meaning
      reason: A name or code maps to no sector, or to two.
      remedy: Keep one row for it, with a sector.
      owner: the data team
