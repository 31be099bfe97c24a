"""The paper's noises and methods, and its Tables I to IV at one choice of settings."""

from __future__ import annotations

import functools
import itertools
import time
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
import scipy.signal

from ecgcourse import stored_tables
from ecglab import datasets, filters, metrics, wavelets
from ecglab.filters import Filter
from ecglab.signal import Signal, check_comparable

NOISES = ("high-frequency", "mains", "wander")
WINDOWS = ("hamming", "hann", "blackman")
WAVELETS = (
    "haar",
    "db2",
    "db6",
    "db10",
    "sym4",
    "sym8",
    "sym20",
    "bior2.2",
    "bior3.3",
    "coif3",
    "coif4",
)
# The paper gives none of these. The amplitude, in mV, was chosen to land near its Table I.
AMPLITUDE, LEVEL, ORDER = 0.125, 4, 50
CARRIER = 150  # Hz: the sine that the paper multiplies by random numbers
GAIN, OFFSET = 200, 1024  # MITDB's converter: counts = GAIN · mV + OFFSET
SETTINGS = (
    f"noise amplitude {AMPLITUDE} mV; level {LEVEL}, sigma from the finest level; FIR order {ORDER}, "
    "45 Hz low-pass, 40-60 Hz band-stop or 0.5 Hz high-pass, scaled; first signal; "
    "a random phase of the 150 Hz sine for each record"
)
PRINTED = {  # Table I, then Table II
    "haar": 38.13648, "db2": 39.09739, "db6": 39.42064, "db10": 39.40012, "sym4": 39.3974,
    "sym20": 39.45396, "bior2.2": 38.13648, "bior3.3": 39.18837, "coif3": 39.12079,
    "coif4": 39.41658, "hamming": 37.04833, "hann": 37.05351, "blackman": 37.07339,
}  # fmt: skip
COLUMNS = {
    "counts_db": "on counts",
    "mv_db": "on mV",
    "snr_db": "true SNR",
    "snr_db_sd": "its spread",
}
PRINTED_III = {
    "none": (np.nan,) * 3,
    "wavelet": (39.45396, 18.26185, 21.7968),
    "FIR": (33.55802, 17.00761, 20.05052),
}


def make_noise(
    like: Signal, kind: str, amplitude: float = AMPLITUDE, seed: int = 0, *, phase: float = 0
) -> Signal:
    """One of the paper's three `NOISES`. The triangle wave's 0.1 Hz is our choice.

    `phase`, in radians, is where the high-frequency noise's sine starts.
    """
    turns = 2 * np.pi * like.times
    if kind == "high-frequency":
        values = np.sin(CARRIER * turns + phase) * np.random.default_rng(seed).normal(
            size=len(like)
        )
    elif kind == "mains":
        values = np.sin(50 * turns)
    elif kind == "wander":
        values = (
            np.sin(0.2 * turns) + np.sin(0.06 * turns) + scipy.signal.sawtooth(0.1 * turns, 0.5)
        )
    else:
        raise ValueError(f"There is no {kind!r} noise. Choose from {', '.join(NOISES)}.")
    return like.with_values(amplitude * values)


def record_phase(record: str) -> float:
    """A phase in radians for one record's high-frequency noise, drawn at random.

    At 360 Hz the sine keeps step with the wavelet transform's pairs of samples. One phase for all
    records would favour the same wavelets in every record.
    """
    return float(np.random.default_rng([int(record), CARRIER]).uniform(0, 2 * np.pi))


def fir(
    fs: float, kind: str, window: str = "blackman", *, cutoff: float = 45, order: int = ORDER
) -> Filter:
    """Our FIR filter for one of the `NOISES`, with a pass-band gain of 1. `cutoff` is the low-pass's."""
    if kind == "wander":
        design, passed = filters.fir_highpass(fs, 0.5, order, window), fs / 2
    elif kind == "mains":
        design, passed = filters.fir_bandstop(fs, (40, 60), order, window), 0
    else:
        design, passed = filters.fir_lowpass(fs, cutoff, order, window), 0
    return Filter(fs, design.taps / design.gain(passed), name=design.name)


def power_ratio(truth: Signal, estimate: Signal) -> float:
    """The paper's equation 6 in dB, reading its squared amplitudes as mean squares.

    An offset then counts as signal.
    """
    check_comparable(truth, estimate)
    return float(10 * np.log10(np.nanmean(truth.values**2) / metrics.rmse(truth, estimate) ** 2))


def measure(
    truth: Signal, names: Sequence[str] = WAVELETS, seed: int = 0, *, phase: float = 0
) -> pd.DataFrame:
    """Every method and noise on one signal in mV, scored three ways, and timed."""
    rows = []
    for kind in NOISES:
        noisy = truth + make_noise(truth, kind, seed=seed, phase=phase)
        methods: dict[tuple[str, str], Callable[[Signal], Signal]] = {("none", "none"): lambda s: s}
        for name, rule, shrink in itertools.product(names, wavelets.RULES, ("soft", "hard")):
            methods[name, f"{shrink} {rule}"] = functools.partial(
                wavelets.denoise, wavelet=name, level=LEVEL, rule=rule, shrink=shrink
            )
        for window, mode in itertools.product(WINDOWS, ("aligned", "causal")):
            methods[window, mode] = functools.partial(fir(truth.fs, kind, window).apply, mode=mode)
        for (name, variant), method in methods.items():
            start = time.perf_counter()
            output = method(noisy)
            ms = 1000 * (time.perf_counter() - start)
            # Wavelets pass an offset whole, but an FIR filter may not, so it is run again.
            raw = method(noisy * GAIN + OFFSET) if name in WINDOWS else output * GAIN + OFFSET
            scores = power_ratio(truth * GAIN + OFFSET, raw), power_ratio(truth, output)
            rows.append((kind, name, variant, *scores, metrics.snr(truth, output), ms))
    columns = ["noise", "method", "variant", "counts_db", "mv_db", "snr_db", "ms"]
    return pd.DataFrame(rows, columns=columns)


def measure_record(record: str, seconds: float | None) -> pd.DataFrame:
    """`measure` on the start of one MITDB record, or on all of it."""
    truth = datasets.load("mitdb", record).crop(0, seconds)
    return measure(truth, seed=int(record), phase=record_phase(record))


def summarise(rows: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """The mean and spread of some columns over records."""
    how = {f"{c}{suffix}": (c, f) for c in columns for suffix, f in (("", "mean"), ("_sd", "std"))}
    groups = rows.groupby(["noise", "method", "variant"], sort=False)
    return groups.agg(records=("ms", "size"), **how).reset_index()


def table_i() -> pd.DataFrame:
    """The paper's Table I beside the stored values, in dB: soft rigrsure, high-frequency noise."""
    return _beside_printed("soft rigrsure")


def table_ii() -> pd.DataFrame:
    """The paper's Table II beside the stored values, in dB, with the FIR's delay removed."""
    return _beside_printed("aligned")


def table_iii() -> pd.DataFrame:
    """The paper's Table III beside the stored values, in dB: sym4, the Blackman FIR and neither."""
    table = _finalists("thakur_snr")
    table["paper"] = [PRINTED_III[method][NOISES.index(kind)] for kind, method in table.index]
    return table[["paper", *COLUMNS]].rename(columns=COLUMNS)


def table_iv() -> pd.Series:
    """The stored time in ms that sym4 and the Blackman FIR took for 10 s of each noise."""
    return _finalists("thakur_time")["ms"].drop("none", level=1)


def _finalists(name: str) -> pd.DataFrame:
    stored = stored_tables.load(name).set_index(["noise", "method", "variant"])
    chosen = {
        "none": ("none", "none"),
        "wavelet": ("sym4", "soft rigrsure"),
        "FIR": ("blackman", "aligned"),
    }
    table = stored.loc[[(kind, *key) for kind in NOISES for key in chosen.values()]]
    return table.set_axis(pd.MultiIndex.from_product([NOISES, list(chosen)]))


def _beside_printed(variant: str) -> pd.DataFrame:
    stored = stored_tables.load("thakur_snr").set_index("method").rename_axis(None)
    table = stored[(stored["noise"] == NOISES[0]) & (stored["variant"] == variant)]
    return table.assign(paper=pd.Series(PRINTED))[["paper", *COLUMNS]].rename(columns=COLUMNS)
