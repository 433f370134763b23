"""Conditional Poisson: the law of maximum entropy with the residues as its marginals.

It gives a k-set a probability proportional to the product of its members' weights. Those weights are
irrational, so a certificate states nearby ones, and the distance is proved here.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from monoverify.checker.definitions import Odds
from monoverify.checker.reading import fields, number, pick, row
from monoverify.checker.refusals import DIGIT_LIMIT, WORK_LIMIT, demand, within

Interval = tuple[Fraction, Fraction]
Shape = tuple[list[Fraction], list[Fraction], int]


class Enclosure(NamedTuple):
    odds: Odds
    slack: Fraction
    """Any event's probability under these odds and its true one are each at least 1 − slack times the other."""

    def around(self, value: Fraction) -> Interval:
        """Bounds on the true probability of an event that has this one under the odds, and on its opposite's."""
        factor = 1 - self.slack
        return max(value * factor, 1 - (1 - value) / factor), min(value / factor, 1 - (1 - value) * factor)


def enclose(working: Any, p: Sequence[Fraction], k: int) -> Enclosure:
    """Prove that true weights for the positive residues p are within a factor 1 + radius of the stated ones.

    A party's marginal rises in its own weight and falls in all others. So if every party but the
    pivot reaches its residue when the pivot's weight is lowered by that factor, and none exceeds it
    when it is raised, then by the Poincaré–Miranda theorem the box holds a solution; the law of
    maximum entropy is unique. A probability is then off by a factor within (1 + radius)^(±2k), and
    (1 + radius)^(−2k) ≥ 1 − 2k · radius by Bernoulli's inequality.
    """
    values, pivot, radius = fields(working, "weights pivot radius")
    weights, radius = [number(x) for x in row(values, len(p), "weights")], number(radius)
    pick(weights, pivot, "the pivot")
    slack = 2 * k * radius
    demand(min(weights) > 0 and 0 <= slack < 1, "a weight or the radius is out of range")
    bits = max((x.numerator * x.denominator).bit_length() for x in [*weights, radius])
    within(len(weights) * bits, 8 * DIGIT_LIMIT, "parties × bits")
    within(len(weights) ** 3 * bits // 3, WORK_LIMIT, "parties³ × digits")
    for factor, side in ((1 / (1 + radius), 1), (1 + radius, -1)):
        corner = [x * factor if i == pivot else x for i, x in enumerate(weights)]
        for i, excess in enumerate(excesses(corner, p, k)):
            demand(i == pivot or side * excess >= 0, "the working probabilities are not within the stated radius")
    return Enclosure([(x.denominator, x.numerator) for x in weights], slack)


def excesses(weights: list[Fraction], p: Sequence[Fraction], k: int) -> list[Fraction]:
    """Each party's marginal under these weights less its residue, times a positive number.

    The k-sets weigh the coefficient of z^k in Π (denominator + numerator · z). Those with a given party weigh
    its numerator times the coefficient of z^(k−1) in the product without its factor.
    """
    sums = [1]
    for x in weights:
        sums = [a * x.denominator + b * x.numerator for a, b in zip([*sums, 0], [0, *sums], strict=True)]
    found = []
    for x, residue in zip(weights, p, strict=True):
        others = 0
        for total in sums[:k]:  # divide this party's factor out
            others = (total - x.numerator * others) // x.denominator
        found.append(x.numerator * others - residue * sums[k])
    return found


def event_shape(inside: list[Fraction], outside: list[Fraction], needed: int, k: int) -> Shape:
    """What fixes the probability that at least `needed` of the parties inside are selected.

    Entropy ignores the parties' order, and the swap of selected with unselected. After that swap the residues
    are 1 − p, and the event is that at least needed + |outside| − k of the parties outside are selected.
    """
    mirrored = (sorted(1 - x for x in outside), sorted(1 - x for x in inside), needed + len(outside) - k)
    return min((sorted(inside), sorted(outside), needed), mirrored)
