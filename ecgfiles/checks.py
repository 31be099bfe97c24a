"""A last look at what was read, for the signs of a misread. Each gives its warnings, if any."""

import math
import re
from pathlib import Path

import numpy as np

from ecgfiles import wfdb_header
from ecgfiles.source import Array, counted

LOOKED_AT = 200_000  # samples: enough to show a pattern
FEW_SAMPLES = 10  # not even one wave of a beat
MOST_BYTES = 500  # of file for each sample of each lead: no format spends more
HEADER_BYTES = 20_000  # room for the longest header
PATTERN = 200  # samples: the fewest that can show one
APART = 5  # standard deviations: further than hum or breathing moves an ECG
FAR_OUT = 3  # times the range of the rest: beyond any R wave
TIPS = 0.2  # % of the samples at each extreme: fewer than the R waves take up
MOST_TURNS = 4  # signals in one column: hum at 50 Hz repeats every fifth sample at 250 Hz
FEW_ROWS = 3  # of another kind: one or two may be glitches
HEART_RATES = (30, 220)  # beats a minute
SELDOM = 2000  # rows: a heart rate is written at least this often, which is each second or beat
LEAP = 6  # times the steps around a value: the sharpest R wave has steep sides too


def implausible(values: Array, leads: int, size: int) -> list[str]:
    """Few samples for a file of `size` bytes, more gaps than samples, or no signal at all."""
    if len(values) < FEW_SAMPLES or size > MOST_BYTES * leads * len(values) + HEADER_BYTES:
        return [f"only {counted(len(values), 'sample')} could be read. Check the file's layout."]
    if (missing := np.isnan(values).mean()) > 0.5:
        return [f"it is mostly gaps: {missing:.0%} of the lead is missing."]
    start = values[:LOOKED_AT]
    if start[-1] > start[0] and np.all(np.diff(start) >= 0) and len(np.unique(start)) > PATTERN / 2:
        return ["its values only rise, so they may be times or row numbers, and not an ECG."]
    return []


def is_export(path: Path) -> bool:
    """Whether a file is laid out as `ecglab.io.write` does it, and so states each gap."""
    if path.suffix.lower() == ".csv":
        with path.open("rb") as file:
            start = file.readline() + file.readline()
        return bool(re.match(rb'time \(s\),"?ECG.*\((mV|counts)\)"?\r?\n0\.0000000,', start))
    stem = path.with_suffix("") if path.suffix.lower() in (".hea", ".dat") else path
    if not (header := Path(f"{stem}.hea")).is_file():
        return False
    channels = wfdb_header.read_header(header).channels
    return [(c.storage, c.base, math.log2(abs(c.gain)) % 1) for c in channels] == [("16", 0, 0)]


def mixed_rows(values: Array) -> list[str]:
    """Two kinds of row in one column with nothing to label them: taking turns, or one now and then."""
    values = values[:LOOKED_AT][~np.isnan(values[:LOOKED_AT])]
    if len(values) < PATTERN:
        return []
    for turns in range(2, MOST_TURNS + 1):
        table = values[: len(values) // turns * turns].reshape(-1, turns)
        spreads = table.std(axis=0)
        steps = [np.median(abs(values[lag:] - values[:-lag])) for lag in (1, turns)]
        if 0 < APART * spreads.max() < np.ptp(table.mean(axis=0)) or (
            steps[0] > APART * steps[1] and spreads.max() > APART * spreads.min()
        ):
            return [
                f"its rows look like {turns} signals that take turns in one column. Strong mains "
                "hum can also look like this. All the rows were kept."
            ]
    smooth = np.median([values[:-2], values[1:-1], values[2:]], axis=0)
    room = FAR_OUT * np.ptp(np.percentile(smooth, [TIPS, 100 - TIPS]))
    if room and (lone := np.sum(abs(values[1:-1] - smooth) > room)) >= FEW_ROWS:
        return [
            f"{lone} single values lie far outside the rest. They may be a pacemaker's spikes, or "
            "another kind of row, such as a heart rate. They were kept."
        ]
    if (lone := _heart_rates(values)) >= max(FEW_ROWS, len(values) / SELDOM):
        return [f"{lone} single values may be heart rates or a pacemaker's spikes. They were kept."]
    return []


def _heart_rates(values: Array) -> int:
    """How many values could be in beats a minute, and leap out of a smooth stretch for one row."""
    windows = np.lib.stride_tricks.sliding_window_view(values, 5)
    windows = windows[(windows[:, 2] >= HEART_RATES[0]) & (windows[:, 2] <= HEART_RATES[1])]
    middle, around = windows[:, 2], windows[:, [0, 1, 3, 4]]
    steps = abs(np.diff(values))
    least = max(steps.mean() / 2, steps.min(where=steps > 0, initial=np.inf))  # or one count
    rough = np.maximum(abs(np.diff(around)).max(axis=1), least)
    return int(np.sum(abs(middle - around.mean(axis=1)) > LEAP * rough))
