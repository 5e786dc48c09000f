"""Publishing small sets of files, with a fault at each step."""

import errno
import itertools
import os
import shutil
import sys

import pytest

from firmstress.warehouse import swapping
from firmstress.warehouse.drafts import listed_drafts, write_drafts
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.folders import claim, release
from firmstress.warehouse.manifests import marked
from firmstress.warehouse.publication import Publication, try_to_settle
from running import results_in

BOTH = ["marts/run_settings.parquet", "marts/marts.duckdb", "models/xgboost.json"]
BOTH += ["reports/index.html", "reports/quality/2023.html"]
SETS = {
    "old": [*BOTH, "marts/gone.parquet", "models/lasso.json", "reports/summary.xlsx"],
    "new": [*BOTH, "marts/added.parquet", "models/ridge.json", "reports/quality/2024.html"],
}
OWN = dict.fromkeys(
    [
        "marts/marts.duckdb.bak",
        "marts/own.parquet",
        "marts/boards/risk.pbix",
        "models/average.md",
        "reports/quality/1999.html",
    ],
    b"mine",
)
WRITING = {"os.rename", "os.link", "os.mkdir", "os.remove", "os.rmdir", "shutil.copyfile"}
KILLED, FAILED, UNTOUCHED = 9, 1, 7
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="Faults strike a forked process")


def files(version, folder=""):
    return {name: version.encode() for name in SETS[version] if name.startswith(folder)}


def publish(out, version, keep=1, inputs="same", keeps_models=False):
    try:
        publication = Publication(out)
        for name, content in files(version).items():
            if not (keeps_models and name.startswith("models/")):
                publication.stage(name).write_bytes(content)
        publication.commit(inputs, keep, listed_drafts(out), keeps_models)
    finally:
        try_to_settle(out)


def write(out, contents):
    for name, content in contents.items():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_bytes(content)


def earlier(out):
    return [results_in(folder) for folder in sorted((out / "previous").glob("*"))]


@pytest.fixture
def out(tmp_path):
    publish(tmp_path / "out", "old")
    write(tmp_path / "out", OWN)
    return tmp_path / "out"


def struck(work, step, fault):
    """Do `work` in a child process, whose `step`-th change to the disk meets the fault."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    steps, status = itertools.count(), 0

    def strike(event, arguments):
        is_writing = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if event in WRITING or is_writing or event == "ctypes.dlopen":
            now = next(steps)
            if now == step and fault == "kill":
                os._exit(KILLED)
            if now == step or (now > step and fault == "disk stays full"):
                raise OSError(errno.ENOSPC, "No space left on device")

    try:
        sys.addaudithook(strike)
        work()
    except OSError:
        status = FAILED
    except BaseException:
        status = 99
    os._exit(status or (UNTOUCHED if next(steps) <= step else 0))


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("can_exchange", [True, False])
@pytest.mark.parametrize("fault", ["kill", "disk is full once", "disk stays full"])
def test_a_fault_at_any_step_leaves_one_whole_set(out, monkeypatch, fault, can_exchange):
    if not can_exchange:
        monkeypatch.setattr(swapping, "_exchange", lambda *_: False)
    publish(out, "old")
    write_drafts(out, {"2024.html": b"draft"})
    before, outcomes = results_in(out), set()
    for step in itertools.count():
        copy = shutil.copytree(out, out.with_name(str(step)))
        status = struck(lambda copy=copy: publish(copy, "new"), step, fault)
        assert status in (0, KILLED, FAILED, UNTOUCHED)
        marts = {
            k: v for k, v in results_in(copy).items() if k.startswith("marts/") and v != b"mine"
        }
        version = "new" if marts == files("new", "marts/") else "old"
        # Without an exchange the folder is missing between two renames.
        assert marts == files(version, "marts/") or (not marts and not can_exchange)
        # The message of a failure says that nothing was published.
        assert status == KILLED or (status == FAILED) == (version == "old")
        if fault == "disk is full once" and status == FAILED:
            assert results_in(copy) == before

        claim(copy)
        release(copy)
        assert results_in(copy) == (files("new") | OWN if version == "new" else before)
        assert earlier(copy)[-1] == files("old") and not list(copy.rglob("*publishing*"))
        outcomes.add(version)
        if status == UNTOUCHED:
            break
    assert step > 40 and outcomes == {"old", "new"}


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_kill_while_a_killed_publication_is_undone_loses_nothing(out, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(swapping, "_exchange", lambda *_: os._exit(KILLED))
        assert struck(lambda: publish(out, "new"), 10**6, "kill") == KILLED
    assert results_in(out)["reports/index.html"] == b"new"
    for step in itertools.count():
        copy = shutil.copytree(out, out.with_name(str(step)))
        status = struck(lambda copy=copy: try_to_settle(copy), step, "kill")
        assert try_to_settle(copy) == "" and results_in(copy) == files("old") | OWN
        if status == UNTOUCHED:
            break
    assert step > 10


@pytest.mark.parametrize("name", ["marts", "models/xgboost.json", "reports/summary.xlsx"])
def test_a_file_that_is_open_on_windows_stops_the_whole_publication(out, monkeypatch, name):
    def refusing(rename):
        def refuse(source, target):
            if out / name in (source, target):
                raise PermissionError(errno.EACCES, "It is being used by another process")
            rename(source, target)

        return refuse

    monkeypatch.setattr(swapping, "_exchange", lambda *_: False)
    for method in ("rename", "replace"):
        monkeypatch.setattr(type(out), method, refusing(getattr(type(out), method)))
    with pytest.raises(PermissionError):
        publish(out, "new")
    assert results_in(out) == files("old") | OWN and not earlier(out)


def test_without_hard_links_the_users_files_still_stay_among_the_marts(out, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "This file system has no links")

    monkeypatch.setattr(os, "link", refuse)
    publish(out, "new")
    assert results_in(out) == files("new") | OWN


def test_a_folder_of_models_that_cannot_be_written_changes_nothing(out):
    shutil.rmtree(out / "models")
    (out / "models").write_text("a file")
    before = results_in(out)
    with pytest.raises(OSError, match="models"):
        publish(out, "new")
    assert results_in(out) == before


@pytest.mark.parametrize("name", sorted(set(SETS["new"]) - set(SETS["old"])))
def test_a_users_file_of_one_of_our_names_is_never_replaced(out, name):
    write(out, {name: b"mine"})
    with pytest.raises(UserError, match="was not written by firmstress"):
        publish(out, "new")
    assert results_in(out) == files("old") | OWN | {name: b"mine"}


def test_without_a_manifest_only_files_with_our_marks_are_ours(tmp_path):
    ours = {
        "models/lasso.json": b'{"format": "firmstress.pd_model", "card": {"name": "lasso"}}',
        "models/lasso.md": b"# PD model `lasso`",
        "reports/index.html": b"Made with firmstress 0.1.0",
        "reports/quality/2001.html": b"  firmstress 0.1.0, source files",
        **{name: marked(name, "") for name in ("reports/firm.html", "reports/assets/firms/1.js")},
    }
    own = OWN | {"reports/summary.xlsx": b"mine", "models/logit_1.json": b"[1]"}
    own["reports/firm-copy.html"] = ours["reports/firm.html"]
    write(tmp_path, ours | own)
    publish(tmp_path, "new")
    assert results_in(tmp_path) == files("new") | own and earlier(tmp_path) == [ours]
    assert not (tmp_path / "reports" / "assets" / "firms").exists()


@pytest.mark.parametrize(("keep", "count"), [(0, 0), (1, 1), (3, 3)])
def test_as_many_earlier_sets_are_kept_as_asked(out, keep, count):
    for version in ("new", "old", "new", "old", "new"):
        publish(out, version, keep)
    assert earlier(out) == [files("old"), files("new"), files("old")][:count]


def test_new_scenarios_do_not_push_out_the_last_set_from_other_inputs(out):
    for _ in range(4):
        publish(out, "new", inputs="next quarter")
    assert earlier(out) == [files("old"), files("new")]


def test_a_renamed_set_and_a_file_added_to_a_set_stay(out):
    publish(out, "new")
    next((out / "previous").iterdir()).rename(out / "previous" / "approved")
    publish(out, "old")
    write(min((out / "previous").iterdir()), {"reports/minutes.txt": b"mine"})
    publish(out, "new", keep=0)
    assert earlier(out) == [{"reports/minutes.txt": b"mine"}, files("old")]


def test_a_build_on_frozen_models_leaves_the_folder_of_models(out):
    publish(out, "new", keeps_models=True)
    models = {k: v for k, v in results_in(out).items() if k.startswith("models/") and k not in OWN}
    assert models == files("old", "models/") and earlier(out) == [files("old")]
    publish(out, "new")
    assert results_in(out) == files("new") | OWN


def test_marts_that_link_to_another_folder_stay_a_link(out, tmp_path):
    (out / "marts").rename(tmp_path / "share")
    (out / "marts").symlink_to(tmp_path / "share")
    publish(out, "new")
    assert (out / "marts").is_symlink() and results_in(out) == files("new") | OWN


def test_pages_of_an_unpublished_run_replace_only_each_other(tmp_path):
    write(tmp_path, {"reports/quality/1999.html": b"mine"})
    write_drafts(tmp_path, {"2020.html": b"first"})
    write_drafts(tmp_path, {"2021.html": b"second"})
    pages = {name for name in results_in(tmp_path) if name.endswith(".html")}
    assert pages == {"reports/quality/1999.html", "reports/quality/2021.html"}
    with pytest.raises(UserError, match="was not written by firmstress"):
        write_drafts(tmp_path, {"1999.html": b"ours"})


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems may take two renames")
def test_folders_change_places_in_one_step(tmp_path):
    for name in ("new", "current"):
        (tmp_path / name / f"{name}_file").mkdir(parents=True)
    swapping.swap_in(tmp_path / "new", tmp_path / "current")
    assert (tmp_path / "new" / "current_file").exists()
    assert (tmp_path / "current" / "new_file").exists()
