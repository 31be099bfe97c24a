"""The course as a student meets it, in JupyterLab under Chromium."""

import json

import numpy as np

import ecglab
from ecgcourse import folders
from ecgcourse.pages.lecture import TABS
from tests import browser


def test_the_server_wants_its_token_and_opens_on_lesson_00(lab, page):
    url, _ = lab
    assert browser.status(f"{url}/api/contents") == 403
    page.goto(f"{url}/?token={browser.TOKEN}")
    page.get_by_role("heading", name="00 · Start here").wait_for()


def test_the_first_screen_has_a_picture_and_the_install_cell_is_folded(lab, page):
    page.goto(f"{lab[0]}/lab/tree/00_start_here.ipynb?token={browser.TOKEN}&reset")
    page.locator(".jp-InputPlaceholder").get_by_text("Run this cell first").wait_for()
    picture = page.locator(".jp-OutputArea img").first
    picture.wait_for()
    box = picture.bounding_box()
    assert box["y"] + box["height"] <= page.viewport_size["height"]
    assert "%pip" not in page.locator(".jp-Notebook").inner_text()


def test_dragging_the_pole_changes_the_picture_and_saving_keeps_a_plain_one(lab, page):
    url, folder = lab
    browser.run_notebook(page, url, "01_baseline_wander.ipynb")
    explorer = browser.scroll_to(page, ".ecglab-explorer")
    picture = explorer.locator(".ecglab-picture")
    before = picture.screenshot()
    explorer.locator(".noUi-handle").hover()
    page.mouse.down()
    track = explorer.locator(".noUi-base").bounding_box()
    page.mouse.move(track["x"] - 20, track["y"], steps=30)
    page.mouse.up()
    explorer.get_by_text("pole=0)").wait_for()
    assert picture.screenshot() != before

    explorer.get_by_role("button", name="Reset").click()
    explorer.get_by_text("pole=0.995)").wait_for()

    with page.expect_response(
        lambda response: response.request.method == "PUT" and "contents" in response.url
    ):
        page.keyboard.press("Control+s")
    saved = json.loads((folder / "01_baseline_wander.ipynb").read_text(encoding="utf-8"))
    (cell,) = (cell for cell in saved["cells"] if "explorers.Pole" in "".join(cell["source"]))
    assert set(cell["outputs"][0]["data"]) == {"image/png", "text/plain"}


def test_an_upload_is_asked_for_its_rate_cleaned_and_downloaded(lab, page, tmp_path):
    browser.run_notebook(page, lab[0], "09_your_own_ecg.ipynb")
    own = browser.scroll_to(page, ".ecglab-own")
    with page.expect_file_chooser() as chooser:
        own.get_by_role("button", name="Upload").click()
    content = (folders.SAMPLES / "arduino.txt").read_bytes()
    chooser.value.set_files({"name": "R&amp;D.txt", "mimeType": "text/plain", "buffer": content})
    own.get_by_text("does not give its sampling rate").wait_for()
    own.get_by_label("rate (Hz)").fill("190")
    page.keyboard.press("Enter")
    own.get_by_text("R&amp;D.txt: 10.0 s at 190 Hz, in counts.").wait_for()
    with page.expect_download() as download:
        own.get_by_role("link", name="Download R&amp;D_clean.csv").click()
    download.value.save_as(tmp_path / "got.csv")
    got = ecglab.read(tmp_path / "got.csv")
    expected = ecglab.clean(ecglab.read(folders.SAMPLES / "arduino.txt", fs=190))
    assert (got.fs, got.unit) == (190, "counts")
    np.testing.assert_allclose(got.values, expected.values, atol=1e-4)


def test_the_primers_sliders_move_their_pictures(lab, page):
    browser.run_notebook(page, lab[0], "A_how_filters_work.ipynb")
    for label, words in (("output sample n", "y[23] ="), ("angle ω", "At 63 Hz")):
        explorer = browser.scroll_to(page, f".ecglab-explorer:has-text('{label}')")
        moving = explorer.locator("img[src^='blob:']").last
        before = moving.screenshot()
        explorer.locator(".noUi-handle").first.press("ArrowRight")
        explorer.get_by_text(words).wait_for()
        assert moving.screenshot() != before


def test_the_demo_has_no_code_and_builds_each_tab_when_it_is_opened(chromium, page):
    with browser.server("demo") as url:
        page.goto(f"{url}/?token={browser.TOKEN}")
        for opened, title in enumerate(TABS, 1):
            page.get_by_role("tab", name=title).click()
            explorer = page.locator(".ecglab-explorer:visible")
            explorer.locator("img[src^='blob:']").last.wait_for()
            assert page.locator(".ecglab-explorer").count() == opened
            box = explorer.bounding_box()
            assert box["y"] + box["height"] <= 768, f"{title} does not fit the screen"
        labels = page.locator(".ecglab-demo .lm-TabBar-tabLabel")
        assert labels.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)")
        assert labels.count() == len(TABS)
        page.get_by_role("tab", name="Clean").click()
        explorer.locator(".noUi-handle").press("ArrowRight")
        explorer.get_by_text("From 1 to 7.0 s").wait_for()
        assert not any(code in page.inner_text("body") for code in ("import", "ecglab.clean("))
