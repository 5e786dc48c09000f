"""The page on all firms, and the page that shows any one of them."""

from firmstress.report.firms.listing import answer_and_sections
from firmstress.report.firms.shards import FOLDER, data_files
from firmstress.report.firms.shared import shared_facts
from firmstress.report.firms.standing import work_out_standing
from firmstress.report.frame import FIRMS, Page, source
from firmstress.report.marts import Marts

_TEMPLATES = "report/firms/templates"


def pages(marts: Marts) -> list[Page]:
    quoted = work_out_standing(marts)
    answer, sections = answer_and_sections(marts, quoted)
    style, run = source(f"{_TEMPLATES}/firms.css"), shared_facts(marts, quoted)
    run_script, files = data_files(marts, run)

    def scripts(*names: str) -> dict[str, str]:
        ours = {f"{FOLDER}/{name}.js": source(f"{_TEMPLATES}/{name}.js") for name in names}
        return {f"{FOLDER}/run.js": run_script, **ours}

    of_one_firm = scripts("records", "verdict", "sections", "firm")
    return [
        Page(
            FIRMS,
            "Firms",
            answer,
            sections,
            template=f"{_TEMPLATES}/firms.html",
            style=style,
            scripts=scripts("records", "search"),
            data=files,
        ),
        Page(
            "firm.html",
            "Firm",
            parent=FIRMS,
            is_listed=False,
            template=f"{_TEMPLATES}/firm.html",
            style=style,
            context={"first_scripts": list(of_one_firm)},
            data=of_one_firm.items(),
            needs_plotly=True,
        ),
    ]
