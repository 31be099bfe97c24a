"""Mend a column of time stamps, in place: blanks, lost digits, a clock that turns over, wild stamps."""

from __future__ import annotations

import numpy as np

from ecglab.io.table.counter import REGISTERS
from ecglab.io.table.lateness import BATCH, FEW, LONGEST_PACKET
from ecglab.io.table.timing import where
from ecglab.signal import Array

DAY = 86_400  # s
HOUR = 3600  # s
CLOCK_REGISTERS = REGISTERS[-3:]  # ticks: no clock has fewer than 16 bits
TURN = 0.002  # of a clock's cycle: a fall this near to a whole one is the clock turning over
LONG_LAG = 1000  # rows: more than any packet
DIGITS = range(4, 9)  # significant ones: MATLAB's csvwrite keeps 5, and C's %g keeps 6
SAMPLED = 1000  # stamps: so many do not all end in a zero by chance
SLACK = 0.3  # of a step: a line fitted to rounded stamps is this near to the true one
RESTART = 10  # steps: a slow clock must fall back this far, too, to have started again


def fill_blanks(stamps: Array, notes: list[str]) -> None:
    """Stamp the rows that have no stamp, as if each followed the row before at the usual pace."""
    if not len(blank := np.flatnonzero(np.isnan(stamps))):
        return
    if len(rows := np.flatnonzero(~np.isnan(stamps))) < 2:
        raise ValueError("its time column is empty.")
    if blank[0] > rows[-1]:
        notes.append(
            f"its time stamps stop {where(blank[:1])}. The rows after that may not be samples."
        )
    last = rows[np.maximum(np.searchsorted(rows, blank) - 1, 0)]
    stamps[blank] = stamps[last] + (blank - last) * np.median(np.diff(stamps[rows]) / np.diff(rows))


def unwrap(stamps: Array, of_day: bool) -> None:
    """A clock starts again at midnight, on the hour if it has no hours, or when its register is full."""
    back = np.flatnonzero(np.diff(stamps) < 0)
    tops, falls = stamps[back], stamps[back] - stamps[back + 1]
    for cycle in (DAY, HOUR) if of_day else CLOCK_REGISTERS:
        full = abs(falls / cycle - 1) < (1 / 2 if cycle == DAY else TURN)  # a gap may span midnight
        if len(wraps := back[full & (tops < cycle)]):
            turns = np.arange(len(wraps) + 1.0)
            stamps += np.repeat(cycle * turns, np.diff([0, *wraps + 1, len(stamps)]))


def usual_step(stamps: Array) -> float:
    """Roughly how far the stamps move for each row, whatever their packets and gaps."""
    start = stamps[:BATCH]
    lag = min(LONG_LAG, len(start) // FEW + 1)
    step = np.median(start[lag:] - start[:-lag]) / lag or np.ptp(start) / (len(start) - 1)
    if step <= 0:
        raise ValueError("its time column does not increase.")
    return float(step)


def restore_digits(stamps: Array, step: float) -> None:
    """Straighten even stamps that were written with too few digits: 99.996, 99.998, 100, 100, 100."""

    def last_place(values: Array, digits: int) -> Array:
        return 10 ** (np.floor(np.log10(np.maximum(abs(values), step))) + 1 - digits)

    some = stamps[np.random.default_rng(0).integers(len(stamps), size=SAMPLED)]
    some = some[abs(some) >= step]
    digits = next((d for d in DIGITS if _are_whole(some / last_place(some, d))), None)
    if not digits:
        return
    coarsest = last_place(stamps[[0, -1]], digits).max()
    if coarsest <= (1 + SLACK) * step or _are_whole(some / coarsest):
        return  # such a tick is too fine to matter, or is the same throughout
    gaps = np.flatnonzero(np.diff(stamps) > 2 * (coarsest + step))
    for stretch in (part for part in np.split(stamps, gaps + 1) if len(part) > FEW):
        line = np.arange(len(stretch)) - (len(stretch) - 1) / 2
        line *= (line @ stretch) / (line @ line)
        line += stretch.mean()
        batches = (np.array_split(x, len(line) // BATCH + 1) for x in (stretch, line))
        if all(
            np.all(abs(written - even) <= last_place(written, digits) / 2 + SLACK * step)
            for written, even in zip(*batches, strict=True)
        ):
            stretch[:] = line


def _are_whole(values: Array) -> bool:
    return np.allclose(values, values.round(), rtol=0)


def mend_steps_back(seconds: Array, step: float, notes: list[str]) -> list[int]:
    """Replace each wild stamp from its neighbours. Returns the rows where the clock starts again."""
    steps, far = np.diff(seconds), max(LONGEST_PACKET, RESTART * step)
    restarts = []
    back = np.flatnonzero(steps < -step / 2)
    for i in back[steps[back] < -far]:
        if i + 2 < len(seconds) and abs(seconds[i + 2] - seconds[i]) < far:  # far too early
            seconds[i + 1] = (seconds[i] + seconds[i + 2]) / 2
        elif i == 0 or abs(seconds[i + 1] - seconds[i - 1]) < far:  # far too late
            seconds[i] = (seconds[i + 1] + seconds[i - 1 if i else 1]) / 2
        elif i + 2 == len(seconds):
            seconds[-1] = seconds[-2]
        elif seconds[i + 1] < seconds[i] - far:
            restarts.append(i + 1)
    if len(back):
        notes.append(f"its time stamps step back {where(back + 1)}. The rows were kept in order.")
    return restarts
