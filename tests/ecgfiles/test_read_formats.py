"""Workbooks, WFDB headers and segments, EDF and MATLAB structs, written without our writer."""

import datetime
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy.io

import ecglab
from ecgcourse import cli, pages
from ecgcourse.folders import SAMPLES
from ecglab.io.reading import open_recording
from tests.ecglab.test_export import upload

HARDER = Path(__file__).parent / "harder"
COUNTS = np.round(ecglab.example().crop(177, 180).values * 200).astype("<i2")
MV = COUNTS / 200
NOON = datetime.datetime(2024, 1, 1, 12)


def workbook(path, *sheets):
    book = openpyxl.Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet("Jane Roe")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SHEETS = {
    "set in, with notes beside it": [
        [],
        [None, "Lab 3"],
        [None, "Time (s)", "ECG (mV)", None, "beats", 12],
        *([None, n / 250, v, None, *["mean", 0.2] * (n == 2)] for n, v in enumerate(MV)),
    ],
    "dates": [
        ["when", "ECG (mV)"],
        *([NOON + datetime.timedelta(seconds=n / 250), v] for n, v in enumerate(MV)),
    ],
    "numbers as text": [["t (s)", "ECG (mV)"], *([f"{n / 250}", f"{v}"] for n, v in enumerate(MV))],
    "pasted into one column": [["t (s),ECG (mV)"], *([f"{n / 250},{v}"] for n, v in enumerate(MV))],
    "one column": [["Sample rate", 250], ["ECG (mV)"], *([v] for v in MV)],
    "one row": [["Sample rate", 250], ["ECG (mV)", *MV]],
}


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_is_read_as_a_table(tmp_path, name):
    signal = ecglab.read(workbook(tmp_path / "a.xlsx", [["Notes"], ["none"]], SHEETS[name], []))
    assert (signal.fs, signal.unit, signal.values.tolist()) == (250, "mV", MV.tolist())


def test_several_sheets_are_offered_by_number_and_an_old_workbook_opens(tmp_path):
    path = workbook(tmp_path / "a.xlsx", SHEETS["one column"], SHEETS["dates"])
    assert open_recording(path).leads == ["sheet 1 ECG", "sheet 2 ECG"]
    with pytest.warns(UserWarning, match="could all be ECG"):
        ecglab.read(path)
    old, plain = ecglab.read(HARDER / "excel97.xls"), ecglab.read(SAMPLES / "plain.csv")
    assert (old.fs, old.values.tolist()) == (250, plain.values[:250].tolist())


@pytest.mark.parametrize("name", ["workbook.xlsx", "excel97.xls", "biosemi.bdf"])
def test_a_cut_file_is_refused(tmp_path, name):
    (tmp_path / name).write_bytes((HARDER / name).read_bytes()[:5000])
    with pytest.raises(ValueError, match="truncated"):
        ecglab.read(tmp_path / name)


def test_the_limit_is_on_a_workbooks_unpacked_size(monkeypatch):
    path = HARDER / "workbook.xlsx"
    with zipfile.ZipFile(path) as zipped:
        assert path.stat().st_size < 100_000 < sum(len(zipped.read(n)) for n in zipped.namelist())
    monkeypatch.setattr("ecgfiles.source.MAX_BYTES", 100_000)
    with pytest.raises(ValueError, match="the limit is"):
        ecglab.read(path)


def test_an_unfinished_edf_gives_its_whole_records(tmp_path):
    (tmp_path / "a.edf").write_bytes((HARDER / "unknown_length.edf").read_bytes()[:-100])
    with pytest.warns(UserWarning, match="last record is incomplete"):
        signal = ecglab.read(tmp_path / "a.edf")
    np.testing.assert_allclose(signal, ecglab.read(SAMPLES / "plain.csv").values[:2250], atol=1e-3)


@pytest.mark.parametrize(
    ("record", "signal"),
    [
        ("3.6e2 1080", "2e2"),
        ("360/1e3(5) 0", "2.0E+05(0)/V 12 7"),
        ("360. 1080 25:61:00 31-Feb-2020", "+.2/uV 12 0 0 0 0 lead 2"),
        ("360", "200/mV 12 0 II"),
        ("360 1080", "200/mV 12 0 0 0 0 II\né.1.dat 16 100/mV 12 0 0 0 0 spare\nnot a signal"),
    ],
)
def test_every_way_of_writing_a_wfdb_header(tmp_path, record, signal):
    COUNTS.tofile(tmp_path / "é.1.dat")
    (tmp_path / "r.hea").write_text(f"# hi\nr 1 {record}\né.1.dat\t16 {signal}\n", "utf-8")
    ecg = ecglab.read(tmp_path / "r")
    assert (ecg.fs, ecg.unit) == (360, "mV")
    np.testing.assert_allclose(ecg.values, MV)


@pytest.mark.parametrize(
    "header",
    ["r 1 360,5\nr.dat 16", "r 1 360\nr.dat 16 200,5/mV", "r 1 360\n../r.dat 16", "r/1 1\n../r 9"],
)
def test_a_bad_wfdb_header_is_refused_and_reaches_no_other_folder(tmp_path, header):
    (tmp_path / "r.hea").write_text(header)
    with pytest.raises(ValueError, match="not a WFDB header"):
        ecglab.read(tmp_path / "r")


@pytest.fixture
def segments(tmp_path):
    """Lead II changes its place, gain and unit, and is absent from one segment and one gap."""
    np.c_[COUNTS[:400], COUNTS[:400] * 0].tofile(tmp_path / "a.dat")
    COUNTS[400:500].tofile(tmp_path / "b.dat")
    np.c_[COUNTS[600:] * 0, COUNTS[600:] * 2 + 7].tofile(tmp_path / "c.dat")
    for name, text in {
        "all": "all/5 2 360 1080\nlayout 0\na 400\nb 100\n~ 100\nc 480",
        "layout": "layout 2 360 0\n~ 0 1/mmHg 8 0 0 0 0 ABP\n~ 0 0 8 0 0 0 0 II",
        "a": "a 2 360 400\na.dat 16 200/mV 8 0 0 0 0 II\na.dat 16 1/mmHg 8 0 0 0 0 ABP",
        "b": "b 1 360 100\nb.dat 16 1/mmHg 8 0 0 0 0 ABP",
        "c": "c 2 360 480\nc.dat 16 1/mmHg 8 0 0 0 0 ABP\nc.dat 16 0.4(7)/uV 8 0 0 0 0 II",
    }.items():
        (tmp_path / f"{name}.hea").write_text(text)
    return tmp_path


JOINED = np.r_[MV[:400], np.full(200, np.nan), MV[600:]]


def test_segments_are_joined_and_are_inputs_too(segments, capsys):
    np.testing.assert_allclose(ecglab.read(segments / "all").values, JOINED)
    assert cli.main(["clean", f"{segments}/all", "-o", f"{segments}/c.hea", "--overwrite"]) == 1
    assert "one of the inputs" in capsys.readouterr().err
    (segments / "twice.hea").write_text("twice/2 2 360\na 400\na 400")
    np.testing.assert_allclose(ecglab.read(segments / "twice").values, np.tile(MV[:400], 2))
    for text, cause in [("a 399", "another length"), ("z 9", "needs z.hea"), ("all 9", "segments")]:
        (segments / "twice.hea").write_text(f"twice/2 2 360\na 400\n{text}")
        with pytest.raises(ValueError, match=cause):
            ecglab.read(segments / "twice")


def test_a_struct_gives_its_own_rate_and_unit(tmp_path):
    ecg = {"data": MV * 1000, "Fs": 360, "units": "uV", "peaks": [9, 3, 7], "name": "Jane Roe"}
    scipy.io.savemat(tmp_path / "a.mat", {"study": {"resp": {"x": -MV, "fs": 25}, "ecg": ecg}})
    signal = ecglab.read(tmp_path / "a.mat")
    assert (signal.fs, signal.unit, signal.lead) == (360, "mV", "study.ecg.data")
    np.testing.assert_allclose(signal.values, MV)
    assert ecglab.read(tmp_path / "a.mat", lead=0).fs == 25


def test_a_signal_may_have_a_rate_of_its_own_name(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"ecg": MV, "ecg_fs": 360, "resp": -MV, "fs": 25})
    assert [ecglab.read(tmp_path / "a.mat", lead=x).fs for x in ("ecg", "resp")] == [360, 25]


def test_labcharts_channels_are_cut_out_of_its_one_array(tmp_path):
    variables = {
        "data": np.r_[-MV[:90], MV / 1000],
        "datastart": [[1], [-1], [91]],
        "dataend": [[90], [-1], [90 + len(MV)]],
        "samplerate": [[30], [0], [360]],
        "titles": ["Resp", "Off", "ECG"],
        "unittext": ["L", "V"],
        "unittextmap": [[1], [-1], [2]],
    }
    scipy.io.savemat(tmp_path / "a.mat", variables)
    signal, leads, _, notes = open_recording(tmp_path / "a.mat")
    assert (signal.fs, signal.unit, leads, notes) == (360, "mV", ["Resp", "ECG"], [])
    np.testing.assert_allclose(signal.values, MV)
    for change, cause in [({"data": MV}, "truncated"), ({"samplerate": 360}, "do not match")]:
        scipy.io.savemat(tmp_path / "a.mat", variables | change)
        with pytest.raises(ValueError, match=cause):
            ecglab.read(tmp_path / "a.mat")


def test_the_page_takes_a_workbook_and_a_record_in_segments(segments):
    page = pages.OwnECG()
    files = {path.name: path.read_bytes() for path in sorted(segments.iterdir())}
    upload(page, files)
    np.testing.assert_allclose(page.recorded.values, JOINED)
    upload(page, {name: files[name] for name in ("a.hea", "a.dat", "c.hea", "c.dat")})
    assert page.result is None and "one recording at a time" in page.message.value
    upload(page, {"a.xlsx": (HARDER / "workbook.xlsx").read_bytes()})
    assert (page.result.fs, len(page.result)) == (250, 2500)
