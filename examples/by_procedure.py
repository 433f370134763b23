"""A rule written as the random procedure itself: pipage rounding that always pairs the two smallest residues.

monoverify search selection examples/by_procedure.py:smallest_first
"""

from typing import Any

import monoverify


@monoverify.rule
def smallest_first(p: list[Any], choose: monoverify.Choose) -> list[int]:
    """Let the two smallest fractional residues duel, until all are 0 or 1."""
    while fractional := sorted((i for i, x in enumerate(p) if 0 < x < 1), key=lambda i: p[i]):
        i, j = fractional[:2]
        total = p[i] + p[j]
        high, low = (total, 0) if total <= 1 else (1, total - 1)
        winner, loser = choose({(i, j): p[i] - low, (j, i): p[j] - low})
        p[winner], p[loser] = high, low
    return [i for i, x in enumerate(p) if x == 1]
