"""Work on a fast recording at a lower rate, so that time and memory grow only with its length."""

import math

import numpy as np
import scipy.signal

from ecglab.signal import Signal, bridge_gaps

WORKING_RATE = 2000  # Hz, at most: enough even for a mouse's QRS complex
MOST_RATE = 192_000  # Hz: the fastest that a sound card records


def step(fs: float) -> int:
    """One sample in so many is enough."""
    return math.ceil(fs / WORKING_RATE)


def thin(signal: Signal) -> Signal:
    """Every `step`-th sample, after a low-pass that stops faster noise from aliasing (lesson 00)."""
    if (every := step(signal.fs)) == 1:
        return signal
    x = np.nan_to_num(bridge_gaps(signal.values))
    few = x[0] + scipy.signal.resample_poly(x - x[0], 1, every, padtype="edge")
    few[signal.gaps[::every]] = np.nan
    return Signal(few, signal.fs / every, signal.unit, signal.lead)


def restore(thinned: Signal, like: Signal) -> Signal:
    """A result at the rate of the signal that was thinned, with that signal's length and gaps."""
    if (every := step(like.fs)) == 1:
        return thinned
    known = np.nan_to_num(bridge_gaps(thinned.values))
    values = np.interp(np.arange(len(like)), every * np.arange(len(known)), known)
    values[like.gaps] = np.nan
    return like.with_values(values)


def check_rate(signal: Signal) -> None:
    """Refuse a rate so high that it is probably a mistake."""
    if round(signal.fs) > MOST_RATE:
        raise ValueError(
            f"ecglab takes sampling rates up to {MOST_RATE:,} Hz, and this signal has "
            f"{signal.fs:,.0f} Hz. Check the rate. If it is right, lower it first, for example "
            "with scipy.signal.resample_poly: 1,000 Hz is enough for an ECG."
        )
