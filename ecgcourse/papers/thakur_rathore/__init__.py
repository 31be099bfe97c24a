"""Thakur and Rathore: wavelets against windowed FIR filters (lesson 06)."""

from ecgcourse.papers.thakur_rathore.sweep import noise_versions, ranking, scores, tuned
from ecgcourse.papers.thakur_rathore.tables import (  # noqa: F401
    AMPLITUDE,
    COLUMNS,
    GAIN,
    LEVEL,
    NOISES,
    OFFSET,
    ORDER,
    PRINTED,
    PRINTED_III,
    SETTINGS,
    WAVELETS,
    WINDOWS,
    fir,
    make_noise,
    measure,
    measure_record,
    power_ratio,
    summarise,
    table_i,
    table_ii,
    table_iii,
    table_iv,
)
from ecgcourse.papers.thakur_rathore.verdicts import claims

__all__ = [
    "claims",
    "fir",
    "make_noise",
    "measure",
    "noise_versions",
    "power_ratio",
    "ranking",
    "scores",
    "table_i",
    "table_ii",
    "table_iii",
    "table_iv",
    "tuned",
]

REFERENCE = (
    "D. Thakur and S. S. Rathore, “Comparison of ECG Signal Denoising Algorithms in FIR and "
    "Wavelet Domains”."
)
