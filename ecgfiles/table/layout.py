"""From the start of a text file, work out how its table is laid out."""

import re
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import TextIO, TypeAlias

from ecgfiles.source import sounds_like_ecg
from ecgfiles.table import cells
from ecgfiles.table.separator import SINGLE, find_separator, split

HEAD = 1 << 18  # characters: room for any header, and many rows
FIRST_ROWS = 4000  # from which the columns are judged: several beats, even at 1000 Hz
TOP = 100  # lines: a heading is among these
WORN = 0.01  # of the rows: a rarer label belongs to the header, or was garbled
WIDE_ROWS = 3  # the fewest that show a column; one or two long rows are garbled
UNDER_HEADING = 2  # rows of data: so few, with a heading after them, are part of the header
ACCOUNTING = 0.1  # of a column's cells: so many in brackets are negative numbers, not remarks
ARROW = " -> "  # between the time and the row, in an Arduino's serial monitor
TIME = r"^(ts?|tid|tijd|czas)$|time|zeit|temps|tiempo|tempo\b|время|时间|時間"


Text: TypeAlias = Callable[[], TextIO]


class NoTable(ValueError):
    """A text has no rows of numbers."""


@dataclass(frozen=True)
class Layout:
    """`header` is every line before the data, and `columns` the first few thousand cells of each."""

    text: Text
    separator: str
    header: list[str]
    columns: list[list[str]]
    loose: bool  # whether spaces stand between numbers and their labels or units

    @property
    def tabs(self) -> str:
        """The separator of a header's lines, which may have tabs over a lone column."""
        return "\t" if self.separator == SINGLE else self.separator


def find_layout(text: Text) -> Layout:
    """From the start of a text, find its separator, its first row of data and its columns."""
    with text() as file:
        head = file.read(HEAD)
    lines = head.split("\n")[: -1 if len(head) == HEAD else None]
    filled = [i for i, line in enumerate(lines) if is_filled(line)]
    if not filled:
        raise NoTable("the file is empty, or has only blank lines.")
    plain = [cells.strip_comments(lines[i]) for i in filled]
    body = [line for line in plain[len(plain) // 2 :] if re.search(r"\d", line)]
    loose = any(cells.tighten(line) != line for line in body)
    body = [cells.tighten(line).rpartition(ARROW)[2] for line in body]
    separator = find_separator(body, plain[:TOP])
    rows = [split(prepare(line, separator, loose), separator) for line in plain[:FIRST_ROWS]]
    first, width = _extent(rows, separator)
    columns = [[row[j] if j < len(row) else "" for row in rows[first:]] for j in range(width)]
    _refuse_accounting(columns)
    if width > 1 and any(
        re.fullmatch(r"-\d+ 0\d+|0\d+ -\d+", f"{a} {b}") for a, b in zip(*columns[:2], strict=True)
    ):
        raise ValueError(
            "its numbers have been split in two at their decimal commas. Use the original file."
        )
    return Layout(text, separator, lines[: filled[first]], columns, loose)


def prepare(text: str, separator: str, loose: bool) -> str:
    """Rows of data, made ready to be split at their separator."""
    text = cells.strip_comments(text).replace(ARROW, separator)
    return cells.tighten(text) if loose else text


def _extent(rows: list[list[str]], separator: str) -> tuple[int, int]:
    """The first row of data and the number of columns.

    A heading sets the number if it has one for each column. A remark after a row adds none.
    """
    kinds = _kinds(rows)
    late = [row for row in kinds[len(kinds) // 2 :] if "number" in row]
    if not late:
        _refuse_accounting([[cell for row in rows[len(rows) // 2 :] for cell in row]])
        raise NoTable("it holds no table with a row of numbers for each sample.")
    usual = statistics.mode(map(len, late))
    numeric = [
        j for j in range(usual) if sum(row[j : j + 1] == ["text"] for row in late) <= len(late) / 2
    ]
    busy = [j for j in numeric if any(row[j : j + 1] == ["number"] for row in late)]
    named = next((i for i, row in enumerate(rows[:TOP]) if is_names(row) > 1), len(rows))

    def reach(row: list[str]) -> int:
        return [*row, "text"].index("text", min(usual, len(row)))

    def is_data(i: int) -> bool:
        """No words where the numbers go, though one cell beside a number may be garbled."""
        whole = i > named and all(kinds[i][j : j + 1] == ["number"] for j in busy)
        worded = [] if whole else numeric  # notes may stand beside a whole row, under headings
        words = [rows[i][j] for j in worded if kinds[i][j : j + 1] == ["text"]]
        garbled = "number" in kinds[i] and all(re.search(r"\d", word) for word in words)
        filled = re.search(r"[^-*]", "".join(rows[i])) and set(kinds[i]) != {"text"}
        fits = reach(kinds[i]) <= max(room, len(rows[i - 1]) if i else 0)
        return bool(fits and filled and (garbled or not words))

    def is_heading(i: int) -> bool:
        return not is_data(i) and bool(re.match(r"\W*[^\W\d]", "".join(rows[i])))

    every = range(len(rows))
    widths = sorted(reach(row) for row in late)
    room = max(usual, widths[-min(WIDE_ROWS, len(widths))])
    starts = (i for i in every if not any(map(is_heading, every[i + 1 :][:UNDER_HEADING])))
    first = next(filter(is_data, starts), every[-1])
    first += _numbers_columns(rows[first : first + 2])
    headings = [
        len(rows[i])
        for i in every[max(0, first - 2) : first]
        if (is_names(rows[i][:room]) and (room > 1 or i == first - 1))
        or (i == first - 1 and room > 1 and "number" not in kinds[i])
    ]
    return first, max([room, *headings]) if separator != " " else room


def _kinds(rows: list[list[str]]) -> list[list[str]]:
    """Each cell's kind. "ECG:512" is a number if the data are written so, unlike "Age:45" above them."""
    parts = [[cells.undress(cell) for cell in row] for row in rows]
    worn = Counter((label, bool(unit)) for row in parts[len(rows) // 2 :] for label, _, unit in row)
    dress = {("", False), *(style for style, count in worn.items() if count > WORN * len(rows))}
    return [
        [cells.kind(cell) if (label, bool(unit)) in dress else "text" for label, cell, unit in row]
        for row in parts
    ]


def _numbers_columns(rows: list[list[str]]) -> bool:
    """Whether the first of two rows is 0,1,2, as pandas heads columns that have no names."""
    if len(rows) < 2 or len(rows[0]) < 2:
        return False
    numbers = rows[0] if rows[0][0] else rows[0][1:]  # the index has no heading
    if numbers != [str(j) for j in range(len(numbers))]:
        return False
    return rows[0] != ["0", "1"] or not cells.to_numbers(rows[1][:1])[0] > 0  # else, time moves on


def _refuse_accounting(columns: list[list[str]]) -> None:
    for column in columns:
        found = [cell for cell in column if re.fullmatch(r"\([\d.,]+\)|[\d.,]+-", cell)]
        if len(found) > ACCOUNTING * len(column):
            raise ValueError(
                f"it has cells such as {found[0][:20]!r}. Save them as plain numbers, such as -0.19."
            )


def is_names(row: list[str]) -> int:
    """How many of a row's cells could head a column of time or of ECG."""
    names = (re.split(r" ?[(\[/]", cell)[0] for cell in row)
    return sum(bool(sounds_like_ecg(name) or re.search(TIME, name, re.I)) for name in names)


def is_filled(line: str) -> bool:
    """False for a blank line, a row of empty cells, and a comment. A lone "" is a missing sample."""
    return bool(line.strip(" \t\r\n,;|\x1a\u00a0")) and not line.startswith(
        ("# ", "#\n", "%", "//")
    )
