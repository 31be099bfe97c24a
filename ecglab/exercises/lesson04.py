"""Exercises for lesson 04."""

from typing import Any

import numpy as np

from ecglab import Signal, adaptive, metrics, noise, synthesis
from ecglab.exercises.exercise import array, call, exercise, number, require
from ecglab.papers import ojo_mbachu

__all__ = ["limit", "normalised", "one_step"]


@exercise(
    "The limit is 2 / (taps × power), and a sine's power is half its amplitude squared.",
    "mu = 2 / (20 * 3**2 / 2)  # 0.022",
)
def limit(answer: Any) -> str:
    mu = number(answer)
    right = adaptive.step_limit(noise.mains(Signal(np.zeros(500), 500), rms=3 * 0.5**0.5), 20)
    require(
        abs(mu / right - 0.5) > 0.02, "a sine's power is half its amplitude squared, not all of it."
    )
    require(
        abs(mu / right - 1) < 0.03,
        f"at μ = {mu:g}, μ·taps·power is {2 * mu / right:.2f}; the limit is 2.",
    )
    return "A louder reference needs a smaller step."


@exercise(
    "The prediction is w @ r. Work out the error with the old weights, and then move them.",
    """
    def one_step(w, r, x, mu):
        e = x - w @ r
        return w + mu * e * r
    """,
)
def one_step(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for taps in (2, 5, 3):
        w, r, x, mu = rng.normal(size=taps), rng.normal(size=taps), rng.normal(), 0.05
        new = array(call(answer, w, r, x, mu), taps, "one for each weight")
        before, after = x - w @ r, x - new @ r
        require(
            abs(after) < abs(before),
            f"the error went from {before:.2f} to {after:.2f}. Check your sign.",
        )
        require(np.allclose(new - w, mu * before * r), "the weights should move by exactly μ·e·r.")
    return "That line is the whole algorithm."


@exercise(
    "Start from the lms function in section 2. Divide the step by r @ r, plus a tiny number in "
    "case that is 0.",
    """
    def nlms(x, reference, mu, taps):
        w, e = np.zeros(taps), np.zeros(len(x))
        padded = np.concatenate([np.zeros(taps - 1), reference])
        for n in range(len(x)):
            r = padded[n : n + taps]
            e[n] = x[n] - w @ r
            w = w + mu * e[n] * r / (r @ r + 1e-12)
        return e
    """,
)
def normalised(answer: Any) -> str:
    ecg = synthesis.ecg(500, 4).signal
    noisy, reference = ojo_mbachu.hum_and_reference(ecg, drift=1)
    for size in (1, 0.01, 100):
        with np.errstate(all="ignore"):
            output = call(answer, noisy.values, size * reference.values, 0.02, 10)
        output = array(output, len(ecg))
        snr = metrics.snr(ecg.crop(2), ecg.with_values(output).crop(2))
        require(
            snr > 25,
            f"with a reference of amplitude {size:g} you reach {snr:.1f} dB. Return the error e, and "
            "divide the step by r @ r so that the reference's size cancels.",
        )
    return "This is normalised LMS, stable for any μ from 0 to 2."
