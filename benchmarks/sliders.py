"""Key press to new picture, in JupyterLab under Chromium, for every control of every explorer.

The yardstick is a plain ipywidgets slider that moves one dot. It stands above each explorer, and is
timed in turn with each control. The clock runs in the page, from the key event to the showing of
the frame that holds the new picture. The bytes are those that the page's websockets receive.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
import pandas as pd

from benchmarks.page import publish
from ecglab import explorers
from tests import browser

LINK_MS, LINK_BYTES_PER_MS = 50, 1250  # a Binder-like link: its round trip, and 10 Mbit/s
SETTLE_MS = 80  # a move is over when nothing more has changed for this long
DOT = """
import ipywidgets as widgets
slider, image = widgets.IntSlider(10, 0, 20), widgets.Image(format="svg+xml", width=900, height=430)

def move(_=None):
    dot = f'<circle cx="{100 + 30 * slider.value}" cy="200" r="5"/>'
    image.value = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 430">{dot}</svg>'.encode()

slider.observe(move, "value")
move()
widgets.VBox([slider, image]).add_class("dot")
"""
# Element Timing tells when a picture reached the screen. A move that changes only the words under
# the picture ends at the frame after that.
STOPWATCH = """settle => {
    for (const image of document.querySelectorAll(".jp-OutputArea img"))
        image.setAttribute("elementtiming", "picture");
    let start, end, timer, loading = 0;
    const changed = time => {
        end = Math.max(end, time);
        clearTimeout(timer);
        timer = setTimeout(() => loading > 0 || window.finish?.(end - start), settle);
    };
    document.addEventListener("keydown", event => {
        start = end = event.timeStamp;
        loading = 0;
        window.lap = new Promise(done => { window.finish = done; setTimeout(done, 3000, null) });
    }, true);
    new PerformanceObserver(list => {
        loading -= list.getEntries().length;
        changed(Math.max(...list.getEntries().map(entry => entry.renderTime)));
    }).observe({type: "element"});
    for (const output of document.querySelectorAll(".ecglab-explorer, .dot"))
        new MutationObserver(records => {
            loading += new Set(records.filter(r => r.attributeName).map(r => r.target)).size;
            if (records.some(record => record.target.matches?.(".widget-html-content")))
                requestAnimationFrame(() => changed(performance.now()));
        }).observe(output, {subtree: true, childList: true, attributeFilter: ["src"]});
}"""


def keys_for(control):
    """Key presses that visit the start, both ends or every option, and then return to the start."""
    start, last = control.options.index(control.start), len(control.options) - 1
    if not control.slides:
        tour = ["ArrowDown"] * (last - start) + ["ArrowUp"] * last + ["ArrowDown"] * start
        return tour * max(1, 4 // last)
    near = ["ArrowLeft", "ArrowRight"] if start else ["ArrowRight", "ArrowLeft"]
    ends = ["End", "ArrowLeft", "ArrowLeft", "Home", "ArrowRight", "ArrowRight"]
    return near * 3 + (ends if start < last else ends[3:] + ends[:3])


def time_keys(page, target, keys, received):
    """The time in ms, the bytes, and the time over the link, for each key that changes anything."""
    target.scroll_into_view_if_needed()
    target.focus()
    page.wait_for_timeout(300)
    moves = []
    for key in keys:
        received.clear()
        page.keyboard.press(key)
        if (ms := page.evaluate("window.lap")) is not None:
            size = sum(received)
            moves.append((ms, size, ms + LINK_MS + size / LINK_BYTES_PER_MS))
    return pd.DataFrame(moves, columns=["ms", "bytes", "link"])


def time_explorer(page, url, name, explorer):
    """A row for each control that is not greyed out."""
    received = []
    page.on("websocket", lambda ws: ws.on("framereceived", lambda data: received.append(len(data))))
    browser.run_notebook(page, url, name)
    box = page.locator(".ecglab-explorer")
    box.locator("img").last.wait_for()
    page.wait_for_timeout(1500)
    page.evaluate(STOPWATCH, SETTLE_MS)
    for control, target in zip(
        explorer.controls, box.locator(".noUi-handle, select").all(), strict=True
    ):
        if control.name not in explorer.unused():
            back_and_forth = ["ArrowLeft", "ArrowRight"] * 4
            dot = time_keys(page, page.locator(".dot .noUi-handle"), back_and_forth, received)
            moves = time_keys(page, target, keys_for(control), received)
            yield control.label, dot, moves
            box.get_by_role("button", name="Reset").click()
            if explorer.settings != type(explorer)().settings:
                box.locator("select").first.select_option(label=explorer.settings["family"])


def main(density):
    cases = {name: (name, {}) for name in explorers.__all__}
    cases["Smoothers, elliptic"] = "Smoothers", {"family": "elliptic"}
    rows, dots = [], []
    with tempfile.TemporaryDirectory() as folder, browser.server("lab", folder) as url:
        for index, (title, (name, settings)) in enumerate(cases.items()):
            source = f"from ecglab import explorers\ne = explorers.{name}()\ne.set(**{settings})\ne"
            notebook = nbformat.v4.new_notebook(
                cells=[nbformat.v4.new_code_cell(cell) for cell in (DOT, source)],
                metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
            )
            nbformat.write(notebook, Path(folder, f"{index}.ipynb"))
            explorer = getattr(explorers, name)()
            explorer.set(**settings)
            with browser.new_page(1920, 1400, density) as page:
                timed = list(time_explorer(page, url, f"{index}.ipynb", explorer))
            dot = pd.concat(dot for _, dot, _ in timed)
            label, _, moves = max(timed, key=lambda row: row[2]["link"].median())
            dots.append(dot)
            rows.append(summary(title, label, moves, dot))
            print(*rows[-1].values(), len(moves), len(dot), file=sys.stderr)
    dot = pd.concat(dots)
    return pd.DataFrame([summary("one dot", "", dot, dot), *rows])


def summary(title, label, moves, dot):
    middle, yardstick = moves.median(), statistics.median(dot["link"])
    return {
        "explorer": title,
        "slowest control": label,
        "kB": round(middle["bytes"] / 1000, 1),
        "local ms": round(middle["ms"]),
        "link ms": round(middle["link"]),
        "× the dot": round(middle["link"] / yardstick, 2),
        "its slowest move": round(moves["link"].max() / yardstick, 2),
    }


if __name__ == "__main__":
    publish("sliders", main(density=1))
