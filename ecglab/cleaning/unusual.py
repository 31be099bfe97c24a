"""Protect whatever the averaged beats do not explain: odd beats, pauses, fibrillation."""

from __future__ import annotations

import itertools

import numpy as np
import scipy.ndimage

from ecglab import running
from ecglab.beats.detection import Beats
from ecglab.signal import Array


def protection(model: Array, left: Array, fs: float, beats: Beats) -> Array:
    """From 0 where typical beats account for the trace, to 1 where they do not."""
    at, typical = beats.samples.astype(int), beats.family >= 0
    if typical.sum() < 3:
        return np.ones(len(left))

    def envelope(x: Array) -> Array:
        return np.sqrt(
            running.power(np.diff(running.lowpass(x, fs, [4, 30]), axis=0)[0], 0.08 * fs)
        )

    size, expected = envelope(left), envelope(model)
    noise, qrs = running.floor(size, 3 * fs), np.median(expected[at[typical]])
    # Anything clear of the noise; the smaller it is beside a QRS complex, the clearer it must be.
    large = (size > 4 * noise) & (size**2 > 5 * qrs * noise)
    # Any beat that the model fits badly, or fits much worse than the stretch before it.
    quiet = np.maximum(size[(at - round(0.2 * fs)).clip(0)], running.floor(size, 3 * fs, 25)[at])
    large[at] |= size[at] > 0.6 * np.where(typical, expected[at], qrs)
    large[at] |= (size[at] > 0.3 * expected[at]) & (size[at] > 3 * quiet)
    protected = scipy.ndimage.maximum_filter1d(large, round(0.6 * fs), origin=round(0.15 * fs))

    # Any stretch in which a typical beat was due and did not come.
    period = min(float(np.percentile(np.diff(at[typical]), 35)), 1.5 * fs)
    for before, after in itertools.pairwise(at[typical]):
        if after - before > 1.4 * period:
            protected[before + round(0.25 * fs) : max(0, after - round(0.2 * fs))] = True
    # The ends, which hold parts of beats whose QRS complex was not recorded.
    protected[: max(0, at[typical][0] - round(0.35 * fs))] = True
    protected[at[typical][-1] + round(min(0.65 * period, 0.7 * fs)) :] = True
    return running.smooth(protected.astype(float), 0.05 * fs).clip(0, 1)


def as_recorded(left: Array, protected: Array, fs: float) -> Array:
    """The protected stretches, less only their baseline and what lies above the QRS band."""
    weights = 1 - 0.95 * protected  # the baseline under an odd beat is drawn from either side
    baseline = running.smooth(left * weights, 1.2 * fs) / running.smooth(weights, 1.2 * fs)
    return protected * (running.lowpass(left, fs, 35) - baseline)
