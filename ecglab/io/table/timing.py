"""From time stamps to a sampling rate and gaps.

A row's *lateness* is its stamp less the time that its place in the file would give it, in samples.
Rounding, jitter and packets make lateness wobble. Only lost samples make it rise and stay up.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ecglab.signal import Array

Integers: TypeAlias = NDArray[np.integer]

LONGEST_PACKET = 2.0  # s: no logger holds samples back for longer
MEMORY = 5.0  # s: lateness must stay up this long, which is several of the slowest packets
SMALLEST = 0.75  # samples: a smaller jump is no lost sample
SURE = 0.3  # samples: a gap measured this well has a known length
CLOCK_SET = 10  # recordings: a jump this long is someone setting the clock
HARMLESS = 0.02  # s: a loss this short is not worth a warning that it could be hiding
SAME_RATE = 0.02  # a device's clock and a computer's agree this well
TICKS = (1, 0.1, 0.016, 1 / 64, 0.01, 0.001, 0.0001)  # s: of usual clocks; 1/64 is Windows'
EVEN = 0.02  # of a step: stamps this regular were computed, not measured
BLOCK = 0.5  # s: lateness is averaged over this, to see through jitter
BATCH = 1 << 20  # stamps handled at once, to bound the memory


class Grid(NamedTuple):
    """The samples `lost` after each of `rows`, the rate, and its relative uncertainty."""

    rows: Integers
    lost: Array
    fs: float
    doubt: float


class Jumps(NamedTuple):
    """Lasting changes in lateness: after which stamp, by how many samples, give or take what."""

    at: Integers
    size: Array
    error: Array

    def where(self, keep: NDArray[np.bool_]) -> Jumps:
        return Jumps(self.at[keep], self.size[keep], self.error[keep])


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
    if stated and abs(overall * stated - 1) < SAME_RATE < abs(period * stated - 1):
        period = overall  # the stated rate leaves no room for lost samples
    # The jump that rounding alone can make, in samples. A burst may hold one row more or less.
    rounding = 1.5 * max(tick / period, burst > 1)
    if not (tick == 0.001 and rounding > 1) and len(extra := _squeezed(seconds[:BATCH])):
        notes.append(
            f"its even time stamps leave no room for the sample {where(extra)}. Such rows were "
            "kept, but may be repeats or another kind of row."
        )

    floor = SMALLEST
    for _ in range(3):  # a better period finds the jumps better, and the other way about
        jumps = _jumps(n, t, period, floor) if burst else Jumps(rows[:0], t[:0], t[:0])
        if (habit := _habit(jumps, n, period, rounding, stated)) > rounding:
            notes.append(
                "its time stamps jump so regularly, or so much, that the jumps were put down to "
                "the clock. If samples were lost at each, the rate is too low."
            )
        floor = max(floor, 1.25 * habit)
        jumps = jumps.where((jumps.size > floor) | (jumps.size < -max(floor, rounding)))
        old, (period, doubt) = period, _fit(n, t, jumps.at)
        if math.isclose(period, old, rel_tol=1e-7):
            break

    # Samples are lost a packet at a time, unless the bursts are only the ticks of a coarse clock.
    sizes = np.ediff1d(n, to_begin=n.dtype.type(burst))
    packets = np.sum(sizes != burst) <= 2 * len(jumps.at) + len(sizes) / 20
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
    notes += _unsteady(n, t, period, jumps, step) if burst else []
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
    if usual <= 0 or np.mean(even := abs(steps / usual - 1) < EVEN) < 0.6:
        return np.array([], dtype=int)
    shared = even[:-2] & (abs((steps[1:-1] + steps[2:]) / usual - 1) < EVEN)
    rows = np.flatnonzero(shared & ~even[1:-1] & (steps[1:-1] >= 0) & (steps[2:] > 0)) + 2
    # Each makes one or two uneven steps. With many more of those, it is only jitter.
    return rows if len(rows) > np.sum(~even) / 2.5 else rows[:0]


def _fresh_stamps(seconds: Array, numbers: Integers) -> tuple[Integers, Integers, Array, int]:
    """The rows whose stamps can be trusted, their numbers and stamps, and the usual burst's size.

    Of rows stamped in a burst, only the last has not been kept waiting. The size is 0 if there are
    too few bursts to compare.
    """
    steps = np.diff(seconds[:BATCH])
    usual = steps.mean(where=short) if (short := abs(steps) <= LONGEST_PACKET).any() else 0
    fresh = np.append(np.diff(seconds) > usual / 2, True)
    fresh[:-3] &= seconds[3:] - seconds[:-3] > 3 * usual / 2  # not a mere tick within a burst
    rows = np.arange(len(seconds), dtype=np.int32)
    if fresh.all() or fresh.sum() < 4:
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
    lag = min(8, len(steps) // 8 + 1)
    period = float(np.median((t[lag:] - t[:-lag]) / (n[lag:] - n[:-lag])))
    if period <= 0 and (period := (t[-1] - t[0]) / (n[-1] - n[0])) <= 0:
        raise ValueError("its time column does not increase.")
    step = np.median(steps)
    misses = {tick: abs((steps / tick + 0.5) % 1 - 0.5) for tick in TICKS if tick < 1.5 * step}
    tick = next((tick for tick, miss in misses.items() if np.mean(miss < 0.07) > 0.99), 0)
    for _ in range(3):
        change = steps - period * counts
        # Lost samples cannot make a stamp early, so the falls measure the jitter.
        limit = max(period / 2, 0.99 * tick, -np.percentile(change, 0.5))
        if (usual := abs(change) <= limit).any() and steps[usual].sum() > 0:
            period = float(steps[usual].sum() / counts[usual].sum())
    return period, tick


def _jumps(n: Integers, t: Array, period: float, floor: float) -> Jumps:
    """Where all the stamps that follow are later than all that went before, or all are earlier."""
    from scipy.ndimage import maximum_filter1d

    reach = int(np.clip(MEMORY / period * len(n) / (n[-1] - n[0] + 1), 8, BATCH // 8))

    def highest(values: Array) -> Array:  # of each value and the `reach` − 1 before it
        return maximum_filter1d(values, reach, mode="nearest", origin=(reach - 1) // 2)

    found = []
    for start in range(0, len(n), BATCH):
        part = slice(max(0, start - reach), start + BATCH + reach)
        late = (t[part] - t[part][0]) / period - (n[part] - n[part][0])
        change = np.diff(late)
        lasting = np.zeros(len(change), dtype=bool)
        for sign in (1, -1):
            if (rise := sign * change > floor / 2).any():
                rise &= -highest(-sign * late[::-1])[-2::-1] - highest(sign * late)[:-1] > floor / 3
                falls = maximum_filter1d(-sign * change, 2 * reach, mode="nearest")
                lasting |= rise & (sign * change > 1.5 * falls)
        at = np.flatnonzero(lasting)
        # Each jump is measured between the mean levels on its two sides, up to the next jump.
        middle = at + 1
        left = np.maximum(middle - reach, np.r_[0, middle[:-1]])
        right = np.minimum(middle + reach, np.r_[middle[1:], len(late)])
        wobble = np.where(lasting, 0, change)
        level, rough = np.r_[0, 0, wobble.cumsum().cumsum()], np.r_[0, abs(wobble).cumsum()]
        size = change[at] + (level[right] - level[middle]) / (right - middle)
        size -= (level[middle] - level[left]) / (middle - left)
        jitter = (rough[right - 1] - rough[left]) / np.maximum(right - left - 2, 1)
        error = jitter * np.sqrt(1 / (right - middle) + 1 / (middle - left))
        at += part.start
        found.append(Jumps(at, size, error).where((start <= at) & (at < start + BATCH)))
    jumps = Jumps(*map(np.concatenate, zip(*found, strict=True)))
    return jumps.where(abs(jumps.size) > floor)


def _habit(
    jumps: Jumps, n: Integers, period: float, rounding: float, stated: float | None
) -> float:
    """The size of the jumps that are the clock's doing, or 0.

    They come at a steady pace through the file, or would leave more gaps than samples.
    """
    jumps = jumps.where((jumps.size > 0) & (jumps.size * period <= LONGEST_PACKET))
    if len(jumps.at) < 3:
        return 0
    if jumps.size.sum() > n[-1] - n[0]:
        return float(np.percentile(jumps.size, 95))
    usual = np.percentile(jumps.size, 40)
    alike = jumps.where(abs(jumps.size - usual) < usual / 2)
    spaces = np.diff(alike.at)
    if len(spaces) < (2 if usual < rounding else 4):
        return 0
    pace = np.median(spaces)
    steady = np.mean(abs(spaces - pace) <= 1 + pace / 5) >= 0.8
    throughout = (len(spaces) + 2) * pace > 0.7 * len(n)
    vouched = stated and abs(period * stated - 1) < SAME_RATE / 4
    packets = np.median(np.diff(n[alike.at])) * period <= LONGEST_PACKET and not vouched
    return float(alike.size.max()) if steady and throughout and (usual < rounding or packets) else 0


def _fit(n: Integers, t: Array, breaks: Integers) -> tuple[float, float]:
    """The period that fits the stretches between the breaks best, and its relative uncertainty."""
    picked = np.arange(0, len(n), len(n) // BATCH + 1)
    stretch = np.unique(np.searchsorted(breaks, picked), return_inverse=True)[1]
    x, y = (
        v - (np.bincount(stretch, v) / np.bincount(stretch))[stretch]
        for v in (n[picked].astype(float), t[picked])
    )
    if x @ y <= 0:
        raise ValueError("its time column does not increase.")
    period = float(x @ y / (x @ x))
    span = period * np.sqrt(12 * np.mean(x**2))
    return period, max(0.3, 10 / np.sqrt(len(x))) * float(np.std(y - period * x) / span) + 1e-12


def _unsteady(n: Integers, t: Array, period: float, jumps: Jumps, packet: int) -> list[str]:
    """A warning if lateness still shifts between the gaps, or wobbles enough to hide a loss."""
    apart = (n[-1] - n[0] + 1) / len(n) * period  # s from one stamp to the next
    block = max(1, min(int(np.clip(BLOCK / apart, 4, 500)), len(n) // 4))
    taken = np.r_[0, jumps.size.cumsum()]
    levels, jitters = [], []
    for start in range(0, len(n), batch := BATCH // block * block):
        at = np.arange(start, min(start + batch, len(n)))
        late = (t[at] - t[0]) / period - n[at] - taken[np.searchsorted(jumps.at, at)]
        blocks = late[: len(late) // block * block].reshape(-1, block)
        levels.append(blocks.mean(axis=1))
        jitters.append(abs(np.diff(blocks)).sum(axis=1) / max(block - 1, 1))
    level = np.concatenate(levels)
    chance = 5 * np.median(np.concatenate(jitters)) * np.sqrt(2 / block)  # five standard errors
    shifts = abs(level[2:] - level[:-2])  # a shift within one block shows between its neighbours
    if shifts.max(initial=0) > max(2 * SURE, chance):
        return [
            f"its time stamps stray from an even rate by up to {np.ptp(level) * period:.2g} s, most "
            f"sharply near {(shifts.argmax() + 1.5) * block * apart:.1f} s. The rows were spaced "
            "evenly; samples may be missing."
        ]
    if chance > max(packet / 2, HARMLESS / period):
        return [
            f"its time stamps are too uneven to show a loss of under {2 * chance * period:.2g} s."
        ]
    return []
