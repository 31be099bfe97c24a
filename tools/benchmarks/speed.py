"""Time and peak memory of the long jobs, each in a fresh process. Linux only."""

import os
import subprocess
import sys
import tempfile
import threading

import pandas as pd
import psutil

from ecgcourse import folders
from tools.benchmarks.page import publish

RECORD = """
import time, numpy as np, ecglab
from ecglab import datasets
record = datasets.load("mitdb", 208)
values = np.tile(record.values[:648_000], {repeats}); values.flags.writeable = False
ecg = ecglab.Signal(values, 360)
{setup}
ecglab.clean(ecg.crop(0, 5))  # the imports
start = time.perf_counter(); {call}; print(time.perf_counter() - start)
"""
# The cap is on the address space, which is always more than the memory in use.
FAST = """
import resource; resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)
import time, numpy as np, ecglab
real = ecglab.example()
ecglab.intervals(ecglab.clean(real.crop(0, 5)))  # the imports
ecg = ecglab.Signal(np.interp(np.arange({seconds} * {fs}) / {fs}, real.times, real.values), {fs})
start = time.perf_counter(); ecglab.intervals(ecglab.clean(ecg)); print(time.perf_counter() - start)
"""
FAST_CASES = [(30, fs) for fs in (1000, 2000, 10_000, 44_100, 192_000)] + [(120, 192_000)]
READ = """
import time, ecglab
start = time.perf_counter(); ecglab.read("day.csv"); print(time.perf_counter() - start)
"""
COMMAND = """
import time
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
REPRODUCE = "from ecgcourse import cli; cli.main(['reproduce', *{}])"
LESSON = "import nbclient, nbformat; nbclient.execute(nbformat.read({!r}, 4))"


def measure(code, folder, children_only=False):
    """The seconds that the code prints last, and the peak MB of its processes together."""
    env = os.environ | {"PYTHONPATH": str(folders.NOTEBOOKS.parent)}
    process = psutil.Popen(
        [sys.executable, "-c", code],
        cwd=folder,
        env=env,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    peak, done = 0, threading.Event()

    def watch():
        nonlocal peak
        while not done.wait(0.02):
            try:
                family = process.children(recursive=True) + ([] if children_only else [process])
                peak = max(peak, sum(member.memory_info().rss for member in family))
            except psutil.Error:
                pass

    threading.Thread(target=watch).start()
    try:
        output, _ = process.communicate()
    finally:
        done.set()
    return round(float(output.split()[-1]), 1), round(peak / 1e6)


def row(name, code, folder):
    """A short job's time varies much, so it is the median of five."""
    runs = sorted(measure(code, folder) for _ in range(5 if "30 min" in name else 1))
    return name, *runs[len(runs) // 2]


def jobs():
    for length, repeats in (("30 min", 1), ("5 h", 10), ("24 h", 48)):
        yield (
            f"clean, {length} at 360 Hz",
            RECORD.format(repeats=repeats, setup="", call="ecglab.clean(ecg)"),
        )
        yield (
            f"write CSV, {length}",
            RECORD.format(
                repeats=repeats,
                setup="from ecglab import io",
                call="io.write(ecg, 'day.csv', overwrite=True)",
            ),
        )
        yield f"read CSV, {length}", READ
    setup = "from tools.benchmarks.peer import neurokit_clean"
    yield (
        "NeuroKit2 default clean, 30 min",
        RECORD.format(repeats=1, setup=setup, call="neurokit_clean(ecg, 'neurokit')"),
    )
    yield "intervals, 30 min", RECORD.format(repeats=1, setup="", call="ecglab.intervals(ecg)")
    yield "ecglab reproduce", COMMAND.format(REPRODUCE.format([]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[1:] == ["lessons"]:
            paths = folders.lessons()
            rows = [
                (
                    p.stem,
                    *measure(COMMAND.format(LESSON.format(str(p))), folder, children_only=True),
                )
                for p in paths
            ]
            publish(
                "lessons", pd.DataFrame(rows, columns=["lesson", "seconds", "kernel's peak MB"])
            )
        elif sys.argv[1:] == ["rates"]:
            rows = [
                (fs, seconds, *measure(FAST.format(seconds=seconds, fs=fs), folder))
                for seconds, fs in FAST_CASES
            ]
            publish("fast", pd.DataFrame(rows, columns=["Hz", "length (s)", "seconds", "peak MB"]))
        elif sys.argv[1:] == ["whole"]:
            _, peak = measure(COMMAND.format(REPRODUCE.format(["--whole"])), folder)
            publish("whole", pd.DataFrame([{"job": "ecglab reproduce --whole", "peak MB": peak}]))
        else:
            rows = [row(name, code, folder) for name, code in jobs()]
            publish("speed", pd.DataFrame(rows, columns=["job", "seconds", "peak MB"]))
