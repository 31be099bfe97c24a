"""What a method does to the features that a diagnosis rests on (lessons 01, 05 and 07)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ecglab.filters import Filter
from ecglab.signal import Array, Signal, check_comparable, positive

__all__ = ["PulseTest", "pulse_test", "r_change", "st_levels"]


class PulseTest(NamedTuple):
    """What a pulse leaves behind it: the largest displacement in mV, and the slope in mV/s."""

    displacement: float
    slope: float

    @property
    def passed(self) -> bool:
        """Whether both are within the limits for diagnostic recorders, 0.1 mV and 0.3 mV/s."""
        return abs(self.displacement) <= 0.1 and abs(self.slope) <= 0.3

    def __repr__(self) -> str:
        displacement, slope = round(self.displacement, 3) + 0, round(self.slope, 2) + 0
        verdict = "passes" if self.passed else "fails"
        return f"displacement {displacement:.3f} mV, slope {slope:.2f} mV/s: {verdict}"


def pulse_test(
    method: Filter | Callable[[Signal], Signal],
    fs: float | None = None,
    mode: str = "causal",
    settle: float = 0.02,
    level: str = "before",
) -> PulseTest:
    """Put a 3 mV, 100 ms pulse through a filter, and measure the 200 ms that follow it.

    The slope is that of a straight line fitted to that stretch. The pulse and the limits are those
    quoted for IEC 60601-2-25; the procedure is our own, so a pass is no proof of compliance.

    Parameters
    ----------
    method
        A `Filter`, which is run in `mode`, or a function of a `Signal`, which needs `fs`.
    settle
        Seconds to skip on each side of the pulse, so that a rounded edge does not count as a
        displaced baseline.
    level
        Measure the displacement from the level just ``"before"`` the pulse, as an ST segment is
        read against the PR segment, or from the true ``"baseline"``, 0 mV. They differ for a
        filter that looks ahead, and so lowers both sides of the pulse.
    """
    if level not in ("before", "baseline"):
        raise ValueError(f"level must be 'before' or 'baseline', not {level!r}.")
    if not 0 <= settle <= 0.15:
        raise ValueError(f"settle must be from 0 to 0.15 s, not {settle}.")
    if fs is None and not isinstance(method, Filter):
        raise ValueError("To test a function, also give the sampling rate to test it at: fs=...")
    fs = method.fs if isinstance(method, Filter) and fs is None else positive(fs, "The rate")
    start, width, skip = round(30 * fs), round(0.1 * fs), round(settle * fs)
    pulse = Signal(np.repeat([0, 3, 0], [start, width, start]), fs)
    output = method.apply(pulse, mode) if isinstance(method, Filter) else method(pulse)
    check_comparable(pulse, output)
    # A delay moves the pulse without distorting it, so first find where it came out.
    area = np.convolve(output.values[start : start + round(10 * fs)], np.ones(width), "valid")
    start += int(area.argmax())
    end = start + width
    zero = output.values[start - skip - 1] if level == "before" else 0.0
    after = output.values[end + skip : end + round(0.2 * fs)] - zero
    slope = np.polyfit(np.arange(len(after)) / fs, after, 1)[0]
    return PulseTest(float(after[np.abs(after).argmax()]), float(slope))


def st_levels(signal: Signal, waves: pd.DataFrame) -> Array:
    """Each beat's ST level: 60 ms after the QRS ends, less the level 20 ms before it begins.

    Both levels are means over 20 ms. `waves` gives ``qrs_onset`` and ``qrs_offset`` in seconds.
    """

    def level(times: ArrayLike) -> Array:
        around = np.add.outer(np.asarray(times), np.linspace(-0.01, 0.01, 9))
        return np.interp(around, signal.times, signal.values, np.nan, np.nan).mean(axis=1)

    return level(waves["qrs_offset"] + 0.06) - level(waves["qrs_onset"] - 0.02)


def r_change(before: Signal, after: Signal, r_times: ArrayLike) -> tuple[float, float]:
    """The median change in R height, in per cent, and in R time, in ms.

    An R wave is the highest point from 50 ms before to 150 ms after one of `r_times`, and its
    height is taken from the level 60 ms before that point.
    """
    check_comparable(before, after)
    reach = np.arange(-round(0.05 * before.fs), round(0.15 * before.fs))
    back = round(0.06 * before.fs)
    windows = np.round(np.asarray(r_times) * before.fs).astype(int)[:, None] + reach
    windows = windows[(windows[:, 0] >= back) & (windows[:, -1] < len(before))]
    peaks = [windows[:, 0] + s.values[windows].argmax(axis=1) for s in (before, after)]
    old, new = (
        s.values[p] - s.values[p - back] for s, p in zip((before, after), peaks, strict=True)
    )
    valid = (old > 0) & ~np.isnan(new)
    if not valid.any():
        raise ValueError("None of these times has a whole, upright R wave to measure.")
    shift = np.median((peaks[1] - peaks[0])[valid]) / before.fs
    return float(100 * np.median(new[valid] / old[valid] - 1)), float(1000 * shift)
