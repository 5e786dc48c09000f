"""The headline results that a build prints."""

import textwrap
from pathlib import Path

from firmstress.report.cautions import borrowed, input_warnings
from firmstress.report.findings import find
from firmstress.report.marts import Marts

_WIDTH = 100


def summarise(marts: Marts, out: Path) -> str:
    findings = find(marts)
    label = "SYNTHETIC DATA, no real firms: " if findings.is_synthetic else ""
    tested = marts("from model_performance where is_champion and sample = 'out_of_time'")
    statuses = marts("select status from run_coverage")["status"]
    warnings = marts(
        "select distinct expectation from quality_checks where not (passed or is_waived)"
    )
    paragraphs = [
        f"{label}{findings.population}.",
        *(f"Warning: {each}" for each in input_warnings(marts)),
        *findings.sentences,
        *borrowed(marts),
        *(
            "Out of time, the champion PD model ({model}) has an AUC of {auc:.3f}, and a "
            "mean PD of "
            "{mean_pd:.2%} against a default rate of {default_rate:.2%}.".format_map(row)
            for row in tested.dropna(subset="auc").to_dict("records")
        ),
        f"Of {len(statuses)} capabilities, {(statuses == 'partial').sum()} are partial and "
        f"{(statuses == 'unavailable').sum()} unavailable, and {len(warnings)} quality check(s) "
        "warn. The report's last section says why, and what to supply.",
    ]
    places = (
        f"Report:          {out / 'reports' / 'index.html'}\nMarts:           {out / 'marts'}\n"
    )
    places += f"Quality reports: {out / 'reports' / 'quality'}"
    return "\n\n".join(
        [*(textwrap.fill(each, _WIDTH, break_on_hyphens=False) for each in paragraphs), places]
    )
