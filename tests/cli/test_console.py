"""The progress display, and the list of warnings when it is long."""

import io
import threading
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace

from dbt import selected_resources

from firmstress.cli.progress import Progress, stage_of
from firmstress.report.run_warnings import RunWarning
from firmstress.report.summary import warning_lines

SUMMARY, COVER, LENDERS = (
    f"model.firmstress.{name}" for name in ("stress_summary", "debt_at_risk", "lender_paths")
)
SELECTED = [SUMMARY, COVER, LENDERS, "model.mine.own", "test.firmstress.a_test"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown(screen, monkeypatch, events):
    monkeypatch.setattr(selected_resources, "SELECTED_RESOURCES", SELECTED)
    with redirect_stdout(screen), redirect_stderr(screen), Progress() as progress:
        for name, node, *level in events:
            info = SimpleNamespace(name=name, level=level[0] if level else "info")
            data = SimpleNamespace(node_info=SimpleNamespace(unique_id=node))
            progress.listen(SimpleNamespace(info=info, data=data))
    return screen.getvalue()


def as_seen(text):
    """What stays on a screen on which a carriage return goes back to the start of the line."""
    rows = []
    for line in text.split("\n"):
        row = ""
        for part in line.split("\r"):
            row = part + row[len(part) :]
        rows.append(row.partition("done at")[0].rstrip())
    return rows


TWO_AT_ONCE = [
    ("LogStartLine", SUMMARY),
    ("LogStartLine", LENDERS),
    ("LogModelResult", SUMMARY),
    ("LogModelResult", LENDERS),
    ("LogStartLine", COVER),
]
FIRST, SECOND = "[ 1/3] Lenders' losses and capital", "[ 2/3] Stress test"


def test_a_log_gets_a_plain_line_when_a_selected_stage_is_done(monkeypatch):
    text = shown(io.StringIO(), monkeypatch, [*TWO_AT_ONCE, ("LogModelResult", COVER)])
    assert "\r" not in text and as_seen(text) == [FIRST, SECOND, ""]


def test_a_log_is_told_what_is_running_while_no_stage_ends(monkeypatch):
    told = threading.Event()

    class Log(io.StringIO):
        def write(self, text):
            if "Stress test" in text:
                told.set()
            return super().write(text)

    def events():
        yield "LogStartLine", SUMMARY
        assert told.wait(60)

    monkeypatch.setattr("firmstress.cli.progress._SECONDS_BETWEEN_LOG_LINES", 0.01)
    text = shown(Log(), monkeypatch, events())
    assert "\r" not in text and text.endswith(" Stress test\n") and "done at" not in text


def test_a_stage_that_fails_is_not_called_done(monkeypatch):
    text = shown(io.StringIO(), monkeypatch, [*TWO_AT_ONCE, ("LogModelResult", COVER, "error")])
    assert as_seen(text) == [FIRST, ""]


def test_a_terminal_shows_what_is_running_and_rubs_it_out_with_no_escape_code(monkeypatch):
    text = shown(Terminal(), monkeypatch, [*TWO_AT_ONCE, ("LogModelResult", COVER)])
    assert "Stress test, Lenders' losses and capital" in text and "[##########----------]" in text
    assert "\x1b" not in text and as_seen(text) == [FIRST, SECOND, ""]


def test_the_models_fall_into_ten_stages_and_each_capability_keeps_together(graph):
    stages = {(model.group, stage_of(model.unique_id)) for model in graph.models.values()}
    assert len({stage for _, stage in stages}) == 10
    groups = [group for group, _ in stages if group != "quality"]
    assert len(groups) == len(set(groups))


def test_many_warnings_are_all_named_in_few_lines():
    warnings = [RunWarning(f"check_{at}", "Something is odd.") for at in range(30)]
    lines = warning_lines(warnings, 79)
    assert len(lines) < 15 and "30 warnings" in lines[0] and "page on data" in lines[0]
    assert all(each.name in " ".join(lines) for each in warnings)
