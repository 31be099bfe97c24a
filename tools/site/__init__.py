"""Build the course's website: ``python run.py site``. See docs/website.md."""


class SiteError(Exception):
    """The site cannot be built. The message says what to change."""
