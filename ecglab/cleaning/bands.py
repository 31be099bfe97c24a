"""Split a trace into octaves, and decide moment by moment how much of each to keep."""

from __future__ import annotations

import numpy as np

from ecglab import running
from ecglab.signal import Array

EDGES = 0.5 * 2.0 ** np.arange(8)  # 0.5 to 64 Hz
CENTRES = np.append(EDGES, 128) / np.sqrt(2)
# How far a real beat strays from its average in each octave, as a share of the ECG's power.
STRAY = np.array([2, 2, 1.5, 1.5, 0.3, 0.3, 0.3, 0.3, 0.3]) / 1000


def octaves(x: Array, fs: float) -> Array:
    """Nine bands that add up to `x`."""
    return np.diff(running.lowpass(x, fs, EDGES), axis=0, prepend=0, append=x[None])


def shrink(model: Array, count: Array, left: Array, fs: float, scale: float) -> tuple[Array, Array]:
    """The parts of the model, and of what it left, that are likelier to be ECG than noise.

    A leftover is kept where the noise is no larger than a heart's own variation, or where it
    towers over the noise. `count` beats were averaged, and `scale` is the ECG's power.
    """
    kept_model, kept_left = np.zeros(len(left)), np.zeros(len(left))
    for hz, stray, m, d in zip(CENTRES, STRAY, octaves(model, fs), octaves(left, fs), strict=True):
        window = max(1 / hz, 0.03) * fs
        expected, seen = running.power(m, window) + 1e-12 * scale, running.power(d, window)
        noise = running.floor(seen, max(10 / hz, 1) * fs)
        towering = (seen - 25 * noise).clip(0) if hz > 1 else 0  # below 1 Hz it would be wander
        allowed = stray * scale + 0.015 * expected + towering
        kept_left += d / (1 + (noise / allowed) ** 1.5)
        # An average still holds 1/count of the noise's power.
        kept_model += m * (1 - 2 * noise / count / expected).clip(0) if hz > 4 else m
    return kept_model, kept_left
