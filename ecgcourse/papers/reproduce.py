"""Recompute the papers' whole-database tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from ecgcourse.papers import ahmad
from ecgcourse.papers import thakur_rathore as thakur
from ecgcourse.papers import walke_deshpande as walke
from ecgcourse.papers.thakur_rathore import sweep as thakur_sweep
from ecgcourse.papers.walke_deshpande import sweep as walke_sweep
from ecgcourse.papers.walke_deshpande import tuning as walke_tuning
from ecglab import datasets


def tables(whole: bool = False, jobs: int = 2) -> dict[str, pd.DataFrame]:
    """The tables by name, from the first 10 s of each record or from `whole` records.

    The sweeps are made only in the first case, and so is Ahmad's table, which needs whole records.
    """
    for database in walke.PRINTED:
        datasets.fetch(database)
    listed, mitdb = walke.listed_records(), [(r,) for r in datasets.records("mitdb")]

    def run(label: str, measure: Callable[..., Any], records: list[Any], *more: Any) -> list[Any]:
        tasks = (delayed(measure)(*record, *more) for record in records)
        done = Parallel(jobs, return_as="generator")(tasks)
        return list(tqdm(done, label, len(records), unit="record"))

    seconds = None if whole else 10
    smoothed = pd.concat(run("Walke and Deshpande", walke.measure_record, listed, seconds))
    shrunk = pd.concat(run("Thakur and Rathore", thakur.measure_record, mitdb, seconds))
    made = {
        "walke_table2": (walke.summarise(smoothed), walke.SETTINGS),
        "thakur_snr": (thakur.summarise(shrunk, ["counts_db", "mv_db", "snr_db"]), thakur.SETTINGS),
        "thakur_time": (thakur.summarise(shrunk, ["ms"]), thakur.SETTINGS),
    }
    suffix, part = ("_whole", "whole records") if whole else ("", "first 10 s")
    stored = {
        name + suffix: table.round(3).assign(settings=f"{part}; {settings}")
        for name, (table, settings) in made.items()
    }
    if not whole:
        stored["ahmad_st"] = pd.concat(run("Ahmad", ahmad.measure_record, mitdb)).round(4)
        stored["walke_contest"] = walke_tuning.tune_on_mitdb()
        for name, measure, records in (
            ("walke_sweep", walke_sweep.sweep_record, listed),
            ("thakur_sweep", thakur_sweep.sweep_record, mitdb),
        ):
            stored[name] = pd.DataFrame(run(name, measure, records)).T.round(2).reset_index()
    return stored
