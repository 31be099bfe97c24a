"""The paper's filters, and its Table II at one choice of settings."""

from __future__ import annotations

import contextlib
from typing import Any

import numpy as np
import pandas as pd

from ecgcourse import stored_tables
from ecglab import beats, datasets, distortion, filters, metrics, noise
from ecglab.filters import Filter
from ecglab.signal import Signal

FRAME, DEGREE = 21, 7
# The paper gives none of these. The noise is white, at INPUT_SNR dB.
ORDER, CUTOFF, RIPPLE, ATTENUATION, INPUT_SNR = 4, 40, 0.1, 40, 10
SETTINGS = (
    f"IIR order {ORDER}, {CUTOFF} Hz (Chebyshev II {1.5 * CUTOFF:g} Hz), ripple {RIPPLE} dB, "
    f"attenuation {ATTENUATION} dB; frame {FRAME}, degree {DEGREE}; white noise at {INPUT_SNR} dB; "
    "first signal"
)
PRINTED = pd.DataFrame(
    {
        "cudb": [0.199, 0.20, 0.21, 0.19, 0.22],
        "mitdb": [17.79, 18.58, 17.80, 18.22, 21.23],
        "vfdb": [0.174, 0.174, 0.176, 0.174, 0.197],
    },
    index=["none", "Butterworth", "Chebyshev I", "elliptic", "Savitzky-Golay"],
)


def mean_over_std(signal: Signal) -> float:
    """The ratio that we infer the paper calls SNR."""
    return float(np.nanmean(signal.values) / np.nanstd(signal.values))


def smoothers(fs: float) -> dict[str, Filter]:
    """The paper's four filters, and Chebyshev II, at our settings."""
    return {
        "Butterworth": filters.butterworth(fs, CUTOFF, ORDER),
        "Chebyshev I": filters.chebyshev1(fs, CUTOFF, ORDER, ripple=RIPPLE),
        "Chebyshev II": filters.chebyshev2(fs, 1.5 * CUTOFF, ORDER, attenuation=ATTENUATION),
        "elliptic": filters.elliptic(fs, CUTOFF, ORDER, ripple=RIPPLE, attenuation=ATTENUATION),
        "Savitzky-Golay": filters.savitzky_golay(fs, FRAME, DEGREE),
    }


def measure(counts: Signal, seed: int = 0) -> pd.DataFrame:
    """Every filter on one signal: the paper's apparent ratio, a true SNR, and the R wave's change.

    Only the ratio depends on the scale and offset, so the rest is the same in mV.
    """
    truth = counts - np.nanmean(counts.values)
    noisy = noise.add(truth, noise.white(truth, seed=seed), INPUT_SNR)
    r_times = beats.find_beats(truth) / truth.fs
    runs = [("none", "none", Filter(counts.fs))]
    for name, design in smoothers(counts.fs).items():
        modes = ("aligned",) if name == "Savitzky-Golay" else ("zero-phase", "causal")
        runs += [(name, mode, design) for mode in modes]
    rows = []
    for name, mode, design in runs:
        how = "causal" if name == "none" else mode
        row: dict[str, Any] = {"filter": name, "mode": mode, "r_height": np.nan, "r_shift": np.nan}
        row["ratio"] = mean_over_std(design.apply(counts, how))
        row["snr"] = metrics.snr(truth, design.apply(noisy, how))
        with contextlib.suppress(ValueError):  # a record may have no upright R wave
            change = distortion.r_change(truth, design.apply(truth, how), r_times)
            row["r_height"], row["r_shift"] = change
        rows.append(row)
    return pd.DataFrame(rows)


def listed_records() -> list[tuple[str, str]]:
    """The records in the paper's Table I."""
    every = [(db, record) for db in PRINTED for record in datasets.records(db)]
    return [pair for pair in every if pair != ("mitdb", "212")]


def measure_record(database: str, record: str, seconds: float | None) -> pd.DataFrame:
    """`measure` on the start of one record, or on all of it."""
    counts = datasets.load(database, record, counts=True).crop(0, seconds)
    return measure(counts, seed=int(record.removeprefix("cu"))).assign(database=database)


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    """The mean and spread over records."""
    groups = rows.assign(size=rows["ratio"].abs()).groupby(
        ["database", "filter", "mode"], sort=False
    )
    return groups.agg(
        records=("ratio", "size"),
        ratio=("ratio", "mean"),
        ratio_sd=("ratio", "std"),
        absolute_ratio=("size", "mean"),
        snr_db=("snr", "mean"),
        snr_db_sd=("snr", "std"),
        r_records=("r_height", "count"),
        r_height_percent=("r_height", "mean"),
        r_height_percent_sd=("r_height", "std"),
        r_shift_ms=("r_shift", "mean"),
    ).reset_index()


def table_ii(column: str = "ratio") -> pd.DataFrame:
    """One column of the stored table, laid out like `PRINTED`, for the filters with no delay."""
    stored = stored_tables.load("walke_table2").query("mode != 'causal'")
    table = stored.pivot_table(column, "filter", "database", sort=False)
    return table.rename_axis(index=None, columns=None)
