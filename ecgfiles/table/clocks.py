"""Find which columns of a table keep time or count samples. `ecgfiles.timing` then reads them."""

import re

import numpy as np

from ecgfiles.source import Array, unit_named
from ecgfiles.table.cells import SECONDS
from ecgfiles.table.header import INDEX
from ecgfiles.table.layout import TIME
from ecgfiles.timing.lateness import HABIT, MOST, WAVER, is_steady
from ecgfiles.timing.stamps import UNIX_TIME, Clock

STEPS_BACK = 0.02  # of its steps: a clock goes back no more often than this, and a signal far more
RESTARTS = 0.001  # of its steps: a clock starts again less often than this, and ticks more often
FEW_ROWS = 20  # a signal can rise for this long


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
