"""Read the chosen columns of a table's data, a few megabytes at a time."""

import array
import io
import itertools
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ecgfiles.source import Array, check_length, counted
from ecgfiles.table import cells, devices
from ecgfiles.table.header import Header
from ecgfiles.table.layout import Layout, is_filled, prepare
from ecgfiles.table.separator import split
from ecgfiles.table.streams import Column, Stream, usual

BATCH = 1 << 22  # characters
FOOTER = 50  # lines: more closing remarks than this are data that we failed to read
ENDING = 20  # lines: if so many are written alike, a last one that differs was cut off
MOST_WORDS = 0.25  # of the rows: with more words in the place of samples, the column is misread
LONGEST_CELL = 200  # characters: the rest of a longer row is a remark


def read_columns(
    layout: Layout,
    header: Header,
    columns: list[Column],
    wanted: list[int],
    stream: Stream,
    notes: list[str],
) -> tuple[dict[int, Array], int, list[int]]:
    """The wanted columns in the rows of one stream, the count of other rows, and where blocks join.

    The first column is the lead's, and any others keep time. Words in the place of samples are gaps.
    """
    parts = {j: array.array("d") for j in wanted}  # these grow in place, so nothing is held twice
    lead, *clocks = wanted
    marks = {j: columns[j].mark for j in (*wanted, *stream.rivals)}
    units = {j: usual(columns[j].units) or columns[j].unit for j in clocks}
    worded = {j for j in (stream.tag and stream.tag[0], stream.unit_column) if j is not None}
    count = odd = others = remarks = 0
    joins = set()
    for lines in _batches(layout, header, notes, timed=bool(clocks)):
        if not lines:
            joins.add(len(parts[lead]))
            continue
        frame = _parse(lines, layout, marks, worded, count)
        values, words, other = _samples(frame, lead, marks[lead], stream)
        new, keep = {lead: values}, ~other
        for j in clocks:
            new[j], _, unread = _numbers(frame[j], marks[j], units[j])
            if unread.any():  # a word in the place of the time starts a remark
                remark = keep & unread & ~_each(frame[j], lambda text: any(map(str.isdigit, text)))
                remarks, keep = remarks + remark.sum(), keep & ~remark
        if clocks:
            keep &= ~(np.isnan(values) & np.isnan(new[clocks[0]]))
        for j, part in parts.items():
            part.frombytes(new[j][keep].tobytes())
        odd, others = odd + np.sum(words & keep), others + other.sum()
        check_length(count := count + len(frame))
    if odd > MOST_WORDS * count:
        raise ValueError(
            f"it has no plain number for the sample in {counted(odd, 'row')} out of {count:,}."
        )
    for number, note in (
        (
            odd,
            "it has text in the place of a number in {}. Each such sample is treated as missing.",
        ),
        (others, "the reader left out {} of another kind, such as a heart rate or another lead."),
        (
            remarks,
            "the reader skipped {} of text. If another recording starts there, split the file.",
        ),
    ):
        notes += [note.format(counted(number, "row"))] if number else []
    read = {j: np.frombuffer(part) for j, part in parts.items()}
    return read, others, sorted(joins - {0, len(read[lead])})


def _samples(frame: pd.DataFrame, j: int, mark: str, stream: Stream) -> tuple[Array, Any, Any]:
    """A lead's values, which of its cells are words, and which rows belong to something else."""
    values, labels, words = _numbers(frame[j], mark, stream.unit)
    missing = np.isnan(values)
    other = (labels != stream.label) & ~(missing & (labels == ""))
    if stream.unit_column:
        values *= _each(frame[stream.unit_column], lambda u: cells.unit_ratio(u, stream.unit))
        other |= np.isnan(values) & ~missing
    if stream.tag:
        other |= _each(frame[stream.tag[0]], str) != stream.tag[1]
    for rival in stream.rivals:
        other |= missing & frame[rival].notna().to_numpy()
    return values, words, other


def _numbers(column: pd.Series, mark: str, unit: str) -> tuple[Array, Any, Any]:
    """A column's values in `unit`, each cell's label, and which cells are unreadable words."""
    values = cells.to_values(column, mark).copy()
    labels, words = np.array(""), np.zeros(len(values), dtype=bool)
    if (unread := np.isnan(values) & column.notna().to_numpy()).any():
        codes, distinct = pd.factorize(column[unread].astype(str))
        label, text, own = zip(*(cells.undress(cells.tidy(cell)) for cell in distinct), strict=True)
        ratios = np.array([cells.unit_ratio(u, unit) for u in own])
        numbers = cells.to_values(pd.Series(text, dtype=str), mark) * ratios
        # A cell in the unit of something else, such as "70 bpm", is labelled by that unit.
        named = np.where(np.isnan(ratios), own, label).astype(object)
        known = np.array([cells.kind(cell) == "missing" for cell in text])
        labels = np.full(len(values), "", dtype=object)
        values[unread], labels[unread] = numbers[codes], named[codes]
        words[unread] = (np.isnan(numbers) & ~known)[codes]
    return values, labels, words


def _each(column: pd.Series, function: Callable[[str], Any]) -> Any:
    """A function of each cell's text, worked out once for each distinct text."""
    codes, distinct = pd.factorize(column.fillna(""))
    return np.array([function(cells.bare(str(cell))) for cell in distinct])[codes]


def _batches(layout: Layout, header: Header, notes: list[str], timed: bool) -> Iterator[list[str]]:
    """The rows of data, many at a time. An empty batch stands for the header of a later block."""
    blank = 0
    with layout.text() as file:
        for _ in itertools.islice(file, len(layout.header) + header.skip):
            pass
        lines = file.readlines(BATCH)
        while lines:
            following = file.readlines(BATCH)
            if len(following) < FOOTER + ENDING:
                lines, following = lines + following + file.readlines(), []
                _trim_end(lines, layout, notes)
            all_data = min(lines, default="") >= "0" and max(lines) < ":"  # all start with digits
            filled = lines if all_data else list(filter(is_filled, lines))
            blank += len(lines) - len(filled)
            if header.settings and not all_data:
                yield from _blocks(filled, layout, header.settings)
            elif filled:
                yield filled
            lines = following
    if blank and not timed:
        notes.append(
            f"the reader skipped {counted(blank, 'empty row')}. If an empty row is a missing "
            "sample, write NaN in it."
        )


def _blocks(
    lines: list[str], layout: Layout, settings: dict[str, list[str]]
) -> Iterator[list[str]]:
    """Part the rows at the header that starts each later block. It must agree with the first."""
    for is_header, group in itertools.groupby(lines, lambda line: bool(re.match(r'"?\w+=', line))):
        part = list(group)
        for key, *values in (split(line.rstrip("\n"), layout.tabs) for line in part if is_header):
            meaning = devices.range_unit if key == "Range=" else str  # a range's size may change
            if [*map(meaning, settings.get(key, values))] != [*map(meaning, values)]:
                raise ValueError(f"its blocks differ in {key[:-1]}. Export one block at a time.")
        yield [] if is_header else part


def _trim_end(lines: list[str], layout: Layout, notes: list[str]) -> None:
    """Drop a last row that was cut off as it was being written, and any closing remarks."""

    def decimals(line: str) -> list[int]:
        row = split(cells.strip_comments(line), layout.separator)
        return [len(re.sub(r"^[^.,]*", "", cell)) for cell in row]

    def is_remark(line: str) -> bool:
        first = split(line, layout.separator)[0]
        return cells.kind(first) == "text" and not re.match(r"\W*\d", first)

    if len(lines) > ENDING and re.fullmatch(r".*\d.*(?<![,;\t ])", lines[-1]):  # with no line end
        *earlier, last = map(decimals, lines[-ENDING:])
        if all(row == earlier[0] != last[: len(row)] for row in earlier):
            lines.pop()
            notes.append(
                "its last row is incomplete, so the file may be truncated. That row was left out."
            )
    room = 0 if cells.mostly(layout.columns[0], "text") else FOOTER
    while lines and (not is_filled(lines[-1]) or (room and is_remark(lines[-1]))):
        room -= is_filled(lines.pop())


def _parse(
    lines: list[str], layout: Layout, marks: dict[int, str], worded: set[int], before: int
) -> pd.DataFrame:
    """The columns in `marks`, as numbers where pandas can make them so, and `worded` as text."""
    width, separator = len(layout.columns), layout.separator
    longest = LONGEST_CELL * (width + 1)
    if max(map(len, lines)) > longest:  # pandas would pad each row to match
        lines = [x if len(x) <= longest else x[:longest].replace('"', "") + "\n" for x in lines]
    text = prepare("".join(lines), separator, layout.loose)
    if "\0" in text:
        row = before + text.count("\n", 0, text.index("\0"))
        raise ValueError(f"it is damaged: after row {row} of its data, it is no longer text.")
    decimal = next(mark for mark in (*marks.values(), ".") if mark != ":")
    texts = worded | {j for j, mark in marks.items() if mark != decimal}
    try:
        frame = pd.read_csv(
            io.StringIO(separator.join(map(str, range(width + 1))) + "\n" + text),
            sep=r"\s+" if separator == " " else separator,
            usecols=sorted({*marks, *worded, width}),
            dtype={str(j): str for j in texts},
            index_col=False,
            decimal="\x1e" if decimal == separator else decimal,
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
        ).rename(columns=int)
    except pd.errors.ParserError:
        frame = pd.DataFrame()
    if len(frame) != len(lines):
        raise ValueError(f"after row {before} of its data, a quotation mark is not closed.")
    # A last column that is seldom filled may hold a list, such as the intervals since the last one.
    extra = ~np.isnan(cells.to_values(frame[width], decimal))
    if extra.any() and (width - 1 in marks or not cells.mostly(layout.columns[-1], "missing")):
        raise ValueError(
            f"row {before + extra.argmax() + 1} of its data has more than "
            f"{counted(width, 'number')}, unlike the rows before it. Correct or delete that row."
        )
    return frame
