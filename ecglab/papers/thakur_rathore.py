"""Thakur and Rathore: wavelets against windowed FIR filters (lesson 06)."""

from __future__ import annotations

import functools
import itertools
import time
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
import scipy.signal

from ecglab import datasets, filters, metrics, results, wavelets
from ecglab.filters import Filter
from ecglab.papers.claims import Claim, Claims
from ecglab.signal import Signal, check_comparable

__all__ = [
    "claims",
    "fir",
    "make_noise",
    "measure",
    "power_ratio",
    "table_i",
    "table_ii",
    "table_iii",
    "table_iv",
]

REFERENCE = (
    "D. Thakur and S. S. Rathore, “Comparison of ECG Signal Denoising Algorithms in FIR and "
    "Wavelet Domains”."
)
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
GAIN, OFFSET = 200, 1024  # MITDB's converter: counts = GAIN · mV + OFFSET
SETTINGS = (
    f"noise amplitude {AMPLITUDE} mV; level {LEVEL}, sigma from the finest level; FIR order {ORDER}, "
    "45 Hz low-pass, 40-60 Hz band-stop or 0.5 Hz high-pass, scaled; first signal"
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


def make_noise(like: Signal, kind: str, amplitude: float = AMPLITUDE, seed: int = 0) -> Signal:
    """One of the paper's three `NOISES`. The triangle wave's 0.1 Hz is our choice."""
    turns = 2 * np.pi * like.times
    if kind == "high-frequency":
        values = np.sin(150 * turns) * np.random.default_rng(seed).normal(size=len(like))
    elif kind == "mains":
        values = np.sin(50 * turns)
    elif kind == "wander":
        values = (
            np.sin(0.2 * turns) + np.sin(0.06 * turns) + scipy.signal.sawtooth(0.1 * turns, 0.5)
        )
    else:
        raise ValueError(f"There is no {kind!r} noise. Choose from {', '.join(NOISES)}.")
    return like.with_values(amplitude * values)


def fir(fs: float, kind: str, window: str = "blackman") -> Filter:
    """Our FIR filter for one of the `NOISES`, scaled to a gain of 1 in its pass band."""
    if kind == "wander":
        design, passed = filters.fir_highpass(fs, 0.5, ORDER, window), fs / 2
    elif kind == "mains":
        design, passed = filters.fir_bandstop(fs, (40, 60), ORDER, window), 0
    else:
        design, passed = filters.fir_lowpass(fs, 45, ORDER, window), 0
    return Filter(fs, design.taps / design.gain(passed), name=design.name)


def power_ratio(truth: Signal, estimate: Signal) -> float:
    """The paper's equation 6, in dB: mean squares, so an offset counts as signal."""
    check_comparable(truth, estimate)
    return float(10 * np.log10(np.nanmean(truth.values**2) / metrics.rmse(truth, estimate) ** 2))


def measure(truth: Signal, names: Sequence[str] = WAVELETS, seed: int = 0) -> pd.DataFrame:
    """Every method and noise on one signal in mV, scored three ways, and timed."""
    rows = []
    for kind in NOISES:
        noisy = truth + make_noise(truth, kind, seed=seed)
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
    return measure(datasets.load("mitdb", record).crop(0, seconds), seed=int(record))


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
    stored = results.load(name).set_index(["noise", "method", "variant"])
    chosen = {
        "none": ("none", "none"),
        "wavelet": ("sym4", "soft rigrsure"),
        "FIR": ("blackman", "aligned"),
    }
    table = stored.loc[[(kind, *key) for kind in NOISES for key in chosen.values()]]
    return table.set_axis(pd.MultiIndex.from_product([NOISES, list(chosen)]))


def _beside_printed(variant: str) -> pd.DataFrame:
    stored = results.load("thakur_snr").set_index("method").rename_axis(None)
    table = stored[(stored["noise"] == NOISES[0]) & (stored["variant"] == variant)]
    return table.assign(paper=pd.Series(PRINTED))[["paper", *COLUMNS]].rename(columns=COLUMNS)


def claims() -> Claims:
    """The paper's claims against the stored whole-database tables."""
    return Claims([*_table_claims(), *_comparison_claims(), *_misprints()])


def _table_claims() -> list[Claim]:
    one, two = table_i(), table_ii()["on counts"]
    counts, mv = one["on counts"], one["on mV"]
    stored = results.load("thakur_snr").query("noise == 'high-frequency' and method == 'sym4'")
    rules = stored[stored["variant"].str.startswith("soft")].set_index("variant")["counts_db"]
    return [
        Claim(
            "Wavelets reach 38.1 to 39.5 dB (Table I).",
            f"{counts.min():.1f} to {counts.max():.1f} dB on raw counts, but {mv.min():.1f} to "
            f"{mv.max():.1f} dB by the same formula in mV.",
            [counts.min() < 39.5 and counts.max() > 38.1, mv.max() > 38.1],
            "We chose the noise's size to land near the range. We infer that about 20 dB of it "
            "is the converter's offset.",
        ),
        Claim(
            "haar is last and sym20 first.",
            f"{counts.idxmin()} is last and {counts.idxmax()} first; sym20 is number "
            f"{counts.rank(ascending=False)['sym20']:.0f} of {len(counts)}.",
            [counts.idxmin() == "haar", counts.idxmax() == "sym20"],
            "Among the smooth wavelets the differences are far smaller than the spread over records.",
        ),
        Claim(
            "rigrsure is the best rule.",
            "With sym4: "
            + ", ".join(f"{rule[5:]} {db:.1f}" for rule, db in rules.items())
            + " dB.",
            [rules.idxmax() == "soft rigrsure"],
            "Measured on counts, with soft shrinking and the high-frequency noise.",
        ),
        Claim(
            "Blackman beats Hann beats Hamming, within 0.03 dB (Table II).",
            ", ".join(f"{window} {db:.2f}" for window, db in two.items()) + " dB.",
            [two["blackman"] > two["hann"] > two["hamming"], np.ptp(two) < 0.2],
            "The same order, and we accept 0.2 dB as a tie: the window hardly matters here.",
        ),
    ]


def _comparison_claims() -> list[Claim]:
    table = table_iii()
    snr, ms = table["true SNR"].unstack().loc[list(NOISES)], table_iv().unstack()
    stored = results.load("thakur_snr").set_index(["noise", "method", "variant"])["mv_db"]
    faster = ms["wavelet"] / ms["FIR"]
    return [
        Claim(
            "Wavelets beat the FIR on all three noises (Table III).",
            "True SNR, sym4 against Blackman: "
            + "; ".join(
                f"{k} {row['wavelet']:.1f} against {row['FIR']:.1f} dB" for k, row in snr.iterrows()
            )
            + ".",
            list(snr["wavelet"] > snr["FIR"]),
            "A steady hum makes large coefficients, which a threshold keeps. With its delay left "
            f"in, the FIR would score {stored[NOISES[0], 'blackman', 'causal']:.1f} dB in mV.",
        ),
        Claim(
            "Thresholding the details removes wander.",
            f"True SNR {snr.loc['wander', 'none']:.1f} dB before and {snr.loc['wander', 'wavelet']:.1f} dB after.",
            [snr.loc["wander", "wavelet"] > snr.loc["wander", "none"] + 1],
            "Wander lies in the approximation, which the method leaves alone.",
        ),
        Claim(
            "The FIR is 70 to 240 times as fast (Table IV).",
            f"{faster.min():.1f} to {faster.max():.1f} times as fast.",
            [faster.min() > 1, faster.min() > 70],
            "It is faster, but the ratio belongs to the software as much as to the method.",
        ),
    ]


def _misprints() -> list[Claim]:
    printed_hann = 0.54 - 0.5 * np.cos(2 * np.pi * np.arange(ORDER + 1) / ORDER)
    error = np.abs(printed_hann - filters.window("hann", ORDER)).max()
    counts = table_i()["on counts"]
    wavelet, blackman = PRINTED_III["wavelet"][0], PRINTED_III["FIR"][0]
    return [
        Claim(
            "The Hann window is 0.54 − 0.5·cos(2πn/N).",
            f"That is {error:.2f} above the Hann window.",
            [error < 1e-9],
            "We infer a misprint for 0.5, and use that.",
        ),
        Claim(
            "Table III repeats the sym4 and Blackman results.",
            f"Its sym4, {wavelet}, is Table I's sym20. Its Blackman is {blackman:.2f}, "
            f"but Table II's is {PRINTED['blackman']:.2f}.",
            [wavelet == PRINTED["sym4"], blackman == PRINTED["blackman"]],
            "The tables disagree. The text also lists sym8 where Table I has sym20, so we run both.",
        ),
        Claim(
            "haar and bior2.2 both score 38.13648 dB.",
            f"{counts['haar']:.2f} and {counts['bior2.2']:.2f} dB.",
            [abs(counts["haar"] - counts["bior2.2"]) < 0.01],
            "Different wavelets will not agree to five decimals. We infer a copied cell, or bior1.1, "
            "which is haar.",
        ),
    ]
