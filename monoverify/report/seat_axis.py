"""An axis of seat counts, broken where the likely counts lie far apart."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from math import ceil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LONGEST_GAP = 20
"""Unlikely counts in a row that are still drawn."""

_TICK_CHARACTERS = 48
"""The room for all the labels under a narrow panel."""


class SeatAxis:
    """`runs` are the stretches of counts that are drawn, and `places` says where each count stands.

    >>> SeatAxis([3, 5, 1000, 1001]).places
    {3: 3, 4: 4, 5: 5, 1000: 8, 1001: 9}
    """

    def __init__(self, likely: Iterable[int]) -> None:
        counts = sorted(set(likely))
        gaps = [(low, high) for low, high in pairwise(counts) if high - low - 1 > _LONGEST_GAP]
        firsts, lasts = [counts[0], *(high for _, high in gaps)], [*(low for low, _ in gaps), counts[-1]]
        self.runs = [range(first, last + 1) for first, last in zip(firsts, lasts, strict=True)]
        self._break = max(2, sum(map(len, self.runs)) // 5)
        self.places: dict[int, int] = {}
        start = counts[0]
        for run in self.runs:
            self.places |= {seats: start + i for i, seats in enumerate(run)}
            start += len(run) + self._break

    def just_below(self, seats: int) -> float | None:
        """Where to draw a line between this count and the one before; None if that is off the axis."""
        if seats in self.places:
            return self.places[seats] - 0.5
        if seats - 1 in self.places:
            return self.places[seats - 1] + 0.5
        return next((self._break_before(high) for low, high in pairwise(self.runs) if low[-1] < seats < high[0]), None)

    def draw(self, axes: Axes) -> None:
        first, last = self.runs[0][0], self.runs[-1][-1]
        axes.set(xlabel="seats", xlim=(first - 0.8, self.places[last] + 0.8))
        labels = min(9, _TICK_CHARACTERS // (len(str(last)) + 2))
        if len(self.runs) == 1:
            axes.locator_params(axis="x", integer=True, min_n_ticks=1, nbins=labels)
            axes.ticklabel_format(axis="x", useOffset=False, style="plain")
            return
        step = ceil((self.places[last] - first + 1) / labels)
        ticks = [seats for run in self.runs for seats in run[(min(step, len(run)) - 1) // 2 :: step]]
        axes.set_xticks([self.places[seats] for seats in ticks], [str(seats) for seats in ticks])
        for run in self.runs[1:]:
            style = {"ha": "center", "va": "center", "backgroundcolor": "white"}
            axes.text(self._break_before(run), 0, "//", style, transform=axes.get_xaxis_transform())

    def _break_before(self, run: range) -> float:
        return self.places[run[0]] - (self._break + 1) / 2
