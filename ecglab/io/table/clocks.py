"""Find a table's time column and its sample counter, and weigh them against the stated rate."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from ecglab.io.source import SAME_RATE, check_length, figure, unit_named
from ecglab.io.table import stamps as mend
from ecglab.io.table import timing
from ecglab.io.table.cells import SECONDS
from ecglab.io.table.counter import sample_numbers
from ecglab.io.table.header import INDEX
from ecglab.io.table.lateness import (
    HABIT,
    MOST,
    WAVER,
    Integers,
    is_steady,
)
from ecglab.io.table.layout import TIME
from ecglab.signal import Array

UNIX_TIME = 1e9  # s: it passed this in 2001, and reaches three times as much in 2065
RATES = (5, 200_000)  # Hz: the slowest logger and the fastest sound card
MIDDLE_RATE = 500  # Hz: stamps with no unit are in the one that gives the rate nearest to this
UNITS = {"seconds": 1.0, "milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9}
USUAL_RATE = 250  # Hz: stamps in an unknown unit are taken to run at this, to find their gaps
STEPS_BACK = 0.02  # of its steps: a clock goes back no more often than this, and a signal far more
RESTARTS = 0.001  # of its steps: a clock starts again less often than this, and ticks more often
FEW_ROWS = 20  # a signal can rise for this long
FASTEST_SURE = 5000  # Hz: past this, stamps with no unit may as well be in minutes as in seconds
SLOWEST = 25  # Hz: stamps that give less cannot be an ECG's
EDGE = 3  # rows: a jump this near to either end is a stray stamp, and not a pause
FAR = 0.1  # a header this far from the stamps cannot be describing them


class Clock(NamedTuple):
    """A column of time stamps, with the `seconds` in its unit if they are known, or a counter."""

    column: int
    seconds: float | None = None
    of_day: bool = False
    counts_rows: bool = False  # then it can show gaps but not a rate
    exact: bool = False  # known to be a counter, and not a clock that ticks once a sample
    packets: bool = False  # it stands still through each packet
    guessed: bool = False  # its heading does not speak of time, so it may be a slow signal

    @property
    def rank(self) -> tuple[bool, ...]:
        """Lower is better. A device's own seconds are steadier than a wall clock."""
        return self.counts_rows, self.guessed, self.of_day, not self.seconds, self.packets


def as_clock(j: int, values: Array, name: str, unit: str, of_day: bool) -> Clock | None:
    """What a column is, from its heading and first values, if it keeps time or count."""
    steps, timely = np.diff(values), bool(re.search(TIME, name, re.I))
    if len(steps) == 0:
        return None
    if of_day:
        return Clock(j, 1.0, of_day) if np.ptp(values) > 0 else None
    if unit_named(unit) not in (None, "counts") and not timely and np.any(steps <= 0):
        return None
    rising = np.mean(steps < 0) < STEPS_BACK and np.mean(steps > 0) > RESTARTS
    if unit.lower() in SECONDS and (
        timely or (rising and (np.mean(steps > 0) > STEPS_BACK / 2 or not name))
    ):
        return Clock(j, SECONDS[unit.lower()])
    index = bool(re.search(INDEX, name, re.I))
    stride = np.median(steps) if index and np.median(steps) > 0 else 1
    ticks = np.mean(steps == stride)
    if ticks > MOST and np.any(values % 1 == 0) and not (timely and ticks < 1 - STEPS_BACK / 2):
        return Clock(j, counts_rows=True, exact=index or bool(np.any(steps < -np.ptp(values) / 2)))
    if timely and not unit_named(unit):
        return Clock(j)
    climbs = values[-1] - values[0] > MOST * np.ptp(values)  # unlike a sawtooth
    if not (rising and len(steps) > FEW_ROWS and (climbs or np.mean(steps < 0) < RESTARTS)):
        return None
    if np.mean(steps > 0) > 1 / 2:
        return Clock(j, counts_rows=index, guessed=bool(name))
    # A number that moves on after so many rows, time and again, stamps or counts packets.
    runs = np.diff(np.flatnonzero(steps))
    counts = bool(np.median(steps[steps > 0]) == 1 and values[0] < UNIX_TIME)
    waver = 0 if counts else WAVER  # a count of beats is less regular than one of packets
    signal = name and np.any(values % 1) and values[0] < UNIX_TIME  # such as a temperature
    if len(runs) > HABIT and is_steady(runs, waver) and not signal:
        return Clock(j, counts_rows=counts, packets=True, guessed=bool(name))
    return None


def choose(clocks: list[Clock]) -> tuple[Clock | None, Clock | None]:
    """The best stamps and the best counter."""
    stamps = min(clocks, key=lambda clock: clock.rank, default=None)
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
    numbers: Integers = np.arange(len(values), dtype=np.int32)
    cycle, fs = 0, stated
    if counter is not None and len(values) > 1:
        numbers, cycle = sample_numbers(counter, stamps, notes)
    if clock and stamps is not None and len(values) > 1:
        try:
            timed = _to_seconds(stamps, clock, stated, given, notes)
            grid = timing.find_grid(stamps, numbers, cycle, given or stated, notes)
        except ValueError as error:
            if not given:
                raise ValueError(f"{error} Give fs to read its rows in order.") from None
            notes.append(f"{error} The time column was ignored.")
        else:
            if not given:
                inner = (grid.rows + 1 > EDGE) & (grid.rows < len(values) - EDGE)
                check_length(grid.lost[inner].sum())
            lost = np.where(grid.lost > timing.CLOCK_SET * len(values), 0, grid.lost)
            check_length(numbers[-1] + lost.sum())
            if lost.any():
                shift = np.zeros(len(values), dtype=np.int32)
                shift[grid.rows + 1] = lost
                numbers += np.cumsum(shift, out=shift)
            if timed:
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

    says = f"its time column says {figure(grid.fs)} Hz"
    if given:
        used = f"The reader used your {figure(given)} Hz"
        if not fits(given, timing.DRIFT if stated else SAME_RATE):
            notes.append(f"{says}. {used}.")
        elif stated and not fits(stated, timing.DRIFT):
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
    if not fits(stated, timing.DRIFT):
        notes.append(f"{clash}. The reader used the header's rate.")
    return stated


def _to_seconds(
    stamps: Array, clock: Clock, stated: float | None, given: float | None, notes: list[str]
) -> bool:
    """Mend the stamps and make them seconds, in place. False if they cannot give the rate."""
    mend.fill_blanks(stamps, notes)
    mend.unwrap(stamps, clock.of_day)
    mend.restore_digits(stamps, step := mend.usual_step(stamps))
    seconds, known = clock.seconds, stated or given
    sure = bool(seconds)
    if not seconds and not clock.counts_rows:
        seconds, sure = _guess_unit(np.median(stamps[: 2 * EDGE - 1]), step, known, notes)
    stamps -= np.median(stamps[: 2 * EDGE - 1])
    stamps *= seconds or 1 / (step * (known or USUAL_RATE))
    restarts = mend.mend_steps_back(stamps, step * (seconds or 0), notes)
    if restarts and not given:
        raise ValueError(
            f"its time column goes backwards {timing.where(np.array(restarts))}, as if another "
            "recording began. Split the file there."
        )
    return sure or bool(seconds and not stated)


def _guess_unit(
    start: float, step: float, known: float | None, notes: list[str]
) -> tuple[float | None, bool]:
    """The seconds in the unit of stamps that name none, and whether that is sure."""
    rates = {unit: 1 / (step * seconds) for unit, seconds in UNITS.items()}
    possible = [unit for unit, rate in rates.items() if RATES[0] <= rate <= RATES[1]]
    for unit in possible:
        if UNIX_TIME <= start * UNITS[unit] < 3 * UNIX_TIME:  # the date shows the unit
            return UNITS[unit], True
    if not possible:
        return None, False
    unit = min(possible, key=lambda unit: abs(math.log(rates[unit] / (known or MIDDLE_RATE))))
    if not known and (unit != "seconds" or rates[unit] > FASTEST_SURE):
        notes.append(
            f"its time column has no unit. The reader assumed {unit}, which gives about "
            f"{figure(rates[unit], 2)} Hz. Give fs if that rate is wrong."
        )
    return UNITS[unit], False
