"""Find what parts a table's cells, and split a line there."""

import csv
import re

from ecgfiles.source import MILLIVOLTS, unit_named
from ecgfiles.table import cells

SINGLE = "\x1f"  # the separator of a file with one column: a character that is never there
SURE = "\t;|"  # unlike a comma or a space, these are never part of a number
SAMPLED = 300  # lines: enough to see what most of them have
NEARLY_ALL = 0.9  # of the lines: a sure separator in so many is taken even if it parts no numbers
GARBLED = 0.02  # of the lines may be no number at all
WHOLE = 0.02  # of the lines: if more have no comma, they are whole numbers and not short rows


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


def find_separator(body: list[str], top: list[str]) -> str:
    """The first separator that is in most rows, or else in the heading, and parts numbers."""
    sample = body[:: max(1, len(body) // SAMPLED)]

    def in_most(pattern: str) -> bool:
        return sum(bool(re.search(pattern, line)) for line in sample) > len(sample) / 2

    for separator in SURE + ", ":
        lines = [x for x in sample if separator in (x.strip() if separator == " " else x)]
        clean = sum(any(map(cells.holds_number, split(line, separator))) for line in lines)
        sure = separator in SURE and len(lines) > NEARLY_ALL * len(sample)
        if clean <= len(sample) / 2 and not sure:
            continue
        if separator == "," and _comma_is_decimal(sample, top):
            return SINGLE
        if separator == "," and in_most(r"\d,\d+ +[-+]?\d+(,|\s|$)"):
            continue  # decimal commas, with spaces between the columns
        return separator
    # Most rows have one cell, but a few may have a heart rate or a remark after it.
    for separator in SURE + "," * in_most(r"\."):
        if any(re.search(rf"\d[{separator}]+ *\w", line) for line in body):
            return separator
    named = any(re.fullmatch(r"\W*e[ck]g[^,]*(,[^\W\d][^,]+)+", line, re.I) for line in top)
    return "," if named else SINGLE


def _comma_is_decimal(body: list[str], top: list[str]) -> bool:
    """Whether lines such as -190,25 are one number each, and not two."""
    bares = [re.sub(rf"^{cells.LABEL}|{cells.UNIT}$", "", line.strip()) for line in body]
    pairs = [
        re.fullmatch(r"\s*([-+−]?[\d.]+)(?:,(\d+(?:e[-+]?\d+)?))?,?\s*", bare, re.I)
        for bare in bares
    ]
    if sum(map(bool, pairs)) < (1 - GARBLED) * len(pairs):
        return False
    numbers = [pair.groups("") for pair in pairs if pair]
    if any(
        "." in whole and not re.fullmatch(r"[-+−]?[1-9]\d{0,2}(\.\d{3})+", whole)
        for whole, _ in numbers
    ):
        return False
    if any(whole == "-0" or re.match(r"0\d", part) for whole, part in numbers):
        return True
    if bares[0] != body[0].strip():  # "312,5 uV", unless the 312 is a time
        wholes = [float(whole.replace("−", "-").replace(".", "")) for whole, _ in numbers]
        return wholes != sorted(wholes)
    heading = next(
        (split(line, ",") for line in reversed(top) if re.search(r"[^\W\d_]{2}", line)), None
    )
    if heading is None:
        return sum(not part for _, part in numbers) > WHOLE * len(numbers)
    return len(heading) == 1 or unit_named(heading[-1]) in MILLIVOLTS
