"""The same experiment over every setting that the paper leaves open, record by record."""

from __future__ import annotations

import functools
import itertools

import numpy as np
import pandas as pd

from ecgcourse import stored_tables
from ecgcourse.papers.pairing import Paired, paired
from ecgcourse.papers.thakur_rathore.tables import (
    AMPLITUDE,
    CARRIER,
    LEVEL,
    NOISES,
    ORDER,
    WAVELETS,
    WINDOWS,
    fir,
    make_noise,
    record_phase,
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
SHRINKS, SIGMAS = ("soft", "hard"), ("finest", "each")
ADVANCES = {"sine from phase 0": 0, "sine 1 sample ahead": 1, "sine 2 samples ahead": 2}  # samples
RANDOM, WHITE = "a random phase for each record", "white noise"


def variant(rule: str, level: int, sigma: str, shrink: str = "soft") -> str:
    """A wavelet setting's name in the stored table."""
    each = ", sigma from each" if sigma == "each" else ""
    return f"{rule}, level {level}{each}" + (", hard" if shrink == "hard" else "")


def sweep_record(record: str) -> pd.Series:
    """The true SNR in dB of every setting, on the first 10 s of one MITDB record."""
    truth = datasets.load("mitdb", record).crop(0, 10)
    snr: dict[tuple[object, ...], float] = {}
    for kind in NOISES:
        unit = make_noise(truth, kind, 1, seed=int(record), phase=record_phase(record))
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
    for version, added in _versions(truth, seed=int(record)).items():
        settings = [(name, "rigrsure") for name in WAVELETS]
        for name, rule in [*settings, *itertools.product(["sym4"], wavelets.RULES)]:
            output = wavelets.denoise(truth + added, name, LEVEL, rule)
            key = version, AMPLITUDE, name, variant(rule, LEVEL, "finest")
            snr[key] = metrics.snr(truth, output)
    return pd.Series(snr, name=record).rename_axis(KEYS)


def _versions(truth: Signal, seed: int) -> dict[str, Signal]:
    """The same random numbers times a sine whose phase all records share, and with no sine."""
    step = 2 * np.pi * CARRIER / truth.fs  # radians a sample
    made = {
        version: make_noise(truth, HISS, seed=seed, phase=samples * step)
        for version, samples in ADVANCES.items()
    }
    rms = AMPLITUDE / np.sqrt(2)  # multiplying by a sine halves the power
    white = np.random.default_rng(seed).normal(0, rms, len(truth))
    return made | {WHITE: truth.with_values(white)}


def _shrunk(noisy: Signal, kind: str) -> dict[tuple[str, str], Signal]:
    """The finalist, sym4, at every setting. The other wavelets meet only the hiss, with rigrsure."""
    shrinkers = list(itertools.product(["sym4"], LEVELS, wavelets.RULES, SHRINKS, SIGMAS))
    if kind == HISS:
        shrinkers += [
            (name, level, "rigrsure", "soft", sigma) for name in WAVELETS for level, sigma in WAYS
        ]
    outputs = {}
    for name, level, rule, shrink, sigma in dict.fromkeys(shrinkers):
        outputs[name, variant(rule, level, sigma, shrink)] = wavelets.denoise(
            noisy, name, level, rule, shrink, sigma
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


def noise_versions(rule: str = "rigrsure") -> dict[str, pd.DataFrame]:
    """Table I's experiment on versions of its noise that ought to give the same result.

    Each table has stored true SNRs in dB, with a row for each record and a column for each
    wavelet. Only sym4 is stored for the rules other than rigrsure.
    """
    if rule not in wavelets.RULES:
        raise ValueError(f"No {rule!r} rule is stored. Choose from {', '.join(wavelets.RULES)}.")
    rows = _stored().xs((AMPLITUDE, variant(rule, LEVEL, "finest")), level=["amplitude", "variant"])
    stored_as = {version: version for version in ADVANCES} | {RANDOM: HISS, WHITE: WHITE}
    return {version: rows.xs(name).T for version, name in stored_as.items()}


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
