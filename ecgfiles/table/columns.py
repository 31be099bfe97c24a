"""Decide which columns of a table are time and which are leads, and load a lead."""

import functools
import re
from pathlib import Path

import numpy as np
import pandas as pd

from ecgfiles import checks
from ecgfiles.source import Array, Lead, Source, figure, sounds_like_ecg
from ecgfiles.table import cells, clocks, devices, packets, rows, streams
from ecgfiles.table.header import Header, read_header
from ecgfiles.table.layout import Layout, Text, find_layout
from ecgfiles.table.streams import Column, Stream
from ecgfiles.table.text import open_text, upright
from ecgfiles.timing.grid import on_grid
from ecgfiles.timing.stamps import Clock, run_on

RARE = 0.1  # an ECG has at least this share of its column's rows, and falls for each rise
STRAY_WORDS = 3  # a column that has no numbers yet may have this many, and still be a lead
FEW_LEVELS = 4  # a column with no more values than this is a flag, not a signal


def open_table(path: Path, fs: float | None = None) -> Source:
    """The leads of a text file. `fs` is the rate that the user gave, if any."""
    notes: list[str] = []
    text = open_text(path)
    leads = packets.read_packets(text, fs, notes) or read_table(text, fs, notes)
    return Source(leads, notes, path.stat().st_size)


def read_table(text: Text, fs: float | None, notes: list[str]) -> list[Lead]:
    """The leads of a table. What the user should know goes into `notes` as one is loaded."""
    layout = find_layout(upright(text))
    header = read_header(layout)
    devices.amend(header, layout)
    columns = _columns(layout, header)
    found, sampled = [], []
    for j, column in enumerate(columns):
        values = column.values[~np.isnan(column.values)]
        name = column.name or streams.usual(column.labels)
        unit = streams.usual(column.units) or column.unit
        if len(columns) > 1 and (
            clock := clocks.as_clock(j, values, name, unit, column.mark == ":")
        ):
            found.append(clock)
        elif column.mark != ":" and _holds_samples(column):
            sampled.append(j)
    best, _ = clocks.choose(found)
    tags = streams.find_tags(columns, sampled, columns[best.column].values if best else None)
    sampled = [j for j in sampled if j != tags]
    # A coarser clock than the best is only a second opinion on the same rows.
    own_times = [
        c.column
        for c in found
        if not (c.counts_rows or c.guessed)
        and ((best and c.rank == best.rank) or np.median(np.diff(columns[c.column].values)) > 0)
    ]

    leads = []
    for j in sampled:
        # Recordings may stand side by side, each after a time column of its own.
        times = [k for k in own_times if k < j] or [0]
        start = max((k for k in sampled if times[0] < k < times[-1]), default=-1)
        clock, counter = clocks.choose([c for c in found if c.column > start])
        kinds = streams.find_streams(columns, j, tags, alone=len(sampled) == 1)
        most = max(kind.rows.sum() for kind in kinds)
        for kind in kinds:
            load = functools.partial(
                _load, layout, header, columns, j, kind, clock, counter, fs, notes
            )
            levels = set(np.array(columns[j].texts, dtype=object)[kind.rows | (most == 0)])
            plausible = len(levels) > FEW_LEVELS and kind.rows.sum() >= RARE * most
            steps = np.diff(columns[j].values[kind.rows])
            plausible &= np.sum(steps < 0) >= RARE * np.sum(steps > 0)  # unlike any count
            leads.append(Lead(kind.name, kind.unit, load, bool(plausible)))
    return leads


def _columns(layout: Layout, header: Header) -> list[Column]:
    parts = [[cells.undress(cell) for cell in column[header.skip :]] for column in layout.columns]
    marks = []
    for column in parts:
        kinds = [cells.kind(text) for _, text, _ in column]
        numbers = [
            text for (_, text, _), kind in zip(column, kinds, strict=True) if kind == "number"
        ]
        marks.append(":" if kinds.count("clock") > len(numbers) else cells.decimal_mark(numbers))
    usual = "," if "," in marks or (layout.separator == ";" and "." not in marks) else "."
    columns = []
    for name, unit, column, mark in zip(header.names, header.units, parts, marks, strict=True):
        labels, texts, units = map(list, zip(*column or [("", "", "")], strict=True))
        values = cells.to_values(pd.Series(texts, dtype=str), mark or usual)
        columns.append(Column(name, unit, labels, texts, units, values, mark or usual))
    return columns


def _holds_samples(column: Column) -> bool:
    """Numbers, or nothing yet. An ECG's column of odd figures is kept, to be refused."""
    words = [text for text in column.texts if cells.kind(text) == "text"]
    if len(words) <= max(np.sum(~np.isnan(column.values)), STRAY_WORDS):
        return True
    figures = {word for word in words if re.search(r"\d", word)}
    return sounds_like_ecg(column.name) and len(figures) > streams.MOST_KINDS


def _load(
    layout: Layout,
    header: Header,
    columns: list[Column],
    j: int,
    stream: Stream,
    clock: Clock | None,
    counter: Clock | None,
    fs: float | None,
    notes: list[str],
) -> tuple[Array, float | None]:
    notes += header.notes
    wanted = [j, *(c.column for c in (clock, counter) if c)]
    read, others, joins = rows.read_columns(layout, header, columns, wanted, stream, notes)
    values = read.pop(j)
    if header.length and len(values) < header.length:
        raise ValueError(
            f"it is truncated: it should have {header.length:,} samples, but has {len(values):,}."
        )
    notes += checks.mixed_rows(values)
    gain, base = header.scales.get(j, (1, 0))
    values -= base
    values /= gain
    stamps = read[clock.column] if clock else None
    # A counter that also counts the rows of another kind would make a gap of each.
    counts = read[counter.column] if counter and not others else None
    if clock and clock.counts_rows and others:
        clock = None
    if joins:
        rate = header.fs or fs
        place = (
            f"{figure(joins[0] / rate, 4)} s into the samples" if rate else f"at row {joins[0] + 1}"
        )
        notes.append(
            f"it holds {len(joins) + 1} blocks, which may have been recorded at different times. They "
            f"were joined in order, so the signal may jump at each join. The first join is {place}."
        )
        if stamps is not None:
            run_on(stamps, joins)
    return on_grid(values, clock, stamps, counts, header.fs, fs, notes)
