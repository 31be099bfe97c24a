"""From a column of time stamps to a sampling rate and gaps."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ecglab.io.source import check_length
from ecglab.signal import Array


def sample_numbers(stamps: Array) -> tuple[NDArray[np.int64], float]:
    """Each row's place on an even grid, and the grid's step in the stamps' own unit.

    A jump counts as a gap only if the stamps stay late after it. Rounding and jitter do not.
    """
    steps = np.diff(stamps)
    if len(steps) < 1 or stamps[-1] <= stamps[0]:
        raise ValueError("its time column does not increase.")
    lag, start = min(8, len(steps)), stamps[:1_000_000]
    period = float(np.median(start[lag:] - start[:-lag])) / lag
    shortest, longest = np.percentile(steps[:1_000_000], [1, 99.7])
    bursts = shortest <= 0.3 * period  # several rows share a stamp, or arrive in packets
    limit = 1.5 * longest if bursts else max(1.5 * period, 3 * period - 2 * shortest)
    period = float(steps.mean(where=(steps <= limit) & (steps > -limit)))
    if period <= 0 or steps.min() < -2 * limit:
        raise ValueError(
            f"its time column goes backwards at row {steps.argmin() + 2} of the data. Sort or split the file."
        )

    advance, reach = np.ones(len(stamps), dtype=np.int64), 500 if bursts else 7
    for i in np.flatnonzero(steps > limit).tolist():
        near = np.arange(max(0, i + 1 - reach), min(len(stamps), i + 1 + reach))
        late = (stamps[near] - stamps[i]) / period - (near - i)
        lasting = np.median(late[near > i]) - np.median(late[near <= i])
        check_length(lasting)
        advance[i + 1] += max(0, round(min(lasting, np.ceil(steps[i] / period - 1.01))))
    numbers = np.cumsum(advance, out=advance)
    numbers -= 1
    check_length(numbers[-1])
    return numbers, period


def rate(numbers: NDArray[np.int64], seconds: Array) -> float:
    """The rate that fits the stamps best, with no more decimals than they can vouch for."""
    ticks = np.flatnonzero(np.diff(seconds[:1_000_000])) + 1
    if 2 <= len(ticks) < len(seconds[:1_000_000]) / 4:  # a coarse clock is right only as it ticks
        numbers, seconds = numbers[ticks], seconds[ticks]
    every = max(1, len(numbers) // 100_003)
    n, t = numbers[::every], seconds[::every] - seconds[0]
    step, offset = np.polyfit(n, t, 1)
    doubt = max(0.3, 10 / np.sqrt(len(n))) * np.std(t - step * n - offset) / t[-1] + 1e-12
    return next(
        r for digits in range(16) if abs((r := round(float(1 / step), digits)) * step - 1) <= doubt
    )


def unwrap(values: Array, cycle: float, jitter: float = 0) -> Array:
    """A counter or clock that starts again after `cycle`, made to keep counting."""
    return values + cycle * np.cumsum(np.diff(values, prepend=values[0]) < -jitter)
