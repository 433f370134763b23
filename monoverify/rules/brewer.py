"""Brewer's draw-by-draw method (Brewer 1963, 1975)."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import ONE, Scalar
from monoverify.model.procedure import advance
from monoverify.model.rule import rule


@rule(skip_zeros=True, max_parties=12)
def brewer(p: Sequence[Scalar], k: int) -> dict[frozenset[int], Scalar]:
    """Draw the parties one at a time, with weights corrected for those already drawn."""

    def draw(drawn: frozenset[int]) -> dict[frozenset[int], Scalar]:
        others = [i for i in range(len(p)) if i not in drawn]
        rest, draws_left = sum(p[i] for i in others), k - len(drawn)
        return {drawn | {i}: p[i] * (rest - p[i]) / (rest - draws_left * p[i]) for i in others}

    law = {frozenset[int](): ONE}
    for _ in range(k):
        law = advance(law, draw)
    return law


BREWER = replace(brewer, is_builtin=True, divides_for_each_subset=True)
