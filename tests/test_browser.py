"""The course as a student meets it, in JupyterLab under Chromium."""

import json

from tests import browser


def test_the_server_wants_its_token_and_opens_on_lesson_00(lab, page):
    url, _ = lab
    assert browser.status(f"{url}/api/contents") == 403
    page.goto(f"{url}/?token={browser.TOKEN}")
    page.get_by_role("heading", name="00 · Start here").wait_for()


def test_dragging_the_pole_changes_the_picture_and_saving_keeps_a_plain_one(lab, page):
    url, folder = lab
    browser.run_notebook(page, url, "01_baseline_wander.ipynb")
    explorer = browser.scroll_to(page, ".ecglab-explorer")
    picture = explorer.locator("img")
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
