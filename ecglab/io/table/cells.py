"""What one cell of a table means."""

from __future__ import annotations

import re
import unicodedata

import numpy as np
import pandas as pd

from ecglab.signal import Array

_SPACES = "’' "
_NUMBER = re.compile(
    rf"[-+−]?(\d{{1,3}}([.,{_SPACES}]\d{{3}})+|\d+)?([.,]\d*)?(?<=[\d.])(e[-+]?\d+)?", re.I
)
_CLOCK = re.compile(
    r"\[?(\d+[-./]\d+[-./]\d+[T ]+)?(\d+:)?\d+:\d\d([.,]\d+)?( ?(Z|[-+]\d\d:?\d\d|[AP]M))?( [\d/]+)?\]?"
)
_MISSING = re.compile(
    r"[-–—!?.*]*|#?n/?[av]n?|null|none|[-+]?(inf|nan)|missing|leads?[ _-]?off!?|#[\w/]+[!?]", re.I
)


def tidy(cell: str) -> str:
    """A cell without its padding and quotes."""
    return unicodedata.normalize("NFKC", cell).strip().strip("'\"").strip()


def kind(cell: str) -> str:
    """One of "missing", "number", "clock" and "text"."""
    for name, pattern in (("missing", _MISSING), ("number", _NUMBER), ("clock", _CLOCK)):
        if pattern.fullmatch(cell):
            return name
    return "text"


def decimal_mark(numbers: list[str]) -> str:
    """Whether a column's decimals follow "." or ","; the other can only group thousands."""
    marked = [number for number in numbers if "." in number or "," in number]
    last = {max(".,", key=number.rfind) for number in marked}
    if not marked:
        return ""
    grouped = [
        re.fullmatch(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*", number) for number in marked
    ]
    deciding = [number for number, group in zip(marked, grouped, strict=True) if not group]
    marks = {max(".,", key=number.rfind) for number in deciding} or last
    if len(marks) > 1:
        raise ValueError("one column has both decimal points and decimal commas. Use one of them.")
    (mark,) = marks
    # 998, 999, 1,000: only the large numbers have the mark, so it is not a decimal.
    if not deciding and any(re.fullmatch(r"[-+−]?\d{3}", number) for number in numbers):
        return "," if mark == "." else "."
    return mark


def to_numbers(cells: pd.Series, decimal: str) -> Array:
    """A column as floats, with NaN for whatever is not a finite number."""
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
    return np.where(np.isfinite(values), values, np.nan)


def to_seconds(cells: pd.Series) -> Array:
    """A column of clock times as seconds. A date is left out; `timing` mends midnight."""
    parts = cells.astype(str).str.extract(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)(?: ?([AP])M)?")
    hours, minutes = parts[0].astype(float).fillna(0), parts[1].astype(float)
    hours = hours.where(parts[3].isna(), hours % 12 + 12 * (parts[3] == "P"))
    return (3600 * hours + 60 * minutes + parts[2].str.replace(",", ".").astype(float)).to_numpy()
