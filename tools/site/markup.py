"""Fill in the templates. Whatever goes into an HTML one is escaped."""

from pathlib import Path
from typing import Any

import jinja2

TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=jinja2.select_autoescape(["html"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
# A control's position, written as the notebook's readout writes it.
TEMPLATES.filters["position"] = lambda value: f"{value:g}" if isinstance(value, float) else value
TEMPLATES.filters["longest"] = lambda texts: max(texts, key=len)
TEMPLATES.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}


def render(template: str, **values: Any) -> str:
    return TEMPLATES.get_template(template).render(**values)


def raw(html: str) -> str:
    """Markdown that passes `html` through untouched."""
    return f"~~~~~{{raw}} html\n{html}\n~~~~~"
