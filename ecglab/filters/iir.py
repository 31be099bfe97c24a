"""Filters with feedback, all held as second-order sections."""

import numbers
from typing import TypeAlias

import numpy as np
import scipy.signal

from ecglab.filters.filter import Filter
from ecglab.filters.fir import band_edges
from ecglab.signal import below_nyquist, positive, whole

Cutoff: TypeAlias = float | tuple[float, float]
KINDS = ("lowpass", "highpass", "bandpass", "bandstop")


def dc_blocker(fs: float, pole: float = 0.995) -> Filter:
    """High-pass with a zero at DC and a pole just inside it (lesson 01).

    The closer `pole` is to 1, the lower the cut-off and the longer the tail after each beat.
    """
    _check_radius(pole, "pole")
    section = [1, -1, 0, 1, -pole, 0]
    return Filter(fs, sections=np.array([section]), name=f"DC blocker, pole at {pole:g}")


def iir_notch(fs: float, frequency: float, radius: float = 0.98) -> Filter:
    """Two zeros on the unit circle at `frequency`, with a pole behind each (lesson 02).

    The closer `radius` is to 1, the narrower the notch and the longer it rings. The gain at
    0 Hz is 1.
    """
    _check_radius(radius, "pole radius")
    cosine = np.cos(2 * np.pi * below_nyquist(frequency, fs, "notch") / fs)
    b = np.array([1, -2 * cosine, 1])
    a = np.array([1, -2 * radius * cosine, radius**2])
    section = [*(b * a.sum() / b.sum()), *a]
    return Filter(fs, sections=np.array([section]), name=f"{frequency:g} Hz notch")


def butterworth(fs: float, cutoff: Cutoff, order: int = 4, kind: str = "lowpass") -> Filter:
    """The flattest pass band; the gain at `cutoff` is −3 dB (lesson 05).

    `kind` is "lowpass", "highpass", "bandpass" or "bandstop". The last two take a (low, high)
    `cutoff`, and have `order` poles for each edge, as in SciPy and MATLAB.
    """
    return _classic("Butterworth", "butter", fs, cutoff, order, kind)


def chebyshev1(
    fs: float, cutoff: Cutoff, order: int = 4, kind: str = "lowpass", ripple: float = 1.0
) -> Filter:
    """Steeper than `butterworth`, with `ripple` dB of ripple up to `cutoff` (lesson 05)."""
    return _classic("Chebyshev I", "cheby1", fs, cutoff, order, kind, rp=ripple)


def chebyshev2(
    fs: float, cutoff: Cutoff, order: int = 4, kind: str = "lowpass", attenuation: float = 40.0
) -> Filter:
    """A smooth pass band. Here `cutoff` is where the gain is down `attenuation` dB (lesson 05)."""
    return _classic("Chebyshev II", "cheby2", fs, cutoff, order, kind, rs=attenuation)


def elliptic(
    fs: float,
    cutoff: Cutoff,
    order: int = 4,
    kind: str = "lowpass",
    ripple: float = 1.0,
    attenuation: float = 40.0,
) -> Filter:
    """The steepest for its order, with ripple in both bands, given in dB (lesson 05)."""
    if positive(attenuation, "The attenuation") <= positive(ripple, "The ripple"):
        raise ValueError(f"The attenuation, {attenuation} dB, must exceed the ripple, {ripple} dB.")
    return _classic("elliptic", "ellip", fs, cutoff, order, kind, rp=ripple, rs=attenuation)


def _classic(
    name: str, family: str, fs: float, cutoff: Cutoff, order: int, kind: str, **decibels: float
) -> Filter:
    if kind not in KINDS:
        raise ValueError(f"The kind must be one of {', '.join(KINDS)}; not {kind!r}.")
    if not kind.startswith("band") and np.ndim(cutoff):
        raise ValueError(f"A {kind} has one cut-off, not {cutoff}. Did you mean kind='bandpass'?")
    edges = (
        band_edges(cutoff, fs) if kind.startswith("band") else below_nyquist(cutoff, fs, "cut-off")
    )
    for key, value in decibels.items():
        positive(value, "The ripple" if key == "rp" else "The attenuation")
    sections = scipy.signal.iirfilter(
        whole(order, "The order"), edges, btype=kind, ftype=family, output="sos", fs=fs, **decibels
    )
    hz = "–".join(f"{edge:g}" for edge in np.atleast_1d(edges))
    return Filter(fs, sections=sections, name=f"{hz} Hz {name} {kind}")


def _check_radius(radius: float, what: str) -> None:
    if not isinstance(radius, numbers.Real) or not 0 <= radius < 1:
        raise ValueError(
            f"The {what} must be at least 0 and below 1, not {radius!r}. "
            "On or outside the unit circle a filter is not stable."
        )
