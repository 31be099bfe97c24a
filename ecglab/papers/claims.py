"""A paper's claim beside our measurement, with a verdict computed from it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Claim:
    """What a paper says, what we measure, and why they agree or differ.

    `holds` has one truth value for each part of the claim. It is empty when the paper leaves
    out something that a test would need.
    """

    says: str
    measured: str
    holds: Sequence[Any]
    why: str

    @property
    def verdict(self) -> str:
        """One of "reproduced", "partly", "not reproduced" and "not testable"."""
        if not self.holds:
            return "not testable"
        if all(self.holds):
            return "reproduced"
        return "partly" if any(self.holds) else "not reproduced"


class Claims(tuple[Claim, ...]):
    """A paper's claims, which a notebook shows as a table."""

    def markdown(self) -> str:
        """The table in Markdown."""
        rows = [("The paper says", "We measure", "Verdict", "Why"), (":--",) * 4]
        rows += [(c.says, _minus(c.measured), f"**{c.verdict}**", c.why) for c in self]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    _repr_markdown_ = markdown

    def __repr__(self) -> str:
        return "\n".join(f"{c.verdict}: {c.says} We measure: {c.measured}" for c in self)


def _minus(text: str) -> str:
    """Typeset the minus signs of formatted numbers."""
    return re.sub(r"(?<=[ (])-(?=\d)", "−", text)
