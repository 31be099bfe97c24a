"""From the start of a text file, work out how its table is laid out."""

from __future__ import annotations

import codecs
import csv
import re
import statistics
from dataclasses import dataclass
from pathlib import Path

from ecglab.io.source import unit_named
from ecglab.io.table import cells

HEAD = 1 << 18  # bytes
SINGLE = "\x1f"  # the separator of a file with one column: a character that is never there
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


@dataclass(frozen=True)
class Layout:
    """`header` is every line before the data, and `columns` the first few thousand cells of each."""

    encoding: str
    separator: str
    header: list[str]
    columns: list[list[str]]


def find_layout(path: Path) -> Layout:
    """Decode the start of a file, and find its separator and its first row of data."""
    with path.open("rb") as file:
        head = file.read(HEAD)
    encoding = _encoding(head)
    text = head.decode(encoding, "replace")
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        advice = (
            "A WFDB .dat needs its .hea beside it."
            if path.suffix == ".dat"
            else "Export it as CSV or EDF."
        )
        raise ValueError(f"it is a binary file, not a text table. {advice}")
    lines = re.split(r"\r\n|\r|\n", text)[: -1 if len(head) == HEAD else None]
    filled = [i for i, line in enumerate(lines) if is_filled(line)]
    if not filled:
        raise ValueError("the file is empty, or has only blank lines.")
    body = [lines[i] for i in filled[len(filled) // 2 :] if re.search(r"\d", lines[i])]
    separator = _separator(body[:: max(1, len(body) // 300)], [lines[i] for i in filled[:100]])
    rows = [split(lines[i], separator) for i in filled[:4000]]
    room = (
        statistics.mode(line.count(separator) + 1 for line in body or [""])
        if separator != " "
        else 0
    )
    first, width = _extent(rows, room)
    columns = [[row[j] if j < len(row) else "" for row in rows[first:]] for j in range(width)]
    _refuse_dressed_numbers(columns)
    if width > 1 and any(
        re.fullmatch(r"-\d+ 0\d+|0\d+ -\d+", f"{a} {b}") for a, b in zip(*columns[:2], strict=True)
    ):
        raise ValueError(
            "its numbers have been split in two at their decimal commas. Use the original file."
        )
    return Layout(encoding, separator, lines[: filled[first]], columns)


def _extent(rows: list[list[str]], room: int) -> tuple[int, int]:
    """The first row of data and the number of columns. A usual row has `room` cells, some empty."""
    kinds = [[cells.kind(cell) for cell in row] for row in rows]
    late = [row for row in kinds[len(kinds) // 2 :] if "number" in row]
    if not late:
        _refuse_dressed_numbers([[cell for row in rows[len(rows) // 2 :] for cell in row]])
        raise ValueError("we found no table with a row of numbers for each sample.")
    usual = statistics.mode(map(len, late))
    room = max(room, usual)
    numeric = [
        j for j in range(usual) if sum(row[j : j + 1] == ["text"] for row in late) <= len(late) / 2
    ]

    def fits(i: int) -> bool:
        return len(rows[i]) <= room or (room > 1 and kinds[i][room:] == ["text"])  # a remark

    def is_data(i: int) -> bool:
        """No words where the numbers go, though one cell beside a number may be garbled."""
        words = [rows[i][j] for j in numeric if kinds[i][j : j + 1] == ["text"]]
        garbled = "number" in kinds[i] and all(re.search(r"\d", word) for word in words)
        filled = re.search(r"[^-*]", "".join(rows[i])) and set(kinds[i]) != {"text"}
        return bool(fits(i) and filled and (garbled or not words))

    def is_heading(i: int) -> bool:
        return not is_data(i) and bool(re.match(r"\W*[^\W\d]", "".join(rows[i])))

    every = range(len(rows))
    first = next(
        (i for i in every if is_data(i) and not any(map(is_heading, every[i + 1 : i + 3]))),
        every[-1],
    )
    # The last columns may be filled only now and then, or have only a heading so far.
    heading = len(rows[first - 1]) if first and len(rows[first - 1]) <= room else 0
    return first, max(usual, heading, *(len(rows[i]) for i in every[first:] if fits(i)))


def _refuse_dressed_numbers(columns: list[list[str]]) -> None:
    dressed = r"\([\d.,]+\)|[\d.,]+-|[-+]?[\d.,]+ ?[mµμun]?[Vs]|[^\W\d]\w*[:=] ?[-+]?[\d.,]+"
    for column in columns:
        found = [cell for cell in column if re.fullmatch(dressed, cell)]
        if len(found) > len(column) / 10:
            raise ValueError(
                f"it has cells such as {found[0]!r}. Save them as plain numbers, with any unit in the heading."
            )


def is_filled(line: str) -> bool:
    """False for a blank line, a row of empty cells, and a comment. A lone "" is a missing sample."""
    return bool(line.strip(" \t\r\n,;|\x1a\u00a0")) and not line.startswith(
        ("# ", "#\n", "%", "//")
    )


def split(line: str, separator: str) -> list[str]:
    """A line's cells, without any empty ones at the end."""
    line = " ".join(line.split()) if separator == " " else line
    try:
        row = [
            cells.tidy(cell.rstrip(",;") if separator == SINGLE else cell)
            for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error:
        raise ValueError(
            "it has a line too long for a table with one row for each sample."
        ) from None
    while len(row) > 1 and not row[-1]:
        row.pop()
    return row


def _encoding(head: bytes) -> str:
    for mark, encoding in _BOMS.items():
        if head.startswith(mark):
            return encoding
    for encoding, half in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if half.count(0) > 0.9 * len(half) > 0:
            return encoding
    foreign = re.sub(r"[\x00-\x7f]", "", head.decode("utf-8", "replace"))
    if (
        foreign.count("\ufffd") <= len(foreign) / 2
    ):  # a stray byte does not make it another encoding
        return "utf-8"
    # Lone accented letters are too little to guess from, and nearly always Western European.
    wordy = b"\n".join(line for line in head.splitlines()[:200] if not line.isascii())
    if re.search(rb"[\x80-\xff]{3}", wordy):
        from charset_normalizer import from_bytes

        asian = [] if b"\xb5V" in wordy else ["cp932", "gb18030", "cp949"]  # they lack that µ
        likely = ["cp1251", "cp1253", "cp1252", *asian]
        if guess := from_bytes(wordy, cp_isolation=likely).best():
            return guess.encoding
    return "cp1252"


def _separator(body: list[str], top: list[str]) -> str:
    """The first separator that is in most rows, and leaves numbers behind it."""
    for separator in "\t;|, ":
        rows = [
            split(line, separator)
            for line in body
            if separator in (line.strip() if separator == " " else line)
        ]
        clean = sum(any(cells.kind(cell) == "number" for cell in row) for row in rows)
        if clean <= len(body) / 2 and not (separator in "\t;|" and len(rows) > 0.9 * len(body)):
            continue
        if separator == ",":
            if _comma_is_decimal(body, top):
                return SINGLE
            if (
                sum(bool(re.search(r"\d,\d+ +[-+]?\d+(,|\s|$)", line)) for line in body)
                > len(body) / 2
            ):
                continue  # decimal commas, with spaces between the columns
        return separator
    return SINGLE


def _comma_is_decimal(body: list[str], top: list[str]) -> bool:
    """Whether lines such as -190,25 are one number each, and not two."""
    pairs = [
        re.fullmatch(r"\s*([-+−]?[\d.]+)(?:,(\d+(?:e[-+]?\d+)?))?,?\s*", line, re.I)
        for line in body
    ]
    if sum(map(bool, pairs)) < 0.98 * len(pairs):
        return False
    numbers = [pair.groups("") for pair in pairs if pair]
    if any(
        "." in whole and not re.fullmatch(r"[-+−]?[1-9]\d{0,2}(\.\d{3})+", whole)
        for whole, _ in numbers
    ):
        return False
    if any(whole == "-0" or re.match(r"0\d", part) for whole, part in numbers):
        return True
    heading = next(
        (split(line, ",") for line in reversed(top) if re.search(r"[^\W\d_]{2}", line)), None
    )
    if heading is None:
        return sum(not part for _, part in numbers) > len(numbers) / 50
    return len(heading) == 1 or bool(
        unit_named(heading[-1]) and unit_named(heading[-1]) != "counts"
    )
