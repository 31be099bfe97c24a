"""Read the chosen columns of a table's data, a few megabytes at a time."""

from __future__ import annotations

import array
import io
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ecglab.io.source import check_length
from ecglab.io.table import cells
from ecglab.io.table.layout import Layout, is_filled, split
from ecglab.signal import Array


def read_columns(
    path: Path, layout: Layout, marks: dict[int, str], notes: list[str]
) -> list[Array]:
    """The columns in `marks`, which gives each one's decimal mark, or ":" for a clock.

    The first is the lead. Words in the place of its samples are gaps, and are noted.
    """
    parts = [array.array("d") for _ in marks]  # these grow in place, so nothing is held twice
    lead = next(iter(marks))
    count = odd = 0
    for lines in _batches(path, layout, notes, timed=len(marks) > 1):
        frame = _parse(lines, layout, marks[lead], count)
        for part, (j, mark) in zip(parts, marks.items(), strict=True):
            if mark != marks[lead] and mark != ":" and frame[j].dtype.kind == "f":
                frame[j] = _parse(lines, layout, mark, count)[j]
            new = cells.to_seconds(frame[j]) if mark == ":" else cells.to_numbers(frame[j], mark)
            part.frombytes(new.tobytes())
        unread = frame[lead][np.isnan(parts[0][count:])].dropna().astype(str).value_counts()
        odd += sum(n for text, n in unread.items() if cells.kind(cells.tidy(text)) != "missing")
        check_length(count := count + len(frame))
    if odd > count / 4:
        raise ValueError(f"{odd} of its {count} rows have no plain number for the sample.")
    if odd:
        notes.append(f"{odd} of its samples are not numbers, and are treated as missing.")
    return [np.frombuffer(part) for part in parts]


def _batches(path: Path, layout: Layout, notes: list[str], timed: bool) -> Iterator[list[str]]:
    blank = 0
    with path.open(encoding=layout.encoding, errors="replace") as file:
        for _ in itertools.islice(file, len(layout.header)):
            pass
        lines = file.readlines(1 << 22)
        while lines:
            following = file.readlines(1 << 22)
            if len(following) < 100:
                lines, following = lines + following, []
                _trim_end(lines, layout, notes)
            filled = list(filter(is_filled, lines))
            blank += len(lines) - len(filled)
            if filled:
                yield filled
            lines = following
    if blank and not timed:
        notes.append(
            f"{blank} empty rows were skipped. If they are missing samples, write NaN in them."
        )


def _trim_end(lines: list[str], layout: Layout, notes: list[str]) -> None:
    """Drop a last row that was cut off as it was being written, and any closing remarks."""

    def decimals(line: str) -> list[int]:
        return [len(re.sub(r"^[^.,]*", "", cell)) for cell in split(line, layout.separator)]

    def is_remark(line: str) -> bool:
        first = split(line, layout.separator)[0]
        return cells.kind(first) == "text" and not re.match(r"\W*\d", first)

    if len(lines) > 20 and re.fullmatch(r".*\d.*(?<![,;\t ])", lines[-1]):  # with no line end
        *earlier, last = map(decimals, lines[-20:])
        if all(row == earlier[0] != last for row in earlier):
            lines.pop()
            notes.append(
                "its last row is incomplete, so the file may be truncated. That row was left out."
            )
    labelled = cells.kind(layout.columns[0][0]) == "text"
    while lines and (not is_filled(lines[-1]) or (not labelled and is_remark(lines[-1]))):
        lines.pop()


def _parse(lines: list[str], layout: Layout, decimal: str, before: int) -> pd.DataFrame:
    width, separator = len(layout.columns), layout.separator
    text = "".join(lines)
    if "\0" in text:
        raise ValueError(
            f"it turns into binary data after row {before + text[: text.index(chr(0))].count(chr(10))}."
        )
    widest = (
        width if separator == " " else max(width, max(line.count(separator) for line in lines) + 1)
    )
    try:
        frame = pd.read_csv(
            io.StringIO(text),
            sep=r"\s+" if separator == " " else separator,
            names=range(widest + 1),
            decimal="\x1e" if decimal == separator else decimal,
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
        )
    except pd.errors.ParserError:
        frame = pd.DataFrame()
    if len(frame) != len(lines) or not isinstance(frame.index, pd.RangeIndex):
        raise ValueError(
            f"after row {before} of its data, a quotation mark is not closed or a row is too long."
        )
    extra = (
        frame.iloc[:, width:]
        .dropna(axis=1, how="all")
        .apply(pd.to_numeric, errors="coerce")
        .notna()
        .any(axis=1)
    )
    if extra.any():
        raise ValueError(
            f"row {before + extra.argmax() + 1} of its data has more than {width} numbers."
        )
    return frame
