"""The comparison as one page that needs no other file."""

from collections.abc import Iterator

from firmstress.compare.comparison import Case, Comparison, Move
from firmstress.compare.sets import Row
from firmstress.compare.writing import (
    NOT_LIKE_FOR_LIKE,
    SHORT_LABELS,
    Writer,
    firm_name,
    split_moves,
    turnover,
    when,
)
from firmstress.report.blocks import Section, Table
from firmstress.report.frame import Masthead, Page, render_alone
from firmstress.report.words import label, number, small_percent

# The page's template holds it, and a file without it is never replaced.
MARK = 'id="compared-sets"'
_PARTS = (
    "Take out the firms that left, move those that stayed to their new values, and add those that "
    "came: the steps add up to the change, apart from rounding. A firm that leaves lowers mean PD "
    "if it was riskier than those that stayed."
)
_DEFINITION = " Definition is what counting only the survivors adds to the change."


def render(comparison: Comparison) -> str:
    writer, old, new = Writer(comparison), comparison.old, comparison.new
    sections = [_what_changed(comparison)]
    sections += [_section(case, writer) for case in (comparison.today, *comparison.scenarios)]
    page = Page(
        "",
        "What changed, and why",
        " ".join([*_answer(comparison, writer), turnover(comparison)]),
        sections,
        template="compare/templates/comparison.html",
        context={"comparison": comparison, "mark": NOT_LIKE_FOR_LIKE, "unit": writer.unit},
        style="td { overflow-wrap: anywhere; } td:first-child { min-width: 7em; }",
    )
    subtitle = f"The results of {new.published_at}, against those of {old.published_at}"
    return render_alone(page, Masthead(subtitle, old.is_synthetic and new.is_synthetic))


def _answer(comparison: Comparison, writer: Writer) -> Iterator[str]:
    for case in (comparison.today, *comparison.shared[:1]):
        for move in split_moves(case.quoted())[:1]:
            if not (split := move.split) or move.headline.measure != "mean_pd":
                continue
            old, new, change = writer.values(move)
            subject = f"Mean PD {'under ' if case.scenario else ''}{when(case, move)}"
            subject += "," if case.scenario else ""
            if change == "0":
                yield f"{subject} is unchanged at {new}."
                continue
            parts = {f"the firms that {part}": size for part, size in split.parts.items()}
            parts |= {"a change of definition": split.definition}
            largest = max(parts, key=lambda name: abs(parts[name]))
            is_explained = split.parts and not split.unexplained
            cause = f", and the largest part comes from {largest}" if is_explained else ""
            yield f"{subject} went from {old} to {new} ({change}){cause}."


def _what_changed(comparison: Comparison) -> Section:
    rows = [[topic, "; ".join(each) or "no change"] for topic, each in comparison.changes.items()]
    firms = [[_movement(row), number(row["firms"])] for row in comparison.turnover]
    return Section(
        "What changed",
        "",
        [
            Table("In the two builds", ["Where", "Difference"], rows, [False, False]),
            Table(
                "In the firms behind the figures",
                ["Firms that", "Number"],
                firms,
                [False, True],
                6,
                "A firm is known by its firm_id, so one with a new id has both left and come.",
            ),
        ],
    )


def _movement(row: Row) -> str:
    if row["part"] == "stayed":
        return "Stayed"
    side = "new" if row["part"] == "left" else "old"
    cause = (
        f"the {side} set excludes them: {row['reason'].replace('_', ' ')}"
        if row["reason"]
        else f"the {side} set has no usable accounts of theirs for its starting year"
    )
    return f"{label(row['part'])}, as {cause}"


def _section(case: Case, writer: Writer) -> Section:
    quoted = case.quoted()
    blocks = [_headlines(case, writer)]
    named = [
        (SHORT_LABELS[measure] + (f", year {horizon}" if horizon else ""), year[measure])
        for measure in SHORT_LABELS
        for horizon, year in case.years.items()
        if measure in year
    ]
    has_definition = any(move.split and move.split.definition for _, move in named)
    blocks.append(writer.parts("Who moved them", named, _PARTS + _DEFINITION * has_definition))
    blocks += [_movers(move, writer) for move in split_moves(quoted)]
    if case.pair and len(case.years) > 1:
        blocks.append(_every_year(case, writer))
    title = "Today" if case.scenario is None else f"Scenario: {case.scenario}"
    return Section(title, _lead(case), blocks)


def _lead(case: Case) -> str:
    if case.scenario is None:
        return "The figures of each set's starting year, before any scenario."
    if case.pair is None:
        side = "new" if any(move.new for move in case.quoted().values()) else "old"
        return f"Only the {side} set has this scenario, so there is nothing to compare it with."
    sentences = ["Each headline is shown in the new set's worst year, if the old set reaches it."]
    if case.pair.old != case.pair.new:
        sentences.append(f"The old set's scenario is {case.pair.old}.")
    if variables := case.pair.changed_variables:
        sentences.append(
            f"The scenario itself has other values of {', '.join(variables)}. Their effect is in "
            "the part of the firms that stayed."
        )
    return " ".join(sentences)


def _headlines(case: Case, writer: Writer) -> Table:
    headers = ["Headline", "Fiscal year", "Old", "New", "Change", "Remark"]
    rows = [
        [move.headline.label, _years(move), *writer.values(move), _remark(move) * case.is_shared]
        for move in case.quoted().values()
    ]
    shown = [at for at in range(len(headers)) if any(row[at] not in ("", "n/a") for row in rows)]
    return Table(
        "The headlines",
        [headers[at] for at in shown],
        [[row[at] for at in shown] for row in rows],
        [headers[at] in ("Old", "New", "Change") for at in shown],
        note=f"Amounts are in {writer.unit}.",
    )


def _years(move: Move) -> str:
    years = dict.fromkeys(str(each.fiscal_year) for each in (move.old, move.new) if each)
    return ", now ".join(years)


def _remark(move: Move) -> str:
    if not (move.old and move.new):
        return f"The {'new' if move.old else 'old'} set has no such figure"
    if move.start is None:
        return "In another currency"
    return "" if move.is_like_for_like else "Not like for like"


def _movers(move: Move, writer: Writer) -> Table:
    firms = move.split.movers if move.split else []
    is_of_pds = move.headline.measure == "mean_pd"
    sizes = writer.differences(move, [firm["contribution"] for firm in firms]) if firms else []
    rows = [
        [
            firm_name(firm),
            firm["sector"] or "",
            label(firm["part"]) if is_of_pds else _standing(firm),
            small_percent(firm["old_pd"]),
            small_percent(firm["new_pd"]),
            *([] if is_of_pds else map(writer.amount, (firm["old_debt"], firm["new_debt"]))),
            size,
        ]
        for firm, size in zip(firms, sizes, strict=True)
    ]
    headers = ["Firm", "Sector", "What happened", "Old PD", "New PD"]
    headers += ["Contribution"] if is_of_pds else ["Old debt", "New debt", "Contribution"]
    year = f", year {move.headline.horizon}" if move.headline.horizon else ""
    title = f"{SHORT_LABELS[move.headline.measure]}{year}: the largest movers"
    return Table(title, headers, rows, [place > 2 for place in range(len(headers))])


def _standing(firm: Row) -> str:
    if firm["part"] != "stayed":
        return label(firm["part"])
    if firm["was_at_risk"] and firm["is_at_risk"]:
        return "Still at risk"
    if firm["new_pd"] is None:
        return "Has no PD now"
    return "Now at risk" if firm["is_at_risk"] else "No longer at risk"


def _every_year(case: Case, writer: Writer) -> Table:
    years = {
        horizon: year
        for horizon, year in case.years.items()
        if any(move.change is not None for move in year.values())
    }
    rows = [
        [move.headline.label]
        + [writer.change(year[measure]) if measure in year else "n/a" for year in years.values()]
        for measure, move in case.quoted().items()
        if move.change is not None
    ]
    headers = ["Headline", *(f"Year {horizon}" for horizon in years)]
    return Table("The change in every year", headers, rows, [False] + [True] * len(years))
