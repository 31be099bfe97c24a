"""Step 4: give each row its place among evenly spaced samples, and settle the rate."""

import math
import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ecgfiles.source import SAME_RATE, Array, Integers, check_length, figure, where
from ecgfiles.timing import lateness
from ecgfiles.timing.counter import add_from, sample_numbers
from ecgfiles.timing.lateness import BATCH, FEW, LONGEST_PACKET, NOT_RISING, SURELY, Jumps
from ecgfiles.timing.stamps import EDGE, Clock, to_seconds

SMALLEST = 0.75  # samples: a smaller jump is no lost sample
SURE = 0.3  # samples: a gap measured this well has a known length
ONE_MORE = 1.5  # ticks or bursts: half way between one of them and two
ROUNDS = 3  # of finding jumps and fitting the period in turn; by then neither moves
SETTLED = 1e-7  # of the period: a smaller change is under three samples in a day
MARGIN = 1.25  # times the clock's own jumps: anything larger is something else
ODD_BURSTS = 0.05  # of the bursts: with more of another size, they are not packets
CLOCK_SET = 10  # recordings: a jump this long is someone setting the clock
DRIFT = 0.02  # of a rate: a device's clock and a computer's agree this well
FAR = 0.1  # a header this far from the stamps cannot be describing them
SLOWEST = 25  # Hz: stamps that give less cannot be an ECG's
MILLISECOND = 0.001  # s
TICKS = (1, 0.1, 1 / 64, 0.01, MILLISECOND, 0.0001)  # s: of usual clocks; 1/64 is Windows'
OFF_TICK = 0.07  # ticks: how far a step of 1/64 s moves when its stamps are rounded to ms
SHARED = 0.05  # of the rows: if more share a stamp, it is the clock that is coarse
ON_TICK = 0.99  # of the steps: all but a few garbled ones are whole ticks
DEEPEST = 0.5  # % of the steps: the deepest falls, less a few wild stamps
EVEN = 0.02  # of a step: stamps this regular were computed, not measured
QUICK = 1 / 3  # of the mean step: a shorter one is in a burst. Rounding alone can halve a step
AHEAD = 3  # rows: if these follow quickly, the burst is not over


class Grid(NamedTuple):
    """The samples `lost` after each of `rows`, the rate, and its relative uncertainty."""

    rows: Integers
    lost: Array
    fs: float
    doubt: float


def on_grid(
    values: Array,
    clock: Clock | None,
    stamps: Array | None,
    counter: Array | None,
    stated: float | None,
    given: float | None,
    notes: list[str],
) -> tuple[Array, float | None]:
    """The values with their gaps, and the file's rate, which is None if the user's overrules it."""
    numbers: Integers = np.arange(len(values), dtype=np.int32)
    cycle, fs = 0, stated
    if counter is not None and len(values) > 1:
        numbers, cycle = sample_numbers(counter, stamps, notes)
    if clock and stamps is not None and len(values) > 1:
        try:
            timed = to_seconds(stamps, clock, stated, given, notes)
            grid = find_grid(stamps, numbers, cycle, given or stated, notes)
        except ValueError as error:
            if not given:
                raise ValueError(f"{error} Give fs to read its rows in order.") from None
            notes.append(f"{error} The time column was ignored.")
        else:
            if not given:
                inner = (grid.rows + 1 > EDGE) & (grid.rows < len(values) - EDGE)
                check_length(grid.lost[inner].sum())
            lost = np.where(grid.lost > CLOCK_SET * len(values), 0, grid.lost)
            check_length(numbers[-1] + lost.sum())
            add_from(numbers, grid.rows + 1, lost)
            if timed:
                fs = _settle(grid, stated, given, notes)
    if len(values) and numbers[-1] >= len(values):
        values, recorded = np.full(numbers[-1] + 1, np.nan), values
        values[numbers] = recorded
    return values, fs


def _settle(
    grid: Grid, stated: float | None, given: float | None, notes: list[str]
) -> float | None:
    """The user outranks the stamps, and so does a header that is not far from them."""

    def fits(rate: float, tolerance: float) -> bool:
        return math.isclose(rate, grid.fs, rel_tol=tolerance + grid.doubt)

    says = f"its time column says {figure(grid.fs)} Hz"
    if given:
        used = f"The reader used your {figure(given)} Hz"
        if not fits(given, DRIFT if stated else SAME_RATE):
            notes.append(f"{says}. {used}.")
        elif stated and not fits(stated, DRIFT):
            notes.append(f"its header says {figure(stated)} Hz, but {says}. {used}.")
            return None
        return stated
    if not stated:
        if grid.fs < SLOWEST:
            notes.append(f"{says}, which is too slow for an ECG. Give fs if that rate is wrong.")
        elif grid.doubt > SAME_RATE:
            notes.append(f"{says}, which may be wrong by {grid.doubt:.1%}. Give fs if you know it.")
        return grid.fs
    clash = f"its header says {figure(stated)} Hz, but {says}"
    if not fits(stated, FAR):
        raise ValueError(f"{clash}. Give fs to say which is right.")
    if not fits(stated, DRIFT):
        notes.append(f"{clash}. The reader used the header's rate.")
    return stated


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
    rounding = ONE_MORE * max(tick / period, burst > 1)
    # Near 1000 Hz, two rows often share a millisecond.
    if not (tick == MILLISECOND and rounding > 1) and len(extra := _squeezed(seconds[:BATCH])):
        notes.append(
            f"its time stamps are evenly spaced, but an extra row stands between two of them "
            f"{where(extra)}. Such rows were kept, but they may be repeats or another kind of row."
        )

    floor = SMALLEST
    for _ in range(ROUNDS):  # a better period finds the jumps better, and the other way about
        jumps = lateness.find_jumps(n, t, period, floor) if burst else Jumps(rows[:0], t[:0], t[:0])
        if (habit := lateness.habit(jumps, n, period, rounding, stated)) > rounding:
            notes.append(
                "its time stamps jump so regularly, or so much, that the clock is the likely cause. "
                "No gaps were made. If samples were lost at the jumps, the true rate is higher."
            )
        floor = max(floor, MARGIN * habit)
        jumps = jumps.where((jumps.size > floor) | (jumps.size < -max(floor, rounding)))
        old, (period, doubt) = period, lateness.fit_period(n, t, jumps.at)
        if math.isclose(period, old, rel_tol=SETTLED):
            break

    lost, exact, step = _count_lost(jumps, n, burst, cycle, rounding)
    odd, places = (lost <= 0) | (lost > CLOCK_SET * len(seconds)), rows[jumps.at]
    if (untold := odd & (t[jumps.at + 1] > t[jumps.at])).any():  # `stamps` tells of steps back
        notes.append(
            f"its clock jumps by {figure(jumps.size[untold][0] * period, 3)} s "
            f"{where(places[untold] + 1)}. No gap was made, and the rows were kept in order."
        )
    if (vague := ~exact & ~odd).any():
        notes.append(
            f"its time stamps show a gap {where(places[vague] + 1)}. The length and the place of "
            "such a gap are not known exactly."
        )
    notes += lateness.unsteady(n, t, period, jumps, step) if burst else []
    return Grid(places, np.maximum(lost, 0), _round_rate(1 / period, doubt), doubt)


def _count_lost(
    jumps: Jumps, n: Integers, burst: int, cycle: int, rounding: float
) -> tuple[Array, NDArray[np.bool_], int]:
    """The samples lost at each jump, whether that is exact, and how many are lost at a time."""
    # Samples are lost a packet at a time, unless the bursts are only the ticks of a coarse clock.
    sizes = np.ediff1d(n, to_begin=n.dtype.type(burst))
    packets = np.sum(sizes != burst) <= 2 * len(jumps.at) + ODD_BURSTS * len(sizes)
    step = cycle or (max(burst, 1) if packets else 1)
    lost, error = np.round(jumps.size / step) * step, SURELY * jumps.error
    exact = (abs(jumps.size - lost) < SURE + error) & (error < SURE * step)
    if not cycle:
        exact &= (sizes[jumps.at] == step) & (sizes[jumps.at + 1] == step) & (lost > rounding)
        lost = np.where(exact, lost, np.round(jumps.size))
    return lost, exact, step


def _round_rate(fs: float, doubt: float) -> float:
    """The rate, with no more decimals than the stamps can vouch for."""
    rates = (round(fs, digits) for digits in range(sys.float_info.dig))
    return next((rate for rate in rates if rate and abs(rate / fs - 1) <= doubt), fs)


def _squeezed(seconds: Array) -> Integers:
    """The rows that share one step with their neighbour, where nearly all steps are the same."""
    steps = np.diff(seconds)
    usual = np.median(steps)
    even = abs(steps - usual) < EVEN * usual
    if even.mean() <= 1 / 2 or np.mean(steps == 0) > SHARED:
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
    fresh = np.append(np.diff(seconds) > QUICK * usual, True)
    fresh[:-AHEAD] &= seconds[AHEAD:] - seconds[:-AHEAD] > AHEAD * usual / 2
    rows = np.arange(len(seconds), dtype=np.int32)
    if fresh.all() or fresh.sum() < FEW / 2:
        return rows, numbers, seconds, int(fresh.all())
    rows = rows[fresh]
    n, t = numbers[rows], seconds[rows]
    packet = int(np.median(np.diff(rows[:BATCH])))
    if (short_by := packet - (rows[-1] - rows[-2])) > 0:  # the file ends in the middle of a burst
        if t[-1] - t[-2] < ONE_MORE * np.median(np.diff(t[:BATCH])):
            return rows[:-1], n[:-1], t[:-1], packet
        n[-1] += short_by
    return rows, n, t, packet


def _first_period(n: Integers, t: Array) -> tuple[float, float]:
    """The mean step that jitter and rounding can explain, and the clock's tick, or 0 if it is fine."""
    counts, steps = np.diff(n), np.diff(t)
    lag = min(FEW, len(steps) // FEW + 1)
    period = float(np.median((t[lag:] - t[:-lag]) / (n[lag:] - n[:-lag])))
    if period <= 0 and (period := (t[-1] - t[0]) / (n[-1] - n[0])) <= 0:
        raise ValueError(NOT_RISING)
    ticks = (tick for tick in TICKS if tick < ONE_MORE * np.median(steps))
    misses = {tick: abs(steps / tick - np.round(steps / tick)) for tick in ticks}
    tick = next((tick for tick, miss in misses.items() if np.mean(miss < OFF_TICK) > ON_TICK), 0)
    for _ in range(ROUNDS):
        change = steps - period * counts
        # Lost samples cannot make a stamp early, so the falls measure the jitter.
        limit = max(period / 2, -np.percentile(change, DEEPEST))
        if (usual := abs(change) <= limit).any() and steps[usual].sum() > 0:
            period = float(steps[usual].sum() / counts[usual].sum())
    return period, tick
