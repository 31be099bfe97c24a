"""Write a signal so that `read` opens it again, and never leave half a file."""

import contextlib
import csv
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from ecgfiles import wfdb_files
from ecgfiles.checks import is_export as is_export
from ecglab.signal import Signal, check_signal


def write(signal: Signal, path: str | os.PathLike[str], overwrite: bool = False) -> list[Path]:
    """Write a ``.csv`` file, or a WFDB ``.hea`` with its ``.dat``. Returns the files written.

    The rate, unit and gaps are kept. An existing file is an error unless `overwrite` is set.
    """
    check_signal(signal)
    paths = output_files(Path(path))
    with staged(paths, overwrite) as folder:
        write_into(signal, folder / paths[-1].name)
    return paths


def output_files(path: Path) -> list[Path]:
    """The files that writing to `path` makes. A header comes last, once its samples are there."""
    if path.suffix.lower() == ".csv":
        return [path]
    if path.suffix.lower() in (".hea", ".dat"):
        return [path.with_suffix(".dat"), path.with_suffix(".hea")]
    raise ValueError(f"Cannot write {path.name}: end the name in .csv, or in .hea for WFDB.")


def write_into(signal: Signal, path: Path) -> None:
    """Write in place, with none of the care of `write`."""
    if path.suffix.lower() == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            write_csv(signal, file)
    else:
        wfdb_files.write_record(signal, path.with_suffix(""))


def write_csv(signal: Signal, file: TextIO) -> None:
    """Two columns, time and value. A gap is an empty cell."""
    # A spreadsheet runs a cell that starts with = as a formula, so the name never starts one.
    name = re.sub(r"[\s;|\x00-\x1f]+", " ", signal.lead).strip()
    heading = f"ECG: {name} ({signal.unit})" if name else f"ECG ({signal.unit})"
    csv.writer(file, lineterminator="\n").writerow(["time (s)", heading])
    for first in range(0, len(signal), 100_000):
        values = enumerate(signal.values[first : first + 100_000].tolist(), first)
        file.write("".join(f"{n / signal.fs:.7f},{v:.8g}\n" for n, v in values).replace("nan", ""))


@contextlib.contextmanager
def staged(paths: list[Path], overwrite: bool) -> Iterator[Path]:
    """A scratch folder to write these files in. They move into place only if all goes well."""
    for path in paths:
        if path.is_dir():
            raise ValueError(f"Cannot write {path}: it is a folder.")
        if os.path.lexists(path) and not overwrite:
            raise ValueError(f"{path} already exists. Choose another name, or ask to overwrite it.")
    paths[0].parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".ecglab-", dir=paths[0].parent) as folder:
        yield Path(folder)
        for path in paths:
            Path(folder, path.name).replace(path)
