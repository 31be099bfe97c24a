"""What one cell of a table means."""

import contextlib
import re
import unicodedata

import numpy as np
import pandas as pd

from ecgfiles.source import MILLIVOLTS, Array, unit_named

SECONDS = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds", "с", "秒"], 1.0),
    **dict.fromkeys(["ms", "msec", "msecs", "millis", "milliseconds", "мс"], 1e-3),
    **dict.fromkeys(["us", "µs", "μs", "usec", "micros", "microseconds"], 1e-6),
    **dict.fromkeys(["ns", "nanoseconds"], 1e-9),
    "min": 60.0,
}
GLANCE = 200  # cells: enough to tell what a column holds, past a slow start
OVERFLOW = 1e30  # no measurement is this large; instruments write 9.9e37 for "out of range"
LABEL = r">?[^\W\d][\w .()\[\]/-]{0,30}[:=]"
UNIT = r"(?i:[mµμun]?V|(?:mill?i|micro)?volts?|[mµμun]?s|m?sec|counts|bpm|mmHg|%)"
_DRESSED = re.compile(rf"({LABEL})? ?(.+?) ?({UNIT})?")
_LOOSE = re.compile(rf"(?<=\w[:=]) +(?=[-+−.\d])|(?<=\d) (?={UNIT}(?![^\s,;|\"']))")
_COMMENT = re.compile(
    r"(?m)^([ \t\"']*[-+−.\d].*?)[ \t]*\"?(?://|#(?![\w/]+[!?]|N/?[AVD]\b|[A-Z]{3}$)).*"
)
_SPACES = "’' "
_NUMBER = re.compile(
    rf"[-+−]?(\d{{1,3}}([.,{_SPACES}]\d{{3}})+|\d+)?([.,]\d*)?(?<=[\d.])(e[-+]?\d+)?", re.I
)
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")  # 1,234 may be a thousand
_PLAIN = re.compile(r"-?\d+(\.\d+)?")
_CLOCK = re.compile(
    r"\[?(\d+[-./ ]\w+[-./ ]\d+[T ]+)?(\d+:)?\d+:\d\d([.,]\d+|:\d{3,6})?( ?(Z|[-+]\d\d:?\d\d|[AP]M))?( [\d/]+)?\]?"
)
_MISSING = re.compile(
    r"[-–—!?.*]*|#?n/?[av]n?|null|none|[-+]?(inf|nan)|missing|leads?[ _-]?off!?|#[\w/]+[!?]", re.I
)


def tidy(cell: str) -> str:
    """A cell without its padding and quotes."""
    return unicodedata.normalize("NFKC", cell).strip().strip("'\"").strip()


def kind(cell: str) -> str:
    """One of "missing", "number", "clock" and "text"."""
    if _PLAIN.fullmatch(cell):  # nearly every cell is, and this test is the quickest
        return "number"
    for name, pattern in (("missing", _MISSING), ("number", _NUMBER), ("clock", _CLOCK)):
        if pattern.fullmatch(cell):
            return name
    return "text"


def mostly(column: list[str], *kinds: str) -> bool:
    """Whether most cells at the start of a column are of these kinds."""
    start = column[:GLANCE]
    return 2 * sum(kind(cell) in kinds for cell in start) > len(start)


def bare(cell: str) -> str:
    """A cell without its padding, quotes, label and unit."""
    return undress(tidy(cell))[1]


def holds_number(cell: str) -> bool:
    """Whether a cell is a number, with or without a label and a unit."""
    return kind(bare(cell)) == "number"


def undress(cell: str) -> tuple[str, str, str]:
    """A cell such as "ECG:0.19 mV" as its label, number and unit. Any other cell is left whole."""
    match = _DRESSED.fullmatch(cell) if kind(cell) == "text" else None
    if not match or kind(match[2]) not in ("number", "missing"):
        return "", cell, ""
    return (match[1] or "").strip(">:= "), match[2], match[3] or ""


def unit_ratio(unit: str, wanted: str) -> float:
    """What turns a number in `unit` into one in `wanted`: NaN if they measure different things."""
    if unit in ("", wanted):
        return 1.0
    volts = [MILLIVOLTS.get(unit_named(u) or "", np.nan) for u in (unit, wanted)]
    seconds = [SECONDS.get(u.lower(), np.nan) for u in (unit, wanted)]
    return np.fmax(volts[0] / volts[1], seconds[0] / seconds[1])


def tighten(text: str) -> str:
    """Rows with each label and unit joined to its number, so that a space always parts two cells."""
    return _LOOSE.sub("", text)


def strip_comments(text: str) -> str:
    """Rows of numbers without whatever follows a # or //. A spreadsheet's #N/A stays."""
    return _COMMENT.sub(r"\1", text) if "#" in text or "//" in text else text


def decimal_mark(numbers: list[str]) -> str:
    """Whether a column's decimals follow "." or ","; the other can only group thousands."""
    marked = [number for number in numbers if "." in number or "," in number]
    if not marked:
        return ""
    deciding = [number for number in marked if not _GROUPED.fullmatch(number)]
    marks = {max(".,", key=number.rfind) for number in deciding or marked}
    if len(marks) > 1:
        raise ValueError("one column has both decimal points and decimal commas. Use one of them.")
    (mark,) = marks
    # 998, 999, 1,000: only the large numbers have the mark, so it is not a decimal.
    if not deciding and any(re.fullmatch(r"[-+−]?\d{3}", number) for number in numbers):
        return "," if mark == "." else "."
    return mark


def to_numbers(texts: list[str]) -> Array:
    """A few cells as floats, whichever decimal mark they have."""
    mark = decimal_mark([text for text in texts if kind(text) == "number"])
    return to_values(pd.Series(texts, dtype=str), mark or ".")


def to_values(cells: pd.Series, mark: str) -> Array:
    """A column as floats. `mark` is that of its decimals, or ":" for clock times."""
    return _to_seconds(cells) if mark == ":" else _to_floats(cells, mark)


def _to_floats(cells: pd.Series, decimal: str) -> Array:
    """A column as floats, with NaN for whatever is not a finite number."""
    if cells.dtype.kind not in "iuf" and decimal == ".":
        with contextlib.suppress(ValueError):
            cells = cells.astype(float)
    if cells.dtype.kind not in "iuf":
        text = (
            cells.astype(str)
            .str.normalize("NFKC")
            .str.replace("−", "-")
            .str.strip()
            .str.strip("'\",;")
        )
        grouping = re.escape("," if decimal == "." else ".")
        text = text.str.replace(rf"(?<=\d)[{grouping}{_SPACES}](?=\d{{3}}(\D|$))", "", regex=True)
        cells = pd.to_numeric(text.str.replace(decimal, "."), errors="coerce")
    values = cells.to_numpy(dtype=float, na_value=np.nan)
    return np.where(abs(values) < OVERFLOW, values, np.nan)


def _to_seconds(cells: pd.Series) -> Array:
    """A column of clock times as seconds. A date is left out; `stamps` mends midnight."""
    text = cells.astype(str)
    middle = str(text.iloc[len(text) // 2])
    if re.search(r"\d[T ]\d+:\d\d( ?[AP]M)?$", middle):  # a date, to the minute
        text = text.str.replace(r"(:\d\d)( ?[AP]M)?$", r"\1:00\2", regex=True)
    parts = text.str.extract(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+|:\d{3,6})?)(?!\d)(?: ?([AP])M)?")
    hours, minutes = parts[0].astype(float).fillna(0), parts[1].astype(float)
    hours = hours.where(parts[3].isna(), hours % 12 + 12 * (parts[3] == "P"))
    seconds = parts[2].str.replace("[,:]", ".", regex=True).astype(float)
    return (3600 * hours + 60 * minutes + seconds).to_numpy()
