"""From time stamps to a sampling rate and gaps, with a warning wherever they leave doubt."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ecglab.io.table import lateness
from ecglab.io.table.lateness import BATCH, FEW, LONGEST_PACKET, Integers, Jumps
from ecglab.signal import Array

SMALLEST = 0.75  # samples: a smaller jump is no lost sample
SURE = 0.3  # samples: a gap measured this well has a known length
MARGIN = 1.25  # times the clock's own jumps: anything larger is something else
ODD_BURSTS = 0.05  # of the bursts: with more of another size, they are not packets
CLOCK_SET = 10  # recordings: a jump this long is someone setting the clock
DRIFT = 0.02  # of a rate: a device's clock and a computer's agree this well
MILLISECOND = 0.001  # s
TICKS = (1, 0.1, 0.016, 1 / 64, 0.01, MILLISECOND, 0.0001)  # s: of usual clocks; 1/64 is Windows'
OFF_TICK = 0.07  # ticks: how far a step of 1/64 s moves when its stamps are rounded to ms
SHARED = 0.05  # of the rows: if more share a stamp, it is the clock that is coarse
EVEN = 0.02  # of a step: stamps this regular were computed, not measured
AHEAD = 3  # rows: if these follow quickly, the burst is not over


class Grid(NamedTuple):
    """The samples `lost` after each of `rows`, the rate, and its relative uncertainty."""

    rows: Integers
    lost: Array
    fs: float
    doubt: float


def find_grid(
    seconds: Array, numbers: Integers, cycle: int, stated: float | None, notes: list[str]
) -> Grid:
    """The gaps that the stamps show beyond those in `numbers`, and the rate.

    `numbers` counts the samples as far as is known. If it comes from a counter that starts again
    after `cycle`, only whole cycles can have been lost unseen. `stated` is a rate known otherwise.
    """
    rows, n, t, burst = _fresh_stamps(seconds, numbers)
    period, tick = _first_period(n[:BATCH], t[:BATCH])
    overall = (t[-1] - t[0]) / (n[-1] - n[0])
    if stated and abs(overall * stated - 1) < DRIFT < abs(period * stated - 1):
        period = overall  # the stated rate leaves no room for lost samples
    # The jump that rounding alone can make, in samples. A burst may hold one row more or less.
    rounding = 1.5 * max(tick / period, burst > 1)
    # Near 1000 Hz, two rows often share a millisecond.
    if not (tick == MILLISECOND and rounding > 1) and len(extra := _squeezed(seconds[:BATCH])):
        notes.append(
            f"its even time stamps leave no room for the sample {where(extra)}. Such rows were "
            "kept, but may be repeats or another kind of row."
        )

    floor = SMALLEST
    for _ in range(3):  # a better period finds the jumps better, and the other way about
        jumps = lateness.find_jumps(n, t, period, floor) if burst else Jumps(rows[:0], t[:0], t[:0])
        if (habit := lateness.habit(jumps, n, period, rounding, stated)) > rounding:
            notes.append(
                "its time stamps jump so regularly, or so much, that the jumps were put down to "
                "the clock. If samples were lost at each, the rate is too low."
            )
        floor = max(floor, MARGIN * habit)
        jumps = jumps.where((jumps.size > floor) | (jumps.size < -max(floor, rounding)))
        old, (period, doubt) = period, lateness.fit_period(n, t, jumps.at)
        if math.isclose(period, old, rel_tol=1e-7):
            break

    # Samples are lost a packet at a time, unless the bursts are only the ticks of a coarse clock.
    sizes = np.ediff1d(n, to_begin=n.dtype.type(burst))
    packets = np.sum(sizes != burst) <= 2 * len(jumps.at) + ODD_BURSTS * len(sizes)
    step = cycle or (max(burst, 1) if packets else 1)
    lost = np.round(jumps.size / step) * step
    exact = (abs(jumps.size - lost) < SURE + 3 * jumps.error) & (3 * jumps.error < SURE * step)
    if not cycle:
        exact &= (sizes[jumps.at] == step) & (sizes[jumps.at + 1] == step) & (lost > rounding)
        lost = np.where(exact, lost, np.round(jumps.size))
    odd, places = (lost <= 0) | (lost > CLOCK_SET * len(seconds)), rows[jumps.at]
    if (untold := odd & (t[jumps.at + 1] > t[jumps.at])).any():  # `clocks` tells of steps back
        notes.append(
            f"its clock jumps by {jumps.size[untold][0] * period:+.3g} s "
            f"{where(places[untold] + 1)}. No gap was made, and the rows were kept in order."
        )
    if (vague := ~exact & ~odd).any():
        notes.append(
            f"its time stamps show a gap {where(places[vague] + 1)}, but not exactly how many "
            "samples were lost, or where."
        )
    notes += lateness.unsteady(n, t, period, jumps, step) if burst else []
    # The rate gets no more decimals than the stamps can vouch for.
    rates = (round(1 / period, digits) for digits in range(16))
    fs = next((rate for rate in rates if rate and abs(rate * period - 1) <= doubt), 1 / period)
    return Grid(places, np.where(lost > 0, lost, 0), fs, doubt)


def where(rows: Integers) -> str:
    """Rows of the data, counted from 0, in a few words."""
    return f"at row {rows[0] + 1}" + (f" and {len(rows) - 1} more" if len(rows) > 1 else "")


def _squeezed(seconds: Array) -> Integers:
    """The rows that share one step with their neighbour, where nearly all steps are the same."""
    steps = np.diff(seconds)
    usual = np.median(steps)
    if usual <= 0 or np.mean(even := abs(steps / usual - 1) < EVEN) <= 0.5:
        return np.array([], dtype=int)
    if np.mean(steps == 0) > SHARED:
        return np.array([], dtype=int)
    shared = even[:-2] & (abs((steps[1:-1] + steps[2:]) / usual - 1) < EVEN)
    rows = np.flatnonzero(shared & ~even[1:-1] & (steps[1:-1] >= 0) & (steps[2:] > 0)) + 2
    # Each makes one or two uneven steps. With many more of those, it is only jitter.
    return rows if len(rows) > np.sum(~even) / 2 / MARGIN else rows[:0]


def _fresh_stamps(seconds: Array, numbers: Integers) -> tuple[Integers, Integers, Array, int]:
    """The rows whose stamps can be trusted, their numbers and stamps, and the usual burst's size.

    Of rows stamped in a burst, only the last has not been kept waiting. The size is 0 if there are
    too few bursts to compare.
    """
    steps = np.diff(seconds[:BATCH])
    usual = steps.mean(where=short) if (short := abs(steps) <= LONGEST_PACKET).any() else 0
    fresh = np.append(np.diff(seconds) > usual / 2, True)
    fresh[:-AHEAD] &= seconds[AHEAD:] - seconds[:-AHEAD] > AHEAD * usual / 2
    rows = np.arange(len(seconds), dtype=np.int32)
    if fresh.all() or fresh.sum() < FEW / 2:
        return rows, numbers, seconds, int(fresh.all())
    rows = rows[fresh]
    n, t = numbers[rows], seconds[rows]
    packet = int(np.median(np.diff(rows[:BATCH])))
    if (short_by := packet - (rows[-1] - rows[-2])) > 0:  # the file ends in the middle of a burst
        if t[-1] - t[-2] < 1.5 * np.median(np.diff(t[:BATCH])):
            return rows[:-1], n[:-1], t[:-1], packet
        n[-1] += short_by
    return rows, n, t, packet


def _first_period(n: Integers, t: Array) -> tuple[float, float]:
    """The mean step that jitter and rounding can explain, and the clock's tick, or 0 if it is fine."""
    counts, steps = np.diff(n), np.diff(t)
    lag = min(FEW, len(steps) // FEW + 1)
    period = float(np.median((t[lag:] - t[:-lag]) / (n[lag:] - n[:-lag])))
    if period <= 0 and (period := (t[-1] - t[0]) / (n[-1] - n[0])) <= 0:
        raise ValueError("its time column does not increase.")
    step = np.median(steps)
    misses = {tick: abs((steps / tick + 0.5) % 1 - 0.5) for tick in TICKS if tick < 1.5 * step}
    tick = next((tick for tick, miss in misses.items() if np.mean(miss < OFF_TICK) > 0.99), 0)
    for _ in range(3):
        change = steps - period * counts
        # Lost samples cannot make a stamp early, so the falls measure the jitter.
        limit = max(period / 2, 0.99 * tick, -np.percentile(change, 0.5))
        if (usual := abs(change) <= limit).any() and steps[usual].sum() > 0:
            period = float(steps[usual].sum() / counts[usual].sum())
    return period, tick
