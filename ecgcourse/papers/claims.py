"""A paper's claim beside our measurement, with a verdict computed from it."""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Sweep:
    """Whether one part of a claim holds, at each value of a setting that the paper leaves open.

    `holds` maps each value, in rising order, to a truth value. Where `others` names further
    settings, it maps each to an array: a truth value for every combination of those.
    """

    setting: str
    holds: Mapping[Any, Any]
    unit: str = ""
    part: str = "It"
    others: str = ""

    def __post_init__(self) -> None:
        if len(self.holds) < 2 or not all(np.size(held) for held in self.holds.values()):
            raise ValueError(f"A sweep of the {self.setting} needs results at two values or more.")

    def __bool__(self) -> bool:
        """Whether it holds everywhere."""
        return all(np.all(held) for held in self.holds.values())

    @property
    def values(self) -> list[Any]:
        """The values at which it can hold."""
        return [value for value, held in self.holds.items() if np.any(held)]

    def __str__(self) -> str:
        unit, good = f" {self.unit}".rstrip(), self.values
        tried = _range(list(self.holds)) + unit
        if self or not good:
            others = f", whatever the {self.others}" if self.others else ""
            return f"{self.part} holds at {'every' if self else 'no'} {self.setting} tried ({tried}){others}."
        sure = [value for value in good if np.all(self.holds[value])]
        unsure = [value for value in good if value not in sure]
        places = [self._runs(sure) + unit] if sure else []
        if unsure:
            places.append(f"{self._runs(unsure)}{unit} for some choices of {self.others}")
        return f"{self.part} holds where the {self.setting} is {'; or '.join(places)} (tried: {tried})."

    def _runs(self, values: list[Any]) -> str:
        runs = itertools.groupby(self.holds, values.__contains__)
        return " or ".join(_range(list(run)) for inside, run in runs if inside)


@dataclass(frozen=True)
class Claim:
    """What a paper says, what we measure, and why they agree or differ.

    `holds` has a truth value or a `Sweep` for each part of the claim. It is empty when the paper
    leaves out something that a test would need.
    """

    says: str
    measured: str
    holds: Sequence[Any]
    why: str

    @property
    def verdict(self) -> str:
        """One of: reproduced, depends on set-up, partly, not reproduced, not testable."""
        if not self.holds:
            return "not testable"
        if all(self.holds):
            return "reproduced"
        possible = [part.values if isinstance(part, Sweep) else part for part in self.holds]
        if all(possible):
            return "depends on set-up"
        return "partly" if any(possible) else "not reproduced"

    @property
    def where(self) -> str:
        """Where each swept part holds, in words."""
        return " ".join(str(part) for part in self.holds if isinstance(part, Sweep))


class Claims(tuple[Claim, ...]):
    """A paper's claims, which a notebook shows as a table."""

    def markdown(self) -> str:
        """The table in Markdown."""
        rows = [("The paper says", "We measure", "Verdict", "Why"), (":--",) * 4]
        for c in self:
            why = f"{c.where} {c.why}".strip()
            rows.append((c.says, _minus(c.measured), f"**{c.verdict}**", _minus(why)))
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    _repr_markdown_ = markdown

    def __repr__(self) -> str:
        return "\n".join(
            f"{c.verdict}: {c.says} We measure: {c.measured} {c.where}".strip() for c in self
        )


def _range(values: Sequence[Any]) -> str:
    return f"{values[0]:g}" if len(values) == 1 else f"{values[0]:g} to {values[-1]:g}"


def _minus(text: str) -> str:
    """Typeset the minus signs of formatted numbers."""
    return re.sub(r"(?<=[ (])-(?=\d)", "−", text)
