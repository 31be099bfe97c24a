"""Tell a file's format from its first bytes or its name, and hand it to that format's reader."""

import contextlib
import re
import tempfile
from pathlib import Path

from ecgfiles import arrays, edf, packed, table, wav, wfdb_files, wfdb_header, workbook
from ecgfiles.source import Source, check_size

START = 512  # bytes: every format shows itself within these
# Formats that have no reader here: their suffixes, how they start, and what to do with them.
_OTHERS = (
    (
        (".acq",),
        None,
        "it is a Biopac file, which must be exported first. In AcqKnowledge, choose File > Save As "
        "and the type Text. Under Options, turn on Include header.",
    ),
    (
        (".adicht", ".adidat"),
        None,
        "it is a LabChart file, which must be exported first. In LabChart, choose File > Export, "
        "and save it as a text file with its header, or as a MATLAB file.",
    ),
    (
        (".dcm", ".dicom"),
        rb".{128}DICM",
        "it is a DICOM file, which must be converted first. Export it as CSV or EDF from the "
        "program that made it. Or install pydicom, and save the samples with "
        "numpy.save('ecg.npy', pydicom.dcmread(path).waveform_array(0)).",
    ),
    (
        (".scp",),
        rb".{16}SCPECG",
        "it is an SCP-ECG file, which must be converted first. In the free program EDFbrowser, "
        "choose Tools > Convert SCP ECG to EDF+.",
    ),
    (
        (".xml",),
        rb"\W*<(\0?\?\0?x\0?m\0?l|\w[^>]* xmlns)",  # UTF-16 has a 0 between its letters
        "it is an XML file, which must be converted first. Export it as CSV or EDF from the "
        "program that made it. If it is HL7 aECG, the free program BioSig converts it: "
        "save2gdf -f=EDF ecg.xml ecg.edf",
    ),
)


def open_file(path: Path, fs: float | None, cleanup: contextlib.ExitStack) -> Source:
    """The leads of a file. If it is compressed, its unpacked copy lasts until `cleanup` closes."""
    if not path.is_file() and Path(f"{path}.hea").is_file():
        path = Path(f"{path}.hea")
    elif path.suffix.lower() == ".info" and path.with_suffix(".mat").is_file():
        path = path.with_suffix(".mat")
    if not path.is_file():
        raise ValueError(
            "it is a folder. Name a file in it." if path.is_dir() else "there is no such file."
        )
    for part in filter(Path.is_file, companions(path)):
        check_size(part.stat().st_size, part.name)
    opener = packed.find_opener(path)
    if opener and not (_is_record(path) or workbook.is_workbook(path)):
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        files = packed.unpack(path, opener, Path(folder))
        try:
            path = main_file(files)
        except ValueError:
            raise ValueError(
                f"it holds {len(files)} files. Unpack it, and name one of them."
            ) from None
    return _open_unpacked(path, fs)


def companions(path: Path) -> list[Path]:
    """Every file that reading `path` may depend on."""
    stem = (
        path.with_suffix("") if path.suffix.lower() in (".hea", ".dat", ".mat", ".info") else path
    )
    named = wfdb_header.named_files(Path(f"{stem}.hea"))
    return [path, *named, *(Path(f"{stem}{suffix}") for suffix in (".hea", ".mat", ".info"))]


def main_file(files: list[Path]) -> Path:
    """Of the files that make up one recording, the one to open."""
    if len(files) == 1:
        return files[0]
    heads = [file for file in files if file.suffix.lower() in (".mat", ".hea")]
    for head in sorted(heads, key=lambda file: file.suffix.lower() != ".mat"):
        if set(heads) <= set(companions(head)):
            return head
    raise ValueError("Give one recording at a time: one file, or a header with the files it names.")


def _is_record(path: Path) -> bool:
    """Whether a file is part of a WFDB record, whose samples may start with any bytes at all."""
    suffix = path.suffix.lower()
    return suffix == ".hea" or (suffix == ".dat" and path.with_suffix(".hea").is_file())


def _open_unpacked(path: Path, fs: float | None) -> Source:
    with path.open("rb") as file:
        start, suffix = file.read(START), path.suffix.lower()
    if not start:
        raise ValueError("the file is empty.")
    if _is_record(path):
        return wfdb_files.open_record(path.with_suffix(""))
    for suffixes, mark, advice in _OTHERS:
        if suffix in suffixes or (mark and re.match(mark, start, re.S)):
            raise ValueError(advice)
    for suffixes, mark, reader in (
        ((".edf", ".bdf"), edf.MARK, edf.open_edf),
        ((".wav",), rb"(RIFF|RIFX|RF64)....WAVE", wav.open_wav),
        ((".mat",), rb"MATLAB \d\.\d MAT-file", arrays.open_mat),
        ((".npy",), rb"\x93NUMPY", arrays.open_npy),
    ):
        if suffix in suffixes or re.match(mark, start, re.S):
            return reader(path)
    return (workbook.open_workbook if workbook.is_workbook(path) else table.open_table)(path, fs)
