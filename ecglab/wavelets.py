"""Denoising by shrinking wavelet coefficients (lesson 06)."""

import numpy as np
import pywt
from numpy.typing import ArrayLike

from ecglab.signal import Array, Signal, bridge_gaps, check_signal, whole

__all__ = ["RULES", "decompose", "denoise", "threshold", "thresholds"]

RULES = ("rigrsure", "sqtwolog", "heursure", "minimaxi")
MEDIAN_SIZE = 0.6745  # of Gaussian noise, in standard deviations


def denoise(
    signal: Signal,
    wavelet: str = "sym4",
    level: int = 4,
    rule: str = "rigrsure",
    shrink: str = "soft",
    sigma: str = "finest",
    approximation: bool = True,
) -> Signal:
    """Decompose, shrink each level's details by its threshold, and reconstruct.

    Parameters
    ----------
    rule
        How the threshold is chosen: one of `RULES`.
    shrink
        ``"hard"`` zeroes the coefficients below the threshold; ``"soft"`` also pulls the others
        towards zero by that much.
    sigma
        Estimate the noise once, from the ``"finest"`` level, or afresh at ``"each"`` level.
    approximation
        False drops the approximation, and with it all below about fs / 2^(level + 1) Hz.
    """
    if shrink not in ("soft", "hard"):
        raise ValueError(f"shrink must be 'soft' or 'hard', not {shrink!r}.")
    coarse, *details = decompose(signal, wavelet, level)
    kept = [coarse if approximation else np.zeros_like(coarse)]
    for d, limit in zip(details, thresholds(signal, details, rule, sigma), strict=True):
        pulled = d - np.sign(d) * limit if shrink == "soft" else d
        kept.append(np.where(np.abs(d) > limit, pulled, 0))
    # The transform pads an odd length by one sample.
    return signal.transform(lambda x: pywt.waverec(kept, wavelet)[: len(x)])


def decompose(signal: Signal, wavelet: str, level: int) -> list[Array]:
    """The approximation, then the details from the coarsest level to the finest."""
    check_signal(signal)
    if wavelet not in pywt.wavelist(kind="discrete"):
        raise ValueError(f"There is no {wavelet!r} wavelet. Try 'haar', 'db6', 'sym4' or 'coif3'.")
    deepest = pywt.dwt_max_level(len(signal), wavelet)
    if whole(level, "The level") > deepest:
        raise ValueError(
            f"Level {level} is too deep: {len(signal)} samples allow {wavelet} only {deepest} "
            "levels. Choose a lower level, a shorter wavelet or a longer signal."
        )
    return pywt.wavedec(bridge_gaps(signal.values), wavelet, level=int(level))


def thresholds(
    signal: Signal, details: list[Array], rule: str, sigma: str = "finest"
) -> list[float]:
    """The threshold for each level of `details` of `signal`, in the signal's unit."""
    if sigma not in ("finest", "each"):
        raise ValueError(f"sigma must be 'finest' or 'each', not {sigma!r}.")
    # A bridged gap holds no noise, so its coefficients would pull the estimate down.
    gaps = signal.gaps
    valid = details
    if gaps.any():
        valid = [d[~gaps[np.linspace(0, len(gaps) - 1, len(d)).astype(int)]] for d in details]
    noise = [_sigma(d) for d in valid] if sigma == "each" else [_sigma(valid[-1])] * len(valid)
    return [float(s * threshold(d / (s or 1), rule)) for d, s in zip(valid, noise, strict=True)]


def _sigma(details: Array) -> float:
    return float(np.median(np.abs(details))) / MEDIAN_SIZE if len(details) else 0.0


def threshold(coefficients: ArrayLike, rule: str) -> float:
    """A rule's threshold for coefficients whose noise has a standard deviation of 1."""
    if rule not in RULES:
        raise ValueError(f"There is no {rule!r} rule. Choose from {', '.join(RULES)}.")
    squares = np.ravel(np.asarray(coefficients, dtype=float)) ** 2
    n = len(squares)
    if n == 0:
        return 0.0
    if rule == "minimaxi":
        return float(0.3936 + 0.1829 * np.log2(n)) if n > 32 else 0.0
    universal = float(np.sqrt(2 * np.log(n)))
    mostly_noise = (squares.sum() - n) / n < np.log2(n) ** 1.5 / np.sqrt(n)
    if rule == "sqtwolog" or (rule == "heursure" and mostly_noise):
        return universal
    # Stein's unbiased estimate of the squared error, with each coefficient in turn as threshold.
    squares.sort()
    below = np.arange(1, n + 1)
    risk = n - 2 * below + np.cumsum(squares) + (n - below) * squares
    sure = float(np.sqrt(squares[risk.argmin()]))
    return sure if rule == "rigrsure" else min(universal, sure)
