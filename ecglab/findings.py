"""How much of a diagnosis survives a method (lesson 08). An SNR cannot say: findings are small."""

from collections.abc import Callable

import numpy as np

from ecglab import filters
from ecglab.signal import Signal, check_comparable

__all__ = ["SMALL", "kept"]

# The rhythms of `synthesis` whose finding is a small wave that differs from beat to beat.
SMALL = (
    "complete block",
    "Wenckebach",
    "Mobitz II",
    "fibrillation",
    "flutter",
    "alternans",
    "inverted P",
    "brief ST rise",
)
BAND = (0.5, 40)  # Hz: a monitor's band. What lies outside it, any cleaner may remove
SETTLE = 0.125  # the share of the time that is left off each end, while the method settles


def kept(method: Callable[[Signal], Signal], ecg: Signal, finding: Signal) -> float:
    """The share of `finding`, which is a part of `ecg`, that is still there after `method`.

    The method is run on `ecg`, which may be noisy, with the finding and without it. If it
    keeps everything, its two outputs differ by just the finding, and the answer is 1. If they do not
    differ, it is 0. The method must add no delay.
    """
    made = method(ecg) - method(ecg - finding)
    check_comparable(ecg, made)
    middle = (SETTLE * ecg.duration, (1 - SETTLE) * ecg.duration)
    if not np.nansum(np.abs(finding.crop(*middle).values)):
        start, stop = middle
        raise ValueError(f"The finding is flat from {start:g} to {stop:g} s, where it is measured.")
    band = filters.butterworth(ecg.fs, BAND, 2, "bandpass")
    wanted, got = (band.apply(s, "zero-phase").crop(*middle).values for s in (finding, made))
    valid = ~np.isnan(got)
    return float(got[valid] @ wanted[valid] / (wanted[valid] @ wanted[valid]))
