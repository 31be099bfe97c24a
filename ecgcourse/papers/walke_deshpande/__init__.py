"""Walke and Deshpande: four smoothing filters and a polynomial (lesson 05)."""

from ecgcourse.papers.walke_deshpande.sweep import by_cutoff
from ecgcourse.papers.walke_deshpande.tables import (  # noqa: F401
    ATTENUATION,
    CUTOFF,
    DEGREE,
    FRAME,
    INPUT_SNR,
    ORDER,
    PRINTED,
    RIPPLE,
    SETTINGS,
    listed_records,
    mean_over_std,
    measure,
    measure_record,
    smoothers,
    summarise,
    table_ii,
)
from ecgcourse.papers.walke_deshpande.tuning import contest
from ecgcourse.papers.walke_deshpande.verdicts import claims

__all__ = ["by_cutoff", "claims", "contest", "mean_over_std", "measure", "smoothers", "table_ii"]

REFERENCE = (
    "S. M. Walke and R. S. Deshpande, “Filtering Frameworks for Removing Noise and Baseline "
    "Wander in ECG Signal”."
)
