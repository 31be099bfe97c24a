"""Step 3: find the lasting jumps in lateness, which is measured in samples, and fit the period.

Throughout, `n` holds sample numbers and `t` their stamps in seconds.
"""

from __future__ import annotations

import statistics
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ecgfiles.source import SAME_RATE, Array, Integers, figure

NOT_RISING = "its time column does not increase."
BATCH = 1 << 20  # stamps handled at once, to bound the memory
LONGEST_PACKET = 2.0  # s: no logger holds samples back for longer
LONGEST_UPLOAD = 10.0  # s: though a program may write out its buffer this seldom, at a steady pace
MEMORY = 5.0  # s: lateness must stay up this long, which is several of the slowest packets
FEW = 8  # stamps: the fewest to compare on each side of a jump
CLEAR = 1.5  # times the largest fall nearby: jitter goes both ways, so a rise must beat that
LASTING = 1 / 3  # of the smallest jump: so much of it must stand clear of the wobble on both sides
SURELY = 3  # standard errors: a measurement is within this
LEAST_DOUBT = 0.3  # of the stamps' scatter: rounding does not average out, however many there are
FLOAT_DOUBT = 1e-12  # of the period: what the arithmetic itself may lose
PACE = 3  # jumps: the fewest that have a pace, which is enough if rounding explains them
HABIT = 5  # jumps at a steady pace before they are no coincidence
ALL_BUT_FEW = 95  # % of the jumps: the rest stand out, and may be true gaps
WAVER = 0.2  # of a steady pace: how much it may vary
MOST = 0.8  # of the cases: enough to call something the rule
BLOCK = 0.5  # s: lateness is averaged over this, to see through jitter
FEWEST_BLOCKS = 4  # in a short file, so that a shift has blocks on both sides
BY_CHANCE = 5  # standard errors: noise does not reach this, even in a day's recording
NOTICED = 0.6  # samples: a shift this large may be a lost sample
HARMLESS = 0.02  # s: a loss this short is not worth a warning that it could be hiding


def is_steady(spaces: Integers, waver: float = WAVER) -> bool:
    """Whether most of these counts are alike, give or take one."""
    pace = np.median(spaces)
    return bool(np.mean(abs(spaces - pace) <= 1 + waver * pace) >= MOST)


class Jumps(NamedTuple):
    """Lasting changes in lateness: after which stamp, by how many samples, give or take what."""

    at: Integers
    size: Array
    error: Array

    def where(self, keep: NDArray[np.bool_]) -> Jumps:
        return Jumps(self.at[keep], self.size[keep], self.error[keep])


def find_jumps(n: Integers, t: Array, period: float, floor: float) -> Jumps:
    """Where all the stamps that follow are later than all that went before, or all are earlier."""
    from scipy.ndimage import maximum_filter1d

    reach = int(np.clip(MEMORY / period * len(n) / (n[-1] - n[0] + 1), FEW, BATCH // FEW))

    def highest(values: Array) -> Array:  # of each value and the `reach` − 1 before it
        return maximum_filter1d(values, reach, mode="nearest", origin=(reach - 1) // 2)

    found = []
    for start in range(0, len(n), BATCH):
        part = slice(max(0, start - reach), start + BATCH + reach)
        late = (t[part] - t[part][0]) / period - (n[part] - n[part][0])
        change = np.diff(late)
        lasting = np.zeros(len(change), dtype=bool)
        for sign in (1, -1):
            if (rise := sign * change > LASTING * floor).any():
                lowest_after = -highest(-sign * late[::-1])[-2::-1]
                rise &= lowest_after - highest(sign * late)[:-1] > LASTING * floor
                falls = maximum_filter1d(-sign * change, 2 * reach, mode="nearest")
                lasting |= rise & (sign * change > CLEAR * falls)
        at = np.flatnonzero(lasting)
        size, error = _measure(change, lasting, reach)
        at += part.start
        found.append(Jumps(at, size, error).where((start <= at) & (at < start + BATCH)))
    jumps = Jumps(*map(np.concatenate, zip(*found, strict=True)))
    return jumps.where(abs(jumps.size) > floor)


def _measure(change: Array, lasting: NDArray[np.bool_], reach: int) -> tuple[Array, Array]:
    """Each jump's size and standard error, from the mean levels on its two sides, up to the next."""
    middle = np.flatnonzero(lasting) + 1
    left = np.maximum(middle - reach, np.r_[0, middle[:-1]])
    right = np.minimum(middle + reach, np.r_[middle[1:], len(change) + 1])
    wobble = np.where(lasting, 0, change)
    # With running totals, the mean over any stretch is one subtraction.
    level, rough = np.r_[0, 0, wobble.cumsum().cumsum()], np.r_[0, abs(wobble).cumsum()]
    before = (level[middle] - level[left]) / (middle - left)
    after = (level[right] - level[middle]) / (right - middle)
    jitter = (rough[right - 1] - rough[left]) / np.maximum(right - left - 2, 1)
    error = jitter * np.sqrt(1 / (right - middle) + 1 / (middle - left))
    return change[lasting] + after - before, error


def habit(jumps: Jumps, n: Integers, period: float, rounding: float, stated: float | None) -> float:
    """The size of the jumps that are the clock's doing, or 0.

    They come at a steady pace through the file, or would leave more gaps than samples.
    """
    vouched = stated and abs(period * stated - 1) < SAME_RATE
    rises = jumps.where(jumps.size > 0)
    jumps = rises.where(rises.size * period <= LONGEST_PACKET)
    uploads = rises.where(rises.size * period <= LONGEST_UPLOAD)
    if len(uploads.at) >= HABIT and not vouched and is_steady(np.diff(uploads.at)):
        jumps = uploads
    if len(jumps.at) < PACE:
        return 0
    if jumps.size.sum() > n[-1] - n[0]:
        return float(np.percentile(jumps.size, ALL_BUT_FEW))
    usual = statistics.median_low(jumps.size)
    alike = jumps.where(abs(jumps.size - usual) < usual / 2)
    spaces = np.diff(alike.at)
    if len(alike.at) < (PACE if usual < rounding else HABIT):
        return 0
    steady = is_steady(spaces) and (len(spaces) + 2) * np.median(spaces) > MOST * len(n)
    packets = np.median(np.diff(n[alike.at])) * period <= LONGEST_PACKET and not vouched
    return float(alike.size.max()) if steady and (usual < rounding or packets) else 0


def fit_period(n: Integers, t: Array, breaks: Integers) -> tuple[float, float]:
    """The period that fits the stretches between the breaks best, and its relative uncertainty."""
    picked = np.arange(0, len(n), len(n) // BATCH + 1)
    stretch = np.unique(np.searchsorted(breaks, picked), return_inverse=True)[1]
    x, y = (
        v - (np.bincount(stretch, v) / np.bincount(stretch))[stretch]
        for v in (n[picked].astype(float), t[picked])
    )
    if x @ y <= 0:
        raise ValueError(NOT_RISING)
    period = float(x @ y / (x @ x))
    scatter = np.std(y - period * x) / (period * np.std(x))
    error = max(LEAST_DOUBT / np.sqrt(12), SURELY / np.sqrt(len(x)))  # an even span is √12 spreads
    return period, float(error * scatter) + FLOAT_DOUBT


def unsteady(n: Integers, t: Array, period: float, jumps: Jumps, packet: int) -> list[str]:
    """A warning if lateness still shifts between the gaps, or wobbles enough to hide a loss."""
    apart = (n[-1] - n[0] + 1) / len(n) * period  # s from one stamp to the next
    block = max(1, min(int(max(BLOCK / apart, FEW / 2)), len(n) // FEWEST_BLOCKS, BATCH))
    taken = np.r_[0, jumps.size.cumsum()]
    levels, jitters = [], []
    for start in range(0, len(n), batch := BATCH // block * block):
        at = np.arange(start, min(start + batch, len(n)))
        late = (t[at] - t[0]) / period - n[at] - taken[np.searchsorted(jumps.at, at)]
        blocks = late[: len(late) // block * block].reshape(-1, block)
        levels.append(blocks.mean(axis=1))
        jitters.append(abs(np.diff(blocks)).sum(axis=1) / max(block - 1, 1))
    level = np.concatenate(levels)
    chance = BY_CHANCE * np.median(np.concatenate(jitters)) * np.sqrt(2 / block)
    shifts = abs(level[2:] - level[:-2])  # a shift within one block shows between its neighbours
    if shifts.max(initial=0) > max(NOTICED, chance):
        middle = (shifts.argmax() + 1 + 1 / 2) * block * apart  # s
        return [
            f"its time stamps differ from an even rate by up to {figure(np.ptp(level) * period, 2)} "
            f"s. The largest change is near {middle:.1f} s. The rows were spaced evenly, but "
            "samples may be missing."
        ]
    if chance > max(packet / 2, HARMLESS / period):
        return [
            f"its time stamps are uneven, so a gap shorter than {figure(2 * chance * period, 2)} s "
            "would not be noticed."
        ]
    return []
