"""Compressed files, files under another name, and formats that must be exported first."""

import bz2
import gzip
import lzma
import shutil
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import ecglab
from ecgcourse.folders import SAMPLES
from ecglab.io.reading import RateNeeded

HARDER = Path(__file__).parent / "harder"
FILES = [SAMPLES / "plain.csv", HARDER / "unknown_length.edf", HARDER / "workbook.xlsx"]
PACKERS = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}


def same(first, second):
    return repr(first) == repr(second) and first.values.tolist() == second.values.tolist()


def zipped(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("suffix", PACKERS)
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_a_compressed_file_reads_as_the_plain_one_and_leaves_no_copy(
    tmp_path, monkeypatch, file, suffix
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path, content = tmp_path / f"{file.name}{suffix}", PACKERS[suffix](file.read_bytes())
    path.write_bytes(content)
    assert same(ecglab.read(path), ecglab.read(file))
    for damaged in (content[:-99], content[:99] + bytes(99) + content[198:]):
        path.write_bytes(damaged)
        with pytest.raises(ValueError, match="truncated, damaged"):
            ecglab.read(path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_zip_may_hold_one_recording(tmp_path):
    record = {f"lab/{n}": (SAMPLES / n).read_bytes() for n in ("208m.mat", "208m.info")}
    path = zipped(tmp_path / "a.zip", record | {"lab/": "", "__MACOSX/lab/._208m.mat": "x"})
    assert same(ecglab.read(path), ecglab.read(SAMPLES / "208m.mat"))
    with pytest.raises(ValueError, match=r"holds 2 files\. Unpack it"):
        ecglab.read(zipped(path, {"a.csv": "1", "b.csv": "2"}))
    with pytest.raises(ValueError, match="two files of one name"):
        ecglab.read(zipped(path, {"a/ecg.csv": "1", "b/ecg.csv": "2"}))


def test_the_limit_is_on_the_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr("ecgfiles.source.MAX_BYTES", 100_000)
    content = b"1\n2\n" * 50_000
    for suffix, pack in PACKERS.items():
        (tmp_path / f"a{suffix}").write_bytes(pack(content))
    zipped(tmp_path / "a.zip", {"a.csv": content})
    scipy.io.savemat(tmp_path / "a.mat", {"s": {"x": np.zeros(20_000)}}, do_compression=True)
    for path in tmp_path.iterdir():
        with pytest.raises(ValueError, match="unpacked data is too large"):
            ecglab.read(path, fs=250)


@pytest.mark.parametrize("name", ["a.rec", "a.REC", "a.edf.gz", "a"])
@pytest.mark.parametrize("file", [*FILES[:2], HARDER / "biosemi.bdf"], ids=lambda file: file.name)
def test_the_content_shows_the_format(tmp_path, file, name):
    assert same(ecglab.read(shutil.copy(file, tmp_path / name)), ecglab.read(file))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.acq", bytes(99), "Biopac.*Save As"),
        ("a.adicht", bytes(99), "LabChart.*Export"),
        ("IM0001", bytes(128) + b"DICM", "DICOM.*pydicom"),
        ("a.ecg", bytes(16) + b"SCPECG", "SCP-ECG.*EDFbrowser"),
        ("a.XML", b"<RestingECG>\n1\n2\n3\n</RestingECG>", "XML.*CSV or EDF"),
        ("a.txt", "<?xml version='1.0'?>".encode("utf-16"), "XML"),
    ],
)
def test_a_format_with_no_reader_is_named_with_a_way_out(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=words):
        ecglab.read(tmp_path / name)


@pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="only Linux lists what is mapped")
def test_no_file_stays_mapped_while_its_result_or_its_error_is_kept(tmp_path):
    np.save(tmp_path / "a.npy", np.sin(np.arange(999.0)))
    edf = (HARDER / "unknown_length.edf").read_bytes()
    (tmp_path / "whole.edf").write_bytes(edf)
    (tmp_path / "cut.edf").write_bytes(edf[:236] + b"99      " + edf[244:])
    kept = [ecglab.read(tmp_path / "a.npy", fs=250), ecglab.read(tmp_path / "whole.edf")]
    for name, settings, error in [
        ("a.npy", {}, RateNeeded),
        ("cut.edf", {}, ValueError),
        ("whole.edf", {"lead": "V9"}, ValueError),
    ]:
        with pytest.raises(error) as refusal:
            ecglab.read(tmp_path / name, **settings)
        kept.append(refusal)
    assert str(tmp_path) not in Path("/proc/self/maps").read_text()
