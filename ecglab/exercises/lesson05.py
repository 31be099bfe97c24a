"""Exercises for lesson 05."""

from typing import Any

import numpy as np

from ecglab import filters, synthesis
from ecglab.exercises.exercise import array, call, exercise, number, require

__all__ = ["forge", "lowest_order", "median_baseline"]


@exercise(
    "Loop over orders, and look at filters.butterworth(360, 40, order).gain_db(60).",
    "order = next(n for n in range(1, 20) if filters.butterworth(360, 40, n).gain_db(60) <= -30)",
)
def lowest_order(answer: Any) -> str:
    order = number(answer)
    require(order % 1 == 0 and 2 <= order <= 40, "give a whole number from 2 to 40.")
    at, below = (-filters.butterworth(360, 40, n).gain_db(60) for n in (int(order), int(order) - 1))
    require(at >= 30, f"order {order:g} takes only {at:.1f} dB off 60 Hz.")
    require(
        below < 30,
        f"order {order - 1:g} already gives {below:.1f} dB. The digital filter is steeper than the analogue formula.",
    )
    return (
        f"An elliptic filter of order 4 gives {-filters.elliptic(360, 40, 4).gain_db(60):.0f} dB."
    )


@exercise(
    "A constant changes the mean and leaves the standard deviation alone. What mean do you need?",
    """
    def forge(x, target):
        return x - x.mean() + target * x.std()
    """,
)
def forge(answer: Any) -> str:
    x = synthesis.ecg(360).signal.values + 0.4
    for target in (21.23, 100.0, 0.5):
        y = array(call(answer, x, target), len(x))
        require(np.ptp(y - x) < 1e-9, "you changed the ECG's shape or size. Add only a constant.")
        got = y.mean() / y.std()
        require(
            abs(got / target - 1) < 0.002,
            f"asked for {target}, you got {got:.2f}. x has a mean of its own.",
        )
    return "A score that you can set at will, without touching the noise, does not measure noise."


@exercise(
    "Pad x at both ends, make the windows with np.lib.stride_tricks.sliding_window_view, and take "
    "the median of each. scipy.ndimage.median_filter does all that in one call.",
    """
    from scipy.ndimage import median_filter

    def remove_baseline(x, fs):
        return x - median_filter(x, size=round(0.8 * fs), mode="nearest")
    """,
)
def median_baseline(answer: Any) -> str:
    for fs in (250, 1000):
        ecg = synthesis.ecg(fs, 20).signal
        y = array(call(answer, ecg.values + (ecg.times > 10), fs), len(ecg))
        error = np.abs(y - ecg.values)[np.abs(np.abs(ecg.times - 10) - 5) < 4]
        require(
            error.max() < 0.02,
            f"at {fs} Hz the ECG is up to {error.max():.2f} mV off, well away from the jump. A mean is "
            "pulled up by each beat, and a short median follows the T wave. Is the window 0.8 s?",
        )
    return "A median ignores the beats and follows a jump, which no polynomial can."
