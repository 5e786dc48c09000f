"""The `firmstress` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from firmstress import __version__
from firmstress.warehouse import second_process
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.threads import let_idle_blas_sleep, spare_garbage_collector

# Above this, the monthly loans would take gigabytes as CSV.
_MOST_FIRMS_AS_CSV = 50_000
_SLOW_TO_IMPORT = ("firmstress.quality.judging", "firmstress.report.page")


def main(argv: Sequence[str] | None = None) -> int:
    # Findings quote users' names, which a console's code page may not have.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if "--" in words else len(words)
    arguments = _parser().parse_args(words[:split])
    try:
        if arguments.command == "demo":
            return _demo(arguments.dir, arguments.firms, arguments.seed)
        if arguments.command == "init":
            from firmstress.cli.init import start_project

            print(start_project(arguments.dir))
            return 0
        spare_garbage_collector()
        let_idle_blas_sleep()
        if arguments.command == "compare":
            from firmstress.cli.compare import compare

            return compare(arguments.old, arguments.new, arguments.out, arguments.page)
        flags = {name: getattr(arguments, name, None) for name in ("source", "data", "out")}
        if arguments.command == "check":
            from firmstress.cli.check import check

            return check(flags, arguments.vars, arguments.write_map)
        with second_process.started(*_SLOW_TO_IMPORT):
            # Imported here so that neither --help nor the second process waits for it.
            from firmstress.cli.build import build

            return build(flags, arguments.vars, words[split + 1 :])
    except UserError as problem:
        print(f"firmstress: {problem}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # A reader such as `head` has seen enough. Python would fail again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="firmstress", description="Corporate credit risk and stress testing."
    )
    parser.add_argument("--version", action="version", version=f"firmstress {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    build = commands.add_parser(
        "build",
        help="run the whole job",
        description="Runs `dbt build`. Anything after -- is passed on to dbt.",
    )
    check = commands.add_parser(
        "check",
        help="say at once what is understood of your files",
        description="Reads the inputs without dbt. Exits with 1 if a build would refuse them.",
    )
    for command in (build, check):
        command.add_argument(
            "--source",
            metavar="NAME",
            help="demo, files, us_listed, supersociedades, cvm, sec or models "
            "(default: files with --data)",
        )
        command.add_argument("--data", metavar="DIR", help="the folder that holds the inputs")
        command.add_argument(
            "--vars", metavar="YAML", default="{}", help='settings, such as "{tax_rate: 0.35}"'
        )
    build.add_argument("--out", metavar="DIR", help="the folder for results (default: output)")
    check.add_argument(
        "--write-map",
        action="store_true",
        help="save the proposed column_map.csv, if there is none",
    )

    compare = commands.add_parser(
        "compare",
        help="say what changed between two sets of results, and why",
        description="Prints a summary and writes a page. Given one output folder or none, it "
        "compares that folder's results with the set published there before.",
    )
    for name, text in (("old", "earlier"), ("new", "later")):
        compare.add_argument(
            name,
            metavar=name.upper(),
            nargs="?",
            type=Path,
            help=f"the {text} results: an output folder, or a set under its previous/",
        )
    compare.add_argument(
        "--out", metavar="DIR", help="the output folder, if NEW is not given (default: output)"
    )
    compare.add_argument(
        "--page",
        metavar="FILE",
        type=Path,
        help="where to write the page (default: in comparisons/ of the new output folder)",
    )

    demo = commands.add_parser("demo", help="write a synthetic economy as input files")
    demo.add_argument("dir", metavar="DIR", type=Path)
    demo.add_argument("--firms", metavar="N", type=int, help="number of firms (default: 3000)")
    demo.add_argument("--seed", metavar="N", type=int, help="random seed (default: 1)")

    init = commands.add_parser("init", help="start your own dbt project that imports this one")
    init.add_argument("dir", metavar="DIR", type=Path)
    return parser


def _demo(folder: Path, firms: int | None, seed: int | None) -> int:
    from firmstress.demo.writing import make_room, write_demo
    from firmstress.warehouse.settings import Settings

    settings = Settings.from_vars({"demo_firms": firms, "seed": seed})
    file_format = "csv" if settings.demo_firms <= _MOST_FIRMS_AS_CSV else "parquet"
    make_room(folder)
    rows = write_demo(folder, settings.demo_firms, settings.seed, file_format)
    print(f"Wrote a synthetic economy to {folder}:")
    for name, count in sorted(rows.items()):
        print(f"  {name + '.' + file_format:<22}{count:>12,} rows")
    return 0
