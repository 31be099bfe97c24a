"""Cancellers that learn the noise from a second, reference input (lesson 04)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import daxpy, ddot

from ecglab.signal import Array, Signal, check_signal, positive, whole

__all__ = ["Cancellation", "lms", "step_limit"]


class Cancellation(NamedTuple):
    """A canceller's output e(n), and the step size μ(n) that it used at each sample."""

    output: Signal
    steps: Array


def lms(
    signal: Signal,
    reference: Signal,
    step: float,
    taps: int = 10,
    alpha: float = 1.0,
    gamma: float = 0.0,
) -> Cancellation:
    """Subtract whatever part of `signal` can be predicted from `reference`.

    The weights follow w(n+1) = w(n) + μ(n)·e(n)·r(n), and the step μ(n+1) = α·μ(n) + γ·e²(n).
    The step starts at `step` and never exceeds it; with the default α and γ it stays there.
    The weights hold still through a gap. A step so large that they run away is an error.
    """
    output, steps = adapt(signal, reference, step, taps, alpha, gamma)
    lost = np.isnan(output) & ~signal.gaps
    if lost.any():
        raise ValueError(
            f"The canceller diverged after {lost.argmax() / signal.fs:.2f} s with a step of "
            f"{step:g}. With {taps} taps of this reference, keep it well below "
            f"{step_limit(reference, taps):.3g}."
        )
    return Cancellation(signal.with_values(output), steps)


def step_limit(reference: Signal, taps: int) -> float:
    """The step at which `lms` turns unstable: 2 / (taps × the reference's power)."""
    check_signal(reference)
    power = positive(float(np.mean(reference.values**2)), "The reference's power")
    return 2 / (whole(taps, "The number of taps") * power)


def adapt(
    signal: Signal, reference: Signal, step: float, taps: int, alpha: float, gamma: float
) -> tuple[Array, Array]:
    """The loop behind `lms`. Its errors and steps are NaN from the moment that it runs away."""
    check_signal(signal)
    check_signal(reference)
    if len(signal) != len(reference) or not math.isclose(signal.fs, reference.fs):
        raise ValueError(f"The reference, {reference!r}, needs the length and rate of {signal!r}.")
    if reference.gaps.any():
        raise ValueError("The reference has gaps, where the canceller would have nothing to go on.")
    if not (0 < alpha <= 1 and 0 <= gamma < math.inf):
        raise ValueError(f"Choose 0 < alpha ≤ 1 and gamma ≥ 0, not {alpha} and {gamma}.")
    mu = step = positive(step, "The step")
    taps = whole(taps, "The number of taps")
    r = np.concatenate([np.zeros(taps - 1), reference.values])
    weights = np.zeros(taps)
    runaway = 1e3 * float(np.abs(np.nan_to_num(signal.values)).max())
    errors, steps = [math.nan] * len(signal), [math.nan] * len(signal)
    # ddot and daxpy are `weights @ r[n : n + taps]` and `weights += k * r[n : n + taps]`, but
    # they make no temporary arrays, which keeps this loop quick enough for a slider.
    for n, x in enumerate(signal.values.tolist()):
        e = x - ddot(r, weights, taps, n)
        if abs(e) > runaway:
            break
        errors[n], steps[n] = e, mu
        if not math.isnan(e):
            daxpy(r, weights, taps, mu * e, n)
            mu = min(step, alpha * mu + gamma * e * e)
    return np.array(errors), np.array(steps)
