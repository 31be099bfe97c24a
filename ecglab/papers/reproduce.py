"""Recompute the papers' whole-database tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from ecglab import datasets
from ecglab.papers import thakur_rathore as thakur
from ecglab.papers import walke_deshpande as walke


def tables(whole: bool = False, jobs: int = 2) -> dict[str, pd.DataFrame]:
    """The tables by name, from the first 10 s of each record or from `whole` records."""
    for database in walke.PRINTED:
        datasets.fetch(database)

    def sweep(label: str, measure: Callable[..., pd.DataFrame], records: list[Any]) -> pd.DataFrame:
        tasks = (delayed(measure)(*record, None if whole else 10) for record in records)
        done = Parallel(jobs, return_as="generator")(tasks)
        return pd.concat(tqdm(done, label, len(records), unit="record"))

    smoothed = sweep("Walke and Deshpande", walke.measure_record, walke.listed_records())
    shrunk = sweep(
        "Thakur and Rathore", thakur.measure_record, [(r,) for r in datasets.records("mitdb")]
    )
    made = {
        "walke_table2": (walke.summarise(smoothed), walke.SETTINGS),
        "thakur_snr": (thakur.summarise(shrunk, ["counts_db", "mv_db", "snr_db"]), thakur.SETTINGS),
        "thakur_time": (thakur.summarise(shrunk, ["ms"]), thakur.SETTINGS),
    }
    suffix, part = ("_whole", "whole records") if whole else ("", "first 10 s")
    return {
        name + suffix: table.round(3).assign(settings=f"{part}; {settings}")
        for name, (table, settings) in made.items()
    }
