"""Key press to new picture, in JupyterLab under Chromium, for every control of every explorer.

The yardstick is a plain ipywidgets slider that moves one dot. It stands above each explorer, and is
timed in turn with each control. The clock runs in the page, from the key event to the showing of
the frame that holds the new picture. The bytes are those that the page's websockets receive.
"""

import tempfile
from pathlib import Path

import nbformat
import pandas as pd

from ecgcourse import explorers
from tests import browser
from tools.benchmarks.page import publish

LINK_MS, LINK_BYTES_PER_MS = 50, 1250  # a Binder-like link: its round trip, and 10 Mbit/s
SETTLE_MS = 80  # a move is over when nothing more has changed for this long
CASES = {name: (name, {}) for name in explorers.__all__}
CASES["Smoothers, elliptic"] = "Smoothers", {"family": "elliptic"}
PAGE = """
import ipywidgets as widgets
from ecgcourse import explorers
slider, image = widgets.IntSlider(10, 0, 20), widgets.Image(format="svg+xml", width=900, height=30)
case, holder = widgets.Dropdown(options=["none", *CASES]).add_class("case"), widgets.VBox()

def move(_=None):
    dot = f'<circle cx="{100 + 30 * slider.value}" cy="15" r="5"/>'
    image.value = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 30">{dot}</svg>'.encode()

def show(change):
    global explorer
    if change.new == "none":
        holder.children = []
        explorer.close()
    else:
        name, settings = CASES[change.new]
        explorer = getattr(explorers, name)()
        explorer.set(**settings)
        holder.children = [explorer.widget]

slider.observe(move, "value")
case.observe(show, "value")
move()
widgets.VBox([case, widgets.VBox([slider, image]).add_class("dot"), holder]).add_class("timed")
"""
MARK_PICTURES = """() => {
    for (const image of document.querySelectorAll(".timed img")) image.elementTiming = "picture";
}"""
# Element Timing tells when a picture reached the screen. A move that changes only the words under
# the picture ends at the frame after that.
STOPWATCH = """settle => {
    let start, end, timer, loading = 0;
    const changed = time => {
        end = Math.max(end, time);
        clearTimeout(timer);
        timer = setTimeout(() => loading > 0 || window.finish?.(end - start), settle);
    };
    for (const action of ["keydown", "input"])
        document.addEventListener(action, event => {
            start = end = event.timeStamp;
            loading = 0;
            window.lap = new Promise(done => { window.finish = done; setTimeout(done, 3000, null) });
        }, true);
    new PerformanceObserver(list => {
        loading -= list.getEntries().length;
        changed(Math.max(...list.getEntries().map(entry => entry.renderTime)));
    }).observe({type: "element"});
    const changes = {subtree: true, childList: true, attributeFilter: ["src"]};
    new MutationObserver(records => {
        loading += new Set(records.filter(r => r.attributeName).map(r => r.target)).size;
        if (records.some(record => record.target.matches?.(".widget-html-content")))
            requestAnimationFrame(() => changed(performance.now()));
    }).observe(document.querySelector(".timed"), changes);
}"""


def tour(control):
    """A slider's keys, for its start and both its ends; or a menu's options, by number."""
    start, last = control.options.index(control.start), len(control.options) - 1
    if not control.slides:
        return [(start + 1 + move) % (last + 1) for move in range(max(12, last + 1))]
    near = ["ArrowLeft", "ArrowRight"] if start else ["ArrowRight", "ArrowLeft"]
    ends = ["End", "ArrowLeft", "ArrowLeft", "Home", "ArrowRight", "ArrowRight"]
    return near * 3 + (ends if start < last else ends[3:] + ends[:3])


def time_moves(page, target, actions, received):
    """The time in ms, the bytes, and the time over the link, for each action."""
    target.scroll_into_view_if_needed()
    target.focus()
    page.wait_for_timeout(300)
    moves = []
    for action in actions:
        received.clear()
        if isinstance(action, str):
            page.keyboard.press(action)
        else:
            target.select_option(index=action)
        if (ms := page.evaluate("window.lap")) is not None:  # None if the move changed nothing
            size = sum(received)
            moves.append((ms, size, ms + LINK_MS + size / LINK_BYTES_PER_MS))
    if len(moves) < len(actions) / 2:
        raise RuntimeError(f"Only {len(moves)} of the moves {actions} changed anything.")
    return pd.DataFrame(moves, columns=["ms", "bytes", "link"])


def time_explorer(page, title, received):
    """For each control that is not greyed out: its label, the dot's moves and its own."""
    name, settings = CASES[title]
    twin = getattr(explorers, name)()
    twin.set(**settings)
    for index, control in enumerate(twin.controls):
        if control.name not in twin.unused():
            for choice in ("", title):  # a new explorer, with every control at its start
                page.locator(".case select").select_option(label=choice or "none")
                page.locator(".ecglab-picture").wait_for(state="visible" if choice else "detached")
            page.wait_for_timeout(700)
            page.evaluate(MARK_PICTURES)
            dot = page.locator(".dot .noUi-handle")
            target = page.locator(".ecglab-explorer").locator(".noUi-handle, select").nth(index)
            yield (
                control.label,
                time_moves(page, dot, ["ArrowLeft", "ArrowRight"] * 4, received),
                time_moves(page, target, tour(control), received),
            )


def summary(title, label, moves, dot):
    middle, yardstick = moves.median(), dot["link"].median()
    return {
        "explorer": title,
        "slowest control": label,
        "kB": round(middle["bytes"] / 1000, 1),
        "local ms": round(middle["ms"]),
        "link ms": round(middle["link"]),
        "× the dot": round(middle["link"] / yardstick, 2),
        "its slowest move": round(moves["link"].max() / yardstick, 2),
    }


def main(density=1):
    rows, dots, received = [], [], []
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(f"CASES = {CASES}\n{PAGE}")],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        browser.server("lab", folder) as url,
        browser.new_page(1920, 1080, density) as page,
    ):
        nbformat.write(notebook, Path(folder, "sliders.ipynb"))
        page.on("websocket", lambda ws: ws.on("framereceived", lambda m: received.append(len(m))))
        browser.run_notebook(page, url, "sliders.ipynb")
        page.locator(".dot img").wait_for()
        page.evaluate(STOPWATCH, SETTLE_MS)
        for title in CASES:
            timed = list(time_explorer(page, title, received))
            dots.append(pd.concat(dot for _, dot, _ in timed))
            label, _, moves = max(timed, key=lambda row: row[2]["link"].median())
            rows.append(summary(title, label, moves, dots[-1]))
    dot = pd.concat(dots)
    return pd.DataFrame([summary("one dot", "", dot, dot), *rows])


if __name__ == "__main__":
    publish("sliders", main())
