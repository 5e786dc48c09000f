seeds:
  - name: industry_sectors
    description: >-
      The 14 sectors of Cuesta-Mora and Gómez (2025), by the start of an ISIC Rev. 4, CIIU or NACE
      Rev. 2 code with its section letter. The paper gives no codes, so the grouping is ours.
    columns:
      - {name: industry_code, description: The start of a code. The longest match wins.}
      - {name: sector, description: The sector.}
