"""Which noises a recording has, and which lesson treats each (lesson 09)."""

import numpy as np
import pandas as pd
import scipy.ndimage

from ecglab.beats import running, thinning
from ecglab.cleaning import hum, lines
from ecglab.cleaning.cleaner import check_rate
from ecglab.signal import Signal, bridge_gaps, check_signal

__all__ = ["diagnose"]

# The RMS, as a share of the height of the beats, from which each noise is worth treating.
VISIBLE = {"wander": 0.06, "mains": 0.002, "muscle": 0.012, "line": 0.01}
PIECE, SHORTEST = 10, 2  # s
OFTEN = 0.9  # a noise is judged by this quantile of the pieces: the worst tenth
STEADY = 0.5  # and a line by this one, since a heart can make one for a few seconds
# Hz: searches from each up; a slower line is the heart rate, or wander.
SLOW_LINES = (9.0, 6.0, 3.0)
BASELINE, MUSCLE, TOP = 0.5, 30, 40  # Hz: wander is below the first, and muscle above the second
EXTREMES = (0.3, 99.7)  # percentiles: the bottom and the top of the beats
HISS, BETWEEN = 0.015, 0.4  # s: a median over the second ignores a QRS complex, but not a burst
FLAT_TOP, FEWEST = 0.008, 3  # s, and samples: no true peak is level for so long
ADVICE = {
    "wander": "lesson 01",
    "mains": "lessons 02 to 04",
    "muscle": "lessons 05 and 06",
    "clipping": "lesson 09: record with less gain",
    "gaps": "lesson 00: check the electrodes",
    "line": "lesson 02: a notch at that frequency",
}


def diagnose(signal: Signal) -> pd.DataFrame:
    """A row for each of wander, mains, muscle, clipping, gaps and line: `found`, `measure`, `see`.

    `line` is any steady line other than the mains. Noises are judged in pieces of 10 s against the
    height of the beats, so the unit does not matter. One is found if it is large in a tenth of the
    pieces or, for a line, in half of them.
    """
    check_signal(signal)
    check_rate(signal)
    thin = thinning.thin(signal)
    pieces = [piece for piece, _, _ in running.blocks(thin, PIECE, 0) if _usable(piece)]
    if not pieces:
        raise ValueError(
            f"{signal!r} has no stretch of {SHORTEST} s that is neither flat nor missing."
        )
    sizes = pd.DataFrame([_sizes(piece) for piece in pieces])
    rows = {}
    for name, visible in VISIBLE.items():
        size = sizes[name].quantile(STEADY if name == "line" else OFTEN)
        rows[name] = [bool(size > visible), f"{100 * size:.1f} % of the beats' height"]
    if rows["mains"][0]:
        rows["mains"][1] = f"{sizes['frequency'].mode()[0]:.0f} Hz, {rows['mains'][1]}"
    clipped, gaps = _clipped(signal), signal.gaps
    count = np.count_nonzero(gaps[1:] & ~gaps[:-1]) + gaps[0]
    rows["clipping"] = [clipped > 0, f"{clipped / signal.fs:.2f} s at a limit"]
    rows["gaps"] = [bool(count), f"{count}, {gaps.sum() / signal.fs:.2f} s in all"]
    advice = pd.Series(ADVICE)
    if sizes["line"].quantile(STEADY) == 0:
        rows["line"][1] = "none stands out"
    elif rows["line"][0]:
        hz = sizes["line_frequency"].quantile(0.5, interpolation="nearest")
        rows["line"][1] = f"{hz:.1f} Hz, {rows['line'][1]}"
        if hz < lines.FOREIGN:
            advice["line"] = "lesson 08: tremor, or the heart's own waves"
    table = pd.DataFrame([rows[name] for name in ADVICE], advice.index, ["found", "measure"])
    return table.assign(see=advice.where(table["found"], ""))


def _usable(piece: Signal) -> bool:
    valid = piece.values[~piece.gaps]
    return bool(len(valid) >= SHORTEST * piece.fs and np.ptp(valid) > 0)


def _sizes(piece: Signal) -> dict[str, float]:
    fs, valid, found = piece.fs, ~piece.gaps, hum.find_hum(piece)
    rest, hz, line = piece - found.of_mains, found.other, found.of_other
    for lowest in SLOW_LINES:
        if not hz and (slower := lines.other_line(rest, lowest)) and slower < lines.FOREIGN:
            hz, line = slower, hum.estimate_hum(rest, slower)
    x = bridge_gaps(rest.values - line)
    slow, ecg, below_muscle = running.lowpass(x, fs, [BASELINE, TOP, MUSCLE])
    height = np.ptp(np.percentile((ecg - slow)[valid], EXTREMES))
    hiss = running.floor(running.power(x - below_muscle, HISS * fs), BETWEEN * fs)
    return {
        "wander": slow[valid].std() / height,
        "mains": found.of_mains[valid].std() / height,
        "muscle": np.sqrt(hiss[valid].mean()) / height,
        "line": line[valid].std() / height,
        "frequency": found.mains or np.nan,
        "line_frequency": hz or np.nan,
    }


def _clipped(signal: Signal) -> int:
    """How many samples sit in flat runs at the highest or the lowest value."""
    x, run = signal.values, max(FEWEST, round(FLAT_TOP * signal.fs))
    limits = (np.nanmin(x), np.nanmax(x))
    flat = (scipy.ndimage.grey_opening(x == limit, run, mode="constant") for limit in limits)
    return sum(int(part.sum()) for part in flat)
