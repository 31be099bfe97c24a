"""Split a trace into octaves, and decide moment by moment how much of each to keep."""

import numpy as np

from ecglab.beats import running
from ecglab.beats.running import under
from ecglab.signal import Array

EDGES = 0.5 * 2.0 ** np.arange(8)  # 0.5 to 64 Hz
CENTRES = np.append(EDGES, 128) / np.sqrt(2)
MOMENT = 0.03  # s: a band's power is taken over one of its cycles, but no less than this
CYCLES, SPELL = 10, 1.0  # its noise is its usual power over so many cycles, but no fewer seconds

# How far a real beat strays from its average in each octave, as a share of the ECG's power.
STRAY = np.array([2, 2, 1.5, 1.5, 0.3, 0.3, 0.3, 0.3, 0.3]) / 1000
SWELL = 0.015  # and as a share of the average's power at that moment: about 12 % of its height
TOWERING = 25  # × the noise's power: five times its size is an event, and not more of the noise
WANDER = 1.0  # Hz: below this, even that would be wander
GENTLY = 1.5  # how sharply the limit divides keeping from removing
FINE = 16.0  # Hz: above this, all of an average but its QRS complex is noise that was averaged in
LEFT_IN = 2  # an average holds 1/count of the noise's power; twice that is taken off, to be sure


def octaves(x: Array, fs: float) -> Array:
    """Nine bands that add up to `x`."""
    return np.diff(running.lowpass(x, fs, EDGES), axis=0, prepend=0, append=x[None])


def shrink(
    model: Array, count: Array, left: Array, rescued: Array, fs: float, scale: float
) -> tuple[Array, Array]:
    """The parts of the model, and of what it left, that are likelier to be ECG than noise.

    What was `rescued` is kept. The rest is kept where the noise is no larger than a heart's own
    variation, or where it towers over the noise. `count` beats were averaged, and `scale` is the
    ECG's power.
    """
    kept_model, kept_left = np.zeros(len(left)), rescued.copy()
    split = (octaves(part, fs) for part in (model, left, left - rescued))
    for hz, stray, modelled, leftover, rest in zip(CENTRES, STRAY, *split, strict=True):
        window = max(1 / hz, MOMENT) * fs
        expected, seen = running.power(modelled, window), running.power(leftover, window)
        noise = running.floor(seen, max(CYCLES / hz, SPELL) * fs)
        towering = (seen - TOWERING * noise).clip(0) if hz > WANDER else 0
        kept_left += rest * under(noise, stray * scale + SWELL * expected + towering, GENTLY)
        spoilt = LEFT_IN * noise / count / (expected + running.TINY) if hz > FINE else 0
        kept_model += modelled * np.maximum(1 - spoilt, 0)
    return kept_model, kept_left
