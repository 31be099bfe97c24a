"""Which noises a recording has, and which lesson treats each (lesson 09)."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy.ndimage

from ecglab import running
from ecglab.beats.detection import check_rate
from ecglab.cleaning import hum
from ecglab.signal import Signal, bridge_gaps

__all__ = ["diagnose"]

# The RMS, as a share of the height of the beats, from which each noise is worth treating.
VISIBLE = {"wander": 0.06, "mains": 0.002, "muscle": 0.012}
ADVICE = {
    "wander": "lesson 01",
    "mains": "lessons 02 to 04",
    "muscle": "lessons 05 and 06",
    "clipping": "lesson 09: record with less gain",
    "gaps": "lesson 00: check the electrodes",
}


def diagnose(signal: Signal) -> pd.DataFrame:
    """A row for each of wander, mains, muscle, clipping and gaps: `found`, `measure` and `see`.

    The first three are judged in pieces of 10 s against the height of the beats, so the unit does
    not matter. A noise is found if it is large in a tenth of the pieces.
    """
    check_rate(signal)
    pieces = [piece for piece, _, _ in running.blocks(signal, 10, 0) if _usable(piece)]
    if not pieces:
        raise ValueError(f"{signal!r} has no stretch of 2 s that is neither flat nor missing.")
    sizes = pd.DataFrame([_sizes(piece) for piece in pieces])
    rows = {}
    for name, visible in VISIBLE.items():
        size = sizes[name].quantile(0.9)
        rows[name] = [bool(size > visible), f"{100 * size:.1f} % of the beats' height"]
    if rows["mains"][0]:
        rows["mains"][1] = f"{sizes['frequency'].mode()[0]:.0f} Hz, {rows['mains'][1]}"
    clipped, gaps = _clipped(signal), signal.gaps
    count = np.count_nonzero(gaps[1:] & ~gaps[:-1]) + gaps[0]
    rows["clipping"] = [clipped > 0, f"{clipped / signal.fs:.2f} s at a limit"]
    rows["gaps"] = [bool(count), f"{count}, {gaps.sum() / signal.fs:.2f} s in all"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["found", "measure"])
    return table.assign(see=pd.Series(ADVICE).where(table["found"], ""))


def _usable(piece: Signal) -> bool:
    valid = piece.values[~piece.gaps]
    return bool(len(valid) >= 2 * piece.fs and np.ptp(valid) > 0)


def _sizes(piece: Signal) -> dict[str, float]:
    fs, frequency = piece.fs, hum.mains_frequency(piece)
    humming = hum.estimate_hum(piece, frequency) if frequency else np.zeros(len(piece))
    x, valid = bridge_gaps(piece.values - humming), ~piece.gaps
    slow, ecg, below_muscle = running.lowpass(x, fs, [0.5, 40, 30])
    height = np.ptp(np.percentile((ecg - slow)[valid], [0.3, 99.7]))
    # Medians over a quarter of a second ignore the QRS complexes, but not a burst.
    hiss = running.floor(running.power(x - below_muscle, 0.015 * fs), 0.4 * fs)
    return {
        "wander": slow[valid].std() / height,
        "mains": humming[valid].std() / height,
        "muscle": np.sqrt(hiss[valid].mean()) / height,
        "frequency": frequency or np.nan,
    }


def _clipped(signal: Signal) -> int:
    """How many samples sit in flat runs at the highest or the lowest value."""
    x, run = signal.values, np.ones(max(3, round(0.008 * signal.fs)), dtype=bool)
    limits = (np.nanmin(x), np.nanmax(x))
    return sum(int(scipy.ndimage.binary_opening(x == limit, run).sum()) for limit in limits)
