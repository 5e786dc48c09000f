"""Writes what dbt needs spelled out: the accounts in contracts and docs, and the marts' names."""

import re
import textwrap
from pathlib import Path

from firmstress.intake.accounts import ACCOUNTS
from firmstress.warehouse.project import mart_names, project_dir

# From a line that says "generated: <name>" to the next line that says "end".
_BLOCK = re.compile(r"(generated: (\w+).*\n)(?s:.*?)(^[ #<!{-]+end[ #>}-]*$)", re.MULTILINE)


def _column(name: str, account: str, suffix: str = "") -> str:
    description = f'{{{{ doc("{account}") }}}}{suffix}'
    return f"      - {{name: {name}, data_type: double, description: '{description}'}}\n"


def _scaled(flow: str) -> str:
    part = {"financial_costs": "exchange_losses", "financial_income": "exchange_gains"}.get(flow)
    return f" Scaled to twelve months{f', and without `{part}`' if part else ''}."


def _blocks() -> dict[str, str]:
    flows = [name for name, account in ACCOUNTS.items() if account["kind"] == "flow"]
    listed = f"    {{%- set marts = {mart_names()} -%}}"
    row = "| `{name}` | {kind}, {side} | {sign} | {description} |\n"
    doc = "{{% docs {name} %}}{description}{{% enddocs %}}\n"
    return {
        "accounts": "".join(_column(name, name) for name in ACCOUNTS),
        "balances": "".join(_column(name, name) for name in ACCOUNTS if name not in flows),
        "flows": "".join(_column(name, name) for name in flows)
        + "".join(_column(f"annual_{name}", name, _scaled(name)) for name in flows),
        "docs": "".join(doc.format(**account) for account in ACCOUNTS.values()),
        "table": "\n| Account | Kind | Sign | Meaning |\n|---|---|---|---|\n"
        + "".join(row.format(**account) for account in ACCOUNTS.values())
        + "\n",
        "marts": textwrap.fill(listed, 100, subsequent_indent=" " * 8) + "\n",
    }


def stale_files(root: Path) -> dict[Path, str]:
    """The files whose generated blocks are out of date, with the text that they should have."""
    blocks, stale = _blocks(), {}
    for pattern in ("models/**/*.yml", "models/**/*.md", "macros/*.sql", "docs/*.md"):
        for path in root.glob(pattern):
            text = path.read_text(encoding="utf-8")
            if (fresh := _BLOCK.sub(lambda at: at[1] + blocks[at[2]] + at[3], text)) != text:
                stale[path] = fresh
    return stale


if __name__ == "__main__":
    for path, text in stale_files(project_dir()).items():
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path}")
