"""Headings, dressed cells, mixed rows and tables on their side: each against the signal written."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import ecglab
from ecglab.io.reading import open_recording

HARDER = Path(__file__).parent / "harder"
EXPECTED = json.loads((HARDER / "expected.json").read_text())
MV = np.round(ecglab.example().crop(177, 180).values, 3)
LABCHART = "Interval=\t0.004 s\nChannelTitle=\tECG\tPulse\nRange=\t2.000 mV\t10.000 V\n"
BIOPAC = "a.acq\n4 msec/sample\n2 channels\nECG\nmV\nPulse\nVolts\n"


def table(header, row):
    return header + "".join(row(n, n / 250, v) + "\n" for n, v in enumerate(MV))


def pulse(n):
    return round(np.sin(n / 40), 4)


@pytest.fixture
def opened(tmp_path):
    def save_and_open(text, **settings):
        (tmp_path / "lab.txt").write_text(text, encoding="utf-8")
        return open_recording(tmp_path / "lab.txt", **settings)

    return save_and_open


@pytest.mark.parametrize("name", EXPECTED)
def test_each_harder_file_has_its_right_values(name):
    right = EXPECTED[name]
    signal, _, _, notes = open_recording(HARDER / name, **right["arguments"])
    assert signal.fs == pytest.approx(right["fs"], rel=0.0001)
    assert (len(signal), signal.unit) == (right["samples"], right["unit"])
    extremes = [signal.values.min(), signal.values.max()]
    assert extremes == pytest.approx([right["min"], right["max"]], abs=0.003)
    assert len(notes) == (name in ("early_packet.csv", "two_streams.csv"))


# Each is the ECG in mV at 250 Hz, and is read with no warning.
PLAIN = {
    "comment in the first row": table(
        LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}" + "\t#* start" * (n == 0)
    ),
    "a remark in every row": table(LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}\trest"),
    "two remarks, and a number in one": table(
        LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}" + "\t#1 dose\t5\t#2 go" * (n == 30)
    ),
    "a quoted comment": table(
        LABCHART, lambda n, t, v: f'"{t}"\t"{v}"\t"0"' + '\t"#* a"' * (n == 3)
    ),
    "a watch's file, saved by a spreadsheet": table(
        "Sample Rate,250 hertz\nLead,Lead I\nUnit,mV\n,\n", lambda n, t, v: f"{v},"
    ),
    "a cut first label": table("Rate: 250 Hz\nG:5mV\n", lambda n, t, v: f"ECG:{v}mV"),
    "a packet counter": table(
        "t (s),packet,value (mV)\n", lambda n, t, v: f"{t},{n // 20 % 16},{v}"
    ),
    "a count of beats": table(
        "Rate: 250 Hz\nbeat,ecg (mV)\n", lambda n, t, v: f"{int(n / 99 + pulse(n) / 4)},{v}"
    ),
    "the second of two runs": table(
        "t1 time (s),Pulse,t2 time (s),ECG (mV)\n", lambda n, t, v: f"{2 * t},{pulse(n)},{t},{v}"
    ),
    "a phase in each row": table(
        "t (s),ecg (mV),phase\n", lambda n, t, v: f"{t},{v},{'rest ECG' if n < 500 else 'run'}"
    ),
    "a trailing tab": table(LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}\t"),
    "a star for a unit": table(
        LABCHART + "UnitName=\t*\t*\nTopValue=\t*\t*\n", lambda n, t, v: f"{t}\t{v}\t{pulse(n)}"
    ),
    "LabChart with no time": table(
        LABCHART, lambda n, t, v: f"{v}\t{pulse(n)}" + "\t#* sit" * (n == 9)
    ),
    "LabChart with a date": table(LABCHART, lambda n, t, v: f"10/11/19\t{t}\t{v}\t{pulse(n)}"),
    "LabChart with an empty channel": table(LABCHART, lambda n, t, v: f"{t}\t{v}\tNaN"),
    "LabChart with short rows": table(
        LABCHART, lambda n, t, v: f"{t}\t{v}" + f"\t{pulse(n)}" * (n % 10 == 0)
    ),
    "LabChart with decimal commas": table(
        LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}" + "\t#* a" * (n == 5)
    ).replace(".", ","),
    "Biopac with a remark": table(
        BIOPAC + "CH1\tCH2\n",
        lambda n, t, v: f"{v}\t{pulse(n)}" + "\tcough" * (n == 9),
    ),
    "Biopac with its time last": table(
        BIOPAC + "CH1\tCH2\tsec\n1080\t1080\n", lambda n, t, v: f"{v}\t{pulse(n)}\t{t}"
    ),
    "Biopac with a slower channel": table(
        BIOPAC + "CH1\tCH2\n1080\t270\n", lambda n, t, v: f"{v}\t{pulse(n // 4)}"
    ),
    "Biopac with a blank unit": table(
        "4 msec/sample\n2 channels\nPulse\n\nECG\nmV\nCH1\tCH2\n",
        lambda n, t, v: f"{pulse(n)}\t{v}",
    ),
    "LabChart with a slow first channel": table(
        "ChannelTitle=\tVolume\tECG\nRange=\t10 V\t2 mV\n",
        lambda n, t, v: f"{t}\t{np.sin(n / 200):.5f}\t{v}",
    ),
    "LabChart with its time last": table(LABCHART, lambda n, t, v: f"{v}\t{pulse(n)}\t{t}"),
    "LabChart with a channel of words": table(
        "ChannelTitle=\tA\tECG\tB\nRange=\t1 V\t2 mV\t1 V\n",
        lambda n, t, v: f"{t}\tOut of range\t{v}\t{pulse(n)}",
    ),
    "a second run, timed by a wall clock": table(
        "time (s),Pulse,clock,ECG (mV)\n", lambda n, t, v: f"{2 * t},{pulse(n)},12:00:{t:06.3f},{v}"
    ),
    "a rate with an exponent": table("# fs = 2.5e+02\n# ecg (mV)\n", lambda n, t, v: f"{v}"),
    "an interval with one": table("Interval: 4e-003 s\necg (mV)\n", lambda n, t, v: f"{v}"),
    "pandas' numbers for headings": table(
        "Unit: mV\nRate: 250 Hz\n,0\n", lambda n, t, v: f"{n},{v}"
    ),
    "notes beside the table": table(
        "Name,Jane Roe,,t (s),ECG (mV)\n", lambda n, t, v: f"{'Age,33' if n < 2 else ','},,{t},{v}"
    ),
    "a subject in each row": table("Rate: 250 Hz\nsubject,U (mV)\n", lambda n, t, v: f"3,{v}"),
    "a heading that is only a unit": table("# run 1\nU(mV) seconds\n", lambda n, t, v: f"{v} {t}"),
    "a list in the last column": table(
        "time (s),ecg (mV),hr,rr\n", lambda n, t, v: f"{t},{v}" + ",70,857,860" * (n == 9)
    ),
    "a rising temperature": table(
        "temp,clock,ecg (mV)\n", lambda n, t, v: f"{36 + n // 20 / 100},12:00:{t:06.3f},{v}"
    ),
    "a second, coarser time": table(
        "time (s),resp,timestamp,ecg (mV)\n", lambda n, t, v: f"{t},{pulse(n)},{int(t)},{v}"
    ),
    "an event named like a signal": table(
        "time (s),U (mV),event\n", lambda n, t, v: f"{t},{v}," + "pulse" * (n % 300 == 5)
    ),
    "marked R waves, with no time": table(
        "Rate: 250 Hz\nU (mV),type\n", lambda n, t, v: f"{v},{'R' if v > 1 else 'x'}"
    ),
    "a wide first row": table(
        "time (s),ecg (mV),hr,rr,marker\n", lambda n, t, v: f"{t},{v}" + ",70,857" * (n == 0)
    ),
    "a wide last row": table(
        "time (s),ecg (mV),hr,rr\n", lambda n, t, v: f"{t},{v}" + ",70,857" * (n == len(MV) - 1)
    )[:-1],
    "mostly one cell": table(
        "Rate: 250 Hz\necg (mV),hr\n", lambda n, t, v: f"{v}" + ",70" * (n % 200 == 50)
    ),
    "a remark with commas": table(
        "time (s),ecg (mV)\n", lambda n, t, v: f"{t},{v}" + ",sat down, then, 5 steps" * (n == 9)
    ),
    "a remark after spaces": table(
        "time(s) ecg(mV)\n", lambda n, t, v: f"{t} {v}" + " stood up for 5 s" * (n == 9)
    ),
    "a comment on the number": table(
        "time (s),ecg (mV)\n", lambda n, t, v: f"{t},{v}" + " # cough, 2" * (n % 99 == 0)
    ),
    "odd unit words": table(
        "Time,Status,Resp,ECG\nseconds,dimensionless,arbitrary units,mV\n",
        lambda n, t, v: f"{t},128,{pulse(n)},{v}",
    ),
    "a short row of units": table(
        "Time,ECG,Resp,Event\ns,mV\n", lambda n, t, v: f"{t},{v},{pulse(n)},"
    ),
    "four rows of headings": table(
        "Dev\tDev\tDev\nTimestamp\tGSR\tECG\nCAL\tCAL\tCAL\nmSecs\tkOhms\tmVolts*\n",
        lambda n, t, v: f"{4 * n}\t{pulse(n)}\t{v}",
    ),
    "headings with spaces": table(
        "Time (s) Resp (%) Lead II (mV)\n", lambda n, t, v: f"{t} {pulse(n)} {v}"
    ),
    "units in the cells": table("time,ecg\n", lambda n, t, v: f"{t} s,{v} mV"),
    "units between spaces": table("", lambda n, t, v: f"{4 * n} ms {v} mV"),
    "units that change": table(
        "time (s);ecg\n",
        lambda n, t, v: f"{t};" + (f"{v} mV" if abs(v) > 0.5 else f"{v * 1000:.0f} µV"),
    ).replace(".", ","),
    "a lone column with units": table("Rate: 250 Hz\nAge: 45\n", lambda n, t, v: f"{v} mV"),
    "and decimal commas": table("Rate: 250 Hz\n", lambda n, t, v: f"{v}mV".replace(".", ",")),
    "a column of units": table("time (s),value,unit\n", lambda n, t, v: f"{t},{v / 1000},V"),
    "labels and commas": table("", lambda n, t, v: f"t:{t},Resp:{pulse(n)},ECG:{v}mV"),
    "labels and spaces": table("", lambda n, t, v: f"Time: {t} Resp: {pulse(n)} ECG: {v} mV"),
    "a serial monitor": table("", lambda n, t, v: f"12:00:{t:06.3f} -> ECG:{v}mV,LO:0"),
    "milliseconds after a colon": table(
        "time,ecg (mV)\n", lambda n, t, v: f"12:00:{t:06.3f}".replace(".", ":") + f",{v}"
    ),
    "marked R waves": table(
        "time (s),ecg (mV),type\n", lambda n, t, v: f"{t},{v},{'R' if v > 1 else 'none'}"
    ),
    "a state in each row": table(
        "time (s),ecg (mV),state\n", lambda n, t, v: f"{t},{v},lead {'on' if n > 50 else 'off'}"
    ),
    "one row": "Rate: 250 Hz\nUnit: mV\n" + ",".join(map(str, MV)),
    "a Python list": f"Rate: 250 Hz\nUnit: mV\n{MV.tolist()}\n",
    "a named list": f"Rate: 250 Hz\nUnit: mV\nECG: {MV.tolist()}\n",
    "one row with decimal commas": "Rate: 250 Hz\nECG (mV);"
    + ";".join(map(str, MV)).replace(".", ","),
    "two named rows": "time (s)\t"
    + "\t".join(str(n / 250) for n in range(len(MV)))
    + "\necg (mV)\t"
    + "\t".join(map(str, MV)),
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_layout_moves_nothing(opened, name):
    signal, leads, _, notes = opened(PLAIN[name])
    assert "Jane Roe" not in leads
    assert (signal.fs, signal.unit, notes) == (250, "mV", [])
    np.testing.assert_allclose(signal.values, MV, atol=1e-9)


def sometimes(n, row):
    return f"\n{row}" * (n % 200 == 100)


# Each has rows of another kind among those of the ECG.
MIXED = {
    "tagged": table(
        "t (s),source,value (mV)\n", lambda n, t, v: f"{t},ECG,{v}" + sometimes(n, f"{t},HR,70")
    ),
    "tagged, with no time": table(
        "Rate: 250 Hz\nwhat,U (mV)\n", lambda n, t, v: f"skin,{v}" + sometimes(n, "heart_rate,1")
    ),
    "tagged first": table("", lambda n, t, v: f"ECG,{t},{v}mV" + sometimes(n, f"HR,{t},70")),
    "numbered": table(
        "t (s),ch,U (mV)\n", lambda n, t, v: f"{t},1,{v}" + sometimes(n, f"{t + 0.001},2,70")
    ),
    "counted too": "index,t (s),what,value (mV)\n"
    + "".join(
        f"{i},{row}\n"
        for i, row in enumerate(
            table("", lambda n, t, v: f"{t},raw,{v}" + sometimes(n, f"{t},bpm,70")).split()
        )
    ),
    "taking turns": table("t (s),lead,mV\n", lambda n, t, v: f"{t},aVR,{-v}\n{t},II,{v}"),
    "in its own column": table(
        "t (s),ecg (mV),hr\n", lambda n, t, v: f"{t},{v}," + sometimes(n, f"{t + 0.002},,70")
    ),
    "labelled": table("Rate: 250 Hz\n", lambda n, t, v: f"ECG:{v}mV" + sometimes(n, "BPM:70")),
    "labelled among plain": table(
        "Rate: 250 Hz\nUnit: mV\n", lambda n, t, v: f"{v}" + sometimes(n, "Heart rate: 70")
    ),
    "by its unit": table("Rate: 250 Hz\n", lambda n, t, v: f"{v} mV" + sometimes(n, "70 bpm")),
}


@pytest.mark.parametrize("name", MIXED)
def test_rows_of_another_kind_are_left_out_with_a_word(opened, name):
    signal, _, _, notes = opened(MIXED[name])
    assert (signal.fs, signal.unit) == (250, "mV")
    np.testing.assert_allclose(signal.values, MV, atol=1e-9)
    assert "of another kind" in notes[-1]


DOUBTFUL = {
    "signals that take turns": table("", lambda n, t, v: f"{v}\n{70 + pulse(n)}"),
    "single values lie": table("", lambda n, t, v: f"{v}" + sometimes(n, "70")),
    "may be heart rates": table("", lambda n, t, v: f"{v * 200 + 100:.0f}" + sometimes(n, "200")),
    "time stamps stop at row 1081": table("t,ecg\n", lambda n, t, v: f"{t},{v}") + ",0.12\n",
    "more columns than its header": table(LABCHART, lambda n, t, v: f"{t}\t{v}\t{pulse(n)}\t{-v}"),
    "not in the order": table(BIOPAC + "CH2\tCH1\n", lambda n, t, v: f"{pulse(n)}\t{v}"),
    "mostly gaps": table("t (s),ecg\n", lambda n, t, v: f"{t},{v if n < 99 else ''}"),
    "only 1 sample ": "0.5\n",
    "only 12 samples": "a remark of some length, again and again\n" * 900 + "1\n2\n4\n" * 4,
    "starts flat or empty": table("t (s),ECG,Pulse\n", lambda n, t, v: f"{t},0,{pulse(n)}"),
    "skipped 5 rows of text": table(
        "t,ecg\n", lambda n, t, v: f"{t},{v}" + sometimes(n, "battery,80")
    ),
    "holds 2 blocks": table(LABCHART, lambda n, t, v: f"{v}\t0") * 2,
    "an extra row": table("t,ecg\n", lambda n, t, v: f"{t},{v}" + sometimes(n, f"{t + 0.002},1")),
    "only rise": table("", lambda n, t, v: f"{t}"),
    "2 headings for 3 columns": table("time,ecg\n", lambda n, t, v: f"{t},{v},{pulse(n)}"),
}


@pytest.mark.parametrize("words", DOUBTFUL)
def test_a_doubtful_result_comes_with_a_word(opened, words):
    assert words in " ".join(opened(DOUBTFUL[words], fs=250).notes)


@pytest.mark.parametrize("rate", ["1,024", "1.024", "1 024", "1.024e3"])
def test_a_rate_may_group_its_thousands(opened, rate):
    assert opened(table(f"Sample rate: {rate} Hz\n", lambda n, t, v: f"{v}")).signal.fs == 1024


def test_an_unreadable_ecg_is_refused_and_not_replaced_by_its_neighbour(opened):
    with pytest.raises(ValueError, match="no plain number"):
        opened(table("t,ECG,Pulse\n", lambda n, t, v: f"{t},{int(v * 99) + 512:#x},{pulse(n)}"))


@pytest.mark.parametrize("lengths", [(700, 380), (100, 80, 900), (270,) * 4, (3, 1077), (1079, 1)])
@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("mark", ".,")
def test_blocks_that_restart_their_clock_are_joined(opened, lengths, timed, mark):
    text = ""
    for i, block in enumerate(np.split(MV, np.cumsum(lengths)[:-1])):
        text += f"ExcelDateTime=\t4.5{i}e+04\t1/2/2023 10:0{i}:00.5\nTimeFormat=\tStartOfBlock\n"
        text += "DateFormat=\t\n" + LABCHART.replace("2.000", f"{i + 2}.000")
        text += "".join(f"{n / 250}\t" * timed + f"{v}\t{pulse(n)}\n" for n, v in enumerate(block))
    signal, _, _, (note,) = opened(text.replace(".", mark))
    assert (signal.fs, signal.unit, signal.values.tolist()) == (250, "mV", MV.tolist())
    assert f"{len(lengths)} blocks" in note and f"join is {lengths[0] / 250} s" in note


def test_blocks_whose_channels_differ_are_refused(opened):
    block = table(LABCHART, lambda n, t, v: f"{v}\t{pulse(n)}")
    with pytest.raises(ValueError, match="blocks differ in Range"):
        opened(block + block.replace("2.000 mV", "500 µV"))


def test_messages_stay_short_however_many_columns(opened):
    numbers = np.random.default_rng(0).integers(0, 999, (520, 40))
    text = ",".join(f"{'long name ' * 20}{j}" for j in range(40)) + "\n"
    text += "".join(",".join(map(str, row)) + "\n" for row in numbers)
    (note,) = opened(text, fs=250).notes
    with pytest.raises(ValueError, match="38 more") as refusal:
        opened(text, lead="II")
    assert max(len(note), len(str(refusal.value))) < 250


def test_one_long_row_takes_memory_in_proportion(tmp_path):
    values = np.tile(MV, 40)
    (tmp_path / "row.txt").write_text(" ".join(map(str, values)))
    tracemalloc.start()
    signal = ecglab.read(tmp_path / "row.txt", fs=250)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_array_equal(signal.values, values)
    assert peak < 400 * len(values)
