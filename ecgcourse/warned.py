"""Show where `clean` warned, in the same way on lesson 09's page and in the `ecglab` command."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ecglab import beats
from ecglab.beats import stretches, thinning
from ecglab.beats.measurement import measure
from ecglab.beats.stretches import Stretches
from ecglab.cleaning import Report
from ecglab.plots import style
from ecglab.signal import Signal

# For each of the report's lists of stretches: its words, its colour, and how far up a panel it is
# shaded, so that two which overlap can both be seen.
KINDS = {
    "motion": ("small waves may be erased", style.REMOVED, 1.0),
    "doubtful": ("heart rate in doubt", style.TRUTH, 0.2),
}
COLUMNS = 900  # of an overview: about one to a pixel


def summary(cleaned: Signal, report: Report) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """`beats.summary` of a cleaned signal, and every warning that goes with it.

    Cleaning removes what the beats do not explain, so a doubt about the recording must be carried
    over: the cleaned signal alone would not raise it.
    """
    table, doubts = measure(cleaned)
    table.attrs["doubtful"] = stretches.joined(table.attrs["doubtful"] + report.doubtful)
    return beats.summary(table), report.warnings + (() if report.doubtful else doubts)


def shade(axes: Axes, report: Report, start: float = 0) -> dict[str, PolyCollection]:
    """Shade each kind of stretch that the report has, on a panel whose 0 is at `start` seconds."""
    shades = {}
    for kind, (words, colour, _) in KINDS.items():
        if getattr(report, kind):
            look = {"facecolor": colour, "alpha": 0.25, "linewidth": 0, "label": words}
            shades[kind] = PolyCollection([], transform=axes.get_xaxis_transform(), **look)  # type: ignore[arg-type]
            axes.add_collection(shades[kind], autolim=False)
    move(shades, report, start)
    return shades


def move(shades: dict[str, PolyCollection], report: Report, start: float) -> None:
    """Slide the shading of a panel, so that its 0 is at `start` seconds."""
    for kind, collection in shades.items():
        where: Stretches = getattr(report, kind)
        top = KINDS[kind][2]
        boxes = [[(a, 0), (a, top), (b, top), (b, 0)] for a, b in np.subtract(where, start)]
        collection.set_verts(boxes)


def overview(axes: Axes, cleaned: Signal, report: Report) -> None:
    """The whole of a cleaned signal in one panel, with every stretch that was warned of."""
    thin = thinning.thin(cleaned)
    edges = np.linspace(0, len(thin), min(COLUMNS, len(thin)), endpoint=False).astype(int)
    low, high = (extreme.reduceat(thin.values, edges) for extreme in (np.fmin, np.fmax))
    axes.plot(edges.repeat(2) / thin.fs, np.c_[low, high].ravel(), style.FILTERED, linewidth=0.6)
    style.dress(axes, "time (s)", cleaned.unit, "All of it, cleaned", xlim=(0, cleaned.duration))
    if shade(axes, report):
        style.legend(axes)
