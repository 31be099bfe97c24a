"""Names, units and the sampling rate, from the lines above a table.

Only these are taken. Whatever else a header holds, such as a person's name, goes no further.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field

from ecglab.io.source import sounds_like_ecg, unit_named
from ecglab.io.table import cells
from ecglab.io.table.layout import SINGLE, Layout, is_filled, split

SECONDS = {
    "s": 1,
    "sec": 1,
    "secs": 1,
    "second": 1,
    "seconds": 1,
    "с": 1,
    "秒": 1,
    "min": 60,
    "ms": 1e-3,
    "msec": 1e-3,
    "millis": 1e-3,
    "milliseconds": 1e-3,
    "мс": 1e-3,
    "us": 1e-6,
    "µs": 1e-6,
    "μs": 1e-6,
    "micros": 1e-6,
    "ns": 1e-9,
}
_NUMBER = r"(\d+(?:[.,]\d+)?)"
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


def read_header(layout: Layout) -> Header:
    """The general reading, and then what a known device adds to it."""
    width = len(layout.columns)
    header = Header([""] * width, [""] * width, _rate(layout.header))
    lone = (
        sum(any(cells.kind(cell) == "number" for cell in column[:50]) for column in layout.columns)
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
    width, separator = len(layout.columns), layout.separator
    lines = [line.lstrip("#%/ ") for line in layout.header]
    if separator == " ":
        lines = [re.sub(r"\s+(?=[(\[])", "", line) for line in lines]
    rows = [split(line, separator) for line in lines if is_filled(line) and re.search(r"\w", line)]
    if (
        len(rows) > 1
        and len(rows[-1]) <= width
        and any(_is_unit(c.strip("()[]")) for c in rows[-1])
    ):
        units = [cell.strip("()[]") for cell in rows[-1] + [""] * (width - len(rows[-1]))]
        if (
            all(_is_unit(unit) or len(unit) < 4 or re.search(r"[:\d]", unit) for unit in units)
            and len(rows[-2]) == width
        ):
            header.units = [unit.strip("-") for unit in units]
            rows.pop()
            if step := re.fullmatch(
                rf"{_NUMBER} ?(\w+)", units[0]
            ):  # "0.008 sec", over a sample index
                header.fs, header.units[0] = _per_second(step[1], step[2]), ""
    if not rows or (re.search(_PERSONAL, " ".join(rows[-1]), re.I) and len(rows[-1]) <= 2):
        return
    row = rows[-1]
    if width > 2 and len(row) == width - 1 and layout.columns[0][:2] == ["1", "2"]:
        row = ["", *row]  # R gives its row numbers no heading
    if (
        separator == ","
        and 1 < len(row) < width
        and all(cells.kind(c) == "text" for c in row)
        and not any("." in c[0] for c in layout.columns)
    ):
        raise ValueError(
            f"it has {len(row)} headings over {width} columns. If its commas are decimals too, save it with semicolons."
        )
    if (
        len(row) < width
        or (separator == SINGLE and re.search(r"[,;:]", row[0]))
        or any(cells.kind(c) == "number" for c in row)
    ):
        return
    for j, heading in enumerate(row[:width]):
        name, unit = split_unit(heading)
        if unit and not _is_unit(unit) and (header.units[j] or sounds_like_ecg(name)):
            name, unit = heading, ""
        unit = unit or header.units[j]
        # Above a lone column, a line that is neither an ECG's name nor has a unit is a title.
        if width > 1 or unit_named(unit) or (re.fullmatch(r"\S+", name) and sounds_like_ecg(name)):
            header.names[j], header.units[j] = name.removeprefix("ECG: "), unit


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
        counts = {column[0] for column in layout.columns[-n:]}
        if len(counts) == 1 and (first := counts.pop()).isdecimal() and int(first) > 10:
            header.skip, header.length = 1, int(first)


def _labchart(header: Header, layout: Layout) -> None:
    """Rows such as "ChannelTitle=" and "UnitName=" stand above the time column."""
    for key, *values in (split(line, layout.separator) for line in layout.header if "=" in line):
        target = {"ChannelTitle=": header.names, "UnitName=": header.units}.get(key)
        if target and 0 < len(values) <= len(target):
            target[:] = [""] * (len(target) - len(values)) + values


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
