"""`firmstress compare`: prints what changed between two sets of results, and writes a page."""

from contextlib import closing
from pathlib import Path

from firmstress.cli.requests import read_request
from firmstress.compare import comparison
from firmstress.compare.page import MARK, render
from firmstress.compare.sets import PublishedSet, previous_sets
from firmstress.compare.summary import summarise
from firmstress.warehouse.earlier_sets import PREVIOUS
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.manifests import published

_PAGES = "comparisons"


def compare(old: Path | None, new: Path | None, out: str | None, page: Path | None) -> int:
    """Compare `old` with `new`. Given one output folder or none, compare it with its past."""
    if new and out:
        raise UserError(
            "--out names an output folder to compare, and you have named two already. To choose "
            "where the page goes, use --page FILE."
        )
    if not new and (out or not old):
        new = Path(read_request({"out": out}, "{}").settings.out)
    try:
        _run([each for each in (old, new) if each], page)
    except PermissionError as failure:
        raise UserError(f"Cannot read {failure.filename}. Ask its owner for access.") from None
    return 0


def _run(folders: list[Path], page: Path | None) -> None:
    earlier = previous_sets(folders[0]) if len(folders) == 1 else folders[:1]

    with closing(PublishedSet(earlier[0])) as before, closing(PublishedSet(folders[-1])) as after:
        found = comparison.compare(before, after)
        summary, html = summarise(found), render(found)
        before.refuse_if_replaced()
        after.refuse_if_replaced()
    print(summary, end="\n\n", flush=True)
    page = page or _default_page(before, after)
    _write(page, html)
    print(f"Page: {page}")
    others = [each for each in earlier if published(each).inputs != after.manifest.inputs]
    if others and others[0] != before.folder:
        print(f"Both sets are of the same data. The latest set of other data is {others[0]}.")


def _default_page(old: PublishedSet, new: PublishedSet) -> Path:
    """A file named by both sets, so that it cannot pass for a comparison of later ones."""
    above = new.folder.resolve().parent
    # A file of ours in a kept set would stop a build from removing that set's folder.
    out = above.parent if above.name == PREVIOUS else new.folder
    return out / _PAGES / f"{old.manifest.name}_to_{new.manifest.name}.html"


def _write(page: Path, html: str) -> None:
    try:
        if page.is_dir():
            raise UserError(f"{page} is a folder. Give --page a file, such as {page / 'why.html'}.")
        if page.is_file() and page.stat().st_size and MARK.encode() not in page.read_bytes():
            raise UserError(f"{page} exists, and is not a comparison. Choose another --page.")
        page.parent.mkdir(parents=True, exist_ok=True)
        page.write_text(html, encoding="utf-8", errors="replace")
    except OSError as failure:
        raise UserError(f"Cannot write {page}: {failure}. Choose another --page.") from None
