"""What can be told of the website without building it. tests/slow/test_site.py tries the built site."""

import json
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from ecgcourse import explorers
from ecglab.explorer import menu
from tools.address import ROOT
from tools.site import SiteError, folder, frames, front_page, lesson_page, lessons, manual
from tools.site.markup import render
from tools.site.views import VIEWS, View

COURSE = {lesson.number: lesson for lesson in lessons.read_all(ROOT)}


def lesson_of(tmp_path, *cells):
    nbformat.write(new_notebook(cells=list(cells)), tmp_path / "12_new.ipynb")
    return lessons.Lesson.read(tmp_path / "12_new.ipynb")


def cell_of(lesson, text):
    return next(i for i, cell in enumerate(lesson.cells) if text in cell.source)


def test_each_explorer_that_a_lesson_names_has_views_of_its_own_controls():
    for number, lesson in COURSE.items():
        code = "\n".join(cell.source for cell in lesson.cells if cell.cell_type == "code")
        for name in re.findall(r"explorers\.(\w+)\(", code):
            assert (number, name) in VIEWS, "add it to tools/site/views.py"
    for (_, name), views in VIEWS.items():
        assert not views[0].at
        assert len(views) == 1 or all(view.title for view in views)
        if controls := getattr(getattr(explorers, name), "controls", None):
            options = {control.name: control.options for control in controls}
            for view in views:
                assert set(view.moves) <= set(options)
                assert all(value in options[key] for key, value in view.at.items())


def test_frames_follow_the_lessons_own_cell(tmp_path):
    lesson = COURSE["01"]
    index = cell_of(lesson, "explorers.Pole(")
    (reel,) = frames.draw(lesson, index, tmp_path, draft=True).reels
    stored = lessons.picture(lesson.cells[index])["data"]["text/plain"]
    assert f"{reel.start.score}\n{reel.start.code}" == stored
    assert b"<svg" in (tmp_path / reel.start.file).read_bytes()


@pytest.mark.parametrize(
    ("views", "message"),
    [
        ([], r'has no frames.*views\.py, add \("01", "Pole"\).*It has pole'),
        ([View(("radius",))], "no 'radius' control; try pole"),
    ],
)
def test_missing_or_wrong_views_stop_the_build(tmp_path, monkeypatch, views, message):
    monkeypatch.setitem(VIEWS, ("01", "Pole"), views)
    with pytest.raises(SiteError, match=message):
        frames.draw(COURSE["01"], cell_of(COURSE["01"], "explorers.Pole("), tmp_path)


def test_an_explorer_that_differs_from_its_stored_output_stops_the_build(tmp_path):
    lesson = lessons.Lesson.read(COURSE["01"].path)
    index = cell_of(lesson, "explorers.Pole(")
    lesson.cells[index].source += ".set(pole=0.9)\nexplorer"
    with pytest.raises(SiteError, match=r"run\.py refresh notebooks/01"):
        frames.draw(lesson, index, tmp_path)


def test_a_cells_value_runs_only_what_it_needs(tmp_path):
    sources = ["import math", "a = 4", "b = 1 / 0", "def f(b):\n    return a + b", "a += 4"]
    sources += ["math.sqrt(f(1))", "a = 100"]
    assert lesson_of(tmp_path, *map(new_code_cell, sources)).value(5) == 3


def test_the_install_cell_is_in_the_download_and_not_on_the_page(tmp_path):
    install = new_code_cell('ADDRESS = ""\n%pip install', metadata={"tags": ["install"]})
    lesson = lesson_of(tmp_path, install, new_markdown_cell("# New"))
    repository = "https://github.com/OWNER/REPO"
    assert "ADDRESS" not in lesson_page.page(lesson, {}, repository, tmp_path)
    first = json.loads(lesson_page.download(lesson, repository))["cells"][0]
    assert first["source"][0] == f'ADDRESS = "{repository}"\n'


def test_an_explorers_words_stay_text():
    words = "</script><b>&"
    frame = frames.Frame("a.svg", words, words)
    reel = frames.Reel(words, [menu("kind", words, [words])], [], [frame], frame)
    film = frames.Film("New", "b.svg", words, False, [reel, reel])
    html = render("explorer.html", film=film, id="x", root="")
    assert words not in html
    assert json.loads(re.search(r'json">(.*?)</script>', html)[1]) == [list(frame)]


def test_the_readme_holds_what_the_front_page_needs():
    readme = front_page.parts((ROOT / "README.md").read_text(encoding="utf-8"))
    assert "not diagnosis" in readme.summary
    assert "python run.py" in readme.running
    assert list(readme.rows) == [lesson.path.name for lesson in COURSE.values()]
    assert all(30 <= lesson.minutes <= 120 for lesson in COURSE.values())


def test_links_follow_the_pages_that_are_renamed(tmp_path):
    text = "[a](../README.md#x) [b](../LICENSE) `f[0](x)` [c](../run.py) ![d](https://x.test/d.svg)"
    assert manual.relinked(text, "docs/new.md", ROOT, tmp_path) == (
        "[a](../index.md#x) [b](../licence.md) `f[0](x)` [c](../run.py) d"
    )
    assert (tmp_path / "run.py").is_file()
    with pytest.raises(SiteError, match=r"docs/new\.md links to gone\.md"):
        manual.relinked("[a](gone.md)", "docs/new.md", ROOT, tmp_path)


def test_a_build_removes_only_what_a_build_wrote(tmp_path):
    first, second, out = (tmp_path / name for name in ("first", "second", "out"))
    for built, name in ((first, "old.html"), (second, "new.html")):
        (built / "docs").mkdir(parents=True)
        (built / "docs" / name).touch()
    with pytest.raises(SiteError, match="did not make"):
        folder.replace(second, first)
    assert [path.name for path in (second / "docs").iterdir()] == ["new.html"]
    folder.replace(out, first)
    (out / "docs" / "mine.txt").touch()
    folder.replace(out, second)
    assert sorted(path.name for path in (out / "docs").iterdir()) == ["mine.txt", "new.html"]
