"""The paper's claims against the stored tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pywt

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.pairing import TIE, paired
from ecgcourse.papers.thakur_rathore import sweep, tables
from ecgcourse.papers.thakur_rathore.sweep import AMPLITUDES, HISS, MAINS, WANDER, WAYS
from ecgcourse.papers.thakur_rathore.tables import AMPLITUDE, LEVEL, PRINTED, PRINTED_III, WINDOWS
from ecglab import datasets, filters, wavelets

FAINT = 0.005  # mV: the noise that lands near Table I with no offset
UNTUNED = {
    HISS: "45 Hz, order 50",
    MAINS: "20 Hz wide, order 50",
    WANDER: "order 50",
}  # as in `fir`
OTHERS = "level and noise estimate"


def claims() -> Claims:
    """The paper's claims against the stored whole-database tables."""
    return Claims(
        [_equations(), *_table_i(), _rules(), _table_ii(), *_tables_iii_iv(), *_misprints()]
    )


def _by_size(holds: Callable[[float], Any], others: str = "", part: str = "It") -> Sweep:
    return Sweep("noise size", {a: holds(a) for a in AMPLITUDES}, "mV", part, others)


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
    to_mv, to_counts = ((column - one["true SNR"]).mean() for column in (mv, counts))
    by_level = [sweep.ranking(*way) for way in WAYS]
    ours = sweep.ranking()
    faint = ours.loc[FAINT] + to_mv
    behind = pd.concat([t.max(axis=1) - t["sym4"] for t in by_level], axis=1)
    agreement = ours.corrwith(pd.Series(PRINTED), axis=1, method="spearman")
    rows = sweep.scores(AMPLITUDE).xs(f"rigrsure, level {LEVEL}", level="variant")

    def in_range(a: float) -> list[bool]:
        return [
            ours.loc[a].min() + k < 39.5 and ours.loc[a].max() + k > 38.1
            for k in (to_mv, to_counts)
        ]

    def ends(a: float) -> list[bool]:
        return [(t.loc[a].idxmin(), t.loc[a].idxmax()) == ("haar", "sym20") for t in by_level]

    return [
        Claim(
            "Wavelets reach 38.1 to 39.5 dB (Table I).",
            f"With {AMPLITUDE} mV of noise, {counts.min():.1f} to {counts.max():.1f} dB on raw counts "
            f"but {mv.min():.1f} to {mv.max():.1f} dB in mV. With {FAINT} mV, {faint.min():.1f} to "
            f"{faint.max():.1f} dB in mV.",
            [_by_size(in_range, "unit")],
            "The converter's offset is one explanation and very faint noise is another. The paper "
            "does not let us separate them.",
        ),
        Claim(
            "haar is last and sym20 first (Table I).",
            f"The rank correlation with Table I is {agreement[FAINT]:.2f} at {FAINT} mV, and "
            f"{agreement[AMPLITUDE]:.2f} at {AMPLITUDE} mV. There db6's lead over sym20 is "
            f"{paired(rows.loc['db6'], rows.loc['sym20'])}.",
            [_by_size(ends, OTHERS)],
            "The order turns over as the noise grows.",
        ),
        Claim(
            "sym4 is the best wavelet.",
            f"On the high-frequency noise it is {behind.min(axis=None):.1f} to "
            f"{behind.max(axis=None):.1f} dB behind the best.",
            [_by_size(lambda a: behind.loc[a].to_numpy() < TIE, OTHERS)],
            f"We accept a tie within {TIE} dB, since Table I itself ranks it fifth, 0.06 dB behind. "
            "It does best with σ taken from each level.",
        ),
    ]


def _rules() -> Claim:
    def by_rule(a: float, level: int = LEVEL, sigma: str = "finest") -> pd.Series:
        means = sweep.scores(a).xs("sym4").mean(axis=1)
        return pd.Series(
            {rule: means[sweep.variant(rule, level, sigma)] for rule in wavelets.RULES}
        )

    def margins(a: float) -> str:
        snr = by_rule(a)
        return f"{snr['rigrsure'] - snr.drop('rigrsure').max():+.1f} dB at {a} mV"

    return Claim(
        "rigrsure is the best rule.",
        f"Its lead over the best other rule is {margins(FAINT)}, and {margins(AMPLITUDE)}.",
        [_by_size(lambda a: [by_rule(a, *way).idxmax() == "rigrsure" for way in WAYS], OTHERS)],
        "Measured with sym4 and soft shrinking, on the high-frequency noise.",
    )


def _table_ii() -> Claim:
    def by_window(a: float) -> pd.DataFrame:
        return sweep.scores(a).loc[list(WINDOWS)].mean(axis=1).unstack("method").dropna()

    def in_order(a: float) -> pd.Series:
        snr = by_window(a)
        return (snr["blackman"] > snr["hann"]) & (snr["hann"] > snr["hamming"])

    gaps = np.concatenate([np.ptp(by_window(a).to_numpy(), axis=1) for a in AMPLITUDES])
    ordered = pd.DataFrame({a: in_order(a) for a in AMPLITUDES})
    by_cutoff = {
        hz: ordered.loc[f"{hz} Hz, order {tables.ORDER}"].to_numpy() for hz in sweep.CUTOFFS
    }
    return Claim(
        "Blackman beats Hann beats Hamming, by a hair (Table II).",
        f"That is the order at {ordered.to_numpy().sum()} of {len(gaps)} pairs of noise size and cut-off. The three "
        f"typically lie within {np.median(gaps):.2f} dB, and at worst {gaps.max():.2f} dB.",
        [Sweep("cut-off", by_cutoff, "Hz", others="noise size")],
        "The window matters far less than the cut-off.",
    )


def _tables_iii_iv() -> list[Claim]:
    def duel(kind: str, name: str, why: str) -> Claim:
        leads = "; ".join(f"at {a} mV, {sweep.lead(a, kind)}" for a in (FAINT, AMPLITUDE))
        ahead = {
            a: [sweep.lead(a, kind, setting=setting).ahead for setting in ("", UNTUNED[kind])]
            for a in AMPLITUDES
        }
        return Claim(
            f"Wavelets beat the FIR on {name} (Table III).",
            f"sym4's lead over Blackman, both tuned: {leads}. "
            f"{_by_size(lambda a: ahead[a][0], part='In that fair contest it')}",
            [_by_size(ahead.__getitem__, "FIR")],
            f"The choices are the best FIR and our first guess, of order {tables.ORDER}. {why}",
        )

    gained = max(sweep.lead(a, WANDER, "none").mean for a in AMPLITUDES)
    ms = tables.table_iv().unstack()
    faster = ms["wavelet"] / ms["FIR"]
    return [
        duel(
            HISS,
            "high-frequency noise",
            "Its delay is taken out.",
        ),
        duel(
            MAINS,
            "mains hum",
            "A steady hum makes large coefficients, which a threshold keeps.",
        ),
        duel(
            WANDER,
            "wander",
            "Where the wavelet wins, it is by changing little: a high-pass also takes out the "
            "records' own wander, which counts as truth here.",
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
