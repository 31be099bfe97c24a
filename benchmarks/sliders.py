"""Key press to new picture, in JupyterLab under Chromium, for every slider of every explorer.

The yardstick, timed in the same run, is ``interact`` drawing a new four-panel figure of the same
size. The clock runs in the page: from the key event to the frame after the new image has loaded.
"""

import statistics
import tempfile
from pathlib import Path

import nbformat
import pandas as pd

from benchmarks.page import publish
from ecglab import explorers
from tests import browser

PRESSES = 24
INTERACT = """
import matplotlib.pyplot as plt, numpy as np, ecglab
from ipywidgets import interact
from ecglab import filters
ecg = ecglab.example().crop(5, 15)

@interact(step=(1, 20))
def draw(step=5):
    design = filters.dc_blocker(360, 1 - step / 1000)
    hz = np.geomspace(0.02, 180, 200)
    _, ((plane, gain), (before, after)) = plt.subplots(2, 2, figsize=(9, 4.3))
    plane.plot(design.poles.real, design.poles.imag, "x", [1], [0], "o")
    gain.semilogx(hz, design.gain(hz))
    before.plot(ecg.times, ecg.values)
    after.plot(ecg.times, design.apply(ecg).values)
    for axes in (plane, gain, before, after):
        axes.set(title="title", xlabel="x", ylabel="y")
    plt.show()
"""
STOPWATCH = """() => { window.lap = new Promise(done => {
    let start;
    document.addEventListener("keydown", e => { start = e.timeStamp }, {capture: true, once: true});
    const loaded = e => {
        if (e.target.tagName != "IMG" || !start) return;
        document.removeEventListener("load", loaded, true);
        requestAnimationFrame(() => done(performance.now() - start));
    };
    document.addEventListener("load", loaded, true);
    setTimeout(() => done(null), 3000);
})}"""


def time_sliders(page):
    """The median time in ms for each slider on the page that changes the picture."""
    page.locator(".jp-OutputArea img").first.wait_for()
    page.wait_for_timeout(1500)
    medians = {}
    for slider in page.locator(".widget-slider").all():
        handle = slider.locator(".noUi-handle")
        at_start = float(handle.get_attribute("aria-valuenow")) == float(
            handle.get_attribute("aria-valuemin")
        )
        keys = ["ArrowRight", "ArrowLeft"] if at_start else ["ArrowLeft", "ArrowRight"]
        if slider.locator(".noUi-target[disabled]").count():
            continue
        handle.focus()
        laps = []
        for key in keys * (PRESSES // 2):
            page.evaluate(STOPWATCH)
            page.keyboard.press(key)
            laps.append(page.evaluate("window.lap"))
            page.wait_for_timeout(120)
            if laps[:2] == [None, None]:
                break
        if None not in laps:
            medians[slider.locator(".widget-label").inner_text()] = statistics.median(laps[2:])
    return medians


def main():
    sources = {"interact": INTERACT}
    sources |= {
        name: f"from ecglab import explorers\nexplorers.{name}()" for name in explorers.__all__
    }
    sources["Smoothers, elliptic"] = (
        sources["Smoothers"].replace("explorers.S", "e = explorers.S")
        + "\ne.set(family='elliptic')\ne"
    )
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        for name, source in sources.items():
            notebook = nbformat.v4.new_notebook(
                cells=[nbformat.v4.new_code_cell(source)], metadata=kernel
            )
            nbformat.write(notebook, Path(folder, f"{list(sources).index(name)}.ipynb"))
        with browser.server("lab", folder) as url:
            for index, name in enumerate(sources):
                with browser.new_page(height=1000) as page:
                    browser.run_notebook(page, url, f"{index}.ipynb")
                    medians = time_sliders(page)
                slowest = max(medians, key=medians.get)
                rows.append({"explorer": name, "slowest slider": slowest, "ms": medians[slowest]})
    table = pd.DataFrame(rows)
    table["times faster"] = table["ms"].iloc[0] / table["ms"]
    return table.round(1)


if __name__ == "__main__":
    publish("sliders", main())
