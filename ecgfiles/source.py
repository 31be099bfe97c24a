"""What every format's reader provides, and the units and lead names that they share."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.integer]

MAX_BYTES = 4 * 10**9
MAX_SAMPLES = 200_000_000  # in one lead: over two days at 1000 Hz
SAME_RATE = 0.005  # of a rate: two that are this close are the same
LONGEST_SHOWN = 40  # characters of one name in a message
LISTED = 70  # characters of names in a message: enough for the twelve leads
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
MILLIVOLTS = {"V": 1e3, "mV": 1.0, "uV": 1e-3, "nV": 1e-6}
_SPELLINGS = {
    "V": r"v|volts?|в|伏",
    "mV": r"m ?v|m(ill?i)?volts?|мв|毫伏",
    "uV": r"(u|[^ -~]{1,2}) ?v|(u|mi[ck]ro)volts?|мкв|微伏",  # µ, in whatever encoding
    "nV": r"nv|nanovolts?",
    "counts": r"counts?|adc|adu|raw|lsb",
}
_ECG = r"(?<![a-z])(e[ck]g|экг|lead|ableitung)|心电|心電|^(ml)?i{1,3}$|^av[rlf]$|^m?(v|cl)[1-9]$"


class TooLarge(ValueError):
    """A file passes one of the limits."""


@dataclass(frozen=True)
class Lead:
    """One channel. `unit` is spelled as in the file. `load` gives its values and rate, if known."""

    name: str
    unit: str
    load: Callable[[], tuple[Array, float | None]]
    plausible: bool = True  # False for a counter, a marker or a constant


@dataclass
class Source:
    """A file's channels, and anything that the user should be told about reading it."""

    leads: list[Lead]
    notes: list[str] = field(default_factory=list)
    text_size: int = 0  # bytes, if it is a text file: only there can rows be overlooked


def unit_named(text: str) -> str | None:
    """The unit that `text` spells: a key of `MILLIVOLTS`, or "counts"."""
    return next((u for u, s in _SPELLINGS.items() if re.fullmatch(s, text.strip(), re.I)), None)


def sounds_like_ecg(name: str) -> bool:
    """Whether a channel's name is that of an ECG lead."""
    return bool(re.search(_ECG, name.strip(), re.I))


def listing(names: list[str]) -> str:
    """Names for a message, which stays short however many or long they are."""
    shown: list[str] = []
    for name in names:
        if sum(map(len, shown)) > LISTED:
            return f"{', '.join(shown)} and {len(names) - len(shown)} more"
        shown.append(repr(name if len(name) <= LONGEST_SHOWN else f"{name[: LONGEST_SHOWN - 1]}…"))
    return ", ".join(shown)


def counted(number: int, thing: str) -> str:
    """Such as "1 row" or "2,000 rows", for a message."""
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def where(rows: Integers) -> str:
    """Rows of the data, counted from 0, in a few words."""
    others = f" and at {counted(len(rows) - 1, 'later row')}" if len(rows) > 1 else ""
    return f"at row {rows[0] + 1} of its data{others}"


def figure(number: float, digits: int = 6) -> str:
    """A number for a message, with so many significant digits and never an exponent."""
    return np.format_float_positional(float(number), digits, fractional=False, trim="-")


def check_length(samples: float) -> None:
    """Refuse a lead too long to hold, before making room for it."""
    if samples > MAX_SAMPLES:
        raise TooLarge(
            f"it is {samples:,.0f} samples long, and the limit is {MAX_SAMPLES:,}. Split it into "
            "shorter files, or look for a wrong time stamp."
        )


def check_size(size: int, what: str = "its unpacked data") -> None:
    """Refuse more bytes than the limit."""
    if size > MAX_BYTES:
        raise TooLarge(
            f"{what} is too large: the limit is {figure(MAX_BYTES / 1e9)} GB. Split the recording "
            "into shorter files."
        )
