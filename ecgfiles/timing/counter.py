"""Step 1: from a device's count of its samples to the gaps between them."""

import numpy as np

from ecgfiles.source import Array, Integers, check_length, where
from ecgfiles.timing.lateness import BATCH

REGISTERS = (2**4, 2**7, 2**8, 2**12, 2**16, 2**24, 2**32)  # counts at which counters overflow
NEARLY_FULL = 0.9  # of a register: its last few counts may be among those lost
GARBLED = 1  # % of the counts at each extreme may be wrong
CLEAN_TURNS = 25  # % of the turns, at least, lose no sample, and so show the whole cycle
SAME_STEP = 0.25  # of the usual step: a stamp this near to it shows no loss


def sample_numbers(counter: Array, stamps: Array | None, notes: list[str]) -> tuple[Integers, int]:
    """Each row's sample number by a counter, and the samples after which the counter starts again."""
    numbers = np.arange(len(counter), dtype=np.int32)
    rows = np.flatnonzero(~np.isnan(counter)) if np.isnan(counter).any() else None
    counter = counter if rows is None else counter[rows]
    stride = max(np.median(np.diff(counter[:BATCH])), 1) if len(counter) > 1 else 1
    odd = np.flatnonzero(np.diff(counter) != stride)
    before, after = counter[odd] / stride, counter[odd + 1] / stride
    between, odd = (1, odd) if rows is None else (rows[odd + 1] - rows[odd], rows[odd + 1] - 1)
    lost = np.round(after - before) - between

    cycle = 0
    low, high = (
        np.percentile(counter[:BATCH], [GARBLED, 100 - GARBLED]) / stride if len(odd) else (0, 0)
    )
    if (wraps := before - after > (high - low) / 2).any():
        cycle = _cycle(lost[wraps], before.max())
        if not cycle:
            notes.append(
                f"its sample counter starts again {where(odd[wraps] + 1)}. No gap was made."
            )
            lost[wraps] = 0
        else:
            lost = np.where(before == after, -1, lost % cycle)
    # One garbled count makes two skips that cancel, and a count that stands still loses nothing.
    total = lost[:-1] + lost[1:]
    pairs = np.flatnonzero((np.diff(odd) == 1) & ((total % cycle if cycle else total) == 0))
    lost[pairs] = lost[pairs + 1] = 0
    if (lost < 0).any():
        notes.append(
            f"its sample counter repeats or steps back {where(odd[lost < 0] + 1)}. The rows were kept in order."
        )
        if not cycle:
            lost = np.diff(np.maximum.accumulate(lost.cumsum()).clip(0), prepend=0)
    odd, lost = odd[lost > 0], lost[lost > 0]
    if len(odd) and stamps is not None and not cycle:
        usual = np.nanmedian(np.diff(stamps[:BATCH]))
        if np.all(abs(stamps[odd + 1] - stamps[odd] - usual) < SAME_STEP * usual):
            notes.append(
                f"its sample counter skips {where(odd + 1)}, but its time stamps do not. No gap was made."
            )
            lost[:] = 0
    check_length(len(numbers) + lost.sum())
    add_from(numbers, odd + 1, lost)
    return numbers, cycle


def add_from(values: Array | Integers, rows: Integers, amounts: Array | Integers) -> None:
    """Add each amount to the values from its row to the end, in place. The rows are in order."""
    if len(rows):
        totals = np.cumsum(amounts).astype(values.dtype)
        values[rows[0] :] += np.repeat(totals, np.diff(rows, append=len(values)))


def _cycle(falls: Array, highest: float) -> int:
    """The counts in one turn of a counter, or 0. If seen only once, it must be a full register."""
    cycle = int(-np.percentile(falls, CLEAN_TURNS, method="lower"))
    if np.sum(falls == -cycle) > 1:
        return cycle
    return next((size for size in REGISTERS if NEARLY_FULL * size < highest + 1 <= size), 0)
