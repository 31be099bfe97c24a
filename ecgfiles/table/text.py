"""A file as lines of text, with a row for each sample."""

import codecs
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ecgfiles.source import check_length
from ecgfiles.table import cells
from ecgfiles.table.layout import HEAD, Text, is_filled
from ecgfiles.table.separator import SINGLE, find_separator

WIDE = 20  # numbers in a row, before a table may be lying on its side
MOST_LINES = 500  # in a table that lies on its side, header and all
START = 100 * WIDE  # characters of a long row: room for that many numbers, however they are written
NEARLY_ALL = 0.9  # of a UTF-16 text's characters are ASCII, which leaves every other byte 0
WORDY = 200  # lines: a header is no longer
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def open_text(path: Path) -> Text:
    """What opens a file as text, in its own encoding."""
    with path.open("rb") as file:
        head = file.read(HEAD)
    encoding = _encoding(head)
    if re.search(r"[\x00-\x08\x0e-\x19]", head.decode(encoding, "replace")):
        advice = (
            "A WFDB .dat file needs its .hea file in the same folder."
            if path.suffix == ".dat"
            else "Export it as CSV or EDF from the program that made it."
        )
        raise ValueError(f"it is a binary file in an unknown format. {advice}")
    return lambda: path.open(encoding=encoding, errors="replace")


def in_memory(lines: Iterable[str]) -> Text:
    """What opens these lines as text."""
    buffer = io.BytesIO()
    buffer.writelines(f"{line}\n".encode("utf-8", "replace") for line in lines)
    content = buffer.getvalue()
    return lambda: io.TextIOWrapper(io.BytesIO(content), encoding="utf-8")


def upright(text: Text) -> Text:
    """The same table, turned if its samples run along a few long rows."""
    with text() as file:
        lines = list(itertools.islice(file, MOST_LINES))
    if len(lines) in (0, MOST_LINES):
        return text
    longest = max(lines, key=len)
    separator = find_separator([cells.tighten(longest[:START])], [])
    cell = rf'(?:^|(?<=[{separator}]))(?:"[^"]*"|[^{separator}]*)' if separator != " " else r"\S+"

    def row(line: str) -> Iterator[str]:
        line = re.sub(r"[:=] *\[", separator, line, count=1)  # after a list's name
        line = cells.tighten(line).lstrip("[").rstrip(f"]\n {separator}")
        return (match[0] for match in re.finditer(cell, line))

    def kind(cell: str) -> str:
        return cells.kind(cells.bare(cell))

    long = [
        line
        for line in filter(is_filled, lines)
        if sum(kind(cell) in ("number", "clock") for cell in row(line[:START])) >= WIDE
    ]
    if separator == SINGLE or not long or (width := sum(1 for _ in row(longest))) < 2 * len(long):
        return text
    check_length(width * len(long))
    columns = itertools.zip_longest(*map(row, long), fillvalue="")
    first = next(columns)
    if "text" in map(kind, first) or (len(first) > 1 and not first[0]):  # the rows have names
        first = tuple(name if kind(name) == "text" else "row" for name in first)
    above = (line.rstrip() for line in lines[: lines.index(long[0])])
    turned = ("\t".join(column).rstrip() or "NaN" for column in itertools.chain([first], columns))
    return in_memory(itertools.chain(above, turned))


def _encoding(head: bytes) -> str:
    for mark, encoding in _BOMS.items():
        if head.startswith(mark):
            return encoding
    for encoding, half in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if half.count(0) > NEARLY_ALL * len(half) > 0:
            return encoding
    foreign = re.sub(r"[\x00-\x7f]", "", head.decode("utf-8", "replace"))
    if foreign.count("\ufffd") <= len(foreign) / 2:  # a stray byte makes no other encoding
        return "utf-8"
    # Lone accented letters are too little to guess from, and nearly always Western European.
    wordy = b"\n".join(line for line in head.splitlines()[:WORDY] if not line.isascii())
    if re.search(rb"[\x80-\xff]{3}", wordy):
        from charset_normalizer import from_bytes

        asian = [] if b"\xb5V" in wordy else ["cp932", "gb18030", "cp949"]  # they lack that µ
        likely = ["cp1251", "cp1253", "cp1252", *asian]
        if guess := from_bytes(wordy, cp_isolation=likely).best():
            return guess.encoding
    return "cp1252"
