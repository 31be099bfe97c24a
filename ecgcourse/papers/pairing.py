"""Compare two methods record by record (lessons 05 and 06)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

TIE = 0.1  # dB: a smaller lead changes the error's size by about 1 %, and counts as a tie
STANDARD_ERRORS = 2  # a lead of this many is unlikely to be the luck of which records were chosen


class Paired(NamedTuple):
    """The first method's lead over the second in dB: its mean and spread, and how often it wins."""

    mean: float
    sd: float
    wins: int
    records: int

    @property
    def ahead(self) -> bool:
        """Whether the lead is both more than a tie and more than chance."""
        return self.mean > max(TIE, STANDARD_ERRORS * self.sd / self.records**0.5)

    def __repr__(self) -> str:
        return f"{self.mean:+z.1f} dB (SD {self.sd:.1f}), ahead on {self.wins} of {self.records}"


def paired(first: ArrayLike, second: ArrayLike) -> Paired:
    """Compare two methods' scores on the same records, given in the same order.

    Subtracting cancels whatever makes a record easy or hard for both. NaN leaves a record out.
    """
    a, b = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    if a.ndim != 1 or a.shape != b.shape:
        raise ValueError(f"Give one score a record for each method, not {a.shape} and {b.shape}.")
    lead = (a - b)[np.isfinite(a) & np.isfinite(b)]
    if len(lead) < 2:
        raise ValueError(f"A spread needs two records with both scores; there are {len(lead)}.")
    return Paired(float(lead.mean()), float(lead.std(ddof=1)), int(np.sum(lead > 0)), len(lead))
