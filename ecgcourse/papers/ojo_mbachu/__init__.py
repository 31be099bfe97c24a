"""Ojo and Mbachu (2018): a sine-windowed notch, and the LMS canceller (lessons 03 and 04)."""

from ecgcourse.papers.ojo_mbachu.canceller import (  # noqa: F401
    ALPHA,
    GAMMA,
    STEP,
    TAPS,
    adaptive_claims,
    hum_and_reference,
)
from ecgcourse.papers.ojo_mbachu.windows import (  # noqa: F401
    BAND,
    MAINS,
    ORDER,
    attenuation,
    attenuation_map,
    cascade,
    claims,
    tuned_windows,
    window_contest,
    window_table,
)

__all__ = [
    "adaptive_claims",
    "attenuation",
    "attenuation_map",
    "cascade",
    "claims",
    "hum_and_reference",
    "tuned_windows",
    "window_contest",
    "window_table",
]

REFERENCE = (
    "O. S. Ojo and C. B. Mbachu, “Enhancing Electrocardiographic Signal Processing Using "
    "Sine-Windowed Filtering Technique”, American Journal of Engineering Research 7(3), 56–62, 2018."
)
