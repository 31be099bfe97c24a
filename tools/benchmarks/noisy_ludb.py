"""The cleaning benchmark's test cases: LUDB with its baseline removed, plus real noise."""

import functools
from fractions import Fraction

import numpy as np
import scipy.interpolate
import scipy.signal

from ecglab import Signal, datasets, metrics, noise
from tools.benchmarks import ludb

NOISES = ("wander", "muscle", "motion", "mains", "mixture", "none")
NSTDB = {"wander": "bw", "muscle": "ma", "motion": "em"}


def resample(values, old, new):
    ratio = Fraction(new, old)
    return scipy.signal.resample_poly(values, ratio.numerator, ratio.denominator, padtype="line")


@functools.cache
def real_noise(kind, fs):
    return resample(datasets.load("nstdb", NSTDB[kind]).crop(0, 15 * 60).values, 360, fs)


@functools.cache
def truth(record, lead="ii", fs=ludb.FS):
    """The lead less a PCHIP curve through its PR segments, and the span that is scored."""
    ecg = datasets.load("ludb", record, lead)
    knots = ludb.marked_waves(record, lead)["qrs_onset"].dropna().to_numpy() - 0.02
    levels = [ecg.crop(t - 0.01, t + 0.01).values.mean() for t in knots]
    baseline = scipy.interpolate.PchipInterpolator(knots, levels)(
        ecg.times.clip(knots[0], knots[-1])
    )
    return Signal(resample(ecg.values - baseline, ludb.FS, fs), fs), (knots[0], knots[-1])


def add_noise(ecg, kind, seed, snr=0):
    """The mixture is wander, muscle and mains in equal parts, together at `snr` dB."""
    if kind == "none":
        return ecg
    rng, total = np.random.default_rng(seed), 0
    for part in ("wander", "muscle", "mains") if kind == "mixture" else [kind]:
        if part == "mains":
            values = noise.mains(ecg, 50 + rng.uniform(-0.2, 0.2), seed=seed).values
        else:
            source = real_noise(part, round(ecg.fs))
            values = source[rng.integers(len(source) - len(ecg)) :][: len(ecg)]
        total = total + (values - values.mean()) / values.std()
    return noise.add(ecg, ecg.with_values(total), snr)


def score(method, record, kind, lead="ii", fs=ludb.FS, snr=0):
    """The output SNR of a function of a Signal, on one record with one noise."""
    clean, span = truth(record, lead, fs)
    output = method(add_noise(clean, kind, int(record), snr))
    return metrics.snr(clean.crop(*span), output.crop(*span))
