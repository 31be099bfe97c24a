"""The same experiment over every setting that the paper leaves open, record by record."""

from __future__ import annotations

import contextlib
import functools
import itertools

import numpy as np
import pandas as pd
import scipy.signal

from ecgcourse import stored_tables
from ecgcourse.papers.walke_deshpande import tables
from ecglab import beats, datasets, distortion, filters, metrics, noise
from ecglab.filters import Filter
from ecglab.signal import bridge_gaps

CUTOFFS = (15, 20, 30, 40, 60, 100)  # Hz
ORDERS = (2, 4, 8)
RIPPLES = (0.1, 1)  # dB
FRAMES = (11, 15, 21, 31, 41)
INPUT_SNRS = (0, 10, 20)  # dB
LENGTHS = (5, 10, 20, 60)  # s
GOLAY = "Savitzky-Golay"
KEYS = ["measure", "filter", "size", "order", "ripple"]


@functools.cache
def _designs(fs: float, cutoffs: tuple[int, ...]) -> dict[tuple[str, int, int, float], Filter]:
    """By family, size (a cut-off in Hz or a frame in samples), order or degree, and ripple."""
    degree = tables.DEGREE
    designs = {(GOLAY, n, degree, 0.0): filters.savitzky_golay(fs, n, degree) for n in FRAMES}
    for hz, order in itertools.product(cutoffs, ORDERS):
        designs["Butterworth", hz, order, 0] = filters.butterworth(fs, hz, order)
        for db in RIPPLES:
            designs["Chebyshev I", hz, order, db] = filters.chebyshev1(fs, hz, order, ripple=db)
            designs["elliptic", hz, order, db] = filters.elliptic(fs, hz, order, ripple=db)
    return designs


def sweep_record(database: str, record: str) -> pd.Series:
    """Every setting on the first 10 s of one record, with no delay; and the ratio by length."""
    whole = datasets.load(database, record, counts=True)
    rows = {("ratio", "none", s, 0, 0.0): tables.mean_over_std(whole.crop(0, s)) for s in LENGTHS}
    counts = whole.crop(0, 10)
    r_times = beats.find_beats(counts - np.nanmean(counts.values)) / counts.fs
    hiss = noise.add(counts, noise.white(counts, seed=int(record.removeprefix("cu"))), 0) - counts
    # The filters are linear, so the ECG and the noise can go through apart, and once.
    both = np.array([bridge_gaps(counts.values), bridge_gaps(hiss.values)])
    for key, design in _designs(counts.fs, CUTOFFS).items():
        if key[0] == GOLAY:
            smooth, left = design.apply(counts, "aligned"), design.apply(hiss, "aligned")
        else:  # as `apply` does in zero-phase mode, but to both at a time, which is far quicker
            outputs = scipy.signal.sosfiltfilt(design.sections.copy(), both)
            smooth, left = (counts.with_values(y) for y in np.where(counts.gaps, np.nan, outputs))
        for snr in INPUT_SNRS:
            rows[f"snr from {snr} dB", *key] = metrics.snr(counts, smooth + left / 10 ** (snr / 20))
        rows["ratio", *key] = tables.mean_over_std(smooth)
        rows["r_height", *key] = np.nan
        with contextlib.suppress(ValueError):  # a record may have no upright R wave
            rows["r_height", *key] = distortion.r_change(counts, smooth, r_times)[0]
    return pd.Series(rows, name=f"{database}/{record}").rename_axis(KEYS)


def stored(measure: str, database: str) -> pd.DataFrame:
    """One measure: a row for each filter, size, order and ripple, and a column for each record."""
    return _stored().xs(measure).filter(like=f"{database}/")


@functools.cache
def _stored() -> pd.DataFrame:
    return stored_tables.load("walke_sweep").set_index(KEYS).sort_index()


def by_cutoff(input_snr: int = tables.INPUT_SNR, database: str = "mitdb") -> pd.DataFrame:
    """The mean true SNR in dB at each cut-off in Hz (rows), from the stored sweep.

    Each IIR family has its best order and ripple. Savitzky-Golay has the paper's settings.
    """
    if input_snr not in INPUT_SNRS or database not in tables.PRINTED:
        raise ValueError(
            f"{database!r} at {input_snr!r} dB is not stored. Choose an SNR from {INPUT_SNRS}, and "
            f"one of {', '.join(tables.PRINTED)}."
        )
    best = (
        stored(f"snr from {input_snr} dB", database).mean(axis=1).groupby(["size", "filter"]).max()
    )
    table = best.drop(GOLAY, level="filter").unstack().rename_axis(index=None, columns=None)
    return table.assign(**{GOLAY: best[tables.FRAME, GOLAY]})
