"""Draw the lessons' explorers at every position that the website offers."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import joblib

from ecglab.explorer import Control, Explorer
from tools.site import SiteError
from tools.site.lessons import Lesson, picture
from tools.site.pictures import alt_text, store
from tools.site.views import VIEWS, View


class Frame(NamedTuple):
    """One position: the file of its moving layer, and the two lines under it."""

    file: str
    score: str
    code: str


@dataclass(frozen=True)
class Reel:
    """A view's frames, in the order of `itertools.product` over its `controls`."""

    title: str
    controls: list[Control]
    fixed: list[Control]
    frames: list[Frame]
    start: Frame


@dataclass(frozen=True)
class Film:
    """All that a page needs to show one explorer. `in_page` is true of one in a larger widget."""

    name: str
    still: str
    alt: str
    in_page: bool
    reels: list[Reel]


def draw_all(lessons: list[Lesson], folder: Path, draft: bool) -> dict[str, dict[int, Film]]:
    """Write every frame into `folder`. Gives each lesson's films, by the place of their cells."""
    folder.mkdir(parents=True)
    cells = [(lesson, i) for lesson in lessons for i in _candidates(lesson)]
    jobs = (joblib.delayed(draw)(lesson, i, folder, draft) for lesson, i in cells)
    films: dict[str, dict[int, Film]] = {lesson.number: {} for lesson in lessons}
    drawn = joblib.Parallel(n_jobs=-1, batch_size=1, return_as="generator")(jobs)
    for (lesson, index), film in zip(cells, drawn, strict=True):
        if film:
            films[lesson.number][index] = film
            count = sum(len(reel.frames) for reel in film.reels)
            print(f"Lesson {lesson.number}, {film.name}: {count} frames", flush=True)
    return films


def _candidates(lesson: Lesson) -> list[int]:
    """The cells that may show an explorer: their picture is not a plain Matplotlib figure."""
    stored = {i: picture(cell) for i, cell in enumerate(lesson.cells)}
    return [i for i, out in stored.items() if out and not _text(out).startswith("<Figure")]


def _text(output: Any) -> str:
    return output["data"].get("text/plain", "")


def draw(lesson: Lesson, index: int, folder: Path, draft: bool = False) -> Film | None:
    """Build the explorer as its cell does, and draw its views. None if the cell shows no explorer."""
    shown = lesson.value(index)
    explorer = getattr(shown, "explorer", shown)
    if not isinstance(explorer, Explorer):
        return None
    name, stored = type(explorer).__name__, picture(lesson.cells[index])
    if not (views := VIEWS.get((lesson.number, name))):
        raise SiteError(
            f"{lesson.path.name} shows the explorer {name}, which has no frames. In "
            f'tools/site/views.py, add ("{lesson.number}", "{name}") with the controls that '
            f"should move. It has {', '.join(explorer.settings)}."
        )
    if (text := shown._repr_mimebundle_()[0]["text/plain"]) != _text(stored):
        raise SiteError(
            f"{name} in {lesson.path.name} now starts at {text!r}, but the notebook stores "
            f"{_text(stored)!r}. Run: python run.py refresh notebooks/{lesson.path.name}"
        )
    start = explorer.settings
    try:
        reels = [_reel(explorer, view, start, folder, draft) for view in views]
    except ValueError as error:
        raise SiteError(f"Correct {name} in tools/site/views.py. {error}") from None
    still = store(explorer.svg_layers()[0], ".svg", folder)
    return Film(name, still, alt_text(stored, lesson), shown is not explorer, reels)


def _reel(explorer: Explorer, view: View, start: dict[str, Any], folder: Path, draft: bool) -> Reel:
    explorer.set(**start | dict(view.at))
    controls = {}
    for control in explorer.controls:
        value = explorer.settings[control.name]
        options = (value,) if draft else control.options
        controls[control.name] = replace(control, start=value, options=options)
    if unknown := set(view.moves) - set(controls):
        raise ValueError(f"There is no {unknown.pop()!r} control; try {', '.join(controls)}.")
    moving = [controls[name] for name in view.moves]
    frames, used = {}, set()
    for position in itertools.product(*(control.options for control in moving)):
        explorer.set(**dict(zip(view.moves, position, strict=True)))
        file = store(explorer.svg_layers()[1], ".svg", folder)
        frames[position] = Frame(file, explorer.outcome.score, explorer.outcome.code)
        used |= set(controls) - set(explorer.unused())
    if idle := set(view.moves) - used:
        raise ValueError(f"The control {idle.pop()!r} has no effect at {dict(view.at)}.")
    fixed = [c for name, c in controls.items() if name in used and name not in view.moves]
    first = frames[tuple(control.start for control in moving)]
    return Reel(view.title, moving, fixed, list(frames.values()), first)
