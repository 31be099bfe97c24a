"""The real download code, against a loopback server."""

import contextlib
import email.utils
import functools
import hashlib
import http.server
import os
import socket
import threading
import time

import numpy as np
import pytest

from ecgcourse import cli
from ecgfiles import download
from ecglab import datasets

FILES = {"RECORDS": b"a\nb\n", "a.hea": b"a", "a.dat": b"x" * 5000, "b.hea": b"b", "b.dat": b"y"}


class Handler(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        """Answer with the next fault that is planned for this file, or else with the file."""
        self.server.asked.append(self.path)
        planned = self.server.faults.get(self.path.rsplit("/", 1)[1])
        if not planned:
            return super().do_GET()
        fault = planned.pop(0)
        if fault in ("half", "half, then silence"):
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 5000\r\n\r\n" + b"?" * 2500)
        if fault in ("silence", "half, then silence"):
            self.rfile.read()  # until the client gives up
        if isinstance(fault, tuple):
            status, retry_after = fault
            self.send_response(status)
            if retry_after:
                self.send_header("Retry-After", retry_after)
            self.end_headers()

    def copyfile(self, source, target):
        data = source.read()
        target.write(data[: len(data) // 2] if self.path.endswith(self.server.break_off) else data)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serve(root, cache, monkeypatch):
    handler = functools.partial(Handler, directory=root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked, server.break_off = [], "nothing"
        server.faults, server.waits = {}, []
        monkeypatch.setattr(download, "sleep", server.waits.append)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ECGLAB_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("ECGLAB_DATA", str(cache))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        yield server
        server.shutdown()


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A server with a made-up database in the place of mitdb."""
    origin = tmp_path / "site" / "mitdb" / "1.0.0"
    origin.mkdir(parents=True)
    for name, data in FILES.items():
        (origin / name).write_bytes(data)
    listing = "".join(
        f"{hashlib.sha256(data).hexdigest()} {name}\n" for name, data in FILES.items()
    )
    (origin / "SHA256SUMS.txt").write_text(listing)
    with serve(tmp_path / "site", tmp_path / "cache", monkeypatch) as server:
        server.origin, server.cache = origin, tmp_path / "cache" / "mitdb" / "1.0.0"
        yield server


def names(folder):
    return {path.name for path in folder.glob("*")}


def test_real_databases_arrive_whole(physionet, tmp_path, monkeypatch, capsys):
    with serve(physionet, tmp_path, monkeypatch):
        assert cli.main(["fetch", "nstdb", "ludb/1", "mitdb/208"]) == 0
        assert "100%" in capsys.readouterr().err
        record, lead = datasets.load("mitdb", 208), datasets.load("ludb", 1, "ii")
        assert len(datasets.annotations("ludb", 1, "ii")) > 10
        fibrillation = datasets.load("cudb", "cu27", counts=True)
    for path in tmp_path.rglob("*.*"):
        assert (
            path.is_dir()
            or path.read_bytes() == (physionet / path.relative_to(tmp_path)).read_bytes()
        )
    assert {"bw.dat", "em.dat", "ma.dat"} <= names(tmp_path / "nstdb" / "1.0.0")
    assert np.allclose(record.crop(1174.5, 1474.5), datasets.example())
    assert (lead.fs, lead.lead) == (500, "ii")
    assert (len(fibrillation), fibrillation.crop(0, 10).gaps.sum()) == (127_232, 1173)


def test_one_record_comes_alone_and_a_filled_cache_is_not_touched(tiny):
    assert names(datasets.fetch("mitdb", "a")) == {"RECORDS", "SHA256SUMS.txt", "a.hea", "a.dat"}
    datasets.fetch("mitdb")
    tiny.asked.clear()
    before = {path: path.stat().st_mtime_ns for path in [tiny.cache, *tiny.cache.iterdir()]}
    datasets.fetch("mitdb")
    assert tiny.asked == []
    assert before == {path: path.stat().st_mtime_ns for path in before}
    assert os.name == "nt" or all(path.stat().st_mode & 0o004 for path in tiny.cache.iterdir())


@pytest.mark.parametrize("name", ["a.dat", "SHA256SUMS.txt", "RECORDS"])
def test_an_interrupted_corrupt_or_damaged_file_never_passes(tiny, name):
    whole = (tiny.origin / name).read_bytes()
    tiny.break_off = name
    with pytest.raises(ConnectionError, match="broke off"):
        datasets.fetch("mitdb")
    tiny.break_off = "nothing"
    (tiny.origin / name).write_bytes(whole[: whole.rfind(b"\n", 0, -1) + 1])
    with pytest.raises(ValueError, match="Try again"):
        datasets.fetch("mitdb")
    assert names(tiny.cache) <= {*FILES, "SHA256SUMS.txt"} - {name}
    (tiny.origin / name).write_bytes(whole)
    (datasets.fetch("mitdb") / name).write_bytes(b"rot")
    assert (datasets.fetch("mitdb") / name).read_bytes() == whole


@pytest.mark.parametrize("name", ["../a.dat", "sub/../../a.dat", "/a.dat", "C:a.dat", "..\\a.dat"])
def test_a_listing_cannot_name_a_file_outside_the_cache(tiny, name):
    with (tiny.origin / "SHA256SUMS.txt").open("a") as listing:
        listing.write(f"{'0' * 64} {name}\n")
    with pytest.raises(ValueError, match="outside the database"):
        datasets.fetch("mitdb")
    assert not tiny.cache.exists()


def test_no_server_and_wrong_names_get_a_sentence(tiny, capsys):
    for name, words in [
        ("mitdb/z", "no record 'z'"),
        ("mit", "no database 'mit'"),
        ("cudb", "404"),
    ]:
        assert cli.main(["fetch", name]) == 1
        assert words in capsys.readouterr().err
    tiny.shutdown()
    tiny.server_close()
    assert cli.main(["fetch", "mitdb"]) == 1
    assert "network is down" in capsys.readouterr().err
    assert tiny.waits == []


@pytest.mark.parametrize("name", ["SHA256SUMS.txt", "RECORDS", "a.hea", "b.dat"])
def test_a_fetch_outlasts_passing_faults(tiny, name, capsys):
    tiny.faults[name] = ["hang up", (503, None), "half", (429, None), (500, None)]
    folder = datasets.fetch("mitdb")
    assert {name: (folder / name).read_bytes() for name in FILES} == FILES
    assert tiny.waits == [1, 2, 4, 8, 16]
    assert f"{name} did not arrive. Trying again in 16 s" in capsys.readouterr().err


def test_a_lasting_fault_ends_the_fetch_and_the_next_one_goes_on_from_there(tiny):
    tiny.faults["b.hea"] = [(503, None)] * 6
    with pytest.raises(ConnectionError, match="503"):
        datasets.fetch("mitdb")
    assert tiny.waits == [1, 2, 4, 8, 16]
    tiny.asked.clear()
    datasets.fetch("mitdb")
    assert [path.rsplit("/", 1)[1] for path in tiny.asked] == ["b.hea", "b.dat"]


@pytest.mark.parametrize(
    ("header", "wait"),
    [
        ("45", 45),
        ("Tue, 01 Jan 2030 00:01:30 GMT", 90),
        ("Tuesday, 01-Jan-30 00:01:30 GMT", 90),
        ("Mon, 01 Jan 2001 00:00:00 GMT", 1),
        ("Tue, 01 Jan 99999 00:00:00 GMT", 1),
        ("0", 1),
        ("-5", 1),
        ("soon", 1),
    ],
)
def test_retry_after_is_obeyed_as_seconds_or_a_date(tiny, monkeypatch, header, wait):
    now = email.utils.parsedate_to_datetime("Tue, 01 Jan 2030 00:00:00 GMT").timestamp()
    monkeypatch.setattr(time, "time", lambda: now)
    tiny.faults["a.dat"] = [(429, header)]
    datasets.fetch("mitdb")
    assert tiny.waits == [wait]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ((404, None), "404"),
        ((403, None), "403"),
        ((503, "3600"), "try again in 3600 s"),
        ((200, None), "wrong checksum"),
    ],
)
def test_what_a_short_wait_cannot_cure_is_tried_once(tiny, fault, words):
    tiny.faults["a.dat"] = [fault]
    with pytest.raises((ConnectionError, ValueError), match=words):
        datasets.fetch("mitdb")
    assert tiny.waits == []


def test_silence_is_waited_out_only_once_the_server_has_answered(tiny, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT", (4, 0.3))
    tiny.faults = {"SHA256SUMS.txt": ["silence"], "b.dat": ["silence", "half, then silence"]}
    with pytest.raises(ConnectionError, match="network is down"):
        datasets.fetch("mitdb")
    assert tiny.waits == []
    assert (datasets.fetch("mitdb") / "b.dat").read_bytes() == FILES["b.dat"]


def test_a_lost_network_is_waited_for_only_in_the_middle_of_a_fetch(tiny, monkeypatch):
    datasets.records("mitdb")
    look_up, outages = socket.getaddrinfo, iter([True, False, True, True])

    def unsteady(*arguments):
        if next(outages, False):
            raise socket.gaierror("Temporary failure in name resolution")
        return look_up(*arguments)

    monkeypatch.setattr(socket, "getaddrinfo", unsteady)
    with pytest.raises(ConnectionError, match="network is down"):
        datasets.fetch("mitdb")
    assert tiny.waits == []
    assert names(datasets.fetch("mitdb")) >= set(FILES)
    assert tiny.waits == [1, 2]
