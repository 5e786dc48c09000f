"""What a build prints at its end: the answer, the warnings and the report's path, on one screen."""

import shutil
import textwrap
from collections.abc import Iterable
from pathlib import Path

from firmstress.report.headlines import Headline, Headlines
from firmstress.report.marts import Marts
from firmstress.report.run_warnings import RunWarning, run_warnings
from firmstress.report.words import counted, label, percent, shorten_in_ascii, with_ascii_signs

_NARROWEST, _WIDEST = 60, 100
# With no more firms than this, the summary names them.
_FEW_FIRMS = 50
_MOST_NAMES, _LONGEST_NAME = 8, 30
# Warnings after these are only named.
_MOST_EXPLAINED, _LINES_A_WARNING = 8, 6
_SCALE_LETTERS = {"thousand": "k", "million": "m", "billion": "bn", "trillion": "tn"}


def summarise(marts: Marts, out: Path) -> str:
    width = max(_NARROWEST, min(_WIDEST, shutil.get_terminal_size((_WIDEST + 1, 0)).columns - 1))
    headlines = marts.headlines
    (size,) = marts("""
        select count(distinct firm_id) as firms, min(fiscal_year) as first,
            max(fiscal_year) as last, bool_or(is_synthetic) as is_synthetic,
            (select count(*) from watchlist) as current
        from firm_years
    """).to_dict("records")
    years = " to ".join(map(str, dict.fromkeys([size["first"], size["last"]])))
    opening = "SYNTHETIC DATA, no real firms. " * size["is_synthetic"]
    opening += f"Statements of {counted(size['firms'], 'firm')}, fiscal {years}."
    if headlines.quoted_scenario is None:
        opening += " ".join([" No scenario was run.", *marts.reasons("stress_simulation")])
    is_few = size["current"] <= _FEW_FIRMS
    notes = [
        _definitions(marts, headlines),
        *(_who(marts, headlines) if is_few else []),
        _unjudged(marts, is_few),
    ]
    lines = [
        *_wrap(opening, width),
        *_answer(headlines, width),
        *(line for note in notes for line in _wrap(note, width)),
        *warning_lines(run_warnings(marts), width),
    ]
    text = with_ascii_signs("\n".join(lines))
    return f"{text}\nReport: {out / 'reports' / 'index.html'}"


def _answer(headlines: Headlines, width: int) -> list[str]:
    """A table of the main figures: today, in the baseline and in the quoted scenario."""
    today, scenario, shown = headlines.today(), headlines.quoted_scenario, _shown(headlines)
    if not shown:
        return []
    year = shown[0].fiscal_year
    columns = {"Today": [_cell(today[r.measure]) if r.measure in today else "n/a" for r in shown]}
    title = []
    if scenario is not None:
        title = _wrap(f"In the worst year of the {scenario} scenario, {year}:", width)
        if len(headlines.scenarios) > 1:
            columns["Baseline"] = [row.baseline_text for row in shown]
        columns["Scenario"] = [_cell(row) for row in shown]
    names = [row.label + f" ({row.fiscal_year})" * (row.fiscal_year != year) for row in shown]
    intervals = {"90% interval": [row.interval for row in shown]}
    brief = {key: [_abbreviated(cell) for cell in cells] for key, cells in columns.items()}
    for layout in [columns | intervals] * any(row.interval for row in shown) + [columns, brief]:
        if max(map(len, table := _table(names, layout))) <= width:
            break
    return title + table


def _abbreviated(cell: str) -> str:
    for word, letters in _SCALE_LETTERS.items():
        cell = cell.replace(f"\N{NO-BREAK SPACE}{word}", letters)
    return cell


def _shown(headlines: Headlines) -> list[Headline]:
    """The quoted figures, less those that add little to the row before."""
    worst = headlines.worst()

    def is_above_zero(measure: str) -> bool:
        return measure in worst and bool(worst[measure].value or worst[measure].baseline_value)

    wanted = {
        "mean_pd": True,
        "firms_at_risk": True,
        "debt_at_risk": is_above_zero("firms_at_risk"),
        "firms_with_thin_cover": not is_above_zero("firms_at_risk"),
        "share_of_debt_with_thin_cover": True,
        "cumulative_impairment": True,
        "provisions": "cumulative_impairment" not in worst,
        "capital_ratio": True,
        "lenders_below_requirement": True,
        "shortfall": is_above_zero("shortfall"),
    }
    return [worst[name] for name, is_wanted in wanted.items() if is_wanted and name in worst]


def _cell(row: Headline) -> str:
    """A figure, and for a count what it is out of, which may differ between the years."""
    return f"{row.text} of {row.counted:,}" if row.unit in ("firms", "lenders") else row.text


def _table(names: list[str], columns: dict[str, list[str]]) -> list[str]:
    lines = [f"  {name:{max(map(len, names))}}" for name in ["", *names]]
    for heading, cells in columns.items():
        room = max(map(len, [heading, *cells])) + 2
        lines = [
            line + cell.rjust(room) for line, cell in zip(lines, [heading, *cells], strict=True)
        ]
    return [line.rstrip() for line in lines]


def _definitions(marts: Marts, headlines: Headlines) -> str:
    worst, said = headlines.worst(), []
    if "mean_pd" in worst:
        said.append(f"PDs are of {label(marts.settings['default_definition']).lower()} in a year.")
    if "firms_with_thin_cover" in worst:
        times = float(marts.settings["cover_threshold"])
        said.append(f"Thin cover is operating profit under {times:g} times interest.")
    return " ".join(said)


def _who(marts: Marts, headlines: Headlines) -> list[str]:
    """Name the firms at risk, or else those nearest to it, and those with thin cover today."""
    said = []
    if (quoted := headlines.worst().get("firms_at_risk")) is not None:
        if headlines.quoted_scenario is None:
            source, keys = "firm_pds where is_champion and sample = 'latest'", []
        else:
            source = "stressed_firm_years where scenario = ? and horizon = ?"
            keys = [quoted.scenario, quoted.horizon]
        # One threshold applies to all, so the firms at risk are those with the highest PDs.
        rows = marts(
            f"""select coalesce(name, firm_id) as firm, pd
            from (select firm_id, pd from {source}) inner join dim_firms using (firm_id)
            order by pd desc, firm_id limit {int(quoted.value) or 3}""",
            *keys,
        )
        firms = _listed(f"{_short(firm)} ({percent(pd)})" for firm, pd in rows.to_numpy())
        what = "At risk" if quoted.value else "Highest PDs"
        said.append(f"{what} in {quoted.fiscal_year}: {firms}.")
    thin = marts(
        """select coalesce(name, firm_id) as firm from watchlist where interest_cover < ?
        order by interest_cover, firm_id""",
        # As in the marts, a rounding error does not put a firm under the limit.
        float(marts.settings["cover_threshold"]) * (1 - 1e-12),
    )["firm"]
    return said + [f"Thin cover today: {_listed(map(_short, thin))}."] * (len(thin) > 0)


def _unjudged(marts: Marts, with_names: bool) -> str:
    rows = marts("""
        select coalesce(name, firm_id) as firm, unjudged_reason from watchlist
        where unjudged_reason is not null order by financial_debt desc, firm_id
    """)
    if rows.empty:
        return ""
    text = f"{counted(len(rows), 'firm')} cannot be judged in full"
    if not with_names:
        return f"{text}. The watchlist's unjudged_reason says why."
    return f"{text}: {_listed(f'{_short(firm)} ({why})' for firm, why in rows.to_numpy())}."


def warning_lines(warnings: list[RunWarning], width: int) -> list[str]:
    """Explain the first warnings, and name the rest."""
    if not warnings:
        return ["No warnings."]
    lines = [f"{counted(len(warnings), 'warning')}. The report's page on data says more."]
    for name, text in warnings[:_MOST_EXPLAINED]:
        lines += _wrap(f"- {name}: {text}", width, _LINES_A_WARNING)
    if rest := warnings[_MOST_EXPLAINED:]:
        lines += _wrap(f"- Also: {', '.join(each.name for each in rest)}.", width, _LINES_A_WARNING)
    return lines


def _listed(names: Iterable[str]) -> str:
    every = list(names)
    more = len(every) - _MOST_NAMES
    return ", ".join(every[:_MOST_NAMES]) + f" and {more} more" * (more > 0)


def _short(name: str) -> str:
    return shorten_in_ascii(name, _LONGEST_NAME)


def _wrap(text: str, width: int, most_lines: int | None = None) -> list[str]:
    # A name in a user's file may hold a control character, which a terminal would obey.
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(
        plain,
        width,
        subsequent_indent="  ",
        break_on_hyphens=False,
        max_lines=most_lines,
        placeholder=" ...",
    )
