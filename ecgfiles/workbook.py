"""Excel workbooks. Each sheet becomes tab-separated text, for the table reader."""

import contextlib
import dataclasses
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ecgfiles import table
from ecgfiles.source import Source, TooLarge, check_length, check_size

MOST_ROWS = 1 << 20  # on a sheet of Excel's
_XLS = b"\xd0\xcf\x11\xe0"  # how a workbook of Excel 97 to 2003 starts


def is_workbook(path: Path) -> bool:
    """By its content, since many a file named .xls is plain text."""
    with path.open("rb") as file:
        start = file.read(4)
    return start == _XLS or (start[:2] == b"PK" and path.suffix.lower().startswith(".xls"))


def open_workbook(path: Path, fs: float | None) -> Source:
    """The leads of every sheet that holds a table. A sheet's name may be a person's, and is not used."""
    # An old workbook is not zipped. Unzipping a new one never yields more than its index promises.
    with (
        contextlib.suppress(zipfile.BadZipFile, NotImplementedError),
        zipfile.ZipFile(path) as zipped,
    ):
        check_size(sum(part.file_size for part in zipped.infolist()))
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and other things not read
            texts = [table.in_memory(_lines(rows)) for rows in _sheets(path)]
    except TooLarge:
        raise
    except Exception:
        raise ValueError(
            "it is truncated, locked by a password, or not an Excel workbook."
        ) from None
    source, sheets, errors = Source([]), {}, []
    for number, text in enumerate(texts, 1):
        try:
            leads = table.read_table(text, fs, source.notes)
            # A table may be set in from the edge of its sheet.
            sheets[number] = [lead for lead in leads if lead.name or lead.plausible] or leads
        except table.NoTable:
            continue
        except ValueError as error:
            errors.append(f"on sheet {number}, {error}")
    if not sheets:
        raise ValueError(errors[0] if errors else "no sheet has a row of numbers for each sample.")
    source.notes += [f"{error} That sheet was left out." for error in errors[:1]]
    for number, leads in sheets.items():
        prefix = f"sheet {number} " if len(sheets) > 1 else ""
        source.leads += [dataclasses.replace(x, name=f"{prefix}{x.name}".strip()) for x in leads]
    return source


def _sheets(path: Path) -> Iterator[Iterable[Iterable[Any]]]:
    """The rows of each sheet. A formula gives the value that Excel last saved for it."""
    with path.open("rb") as file:
        if file.read(4) == _XLS:
            import xlrd

            with xlrd.open_workbook(path, logfile=io.StringIO(), ragged_rows=True) as old:
                for sheet in old.sheets():
                    yield ([_xls_value(c, old.datemode) for c in row] for row in sheet.get_rows())
        else:
            import openpyxl

            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state too few rows
                yield sheet.iter_rows(values_only=True)


def _xls_value(cell: Any, epoch: int) -> Any:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, epoch)
    return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value


def _lines(rows: Iterable[Iterable[Any]]) -> Iterator[str]:
    count = 0
    for number, row in enumerate(rows):
        texts = ["" if value is None else _text(value) for value in row]
        check_length(count := count + len(texts))
        if number == MOST_ROWS:
            raise TooLarge(f"a sheet has more than Excel's {MOST_ROWS:,} rows.")
        yield "\t".join(texts).rstrip("\t")


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        value = datetime.datetime(2000, 1, 1) + value
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="microseconds")
    return re.sub(r"[\x00-\x1f]", " ", value) if isinstance(value, str) else str(value)
