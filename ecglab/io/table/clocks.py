"""Find a table's time column and its sample counter, and weigh them against the stated rate."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from ecglab.io.source import check_length, unit_named
from ecglab.io.table import timing
from ecglab.io.table.cells import SECONDS
from ecglab.io.table.header import INDEX
from ecglab.io.table.layout import TIME
from ecglab.signal import Array

DAY = 86_400  # s
REGISTERS = tuple(
    2**bits for bits in (4, 7, 8, 12, 16, 24, 32)
)  # counts at which counters overflow
UNIX_TIME = 1e9  # s: it has been past this since 2001
ECG_RATES = (50, 20_000)  # Hz: under a factor of 1000 apart, so that only one unit of time fits
NEAR = 0.005  # a rate this close to the user's is the same rate
FAR = 0.1  # a header this far from the stamps cannot be describing them


class Clock(NamedTuple):
    """A column of time stamps, with the `seconds` in its unit if they are known, or a counter."""

    column: int
    seconds: float | None = None
    of_day: bool = False
    counts_rows: bool = False  # then it can show gaps but not a rate
    exact: bool = False  # known to be a counter, and not a clock that ticks once a sample
    packets: bool = False  # it stands still through each packet


def as_clock(j: int, values: Array, name: str, unit: str, of_day: bool) -> Clock | None:
    """What a column is, from its heading and first values, if it keeps time or count."""
    steps, timely = np.diff(values), bool(re.search(TIME, name, re.I))
    if len(steps) == 0:
        return None
    if of_day:
        return Clock(j, 1.0, of_day) if np.ptp(values) > 0 else None
    if unit_named(unit) not in (None, "counts") and not timely and np.any(steps <= 0):
        return None
    rising = np.mean(steps >= 0) > 0.98 and np.mean(steps > 0) > 0.001
    if unit.lower() in SECONDS and (timely or (rising and (np.mean(steps > 0) > 0.01 or not name))):
        return Clock(j, SECONDS[unit.lower()])
    index = bool(re.search(INDEX, name, re.I))
    stride = np.median(steps) if index and np.median(steps) > 0 else 1
    ticks = np.mean(steps == stride)
    if ticks > 0.8 and np.any(values % 1 == 0) and not (timely and ticks < 0.99):
        return Clock(j, counts_rows=True, exact=index or bool(np.any(steps < -np.ptp(values) / 2)))
    if timely and not unit_named(unit):
        return Clock(j)
    climbs = values[-1] - values[0] > 0.9 * np.ptp(values)  # unlike a sawtooth
    if not (rising and len(steps) > 20 and (climbs or np.mean(steps >= 0) > 0.999)):
        return None
    if np.mean(steps > 0) > 0.5:
        return Clock(j, counts_rows=index)
    # A number that moves on after so many rows, time and again, stamps or counts packets.
    runs = np.diff(np.flatnonzero(steps))
    counts = bool(np.median(steps[steps > 0]) == 1 and values[0] < UNIX_TIME)
    slack = 1 if counts else 1 + runs / 5  # a count of beats is less regular than one of packets
    if len(runs) > 5 and np.mean(abs(runs - np.median(runs)) <= slack) > 0.8:
        return Clock(j, counts_rows=counts, packets=True)
    return None


def choose(clocks: list[Clock]) -> tuple[Clock | None, Clock | None]:
    """The best stamps and the best counter. A device's own seconds are steadier than a wall clock."""
    stamps = min(
        clocks, key=lambda c: (c.counts_rows, c.of_day, not c.seconds, c.packets), default=None
    )
    counters = [c for c in clocks if c.exact] or [
        c for c in clocks if c.counts_rows and c != stamps and not c.packets
    ]
    if stamps and stamps.counts_rows and counters and counters[0].exact:
        stamps = None
    return stamps, next(iter(counters), None)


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
    numbers: timing.Integers = np.arange(len(values), dtype=np.int32)
    cycle, fs = 0, stated
    if counter is not None and len(values) > 1:
        numbers, cycle = _count(counter, stamps, notes)
    if clock and stamps is not None and len(values) > 1:
        try:
            timed = _to_seconds(stamps, clock, stated or given, given, notes)
            grid = timing.find_grid(stamps, numbers, cycle, given or stated, notes)
        except ValueError as error:
            if not given:
                raise ValueError(f"{error} Give fs to read its rows in order.") from None
            notes.append(f"{error} It was ignored.")
        else:
            if not given:
                check_length(grid.lost[(grid.rows > 2) & (grid.rows < len(values) - 3)].sum())
            lost = np.where(grid.lost > timing.CLOCK_SET * len(values), 0, grid.lost)
            check_length(numbers[-1] + lost.sum())
            if lost.any():
                shift = np.zeros(len(values), dtype=np.int32)
                shift[grid.rows + 1] = lost
                numbers += np.cumsum(shift, out=shift)
            if timed and not (stated and not clock.seconds):
                fs = _settle(grid, stated, given, notes)
    if len(values) and numbers[-1] >= len(values):
        values, recorded = np.full(numbers[-1] + 1, np.nan), values
        values[numbers] = recorded
    return values, fs


def _settle(
    grid: timing.Grid, stated: float | None, given: float | None, notes: list[str]
) -> float | None:
    """The user outranks the stamps, and so does a header that is not far from them."""

    def fits(rate: float, tolerance: float) -> bool:
        return math.isclose(rate, grid.fs, rel_tol=tolerance + grid.doubt)

    if given:
        if not fits(given, timing.SAME_RATE if stated else NEAR):
            notes.append(f"its time column says {grid.fs:g} Hz; took your {given:g} Hz.")
        elif stated and not fits(stated, timing.SAME_RATE):
            notes.append(
                f"its header says {stated:g} Hz; took your {given:g} Hz, as its stamps do."
            )
            return None
        return stated
    if not stated:
        if grid.fs < ECG_RATES[0] / 2:
            notes.append(f"its time column gives only {grid.fs:g} Hz. Check its unit, or give fs.")
        elif grid.doubt > NEAR:
            notes.append(f"its time stamps give its rate only to {grid.doubt:.1%}. Give fs.")
        return grid.fs
    clash = f"its header says {stated:g} Hz, but its time column says {grid.fs:g} Hz"
    if not fits(stated, FAR):
        raise ValueError(f"{clash}. Give fs to say which is right.")
    if not fits(stated, timing.SAME_RATE):
        notes.append(f"{clash}; took the header's.")
    return stated


def _to_seconds(
    stamps: Array, clock: Clock, known: float | None, given: float | None, notes: list[str]
) -> bool:
    """Mend the stamps and make them seconds, in place. False if their unit cannot be told."""
    if np.isnan(stamps).any():
        _fill(stamps)
    steps = np.diff(stamps)
    back = np.flatnonzero(steps < 0)
    falls, tops, start = -steps[back], stamps[back], stamps[: timing.BATCH]
    del steps
    # A clock starts again at midnight, on the hour if it has no hours, or when its register is full.
    for cycle in (DAY, DAY / 24) if clock.of_day else REGISTERS[-3:]:
        full = abs(falls / cycle - 1) < (0.5 if cycle == DAY else 0.002)
        if len(wraps := back[full & (tops < cycle)]):
            stamps += np.repeat(
                cycle * np.arange(len(wraps) + 1.0), np.diff([0, *wraps + 1, len(stamps)])
            )
    lag = min(1000, len(start) // 8 + 1)
    step = np.median(start[lag:] - start[:-lag]) / lag or np.ptp(start) / (len(start) - 1)
    if step <= 0:
        raise ValueError("its time column does not increase.")

    seconds = clock.seconds
    if not seconds and not clock.counts_rows:
        low, high = ECG_RATES
        for unit in ("s", "ms", "us", "ns"):
            if low <= (rate := 1 / (step * SECONDS[unit])) <= high:
                seconds = SECONDS[unit]
                if not known and (unit != "s" or rate > high / 4):
                    notes.append(f"its time column has no unit; took {unit}.")
    stamps -= np.median(stamps[:5])
    # Stamps in an unknown unit still show gaps, if they are taken to run at a usual rate.
    stamps *= seconds or 1 / (step * (known or 250))

    steps = np.diff(stamps)
    longest = max(timing.LONGEST_PACKET, 10 * step * (seconds or 0))
    if len(back := np.flatnonzero(steps < -step * (seconds or 0) / 2)) == 0:
        return bool(seconds)
    restarts = []
    for i in back[steps[back] < -longest]:
        if i + 2 < len(stamps) and abs(stamps[i + 2] - stamps[i]) < longest:  # one wild stamp
            stamps[i + 1] = (stamps[i] + stamps[i + 2]) / 2
        elif i == 0 or abs(stamps[i + 1] - stamps[i - 1]) < longest:
            stamps[i] = (stamps[i + 1] + stamps[i - 1 if i else 1]) / 2
        elif i + 2 == len(stamps):
            stamps[-1] = stamps[-2]
        elif stamps[i + 1] < stamps[i] - longest:
            restarts.append(i + 1)
    if restarts and not given:
        raise ValueError(
            f"its time column goes backwards {timing.where(np.array(restarts))}, as if another "
            "recording began. Split it there."
        )
    notes.append(
        f"its time stamps step back {timing.where(back + 1)}. The rows were kept in order."
    )
    return bool(seconds)


def _fill(stamps: Array) -> None:
    """Stamp the rows that have no stamp, as if each followed the row before at the usual pace."""
    rows, blank = np.flatnonzero(~np.isnan(stamps)), np.flatnonzero(np.isnan(stamps))
    if len(rows) < 2:
        raise ValueError("its time column is empty.")
    last = rows[np.maximum(np.searchsorted(rows, blank) - 1, 0)]
    stamps[blank] = stamps[last] + (blank - last) * np.median(np.diff(stamps[rows]) / np.diff(rows))


def _count(counter: Array, stamps: Array | None, notes: list[str]) -> tuple[timing.Integers, int]:
    """Each row's sample number by a counter, and the samples after which the counter starts again."""
    advance = np.ones(len(counter), dtype=np.int32)
    advance[0] = 0
    rows = np.flatnonzero(~np.isnan(counter)) if np.isnan(counter).any() else None
    counter = counter if rows is None else counter[rows]
    stride = max(np.median(np.diff(counter[: timing.BATCH])), 1) if len(counter) > 1 else 1
    odd = np.flatnonzero(np.diff(counter) != stride)
    before, after = counter[odd] / stride, counter[odd + 1] / stride
    between, odd = (1, odd) if rows is None else (rows[odd + 1] - rows[odd], rows[odd + 1] - 1)
    lost = np.round(after - before) - between

    cycle = 0
    low, high = np.percentile(counter[: timing.BATCH], [1, 99]) / stride if len(odd) else (0, 0)
    if (wraps := before - after > (high - low) / 2).any():
        cycle = int(-np.percentile(lost[wraps], 25, method="lower"))
        if np.sum(lost == -cycle) < 2:  # seen once, it must be a full register
            cycle = next((size for size in REGISTERS if 0.9 * size < before.max() + 1 <= size), 0)
        if not cycle:
            notes.append(
                f"its counter starts again {timing.where(odd[wraps] + 1)}. No gap was made."
            )
            lost[wraps] = 0
        else:
            lost = np.where(before == after, -1, lost % cycle)
    # One garbled count makes two skips that cancel, and a count that stands still loses nothing.
    total = lost[:-1] + lost[1:]
    pairs = np.flatnonzero((np.diff(odd) == 1) & ((total % cycle if cycle else total) == 0))
    lost[pairs] = lost[pairs + 1] = 0
    if (lost < 0).any():
        notes.append(f"its counter repeats or steps back {timing.where(odd[lost < 0] + 1)}.")
        lost = (
            np.diff(np.maximum.accumulate(lost.cumsum()).clip(0), prepend=0) if not cycle else lost
        )
    odd, lost = odd[lost > 0], lost[lost > 0]
    if len(odd) and stamps is not None and not cycle:
        usual = np.nanmedian(np.diff(stamps[: timing.BATCH]))
        if np.all(abs(stamps[odd + 1] - stamps[odd] - usual) < usual / 4):
            notes.append(f"its counter skips {timing.where(odd + 1)}, but its time stamps do not.")
            lost[:] = 0
    check_length(len(advance) + lost.sum())
    advance[odd + 1] += lost.astype(np.int32)
    return np.cumsum(advance, out=advance), cycle
