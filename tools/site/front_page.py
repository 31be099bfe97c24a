"""The front page: the README's own words, around a live explorer and a card for each lesson."""

import re
from pathlib import Path
from typing import NamedTuple

from ecgcourse.pages.lecture import TABS
from tools.site import SiteError, launch, manual
from tools.site.frames import Film
from tools.site.lessons import Lesson
from tools.site.markup import raw, render

SHOWN = ("01", "Pole")  # the explorer that the README has a picture of
LESSON_ROW = re.compile(r"^\| \[\w+ ([^]]+)\]\(notebooks/([^)]+)\) \|([^|]*)\|([^|]*)\|", re.M)
VERDICT = re.compile(r"^\|.*\|.*\| \*\*([a-z -]+)\*\* \|", re.MULTILINE)  # a row of a claims table


class Readme(NamedTuple):
    """Its first paragraph, what it says up to its first heading, its lesson table, and the rest."""

    summary: str
    running: str
    rows: dict[str, tuple[str, str, str]]
    sections: str


def parts(readme: str) -> Readme:
    top, heading, sections = readme.partition("\n## ")
    blocks = [block for block in top.split("\n\n")[1:] if not LESSON_ROW.search(block)]
    prose = [block for block in blocks if not block.startswith(("![", "[![", "<!--"))]
    rows = {
        file: (title, builds.strip(), paper.strip())
        for title, file, builds, paper in LESSON_ROW.findall(top)
    }
    if len(prose) < 2 or not rows:
        raise SiteError(
            "The front page is made from README.md. Before its first ## heading, that needs a "
            "summary, the commands to run, and the table of lessons."
        )
    return Readme(prose[0], "\n\n".join(prose[1:]), rows, heading + sections)


def page(
    root: Path,
    source: Path,
    lessons: list[Lesson],
    films: dict[str, dict[int, Film]],
    repository: str,
) -> str:
    """The Markdown of index.md, which also lays out the menu."""
    readme = parts((root / "README.md").read_text(encoding="utf-8"))
    cards = []
    for lesson in lessons:
        if lesson.path.name not in readme.rows:
            raise SiteError(f"Add {lesson.path.name} to the table of lessons in README.md.")
        film = next(iter(films[lesson.number].values()), None)
        cards.append((lesson, *readme.rows[lesson.path.name], film))
    number, name = SHOWN
    shown = next(film for film in films[number].values() if film.name == name)
    verdicts = VERDICT.findall((root / "docs/claims.md").read_text(encoding="utf-8"))
    counts = {
        "explorers": sum(map(len, films.values())),
        "exercises": sum(bool(x.exercise(i)) for x in lessons for i in range(len(x.cells))),
        "claims": len(verdicts),
        "reproduced": verdicts.count("reproduced"),
    }
    first = lessons[0].path
    links = launch.links(repository, first.name)
    return render(
        "front.md",
        summary=manual.relinked(readme.summary, "README.md", root, source),
        running=manual.relinked(readme.running, "README.md", root, source),
        sections=manual.relinked(readme.sections, "README.md", root, source),
        buttons=raw(render("start.html", first=first.stem, links=links, repository=repository)),
        question=next(question for kind, question in TABS.values() if kind.__name__ == name),
        explorer=raw(render("explorer.html", film=shown, id="explorer", root="")),
        explained=next(lesson for lesson in lessons if lesson.number == number),
        counts=raw(render("counts.html", **counts)),
        cards=raw(render("cards.html", cards=cards)),
        menu=cards,
        manual=manual.pages(root),
    )
