"""Linear filters. Every design returns a `Filter`."""

from ecglab.filters.filter import Filter
from ecglab.filters.fir import (
    WINDOWS,
    central_difference,
    fir_bandstop,
    fir_highpass,
    fir_lowpass,
    first_difference,
    savitzky_golay,
    window,
)
from ecglab.filters.iir import butterworth, chebyshev1, chebyshev2, dc_blocker, elliptic, iir_notch
from ecglab.filters.polynomial import remove_polynomial

__all__ = [
    "WINDOWS",
    "Filter",
    "butterworth",
    "central_difference",
    "chebyshev1",
    "chebyshev2",
    "dc_blocker",
    "elliptic",
    "fir_bandstop",
    "fir_highpass",
    "fir_lowpass",
    "first_difference",
    "iir_notch",
    "remove_polynomial",
    "savitzky_golay",
    "window",
]
