"""Scores that compare an estimate with a known truth (lesson 00), and the spectrum.

The error is ``estimate − truth``. A sample missing from either signal is left out.
"""

import numpy as np
import scipy.signal

from ecglab.signal import Array, Signal, bridge_gaps, check_comparable, check_signal, positive

__all__ = ["prd", "rmse", "snr", "spectrum"]


def snr(truth: Signal, estimate: Signal) -> float:
    """Signal-to-noise ratio in dB: 10·log10(variance of the truth / variance of the error).

    Variances ignore a constant offset, which tells nothing about a heart. Higher is better.
    """
    signal, error = _truth_and_error(truth, estimate)
    power = _variance(signal)
    return float(10 * np.log10(power / error.var())) if error.var() else np.inf


def rmse(truth: Signal, estimate: Signal) -> float:
    """Root-mean-square error, in the signals' unit. An offset counts as error."""
    _, error = _truth_and_error(truth, estimate)
    return float(np.sqrt(np.mean(error**2)))


def prd(truth: Signal, estimate: Signal) -> float:
    """Percentage RMS difference: 100·RMSE / standard deviation of the truth.

    The truth's mean is left out of the denominator, so raising both signals earns nothing.
    """
    signal, _ = _truth_and_error(truth, estimate)
    return float(100 * rmse(truth, estimate) / np.sqrt(_variance(signal)))


def spectrum(signal: Signal, resolution: float = 0.5) -> tuple[Array, Array]:
    """Frequencies in Hz, and the power at each in dB relative to 1 unit²/Hz (Welch's method).

    `resolution` is the step between frequencies; a short signal may give a coarser one.
    """
    check_signal(signal)
    if signal.gaps.all():
        raise ValueError("This signal is all gaps, so it has no spectrum.")
    segment = min(len(signal), max(2, round(signal.fs / positive(resolution, "The resolution"))))
    # This equals scipy.signal.welch, which loops over the pieces and is several times slower.
    taper = scipy.signal.get_window("hann", segment)
    pieces = np.lib.stride_tricks.sliding_window_view(bridge_gaps(signal.values), segment)
    pieces = pieces[:: segment - segment // 2]
    transforms = np.fft.rfft((pieces - pieces.mean(axis=1, keepdims=True)) * taper)
    power = np.mean(np.abs(transforms) ** 2, axis=0) / (signal.fs * np.sum(taper**2))
    power[1 : (segment + 1) // 2] *= 2  # each has a twin at the negative frequency
    hz = np.asarray(np.fft.rfftfreq(segment, 1 / signal.fs), dtype=float)
    return hz, 10 * np.log10(np.maximum(power, 1e-30))


def _truth_and_error(truth: Signal, estimate: Signal) -> tuple[Array, Array]:
    check_comparable(truth, estimate)
    error = estimate.values - truth.values
    valid = ~np.isnan(error)
    if not valid.any():
        raise ValueError("These signals have no valid sample in common, so nothing to score.")
    return truth.values[valid], error[valid]


def _variance(truth: Array) -> float:
    if np.ptp(truth) == 0:
        raise ValueError("The truth is a flat line, so it has no power to compare the error with.")
    return float(truth.var())
