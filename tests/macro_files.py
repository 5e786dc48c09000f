"""Small invented downloads of macro data, in their publishers' layouts."""

FED_HEADER = (
    "Scenario Name,Date,Real GDP growth,3-month Treasury rate,10-year Treasury yield,"
    "BBB corporate yield,Dow Jones Total Stock Market Index (Level)\n"
)
WEO_FOOTER = "\r\nInternational Monetary Fund, World Economic Outlook Database, April 2024\n"


def fed(name, year, quarters=13, growth=2, rate=3, index=100, first_quarter=1):
    """A table whose BBB yield is 2 points above the ten-year yield."""
    numbers = range(4 * year + first_quarter - 1, 4 * year + first_quarter - 1 + quarters)
    return FED_HEADER + "".join(
        f"{name},{n // 4} Q{n % 4 + 1},{growth},{rate},4,6,{index}\n" for n in numbers
    )


def world_bank(series, first_year=2021):
    """`series` has the values by (country, its code, the indicator's code)."""
    years = range(first_year, first_year + len(next(iter(series.values()))))
    rows = [
        ["Data Source", "World Development Indicators"],
        [],
        ["Last Updated Date", "2025-01-28"],
        [],
        ["Country Name", "Country Code", "Indicator Name", "Indicator Code", *years],
        *([*key[:2], f"About {key[2]}", key[2], *values] for key, values in series.items()),
    ]
    return "\ufeff" + "".join("".join(f'"{cell}",' for cell in row) + "\n" for row in rows)


def weo(series, last_actual=2023, first_year=2022):
    """`series` has the values by (country, subject, units)."""
    years = range(first_year, first_year + len(next(iter(series.values()))))
    rows = [
        ["Country", "Subject Descriptor", "Units", "Scale", *years, "Estimates Start After"],
        *([*key, "", *values, last_actual] for key, values in series.items()),
    ]
    return "".join("\t".join(map(str, row)) + "\t\r\n" for row in rows) + WEO_FOOTER


def fred(code, days, values, header="observation_date"):
    lines = (f"{day:%Y-%m-%d},{value}\n" for day, value in zip(days, values, strict=True))
    return f"{header},{code}\n{''.join(lines)}"
