seeds:
  - name: accounts
    description: Every account of a statement. The library and the macros read the file itself.
    # As a table, it would hide a user's own model of this name from `input_models`.
    config: {enabled: false}
    columns:
      - {name: name, description: The column of statements.}
      - {name: kind, description: "`balance` at the period's end, or `flow` over the period."}
      - name: side
        description: >-
          `asset`, `liability`, `equity`, `income` or `expense`. Where a projection has no rule
          for an account, a liability follows total liabilities and the rest follow total assets.
      - {name: sign, description: "`positive`, or `either` when it may be negative."}
      - {name: description, description: What belongs in it.}
  - name: column_names
    description: >-
      What others call our columns, for the map that `firmstress check` proposes. Names are
      separated by bars, the likeliest first. The library reads the file itself.
    config: {enabled: false}
    columns:
      - {name: column, description: Our name.}
      - {name: english, description: Its names in English.}
      - {name: spanish, description: Its names in Spanish.}
      - {name: portuguese, description: Its names in Portuguese.}
      - {name: french, description: Its names in French.}
      - {name: german, description: Its names in German.}
      - name: vendors
        description: >-
          Its codes in Compustat, Orbis, Bloomberg, Capital IQ, Worldscope, US GAAP and AnaCredit.
  - name: sec_tags
    description: >-
      The US GAAP tags that give each account of the `sec` source. The library reads the file
      itself, and adds the user's input of the same name.
    config: {enabled: false}
    columns:
      - {name: account, description: "One of our accounts, or a line that one is derived from."}
      - {name: tag, description: The tag's name in any year's taxonomy.}
      - {name: rank, description: The lowest that a filing has is used. Tags of one rank are added.}
  - name: sec_labels
    description: >-
      How the `sec` source knows a line by its wording, when `sec_tags` does not list its tag. The
      library reads the file itself.
    config: {enabled: false}
    columns:
      - {name: account, description: As in sec_tags.}
      - {name: statement, description: "`BS` for the balance sheet, `IS` for the income statement."}
      - {name: rank, description: As in sec_tags.}
      - {name: pattern, description: A regular expression that the wording has in lower case.}
      - {name: unless, description: Another that it must not have.}
  - name: macro_series
    description: The publishers' series that are our variables. The library reads the file itself.
    config: {enabled: false}
    columns:
      - {name: publisher, description: "`fed`, `fred`, `sgs`, `world_bank` or `imf`."}
      - {name: series, description: "Its codes or names, separated by bars."}
      - {name: variable, description: Our name.}
      - {name: format, description: "How it is quoted, as in the column map."}
      - {name: country, description: "Whose it is, unless the file says so or it is the world's."}
      - name: measure
        description: What the variable is then in. Only series of one measure fill each other's gaps.
  - name: macro_countries
    description: >-
      The names of countries whose downloads do not give both a name and a code. The library reads
      the file itself.
    config: {enabled: false}
    columns:
      - {name: country, description: The ISO code of three letters.}
      - {name: names, description: "Its names, separated by bars. Messages use the first."}
  - name: industry_sectors
    description: >-
      The 14 sectors of Cuesta-Mora and Gómez (2025), by the start of an ISIC Rev. 4, CIIU or NACE
      Rev. 2 code with its section letter. The paper gives no codes, so the grouping is ours.
    columns:
      - {name: industry_code, description: The start of a code. The longest match wins.}
      - {name: sector, description: The sector.}
  - name: warning_indicators
    description: Table 2 of Meneses-González, Pirateque-Niño and Segovia-Baquero (2019).
    columns:
      - {name: indicator, description: The name that the marts use.}
      - {name: numerator, description: "A numeric column of firm_years, or cash_flow."}
      - {name: denominator, description: "Another, or empty to use the numerator as it is."}
      - {name: direction, description: "1 when high is risky, -1 when low is."}
      - {name: in_joint_signal, description: The joint signal needs this one to be on.}
  - name: reference_sensitivities
    description: >-
      How US and Brazilian listed firms respond to the economy, for panels too short to estimate it.
      scripts/fit_reference_sensitivities.py writes it.
    columns:
      - {name: channel, description: "What responds: sales, margin, write_offs or market_value."}
      - {name: variable, description: What it responds to.}
      - {name: sector, description: "The sector, or `all` for any other."}
      - {name: estimate, description: "The slope, as in the draws."}
      - {name: std_error, description: Its standard error for another country.}
  - name: rating_scale
    description: The grades of a PD, unless the inputs have a `rating_scale` of their own.
    columns:
      - {name: grade, description: The grade's name.}
      - {name: max_pd, description: "The highest PD in the grade, in percent."}
  - name: pd_features
    description: How analysts know each feature of the PD models.
    columns:
      - {name: feature, description: Its name in macros/ratios.sql.}
      - {name: label, description: Its name in words.}
      - {name: theme, description: The group that its contribution is summed in.}
      - name: direction
        description: 1 or -1 makes boosted trees' PDs rise or fall with it. 0 leaves them free.
  - name: registry_industries
    description: >-
      The industries of the monthly PD by NACE or ISIC division, or by sector for a firm with no
      code. Any other firm is in `other`.
