"""Names, units and the sampling rate, from the lines above a table.

Only these are taken. Whatever else a header holds, such as a person's name, goes no further.
"""

import itertools
import re
from dataclasses import dataclass, field

import numpy as np

from ecgfiles.source import sounds_like_ecg, unit_named
from ecgfiles.table import cells
from ecgfiles.table.cells import SECONDS
from ecgfiles.table.layout import TIME, Layout, is_filled, is_names
from ecgfiles.table.separator import SINGLE, split

INDEX = (
    r"^(n|no|nr|#|id|idx|index|row|unnamed.*|n?seq\w*|count(er)?"
    r"|samples?([ _]?(#|no\.?|n|id|num(ber)?|index|count(er)?|interval))?)$"
)
HEADING_ROWS = 3  # the names are at most this far above the data: units and the like may follow
SLOWEST = 10  # Hz: a lower rate in a header is that of something else
SLOWEST_UNNAMED = 100  # Hz: with no word for "rate", a lower one may be the mains' or a filter's
_NUMBER = r"(\d+(?:[.,]\d+| \d{3})?(?:[eE][-+]?\d{1,3})?)"
_HERTZ = r"k?hz|hertz\w*|hercios?|herc\w*|гц|герц\w*|ヘルツ|赫兹|赫茲|헤르츠|هرتز|הרץ|เฮิรตซ์|हर्ट्ज़?|sps|samples/s\w*"
_RATE = (
    r"sampl\w*[ _]?(rate|freq)|\bfs\b|abtast|messrate|chantillon|muestreo|campionamento|amostragem"
)
_OTHER_HZ = r"filt|notch|pass|band|mains|line|netz|cut"
_PERSONAL = r"\b(n[ao]me?|naam|nombre|patient\w*|paciente|subject|proband|dob)\b|birth|geburt|naissance|nacimiento"
_PERSONAL += "|имя|氏名|姓名"


@dataclass
class Header:
    """What the header says. A `scale` is a column's (gain, base): value = (number − base) / gain."""

    names: list[str]
    units: list[str]
    fs: float | None = None
    scales: dict[int, tuple[float, float]] = field(default_factory=dict)
    skip: int = 0  # rows that look like data and are not
    length: int | None = None  # the number of rows promised
    settings: dict[str, list[str]] = field(default_factory=dict)  # that later blocks must repeat
    notes: list[str] = field(default_factory=list)


def read_header(layout: Layout) -> Header:
    """What any header may say, whichever program wrote it."""
    width = len(layout.columns)
    header = Header([""] * width, [""] * width, stated_rate(layout.header))
    lone = sum(any(map(cells.holds_number, c[: cells.GLANCE])) for c in layout.columns) == 1
    _name_columns(header, layout)
    for line in layout.header:  # a line such as "Unit,µV", in any language
        _, *values = (cells.tidy(part) for part in re.split(r"[,;:=\t]", line.strip(" ,;\t")))
        if values and (len(values) == 1 or lone) and unit_named(values[0]):
            header.units = [unit or values[0] for unit in header.units]
        elif lone and len(values) == 1 and not header.names[0]:
            lead = re.fullmatch(r"(?:\w+ )?(I{1,3}|aV[RLF]|V[1-6])", values[0])
            header.names[0] = lead[1] if lead else ""
    return header


def split_unit(heading: str) -> tuple[str, str]:
    """A heading such as "ecg [uV]", "time_s" or "U / mV" as its name and its unit."""
    if match := re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", heading, re.S):
        return match[1], match[2].strip()
    match = re.fullmatch(r"(?:(.*?)(\s*/\s*|_|,? in |,? |\.))?([^\W\d_]+)", heading)
    if match and _is_unit(match[3]) and (len(match[3]) > 1 or (match[2] or " ") != " "):
        return match[1] or "", match[3]
    return heading, ""


def _is_unit(text: str) -> bool:
    return bool(unit_named(text)) or text.lower() in SECONDS


def _has_volts(row: list[str]) -> bool:
    """Whether a row has a heading with both a name and a voltage's unit."""
    return any(name and unit_named(unit) for name, unit in map(split_unit, row))


def _name_columns(header: Header, layout: Layout) -> None:
    """Give each column the name and unit that stand above it."""
    width, separator = len(layout.columns), layout.separator
    filled = [cells.mostly(column, "number", "clock") for column in layout.columns]
    row = _find_headings(header, layout, filled)
    if (
        not row
        or (re.search(_PERSONAL, " ".join(row), re.I) and len(row) <= 2 and not _has_volts(row))
        or (separator == SINGLE and re.search(r"[,;:]", row[0]))
        or (separator == " " and len(row) > width)
        or "number" in map(cells.kind, itertools.compress(row, filled))
    ):
        return  # it is a title or a setting
    if len(row) < width:
        row = _align(row, layout)
        if row and any(filled[len(row) :]):
            header.notes.append(
                f"it has {len(row)} headings for {width} columns. They were taken as the names of "
                f"the first {len(row)} columns."
            )
    for j, heading in enumerate(row[:width]):
        if j and re.search(_PERSONAL, row[j - 1], re.I) and not any(layout.columns[j][-1:]):
            continue  # "Name" and a person's name, beside the table
        name, unit = split_unit(heading)
        if unit and not _is_unit(unit) and (header.units[j] or sounds_like_ecg(name)):
            name, unit = heading, ""
        unit = unit or header.units[j]
        # Above a lone column, a line that is neither an ECG's name nor has a unit is a title.
        if width > 1 or unit_named(unit) or (re.fullmatch(r"\S+", name) and sounds_like_ecg(name)):
            header.names[j], header.units[j] = name.removeprefix("ECG: "), unit


def _find_headings(header: Header, layout: Layout, filled: list[bool]) -> list[str]:
    """The last line above the data, unless that holds units. Those go into `header`."""
    width = len(layout.columns)
    lines = (line.lstrip("#%/ ") for line in layout.header)
    worded = [line for line in lines if is_filled(line) and re.search(r"\w", line)]
    rows = [_headings(line, layout.separator, width) for line in worded[-HEADING_ROWS:]]
    *above, last = rows or [[]]
    above = [row for row in above if len(row) >= max(len(last), width - 1)]
    if not above:
        return last
    units = [cell.strip("()[]*") for cell in last]
    words = [unit for unit in units if not re.search(r"[:\d]", unit)]  # unlike "hh:mm:ss"
    known = any(map(_is_unit, itertools.compress(units, filled)))
    if known and not (is_names(words) or _has_volts(last)) and len(units) <= width:
        header.units[: len(units)] = [unit.strip("-") for unit in units]
        if step := re.fullmatch(rf"{_NUMBER} ?(\w+)", units[0]):  # "0.008 sec", over an index
            header.fs, header.units[0] = _per_second(step[1], step[2]), ""
        return max(reversed(above), key=is_names)
    unknown_units = width > 1 and not is_names(last) and is_names(above[-1]) > 1
    return above[-1] if unknown_units else last


def _align(row: list[str], layout: Layout) -> list[str]:
    """Too few headings, each over its own column; or none, if they are only a title."""
    columns = layout.columns
    if len(row) < 2:
        return []
    if not _rises(columns[0]):
        if layout.separator == "," and not any("." in column[0] for column in columns):
            raise ValueError(
                f"it has {len(row)} headings over {len(columns)} columns. If its numbers have "
                "decimal commas, save it with semicolons between the columns."
            )
    elif len(row) == len(columns) - 1:
        named = re.search(f"{TIME}|{INDEX}", split_unit(row[0])[0], re.I)
        if not named or _rises(columns[1]):
            return ["", *row]  # R and pandas give their row numbers no heading
    return row if is_names(row) else []


def _headings(line: str, separator: str, width: int) -> list[str]:
    """A line's cells. Between spaces, "Lead II" and "time (s)" are one heading each."""
    if separator != " ":
        return split(line, separator)
    if len(wide := re.split(r"\s{2,}", line.strip())) == width:
        return [cells.tidy(cell) for cell in wide]
    line = re.sub(r"\s+(?=[(\[])", "", line)
    if len(row := split(line, " ")) > width:
        row = split(re.sub(r"(?i)\b(lead|ch(?:annel)?) (?=\w)", r"\1_", line), " ")
    return [re.sub(r"(?i)^(lead)_", r"\1 ", cell) for cell in row]


def _rises(column: list[str]) -> bool:
    """Whether a column starts as a clock, a date or a count does."""
    start = [cell for cell in column[: cells.GLANCE] if cell]
    if not all(cells.kind(cell) == "number" for cell in start):
        return all(cells.kind(cell) in ("clock", "text") for cell in start)
    steps = np.diff(cells.to_numbers(start))
    return len(steps) > 0 and bool(np.all(steps > 0))


def stated_rate(lines: list[str]) -> float | None:
    """The one sampling rate that the header states, if there is just one."""
    named: set[float | None] = set()
    unnamed: set[float] = set()
    for line in (line.strip(" ,;\t\"'") for line in lines):
        step = re.search(rf"{_NUMBER} ?(\w+)/sample", line) or re.search(
            rf"(?:interval|period)\W+{_NUMBER} ?(\w+)", line, re.I
        )
        hertz = re.fullmatch(rf"\D*?[,;:=\s]\W*{_NUMBER}\W*({_HERTZ})", line, re.I)
        if keyed := re.search(rf"(?:{_RATE})[^\d\n]{{0,24}}{_NUMBER}", line, re.I):
            named.add(_hertz(keyed.groups()[-1], "kHz" if "khz" in line.lower() else "Hz"))
        elif step and step[2].lower() in SECONDS and not re.search(r"\b(rr|qt|pr)\b", line, re.I):
            named.add(_per_second(step[1], step[2]))
        elif hertz and not re.search(_OTHER_HZ, line, re.I):
            unnamed.add(_hertz(hertz[1], hertz[2]))
    rates = {rate for rate in named if rate and rate >= SLOWEST}
    if not named:
        rates = {rate for rate in unnamed if rate >= SLOWEST_UNNAMED}
    return rates.pop() if len(rates) == 1 else None


def _hertz(number: str, unit: str) -> float:
    if unit.lower() == "khz":
        return 1000 * _float(number)
    grouped = re.fullmatch(r"[1-9][.,]\d{3}", number)  # 1,024 Hz: no ECG is as slow as 1.024
    return _float(re.sub("[.,]", "", number) if grouped else number)


def _per_second(number: str, unit: str) -> float | None:
    step = _float(number) * SECONDS.get(unit.lower(), 0)
    return round(1 / step, 4) if step else None


def _float(number: str) -> float:
    return float(number.replace(",", ".").replace(" ", ""))
