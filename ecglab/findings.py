"""How much of a diagnosis survives a method (lesson 08). An SNR cannot say: findings are small."""

from __future__ import annotations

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


def kept(
    method: Callable[[Signal], Signal], ecg: Signal, finding: Signal, noisy: Signal | None = None
) -> float:
    """The share of `finding`, which is a part of `ecg`, that is still there after `method`.

    The method is run on `noisy`, or else on `ecg`, and must add no delay. Its output is fitted as
    so much of the finding plus so much of the rest. The answer is 1 if all is kept, and 0 if none.
    """
    noisy = ecg if noisy is None else noisy
    output = method(noisy)
    for other in (finding, noisy, output):
        check_comparable(ecg, other)
    band = filters.butterworth(ecg.fs, BAND, 2, "bandpass")
    middle = (SETTLE * ecg.duration, (1 - SETTLE) * ecg.duration)
    signals = (finding, ecg - finding, noisy, output)
    table = np.column_stack([band.apply(s, "zero-phase").crop(*middle).values for s in signals])
    table = table[~np.isnan(table).any(axis=1)]
    if not np.nanmax(np.abs(finding.crop(*middle).values)) > 0:
        raise ValueError(
            "The finding is flat between {:g} and {:g} s, where it is measured.".format(*middle)
        )
    before, after = np.linalg.lstsq(table[:, :2], table[:, 2:])[0][0]
    return float(after / before)
