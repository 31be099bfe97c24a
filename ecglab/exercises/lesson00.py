"""Exercises for lesson 00."""

from typing import Any

import numpy as np

from ecglab import Signal, metrics, synthesis
from ecglab.exercises.exercise import array, call, exercise, number, require

__all__ = ["add_noise", "heart_rate", "noise_size"]


@exercise(
    "A tenfold amplitude is a hundredfold power, which is 20 dB.",
    "rms = 0.25 / 10 ** (20 / 20)  # 0.025 mV",
)
def noise_size(answer: Any) -> str:
    rms = number(answer)
    require(rms > 0, "an RMS is a size, so it is above 0.")
    snr = 20 * np.log10(0.25 / rms)
    require(
        abs(snr - 40) > 0.2, "that gives 40 dB. 20 dB is a hundredth of the power, not of the RMS."
    )
    require(abs(snr - 20) < 0.2, f"noise of {rms:g} mV gives an SNR of {snr:.1f} dB, not 20 dB.")
    return "At 20 dB the noise is a tenth of the signal's size."


@exercise(
    "np.diff gives the time from each beat to the next. Think of which average ignores one odd value.",
    """
    def heart_rate(r_times):
        return 60 / np.median(np.diff(r_times))
    """,
)
def heart_rate(answer: Any) -> str:
    for rate in (72, 45, 150):
        r_times = 3.1 + np.arange(12) * 60 / rate
        got = number(call(answer, r_times))
        require(abs(got * 60 - rate) > 0.5, "that is beats per second; a minute has 60 of those.")
        require(
            abs(got - rate) < 0.5,
            f"for beats {60 / rate:.3f} s apart you give {got:.1f}, not {rate}.",
        )
        got = number(call(answer, np.delete(r_times, 5)))
        require(
            abs(got - rate) < 0.5,
            f"one missed beat moves your rate from {rate} to {got:.1f}. A mean is pulled by the long "
            "interval; which average is not?",
        )
    return "One missed beat does not move a median."


@exercise(
    "Scaling the noise by k scales its variance by k². Set 10·log10(var(x) / (k²·var(n))) equal to "
    "snr, and solve for k.",
    """
    def add_noise(x, n, snr):
        k = x.std() / n.std() / 10 ** (snr / 20)
        return x + k * n
    """,
)
def add_noise(answer: Any) -> str:
    ecg = synthesis.ecg(360).signal
    n = np.random.default_rng(0).normal(0, 3, len(ecg))
    for offset, snr in ((0, 0), (0, 12), (0, -6), (5, 12)):
        truth = ecg + offset
        noisy = Signal(array(call(answer, truth.values, n, snr), len(ecg)), 360)
        added = (noisy - truth).values
        scaled = np.allclose(added, n * (added @ n) / (n @ n), atol=1e-6)
        require(scaled, "your output is not x plus a multiple of n. Scale only the noise.")
        got = metrics.snr(truth, noisy)
        cause = "Use variances, which ignore an offset." if offset else "Amplitudes take 20·log10."
        require(abs(got - snr) < 0.05, f"asked for {snr} dB, you made {got:.1f} dB. {cause}")
    return "That is what noise.add does."
