"""The stored tables: results that take a database, or a stopwatch, to compute."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from ecgcourse.folders import RESULTS

__all__ = ["load"]


def load(name: str) -> pd.DataFrame:
    """A table from ``data/results``, by its file name without ``.csv``."""
    names = sorted(path.stem for path in RESULTS.glob("*.csv"))
    if name not in names:
        raise ValueError(f"There is no stored table {name!r}. Choose from {', '.join(names)}.")
    return pd.read_csv(RESULTS / f"{name}.csv", encoding="utf-8")


def save(name: str, table: pd.DataFrame, folder: Path = RESULTS) -> Path:
    """Store a table, replacing the old one only when the new one is whole."""
    folder.mkdir(parents=True, exist_ok=True)
    partial = folder / f"{name}.partial"
    table.to_csv(partial, index=False, lineterminator="\n", encoding="utf-8")
    return partial.replace(folder / f"{name}.csv")
