"""Decide which columns of a table are time and which are leads, and put a lead on its grid."""

from __future__ import annotations

import functools
import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ecglab.io.source import Lead, Source, unit_named
from ecglab.io.table import cells, rows, timing
from ecglab.io.table.header import SECONDS, Header, read_header
from ecglab.io.table.layout import Layout, find_layout
from ecglab.signal import Array, bridge_gaps

_TIME = r"^(t|tid|tijd|czas)$|time|zeit|temps|tiempo|tempo\b|время|时间|時間"
_INDEX = r"^(n|no|nr|#|id|idx|index|row|samples?( ?(#|no\.?|number|index|interval))?|unnamed.*)$"


class Clock(NamedTuple):
    """A column that counts time: `seconds` to its unit, if known, and where it wraps, if it does."""

    column: int
    seconds: float | None
    cycle: float | None = None
    counts_rows: bool = False  # then it can show gaps but not a rate


def open_table(path: Path) -> Source:
    """The leads of a text table."""
    layout = find_layout(path)
    header = read_header(layout)
    kinds = [[cells.kind(cell) for cell in column] for column in layout.columns]
    marks = [
        ":"
        if "clock" in kind
        else cells.decimal_mark([c for c, k in zip(column, kind, strict=True) if k == "number"])
        for column, kind in zip(layout.columns, kinds, strict=True)
    ]
    marks = [
        mark or ("," if "," in marks or (layout.separator == ";" and "." not in marks) else ".")
        for mark in marks
    ]

    source, clocks, leads = Source([]), [], []
    for j, (column, kind) in enumerate(zip(layout.columns, kinds, strict=True)):
        start = pd.Series(column[header.skip :], dtype=str)
        values = cells.to_seconds(start) if marks[j] == ":" else cells.to_numbers(start, marks[j])
        values = values[~np.isnan(values)]
        if len(kinds) > 1 and (clock := _as_clock(j, values, header, marks[j])):
            clocks.append(clock)
        elif kind.count("text") <= max(kind.count("number"), 3) and marks[j] != ":":
            leads.append((j, len(np.unique(values)) > 4))
    # A device's own count of seconds is steadier than a wall clock, and either beats an index.
    clock = min(
        clocks,
        key=lambda c: (c.counts_rows, marks[c.column] == ":", not c.seconds, not c.cycle),
        default=None,
    )
    for j, plausible in leads:
        load = functools.partial(_load, path, layout, header, marks, j, clock, source.notes)
        source.leads.append(Lead(header.names[j], header.units[j], load, plausible))
    return source


def _as_clock(j: int, values: Array, header: Header, mark: str) -> Clock | None:
    name, unit = header.names[j], header.units[j].lower()
    if mark == ":":
        return Clock(j, 1.0, 86_400) if len(values) > 1 and np.ptp(values) > 0 else None
    steps = np.diff(values)
    if len(steps) == 0 or (
        unit_named(unit) not in (None, "counts")
        and not re.search(_TIME, name, re.I)
        and np.any(steps <= 0)
    ):
        return None
    rising = np.mean(steps >= 0) > 0.999 and np.mean(steps > 0) > 0.01
    if unit in SECONDS and (rising or re.search(_TIME, name, re.I)):
        return Clock(j, SECONDS[unit])
    if np.mean(steps == 1) > 0.8 and (np.any(values % 1 == 0)):
        cycle = (
            2 ** math.ceil(math.log2(values.max() + 1))
            if values.min() >= 0 and np.any(steps < 0)
            else None
        )
        return Clock(j, None, cycle, counts_rows=True)
    named = re.search(_TIME, name, re.I) and not unit_named(unit)
    if named or (rising and np.mean(steps > 0) > 0.5 and len(steps) > 20):
        return Clock(j, None, counts_rows=bool(re.search(_INDEX, name, re.I)))
    return None


def _load(
    path: Path,
    layout: Layout,
    header: Header,
    marks: list[str],
    j: int,
    clock: Clock | None,
    notes: list[str],
) -> tuple[Array, float | None]:
    wanted = {k: marks[k] for k in ([j, clock.column] if clock else [j])}
    values, *others = (
        column[header.skip :] for column in rows.read_columns(path, layout, wanted, notes)
    )
    if header.length and len(values) < header.length:
        raise ValueError(
            f"it is truncated: its header promises {header.length} samples, and it has {len(values)}."
        )
    gain, base = header.scales.get(j, (1, 0))
    values -= base
    values /= gain
    if not clock:
        return values, header.fs

    stamps = others.pop()
    if np.isnan(stamps).any():  # a row with only its stamp missing keeps its place
        real = ~(np.isnan(stamps) & np.isnan(values))
        values, stamps = values[real], bridge_gaps(stamps[real])
    if clock.cycle:
        stamps = timing.unwrap(stamps, clock.cycle, 0 if clock.counts_rows else clock.cycle / 2)
    numbers, step = timing.sample_numbers(stamps)
    if numbers[-1] >= len(values):
        values, recorded = np.full(numbers[-1] + 1, np.nan), values
        values[numbers] = recorded

    seconds = clock.seconds
    if not (seconds or clock.counts_rows or header.fs):
        # The units are a factor of 1000 apart, so at most one gives a rate that an ECG could have.
        unit = next(
            (u for u in ("s", "ms", "us", "ns") if 50 <= 1 / (step * SECONDS[u]) <= 20_000), None
        )
        seconds = SECONDS[unit] if unit else None
        if unit and unit != "s":
            notes.append(
                f"its time column has no unit; took {unit}, which gives about {1 / (step * SECONDS[unit]):.0f} Hz."
            )
    if not seconds:
        return values, header.fs
    stamps *= seconds
    fs = timing.rate(numbers, stamps)
    if header.fs and not math.isclose(fs, header.fs, rel_tol=0.02):
        raise ValueError(
            f"its header says {header.fs:g} Hz, but its time column says {fs:g} Hz. Correct one of them."
        )
    return values, header.fs or fs
