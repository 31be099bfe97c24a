"""The paper's claims against the stored tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pywt

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.pairing import TIE
from ecgcourse.papers.thakur_rathore import sweep, tables
from ecgcourse.papers.thakur_rathore.sweep import AMPLITUDES, HISS, MAINS, WANDER, WAYS
from ecgcourse.papers.thakur_rathore.tables import AMPLITUDE, LEVEL, PRINTED, PRINTED_III, WINDOWS
from ecglab import datasets, filters, wavelets

FAINT = 0.005  # mV: the noise that lands near Table I with no offset


def claims() -> Claims:
    """The paper's claims against the stored whole-database tables."""
    return Claims(
        [_equations(), *_table_i(), _rules(), _table_ii(), *_tables_iii_iv(), *_misprints()]
    )


def _by_size(holds: Callable[[float], Any]) -> Sweep:
    return Sweep("noise size", {a: holds(a) for a in AMPLITUDES}, "mV")


def _equations() -> Claim:
    x = datasets.example().values[:4096].copy()
    rebuilt, skewed = [], []
    for name in tables.WAVELETS:
        parts = pywt.wavedec(x, name, "periodization", LEVEL)
        rebuilt.append(np.allclose(pywt.waverec(parts, name, "periodization"), x))
        if not np.isclose(sum(part @ part for part in parts), x @ x):
            skewed.append(name)
    return Claim(
        "A signal is a sum of orthogonal scaling functions and wavelets (equations 1 and 2).",
        f"{sum(rebuilt)} of {len(rebuilt)} wavelets rebuild record 208 exactly. All but "
        f"{' and '.join(skewed)} keep its energy, as orthogonal ones must.",
        [all(rebuilt), all(name.startswith("bior") for name in skewed)],
        "The biorthogonal wavelets take a signal apart with one set and rebuild it with another.",
    )


def _table_i() -> list[Claim]:
    one = tables.table_i()
    counts, mv = one["on counts"], one["on mV"]
    # The paper's formula adds a constant for each record, the same for every wavelet and noise.
    in_mv = sweep.ranking() + (mv - one["true SNR"]).mean()
    faint = in_mv.loc[FAINT]
    tuned = pd.concat(sweep.ranking(*way) for way in WAYS).groupby(level=0).max()
    first, last = tuned.idxmax(axis=1), tuned.idxmin(axis=1)
    behind = tuned.max(axis=1) - tuned["sym4"]
    white = sweep.noise_versions()[sweep.WHITE].mean()
    return [
        Claim(
            "Wavelets reach 38.1 to 39.5 dB (Table I).",
            f"With {FAINT} mV of noise they reach {faint.min():.1f} to {faint.max():.1f} dB. With "
            f"{AMPLITUDE} mV they reach only {mv.min():.1f} to {mv.max():.1f} dB, but the same "
            f"outputs score {counts.min():.1f} to {counts.max():.1f} dB as raw counts.",
            [_by_size(lambda a: in_mv.loc[a].min() < 39.5 and in_mv.loc[a].max() > 38.1)],
            "Very faint noise is one explanation, and the offset in raw counts is another. The "
            "paper does not let us separate them.",
        ),
        Claim(
            "haar is last and sym20 first (Table I).",
            f"With {FAINT} mV of noise, {first[FAINT]} is first and {last[FAINT]} last. With "
            f"{AMPLITUDE} mV, {first[AMPLITUDE]} is first and {last[AMPLITUDE]} last.",
            [_by_size(lambda a: (first[a], last[a]) == ("sym20", "haar"))],
            "Each wavelet has soft rigrsure, with its best level and estimate of σ. Each record "
            "has its own phase of the 150 Hz sine, since one shared phase favours some wavelets.",
        ),
        Claim(
            "sym4 is the best wavelet.",
            f"In the same contest it is {behind.min():.1f} to {behind.max():.1f} dB behind the "
            f"best. On white noise it is {white.max() - white['sym4']:.1f} dB behind.",
            [_by_size(lambda a: behind[a] < TIE)],
            f"We would accept a tie within {TIE} dB, since Table I itself ranks it fifth, "
            "0.06 dB behind.",
        ),
    ]


def _rules() -> Claim:
    def margin(by_rule: pd.Series) -> float:
        return float(by_rule["rigrsure"] - by_rule.drop("rigrsure").max())

    def tuned(a: float) -> pd.Series:
        means = sweep.scores(a).xs("sym4").mean(axis=1)
        return means.groupby(lambda setting: setting.split(",")[0]).max()

    white = {r: sweep.noise_versions(r)[sweep.WHITE]["sym4"].mean() for r in wavelets.RULES}
    return Claim(
        "rigrsure is the best rule.",
        f"Its lead over the best other rule is {margin(tuned(FAINT)):+.1f} dB with {FAINT} mV of "
        f"noise, and {margin(tuned(AMPLITUDE)):+.1f} dB with {AMPLITUDE} mV. On white noise of "
        f"that power, at level {LEVEL}, it is {margin(pd.Series(white)):+.1f} dB.",
        [_by_size(lambda a: margin(tuned(a)) > 0)],
        "Each rule has sym4, with its best level, shrinking and estimate of σ. rigrsure assumes "
        "equal noise in every coefficient, and the paper's noise is not equal.",
    )


def _table_ii() -> Claim:
    def by_window(a: float) -> pd.Series:
        return sweep.scores(a).loc[list(WINDOWS)].mean(axis=1).unstack("method").dropna().max()

    best = pd.DataFrame({a: by_window(a) for a in AMPLITUDES})
    gap = (best.max() - best.min()).max()
    return Claim(
        "Blackman beats Hann beats Hamming, by a hair (Table II).",
        f"At order {tables.ORDER}, each with its best cut-off, they lie within {gap:.2f} dB.",
        [_by_size(lambda a: best[a]["blackman"] > best[a]["hann"] > best[a]["hamming"])],
        "The window matters far less than the cut-off.",
    )


def _tables_iii_iv() -> list[Claim]:
    def duel(kind: str, name: str, why: str) -> Claim:
        def wins(a: float) -> bool:
            return all(sweep.lead(a, kind, rival).ahead for rival in ("blackman", "none"))

        return Claim(
            f"Wavelets beat the FIR on {name} (Table III).",
            f"Both are tuned. With {AMPLITUDE} mV of noise, sym4's lead over the Blackman FIR is "
            f"{sweep.lead(AMPLITUDE, kind)}. With {FAINT} mV it is {sweep.lead(FAINT, kind)}.",
            [_by_size(wins)],
            why,
        )

    gained = max(sweep.lead(a, WANDER, "none").mean for a in AMPLITUDES)
    ms = tables.table_iv().unstack()
    faster = ms["wavelet"] / ms["FIR"]
    return [
        duel(
            HISS,
            "high-frequency noise",
            "We tune the wavelet's level, rule, shrinking and estimate of σ, and the FIR's band "
            "and order. The FIR's delay is taken out.",
        ),
        duel(
            MAINS,
            "mains hum",
            "A steady hum makes large coefficients, which a threshold keeps.",
        ),
        duel(
            WANDER,
            "wander",
            "A lead counts only if the wavelet also beats doing nothing, and it never does. On "
            "faint wander the FIR loses by removing the records' own wander, which counts as truth.",
        ),
        Claim(
            "Thresholding the details removes wander.",
            f"At best it gains {gained:z.1f} dB over doing nothing.",
            [_by_size(lambda a: sweep.lead(a, WANDER, "none").ahead)],
            "Wander lies in the approximation, which the paper's method leaves alone.",
        ),
        Claim(
            "The FIR takes less time (Table IV).",
            f"It is {faster.min():.1f} to {faster.max():.1f} times as fast.",
            [faster.min() > 1],
            "The paper's ratio is 70 to 240, but that belongs to the software as much as to the method.",
        ),
    ]


def _misprints() -> list[Claim]:
    printed_hann = 0.54 - 0.5 * np.cos(2 * np.pi * np.arange(tables.ORDER + 1) / tables.ORDER)
    error = np.abs(printed_hann - filters.window("hann", tables.ORDER)).max()
    counts = tables.table_i()["on counts"]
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
            "Different wavelets are most unlikely to agree to five decimals. We infer a copied cell, or bior1.1, "
            "which is haar.",
        ),
    ]
