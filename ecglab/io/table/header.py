"""Names, units and the sampling rate, from the lines above a table.

Only these are taken. Whatever else a header holds, such as a person's name, goes no further.
"""

from __future__ import annotations

import itertools
import json
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ecglab.io.source import sounds_like_ecg, unit_named
from ecglab.io.table import cells
from ecglab.io.table.cells import SECONDS
from ecglab.io.table.layout import SINGLE, TIME, Layout, is_filled, is_names, split

INDEX = (
    r"^(n|no|nr|#|id|idx|index|row|unnamed.*|n?seq\w*|count(er)?"
    r"|samples?([ _]?(#|no\.?|n|id|num(ber)?|index|count(er)?|interval))?)$"
)
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_HERTZ = r"k?hz|hertz\w*|hercios?|herc\w*|гц|герц\w*|ヘルツ|赫兹|赫茲|헤르츠|هرتز|הרץ|เฮิรตซ์|हर्ट्ज़?|sps|samples/s\w*"
_RATE = (
    r"sampl\w*[ _]?(rate|freq)|\bfs\b|abtast|messrate|chantillon|muestreo|campionamento|amostragem"
)
_LABCHART = ("ChannelTitle=", "Range=", "UnitName=", "Interval=")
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
    """The general reading, and then what a known device adds to it."""
    width = len(layout.columns)
    header = Header([""] * width, [""] * width, _rate(layout.header))
    lone = (
        sum(
            any(cells.kind(cells.undress(cell)[1]) == "number" for cell in column[:50])
            for column in layout.columns
        )
        == 1
    )
    _name_columns(header, layout)
    for line in layout.header:  # a line such as "Unit,µV", in any language
        _, *values = (cells.tidy(part) for part in re.split(r"[,;:=\t]", line.strip(" ,;\t")))
        if values and (len(values) == 1 or lone) and unit_named(values[0]):
            header.units = [unit or values[0] for unit in header.units]
        elif lone and len(values) == 1 and not header.names[0]:
            lead = re.fullmatch(r"(?:\w+ )?(I{1,3}|aV[RLF]|V[1-6])", values[0])
            header.names[0] = lead[1] if lead else ""
    _biopac(header, layout)
    _labchart(header, layout)
    _opensignals(header, layout)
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


def _name_columns(header: Header, layout: Layout) -> None:
    """The names are in the last line above the data, or in the last but a few if units follow."""
    width, separator = len(layout.columns), layout.separator
    lines = [line.lstrip("#%/ ") for line in layout.header if is_filled(line.lstrip("#%/ "))]
    rows = [_headings(line, separator, width) for line in lines if re.search(r"\w", line)][-3:]
    if not rows:
        return
    row, units = rows[-1], [cell.strip("()[]*") for cell in rows[-1]]
    earlier = [above for above in rows[:-1] if len(above) >= max(len(units), width - 1)]
    formats = [unit for unit in units if not re.search(r"[:\d]", unit)]
    filled = [_is_numeric(column[:50]) for column in layout.columns]
    if (
        earlier
        and any(map(_is_unit, itertools.compress(units, filled)))
        and not is_names(formats)
        and len(units) <= width
    ):
        row = max(reversed(earlier), key=is_names)
        header.units = [unit.strip("-") for unit in units] + [""] * (width - len(units))
        if step := re.fullmatch(rf"{_NUMBER} ?(\w+)", units[0]):  # "0.008 sec", over an index
            header.fs, header.units[0] = _per_second(step[1], step[2]), ""
    elif earlier and width > 1 and not is_names(row) and is_names(earlier[-1]) > 1:
        row = earlier[-1]  # above a row of units that we do not know
    if (
        (re.search(_PERSONAL, " ".join(row), re.I) and len(row) <= 2)
        or (separator == SINGLE and re.search(r"[,;:]", row[0]))
        or (separator == " " and len(row) > width)
    ):
        return
    if any(cells.kind(c) == "number" and used for c, used in zip(row, filled, strict=False)):
        return
    if len(row) < width:
        if (
            separator == ","
            and len(row) > 1
            and not any("." in c[0] for c in layout.columns)
            and not _rises(layout.columns[0])
        ):
            raise ValueError(
                f"it has {len(row)} headings over {width} columns. If its commas are decimals too, save it with semicolons."
            )
        named = re.search(f"{TIME}|{INDEX}", split_unit(row[0])[0], re.I)
        if (
            len(row) == width - 1 > 1
            and _rises(layout.columns[0])
            and (not named or _rises(layout.columns[1]))
        ):
            row = ["", *row]  # R and pandas give their row numbers no heading
        elif len(row) < 2 or not is_names(row):
            return
        elif any(filled[len(row) :]):
            header.notes.append(
                f"its {len(row)} headings were put over the first of its {width} columns."
            )
    for j, heading in enumerate(row[:width]):
        name, unit = split_unit(heading)
        if unit and not _is_unit(unit) and (header.units[j] or sounds_like_ecg(name)):
            name, unit = heading, ""
        unit = unit or header.units[j]
        # Above a lone column, a line that is neither an ECG's name nor has a unit is a title.
        if width > 1 or unit_named(unit) or (re.fullmatch(r"\S+", name) and sounds_like_ecg(name)):
            header.names[j], header.units[j] = name.removeprefix("ECG: "), unit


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


def _is_numeric(column: list[str]) -> bool:
    return 2 * sum(cells.kind(cell) in ("number", "clock") for cell in column) > len(column)


def _rises(column: list[str]) -> bool:
    """Whether a column starts as a clock, a date or a count does."""
    start = [cell for cell in column[:200] if cell]
    if not all(cells.kind(cell) == "number" for cell in start):
        return all(cells.kind(cell) in ("clock", "text") for cell in start)
    steps = np.diff(cells.to_values(pd.Series(start, dtype=str), cells.decimal_mark(start) or "."))
    return len(steps) > 0 and bool(np.all(steps > 0))


def _first_channel(layout: Layout, channels: int) -> int:
    """The column where a device's channels start: after any date and time, and before any remarks."""
    after_time = next((j for j, c in enumerate(layout.columns) if not _rises(c)), 0)
    numeric = [j for j, column in enumerate(layout.columns) if _is_numeric(column)]
    return max(after_time, max(numeric, default=0) + 1 - channels)


def _rate(lines: list[str]) -> float | None:
    """The one sampling rate that the header states, if there is just one."""
    named: set[float | None] = set()
    unnamed: set[float | None] = set()
    for line in (line.strip(" ,;\t\"'") for line in lines):
        step = re.search(rf"{_NUMBER} ?(\w+)/sample", line) or re.search(
            rf"(?:interval|period)\W+{_NUMBER} ?(\w+)", line, re.I
        )
        hertz = re.fullmatch(rf"\D*?[,;:=\s]\W*{_NUMBER}\W*({_HERTZ})", line, re.I)
        if keyed := re.search(rf"(?:{_RATE})[^\d\n]{{0,24}}{_NUMBER}", line, re.I):
            named.add(_hertz(keyed.groups()[-1], "kHz" if "khz" in line.lower() else "Hz"))
        elif step and step[2].lower() in SECONDS and not re.search(r"\b(rr|qt|pr)\b", line, re.I):
            named.add(_per_second(step[1], step[2]))
        elif hertz and not re.search(_OTHER_HZ, line, re.I) and _hertz(hertz[1], hertz[2]) >= 100:
            unnamed.add(_hertz(hertz[1], hertz[2]))
    rates = {rate for rate in named or unnamed if rate and rate >= 10}
    return rates.pop() if len(rates) == 1 else None


def _hertz(number: str, unit: str) -> float:
    if re.fullmatch(r"[1-9][.,]\d00", number) and unit.lower() != "khz":  # 1,000 Hz
        return float(re.sub("[.,]", "", number))
    return float(number.replace(",", ".")) * (1000 if unit.lower() == "khz" else 1)


def _per_second(number: str, unit: str) -> float | None:
    step = float(number.replace(",", ".")) * SECONDS.get(unit.lower(), 0)
    return round(1 / step, 4) if step else None


def _biopac(header: Header, layout: Layout) -> None:
    """After "2 channels" come a name and a unit for each; the first row counts the samples."""
    lines = [cells.tidy(line.strip(",;\t ")) for line in layout.header if is_filled(line)]
    for i, line in enumerate(lines):
        count = re.fullmatch(r"(\d+) channels?", line)
        if (
            not count
            or not 0 < (n := int(count[1])) <= len(header.names)
            or len(lines) <= i + 2 * n
        ):
            continue
        header.names[-n:], header.units[-n:] = (
            lines[i + 1 : i + 2 * n : 2],
            lines[i + 2 : i + 2 * n + 1 : 2],
        )
        top = pd.Series([column[0] for column in layout.columns[-n:]], dtype=str)
        counts = cells.to_values(top, "," if top.str.contains(r",(?!\d{3}$)").any() else ".")
        if counts.min() > 10 and np.ptp(counts) == counts[0] % 1 == 0:
            header.skip, header.length = 1, int(counts[0])


def _labchart(header: Header, layout: Layout) -> None:
    """Rows such as "ChannelTitle=" and "UnitName=" stand above the time column."""
    keyed = (split(line, layout.tabs) for line in layout.header if "=" in line)
    rows = {key: values for key, *values in keyed}
    titles, ranges, units = (rows.get(key, []) for key in _LABCHART[:3])
    if not (titles or units):
        return
    header.settings = {k: rows[k] for k in rows.keys() & _LABCHART}
    width = len(layout.columns)
    header.names, header.units = [""] * width, [""] * width
    first = _first_channel(layout, len(titles or units))
    described = itertools.zip_longest(titles, ranges, units, fillvalue="")
    for j, (title, span, unit) in zip(range(first, width), described, strict=False):
        # With no unit of its own, a channel is in that of its range, such as "2.000 mV".
        header.names[j], header.units[j] = title, unit.strip("*") or span.lstrip("0123456789.,± ")


def _opensignals(header: Header, layout: Layout) -> None:
    """A line of JSON names the columns, and gives each sensor and its number of bits."""
    if not any("OpenSignals" in line for line in layout.header):
        return
    try:
        line = next(line for line in layout.header if "{" in line)
        if line.startswith('"'):  # quoted by a spreadsheet
            line = split(line, layout.separator)[0]
        devices = json.loads(line[line.index("{") : line.rindex("}") + 1]).values()
        columns = [(device, name) for device in devices for name in device["column"]]
        for j, (device, name) in enumerate(columns):
            header.fs, header.names[j], header.units[j] = (
                float(device["sampling rate"]),
                name,
                "bits",
            )
            channels = device["column"][-len(device["sensor"]) :]
            if name in channels:
                sensor = device["sensor"][channels.index(name)]
                header.names[j], header.units[j] = f"{sensor} {name}", "counts"
                bits = device["resolution"][channels.index(name) - len(channels)]
                raw = not any(re.match(r"-\d", cell) for cell in layout.columns[j])  # not yet in mV
                if sensor.startswith("ECG") and device["device"].startswith("bitalino") and raw:
                    # 3.3 V across the converter, behind a gain of 1100
                    header.scales[j], header.units[j] = (2**bits * 1.1 / 3.3, 2**bits / 2), "mV"
    except (StopIteration, ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(
            "its OpenSignals header is damaged, or does not match its columns."
        ) from None
