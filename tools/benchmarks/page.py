"""Store a benchmark's table, and keep its copy in docs/benchmarks.md the same."""

import re
from pathlib import Path

import pandas as pd

from ecgcourse import stored_tables

PATH = Path(__file__).parents[2] / "docs" / "benchmarks.md"


def markdown(table):
    def cell(value):
        return "" if pd.isna(value) else f"{value:g}" if isinstance(value, float) else str(value)

    rules = ["--:" if pd.api.types.is_numeric_dtype(table[name]) else ":--" for name in table]
    rows = [table.columns, rules, *table.itertuples(index=False)]
    return "\n".join(f"| {' | '.join(map(cell, row))} |" for row in rows)


def current():
    """The page, with each stored table between its <!-- name --> and <!-- end --> lines."""
    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->",
        lambda mark: f"<!-- {mark[1]} -->\n{markdown(stored_tables.load(mark[1]))}\n<!-- end -->",
        PATH.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )


def publish(name, table):
    print(table.to_string(index=False))
    stored_tables.save(name, table)
    PATH.write_text(current(), encoding="utf-8", newline="\n")
