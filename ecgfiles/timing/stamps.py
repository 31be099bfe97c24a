"""Step 2: repair a column of time stamps, in place, and convert it to seconds."""

import math
from typing import NamedTuple

import numpy as np

from ecgfiles.source import Array, figure, where
from ecgfiles.timing.counter import REGISTERS, add_from
from ecgfiles.timing.lateness import BATCH, FEW, LONGEST_PACKET, NOT_RISING

DAY = 86_400  # s
HOUR = 3600  # s
CLOCK_REGISTERS = REGISTERS[-3:]  # ticks: no clock has fewer than 16 bits
TURN = 0.002  # of a clock's cycle: a fall this near to a whole one is the clock turning over
LONG_LAG = 1000  # rows: more than any packet
DIGITS = range(4, 9)  # significant ones: MATLAB's csvwrite keeps 5, and C's %g keeps 6
SAMPLED = 1000  # stamps: so many do not all end in a zero by chance
SLACK = 0.3  # of a step: a line fitted to rounded stamps is this near to the true one
RESTART = 10  # steps: a slow clock must fall back this far, too, to have started again
UNIX_TIME = 1e9  # s: it passed this in 2001, and reaches three times as much in 2065
RATES = (5, 200_000)  # Hz: the slowest logger and the fastest sound card
MIDDLE_RATE = 500  # Hz: stamps with no unit are in the one that gives the rate nearest to this
UNITS = {"seconds": 1.0, "milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9}
USUAL_RATE = 250  # Hz: stamps in an unknown unit are taken to run at this, to find their gaps
FASTEST_SURE = 5000  # Hz: past this, stamps with no unit may as well be in minutes as in seconds
EDGE = 3  # rows: a jump this near to either end is a stray stamp, and not a pause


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


def to_seconds(
    stamps: Array, clock: Clock, stated: float | None, given: float | None, notes: list[str]
) -> bool:
    """Mend the stamps and make them seconds, in place. False if they cannot give the rate."""
    fill_blanks(stamps, notes)
    unwrap(stamps, clock.of_day)
    restore_digits(stamps, step := usual_step(stamps))
    seconds, known, start = clock.seconds, stated or given, np.median(stamps[: 2 * EDGE - 1])
    sure = bool(seconds)
    if not seconds and not clock.counts_rows:
        seconds, sure = _guess_unit(float(start), step, known, notes)
    stamps -= start
    stamps *= seconds or 1 / (step * (known or USUAL_RATE))
    restarts = mend_steps_back(stamps, step * (seconds or 0), notes)
    if restarts and not given:
        raise ValueError(
            f"its time column goes backwards {where(np.array(restarts))}, as if another "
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


def run_on(stamps: Array, joins: list[int]) -> None:
    """Where a block starts its clock again, make its stamps go on from the last block's."""
    steps = np.diff(stamps)
    at_joins = steps[np.subtract(joins, 1)]
    add_from(stamps, np.array(joins), np.where(at_joins <= 0, np.nanmedian(steps) - at_joins, 0))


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
        wraps = back[full & (tops < cycle)]
        add_from(stamps, wraps + 1, np.full(len(wraps), cycle))


def usual_step(stamps: Array) -> float:
    """Roughly how far the stamps move for each row, whatever their packets and gaps."""
    start = stamps[:BATCH]
    lag = min(LONG_LAG, len(start) // FEW + 1)
    step = np.median(start[lag:] - start[:-lag]) / lag or np.ptp(start) / (len(start) - 1)
    if step <= 0:
        raise ValueError(NOT_RISING)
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
