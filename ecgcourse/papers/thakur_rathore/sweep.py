"""The same experiment over every setting that the paper leaves open, record by record."""

from __future__ import annotations

import functools
import itertools

import pandas as pd

from ecgcourse import stored_tables
from ecgcourse.papers.pairing import Paired, paired
from ecgcourse.papers.thakur_rathore.tables import (
    LEVEL,
    NOISES,
    ORDER,
    WAVELETS,
    WINDOWS,
    fir,
    make_noise,
)
from ecglab import datasets, filters, metrics, wavelets
from ecglab.filters import Filter
from ecglab.signal import Signal

AMPLITUDES = (0.002, 0.005, 0.01, 0.02, 0.05, 0.125, 0.3)  # mV
LEVELS = (2, 4, 6)
WAYS = [(level, "finest") for level in LEVELS] + [(LEVEL, "each")]  # and where σ comes from
CUTOFFS = (20, 30, 45, 60, 80, 100, 140)  # Hz, of the low-pass
WIDTHS = (4, 10, 20)  # Hz, of the band-stop
KEYS = ["noise", "amplitude", "method", "variant"]
HISS, MAINS, WANDER = NOISES


def variant(rule: str, level: int, sigma: str) -> str:
    """A wavelet setting's name in the stored table."""
    return f"{rule}, level {level}" + (", sigma from each" if sigma == "each" else "")


def sweep_record(record: str) -> pd.Series:
    """The true SNR in dB of every setting, on the first 10 s of one MITDB record."""
    truth = datasets.load("mitdb", record).crop(0, 10)
    snr: dict[tuple[object, ...], float] = {}
    for kind in NOISES:
        unit = make_noise(truth, kind, 1, seed=int(record))
        # The FIR filters are linear, so the ECG and the noise can go through apart, and once.
        passed = {
            key: (design.apply(truth, "aligned"), design.apply(unit, "aligned"))
            for key, design in _rivals(truth.fs, kind).items()
        }
        for amplitude in AMPLITUDES:
            noisy = truth + amplitude * unit
            outputs = {("none", "none"): noisy} | _shrunk(noisy, kind)
            outputs |= {key: ecg + amplitude * left for key, (ecg, left) in passed.items()}
            snr |= {(kind, amplitude, *key): metrics.snr(truth, y) for key, y in outputs.items()}
    return pd.Series(snr, name=record).rename_axis(KEYS)


def _shrunk(noisy: Signal, kind: str) -> dict[tuple[str, str], Signal]:
    """Soft shrinking throughout. Every wavelet meets the hiss; the finalist, sym4, meets all."""
    shrinkers = [("sym4", level, "rigrsure", "finest") for level in LEVELS]
    if kind != WANDER:
        shrinkers += itertools.product(["sym4"], [LEVEL], wavelets.RULES, ["finest", "each"])
    if kind == HISS:
        shrinkers += itertools.product(["sym4"], LEVELS, wavelets.RULES, ["finest"])
        shrinkers += [
            (name, level, "rigrsure", sigma) for name in WAVELETS for level, sigma in WAYS
        ]
    outputs = {}
    for name, level, rule, sigma in dict.fromkeys(shrinkers):
        outputs[name, variant(rule, level, sigma)] = wavelets.denoise(
            noisy, name, level, rule, sigma=sigma
        )
    return outputs


@functools.cache
def _rivals(fs: float, kind: str) -> dict[tuple[str, str], Filter]:
    if kind == HISS:
        shapes = [(window, ORDER) for window in WINDOWS] + [("blackman", 14), ("blackman", 20)]
        return {
            (window, f"{hz} Hz, order {order}"): fir(fs, kind, window, cutoff=hz, order=order)
            for (window, order), hz in itertools.product(shapes, CUTOFFS)
        }
    if kind == MAINS:
        return {
            ("blackman", f"{width} Hz wide, order {order}"): filters.fir_bandstop(
                fs, (50 - width / 2, 50 + width / 2), order, "blackman"
            )
            for width, order in itertools.product(WIDTHS, (50, 200, 600))
        }
    return {
        ("blackman", f"order {order}"): filters.fir_highpass(fs, 0.5, order, "blackman")
        for order in (50, 500, 1500)
    }


@functools.cache
def _stored() -> pd.DataFrame:
    return stored_tables.load("thakur_sweep").set_index(KEYS)


def scores(amplitude: float, kind: str = HISS) -> pd.DataFrame:
    """The stored true SNRs in dB: a row for each method and variant, a column for each record."""
    if kind not in NOISES or amplitude not in AMPLITUDES:
        raise ValueError(
            f"No {kind!r} noise of {amplitude!r} mV is stored. Choose from {', '.join(NOISES)}, "
            f"and from {AMPLITUDES}."
        )
    return _stored().xs(kind).xs(amplitude).copy()


def ranking(level: int = LEVEL, sigma: str = "finest") -> pd.DataFrame:
    """Table I for each noise size in mV (rows): each wavelet's mean true SNR, with rigrsure."""
    if (level, sigma) not in WAYS:
        raise ValueError(f"Level {level!r} with sigma={sigma!r} is not stored. Choose from {WAYS}.")
    rows = _stored().xs(HISS).xs(variant("rigrsure", level, sigma), level="variant")
    return rows.mean(axis=1).unstack()[list(WAVELETS)].rename_axis(index=None, columns=None)


def tuned(kind: str = HISS) -> pd.DataFrame:
    """Table III for each noise size in mV (rows), with both sides at their best stored setting.

    Mean true SNRs in dB, then sym4's paired lead over the Blackman FIR, and the records it wins.
    """
    rows = {}
    for amplitude in AMPLITUDES:
        means = scores(amplitude, kind).mean(axis=1).groupby("method").max()
        ahead = lead(amplitude, kind)
        rows[amplitude] = *means[["none", "sym4", "blackman"]], ahead.mean, ahead.sd, ahead.wins
    columns = ["do nothing", "wavelet", "FIR", "lead", "its SD", "wins"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)


def lead(amplitude: float, kind: str, rival: str = "blackman", setting: str = "") -> Paired:
    """sym4 against a rival, each with the variant that is best on average, or the rival's `setting`."""
    table = scores(amplitude, kind)
    rivals = table.xs(rival)
    sides = table.xs("sym4"), rivals.loc[[setting]] if setting else rivals
    return paired(*(side.loc[side.mean(axis=1).idxmax()] for side in sides))
