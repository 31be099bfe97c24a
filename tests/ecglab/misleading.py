"""Recordings on which a confident heart rate would mislead. Each function gives a Signal."""

import numpy as np

from ecglab import Signal, filters, noise, synthesis

SECONDS = 30


def sinus(fs, rate=72, seed=0):
    """A normal ECG with a little hiss, and the times of its beats."""
    ecg, waves = synthesis.ecg(fs, SECONDS, rate, seed=seed)
    return ecg + noise.white(ecg, 0.01, seed), waves["r_time"].to_numpy()


def tachycardia_from(start, ecg, height, rate=160):
    """The ECG up to `start`, and then broad waves that run into each other."""
    phase = 2 * np.pi * rate / 60 * ecg.times
    run = height / 2 * (np.sin(phase) + 0.4 * np.sin(2 * phase)) + noise.white(ecg, 0.01).values
    return ecg.with_values(np.where(ecg.times < start, ecg.values, run))


def knocked(ecg, times, height, seed=0):
    """At each time, a swing of its own size and pitch that dies away in about half a second."""
    rng = np.random.default_rng(seed)
    for time in times:
        since = (ecg.times - time).clip(0)
        ring = np.exp(-since / 0.08) * np.sin(2 * np.pi * rng.uniform(5, 12) * since)
        ecg += height * rng.uniform(0.5, 1.5) * ring
    return ecg


def loose_electrode(fs, seed=0, signs=(-1, 1), highpass=0.5):
    """Steps at random times, as an amplifier's filters pass them on."""
    rng, count = np.random.default_rng(seed), SECONDS * fs
    steps = (rng.random(count) < 2 / fs) * rng.choice(signs, count) * rng.uniform(0.5, 1.5, count)
    passed = filters.butterworth(fs, (highpass, 40), 2, "bandpass").apply(
        Signal(steps.cumsum(), fs)
    )
    return passed + noise.white(passed, 0.01, seed)


def fibrillation(fs, seed=0):
    """Waves of about 5 Hz, whose size and pitch never settle."""
    hiss = Signal(np.random.default_rng(seed).normal(size=SECONDS * fs), fs)
    waves = filters.butterworth(fs, (3.5, 6.5), 2, "bandpass").apply(hiss)
    return waves * (0.3 / waves.values.std()) + 0.01 * hiss
