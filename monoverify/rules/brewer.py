"""Brewer's draw-by-draw method (Brewer 1963, 1975)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from monoverify.model.procedure import advance
from monoverify.model.rule import rule


@rule(skip_zeros=True, max_parties=12)
def brewer(p: Sequence[Any], k: int) -> dict[frozenset[int], Any]:
    """Draw the parties one at a time, with weights corrected for those already drawn."""

    def draw(drawn: frozenset[int]) -> dict[frozenset[int], Any]:
        others = [i for i in range(len(p)) if i not in drawn]
        rest, draws_left = sum(p[i] for i in others), k - len(drawn)
        return {drawn | {i}: p[i] * (rest - p[i]) / (rest - draws_left * p[i]) for i in others}

    law = {frozenset[int](): 1}
    for _ in range(k):
        law = advance(law, draw)
    return law


BREWER = replace(brewer, is_builtin=True, divides_for_each_subset=True)
