"""The fair contest: the paper's four families, with no delay and with every setting tuned."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import scipy.ndimage
import scipy.signal

from ecgcourse import stored_tables
from ecgcourse.papers.walke_deshpande import tables
from ecgcourse.papers.walke_deshpande.sweep import GOLAY, INPUT_SNRS
from ecglab import beats, datasets, distortion, filters, noise
from ecglab.filters import Filter
from ecglab.signal import Array, Signal

CUTOFFS = (5, 7, 10, 12, 15, 18, 20, 22, 25, 30, 35, 40, 45, 50, 60, 70, 80, 100)  # Hz
ORDERS = (1, 2, 3, 4)
RIPPLES = (0.01, 0.1, 1)  # dB
ATTENUATIONS = (20, 40)  # dB
FRAMES = (3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 25, 31, 41)
DEGREES = (0, 2, 4, 6, 8)  # at a frame's middle, an odd degree equals the even one below it
MARGIN = 0.25  # s: left unscored at each end, so that the way of padding decides nothing
KEYS = ["input_snr", "family", "setting", "measure"]


def _entrants(fs: float) -> Iterator[tuple[str, str, Filter, int]]:
    """Each family's settings: in words, as a filter, and how many times that filter is run."""
    for hz, order in itertools.product(CUTOFFS, ORDERS):
        words = f"{hz} Hz, order {order}"
        yield "Butterworth", words, filters.butterworth(fs, hz, order), 2
        for ripple in RIPPLES if order > 1 else ():  # at order 1 the three families are the same
            rippled = f"{words}, ripple {ripple} dB"
            yield "Chebyshev I", rippled, filters.chebyshev1(fs, hz, order, ripple=ripple), 2
            for depth in ATTENUATIONS:
                design = filters.elliptic(fs, hz, order, ripple=ripple, attenuation=depth)
                yield "elliptic", f"{rippled}, stop band {depth} dB", design, 2
        for family in ("Chebyshev I", "elliptic") if order == 1 else ():
            yield family, f"{words}, ripple 3 dB", filters.butterworth(fs, hz, order), 2
    for frame, degree, runs in itertools.product(FRAMES, DEGREES, (1, 2)):
        if frame > degree + 1:
            words = f"frame {frame}, degree {degree}, run {'once' if runs == 1 else 'twice'}"
            yield GOLAY, words, filters.savitzky_golay(fs, frame, degree), runs


def _without_delay(design: Filter, runs: int, rows: Array) -> Array:
    """Filter many rows at once, which is far quicker than `Filter.apply` on each."""
    if len(design.sections):
        return scipy.signal.sosfiltfilt(design.sections.copy(), rows)
    for _ in range(runs):
        rows = scipy.ndimage.convolve1d(rows, design.taps, mode="nearest")
    return rows


def tune(truths: Mapping[str, Signal], seed: int = 0) -> pd.DataFrame:
    """Add white noise to signals of one length and rate, and find each family's best setting.

    The best setting has the highest mean SNR. It gets two rows for each input SNR, with a column
    for each signal: its SNR in dB, and the change in R height that it causes, in per cent.
    """
    signals = list(truths.values())
    fs = signals[0].fs
    clean = np.array([s.values for s in signals])
    hiss = np.array(
        [(noise.add(s, noise.white(s, seed=seed + n), 0) - s).values for n, s in enumerate(signals)]
    )
    inner = np.s_[:, round(MARGIN * fs) : -round(MARGIN * fs)]
    power = clean[inner].var(axis=1)
    best: dict[tuple[int, str], tuple[Array, str, Array]] = {}
    for family, setting, design, runs in _entrants(fs):
        # The filters are linear, so the ECG and the noise can go through apart, and once.
        smooth, left = _without_delay(design, runs, np.array([clean, hiss]))
        for snr in INPUT_SNRS:
            error = smooth - clean + left / 10 ** (snr / 20)
            scores = 10 * np.log10(power / error[inner].var(axis=1))
            if (snr, family) not in best or scores.mean() > best[snr, family][0].mean():
                best[snr, family] = scores, setting, smooth
    r_times = [beats.find_beats(s) / fs for s in signals]
    rows = {}
    for (snr, family), (scores, setting, smooth) in best.items():
        rows[snr, family, setting, "snr"] = list(scores)
        rows[snr, family, setting, "r_height"] = [
            distortion.r_change(s, s.with_values(y), times)[0]
            for s, y, times in zip(signals, smooth, r_times, strict=True)
        ]
    return pd.DataFrame(rows, index=list(truths)).T.rename_axis(KEYS)


def tune_on_mitdb() -> pd.DataFrame:
    """`tune` on the first 10 s of the paper's MITDB records, as it is stored."""
    records = [record for database, record in tables.listed_records() if database == "mitdb"]
    truths = {record: datasets.load("mitdb", record).crop(0, 10) for record in records}
    return tune(truths).round(2).reset_index()


def winners(measure: str, input_snr: int) -> pd.DataFrame:
    """A stored measure: a row for each family and its best setting, and a column for each record."""
    if input_snr not in INPUT_SNRS:
        raise ValueError(f"{input_snr!r} dB is not stored. Choose an SNR from {INPUT_SNRS}.")
    table = stored_tables.load("walke_contest").set_index(KEYS)
    return table.xs((input_snr, measure), level=("input_snr", "measure"))


def contest(input_snr: int = tables.INPUT_SNR) -> pd.DataFrame:
    """Each family's best setting on MITDB, with its mean SNR and its mean change in R height."""
    columns = {"SNR (dB)": "snr", "R height (%)": "r_height"}
    means = {name: winners(measure, input_snr).mean(axis=1) for name, measure in columns.items()}
    return pd.DataFrame(means).reset_index("setting").rename_axis(None)
