"""Filters without feedback: differences, windowed sincs and Savitzky-Golay."""

from collections.abc import Callable

import numpy as np

from ecglab.filters.filter import Filter
from ecglab.signal import Array, below_nyquist, positive, whole

_SHAPES: dict[str, Callable[[int], Array]] = {
    "rectangular": np.ones,
    "triangular": np.bartlett,
    "sine": lambda n: np.sin(np.pi * np.arange(n) / (n - 1)),
    "hann": np.hanning,
    "hamming": np.hamming,
    "blackman": np.blackman,
    "kaiser": lambda n: np.kaiser(n, 5.0),
}
WINDOWS = tuple(_SHAPES)


def first_difference(fs: float) -> Filter:
    """The slope between neighbours, (1 − z⁻¹)/T (lesson 01). Its output is a rate, per second."""
    fs = positive(fs, "The sampling rate")
    return Filter(fs, np.array([fs, -fs]), name="first difference")


def central_difference(fs: float) -> Filter:
    """The slope over two steps, (1 − z⁻²)/2T (lesson 01). Its output is a rate, per second."""
    fs = positive(fs, "The sampling rate")
    return Filter(fs, np.array([fs / 2, 0, -fs / 2]), name="central difference")


def window(name: str, order: int) -> Array:
    """The `order` + 1 weights of a symmetric window, one of `WINDOWS` (lesson 03).

    The sine window is sin(πk/order), which is zero at both ends. Kaiser's β is 5.
    """
    if name not in _SHAPES:
        raise ValueError(f"There is no {name!r} window. Choose from {', '.join(WINDOWS)}.")
    return _SHAPES[name](whole(order, "The order", least=2) + 1)


def fir_lowpass(fs: float, cutoff: float, order: int, window: str = "rectangular") -> Filter:
    """The ideal low-pass, cut to `order` + 1 taps and windowed, not rescaled (lesson 03)."""
    taps = _ideal_lowpass(fs, cutoff, order)
    return _windowed(fs, taps, window, f"{cutoff:g} Hz low-pass")


def fir_highpass(fs: float, cutoff: float, order: int, window: str = "rectangular") -> Filter:
    """Everything less the ideal low-pass, windowed, not rescaled (lesson 03)."""
    taps = _all_pass(order) - _ideal_lowpass(fs, cutoff, order)
    return _windowed(fs, taps, window, f"{cutoff:g} Hz high-pass")


def fir_bandstop(
    fs: float, band: tuple[float, float], order: int, window: str = "rectangular"
) -> Filter:
    """Everything less the ideal band-pass, windowed, not rescaled (lessons 02 and 03)."""
    low, high = band_edges(band, fs)
    taps = _all_pass(order) - _ideal_lowpass(fs, high, order) + _ideal_lowpass(fs, low, order)
    return _windowed(fs, taps, window, f"{low:g}–{high:g} Hz band-stop")


def savitzky_golay(fs: float, frame: int = 21, degree: int = 7) -> Filter:
    """Replace each sample by the middle of a polynomial fitted to `frame` samples (lesson 05).

    Apply it in ``"aligned"`` mode to centre the frame on the sample.
    """
    frame, degree = whole(frame, "The frame", least=3), whole(degree, "The degree", least=0)
    if frame % 2 == 0:
        raise ValueError(f"The frame needs a middle sample, so an odd length; {frame} is even.")
    if degree >= frame:
        raise ValueError(
            f"A polynomial of degree {degree} needs a frame of more than {degree} samples; "
            f"this one has {frame}."
        )
    # SciPy's savgol_coeffs fits raw powers, which loses the answer for long frames of high degree.
    basis, _ = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, frame), degree))
    return Filter(fs, basis @ basis[frame // 2], name=f"Savitzky-Golay of degree {degree}")


def band_edges(band: object, fs: float) -> tuple[float, float]:
    """A checked (low, high) pair of frequencies."""
    if not isinstance(band, tuple | list | np.ndarray) or np.shape(band) != (2,):
        raise ValueError(f"A band is two frequencies, (low, high), not {band!r}.")
    low, high = (below_nyquist(edge, fs, "band edge") for edge in band)
    if low >= high:
        raise ValueError(
            f"A band's low edge must be below its high edge, not {low:g} and {high:g}."
        )
    return low, high


def _ideal_lowpass(fs: float, cutoff: float, order: int) -> Array:
    width = 2 * below_nyquist(cutoff, fs, "cut-off") / fs
    order = whole(order, "The order", least=2)
    return width * np.sinc(width * (np.arange(order + 1) - order / 2))


def _all_pass(order: int) -> Array:
    order = whole(order, "The order", least=2)
    if order % 2:
        raise ValueError(
            f"This filter needs a middle tap, so an even order; try {order + 1} instead of {order}."
        )
    return (np.arange(order + 1) == order // 2).astype(float)


def _windowed(fs: float, ideal: Array, shape: str, name: str) -> Filter:
    return Filter(fs, ideal * window(shape, len(ideal) - 1), name=f"{name}, {shape} window")
