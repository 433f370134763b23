"""One input, and the probabilities that a rule gives there."""

from collections.abc import Collection
from fractions import Fraction
from functools import cache, cached_property
from math import floor, lcm
from typing import Any, cast

from monoverify.checker.definitions import MAXIMUM_ENTROPY, products
from monoverify.checker.entropy import Enclosure, Interval, Shape, enclose, event_shape
from monoverify.checker.laws import Law, has_marginals, shares
from monoverify.checker.reading import fields, number, row, typed
from monoverify.checker.refusals import DIGIT_LIMIT, PARTY_LIMITS, WORK_LIMIT, demand, within
from monoverify.checker.rules import Rule
from monoverify.checker.sets import mask, overlap

Coalition = frozenset[int]


def in_fractions(law: Law) -> dict[int, Fraction]:
    """A rule that is given fractions returns fractions."""
    return cast(dict[int, Fraction], law)


class Input:
    """Residues, or votes and a house size.

    A party gets its `lower` quota, and one more seat if it is among the k that the rule selects from the
    residues p. The `live` parties are those with a positive residue.
    """

    def __init__(self, rule: Rule, values: Any, n: int, house: Any, working: Any) -> None:
        self.rule, self.given = rule, [number(x) for x in row(values, n, "an input")]
        demand(n > 0 and min(self.given) >= 0, "an input is empty or has a negative entry")
        whole = 1
        for x in self.given:
            whole = lcm(whole, x.denominator)
            within(n * (whole.bit_length() + x.numerator.bit_length()), 8 * DIGIT_LIMIT, "parties × bits")
        if house is None:
            demand(max(self.given) < 1 and sum(self.given) % 1 == 0, "residues must be below 1, with an integer sum")
            self.quotas = self.given
        else:
            total = sum(self.given)
            demand(typed(house, int, "house") >= 0 and total > 0, "the house size is negative or all votes are zero")
            within(house, 10**12, "the house size")
            self.quotas = [house * x / total for x in self.given]
        self.lower, self.p = [floor(q) for q in self.quotas], [q % 1 for q in self.quotas]
        self.k, self.live = int(sum(self.p)), [i for i, x in enumerate(self.p) if x]
        self.work = len(self.live) ** 3 * lcm(*(x.denominator for x in self.p)).bit_length() // 3
        within(self.work, WORK_LIMIT, "parties³ × digits")
        self.counts = cache(self._counts)
        self.enclosure: Enclosure | None = None
        if rule.name == MAXIMUM_ENTROPY and self.k:
            self.enclosure = enclose(working, [self.p[i] for i in self.live], self.k)
        else:
            demand(working is None, "it has working probabilities where none belong")

    @cached_property
    def masses(self) -> dict[int, Fraction]:
        return in_fractions(self.rule.masses(self.p, self.k))

    def _counts(self, members: Coalition) -> dict[int, Fraction]:
        """The distribution of the number of members that are selected."""
        if self.enclosure:
            marks = [int(i in members) for i in self.live]
            law = shares((count, m) for count, m, _ in products(self.enclosure.odds, self.k, marks))
        elif self.rule.is_users or self.rule.name in PARTY_LIMITS:  # these are slow, so they run once
            law = shares((overlap(chosen, mask(members)), m) for chosen, m in self.masses.items())
        else:
            law = self.rule.law(self.p, self.k, [int(i in members) for i in range(len(self.p))])
        return in_fractions(law)

    def sure_seats(self, members: Coalition) -> int:
        return sum(self.lower[i] for i in members)

    def at_least(self, members: Coalition, seats: int) -> Interval:
        """Bounds on the probability that the members win at least so many seats. They differ only in an enclosure."""
        needed, law = seats - self.sure_seats(members), self.counts(members)
        value = sum((mass for count, mass in law.items() if count >= needed), Fraction(0))
        if not self.enclosure or not self.enclosure.slack or not min(law) < needed <= max(law):
            return value, value
        if len(law) == 2:  # the expected count fixes the law
            value = sum((self.p[i] for i in members), Fraction(0)) - min(law)
        elif self.shape(members, needed) == self.shape(set(self.live) - members, self.k - needed + 1):
            value = Fraction(1, 2)  # the event is as likely as its opposite
        else:
            return self.enclosure.around(value)
        return value, value

    def shape(self, members: Collection[int], needed: int) -> Shape:
        """Of the event that at least so many members are selected. Equal shapes are equally likely under entropy."""
        inside = [self.p[i] for i in self.live if i in members]
        outside = [self.p[i] for i in self.live if i not in members]
        return event_shape(inside, outside, needed, self.k)

    def selected(self, members: Coalition) -> Interval:
        """P[S = members], for k members. Only Poisson's rule can select them and others too."""
        if self.rule.name == "poisson":
            value = self.masses.get(mask(members), Fraction(0))
            return value, value
        return self.at_least(members, len(members) + self.sure_seats(members))

    def require_rounding_rule(self) -> None:
        demand(not self.rule.is_users or has_marginals(self.masses, self.p), "the rule's marginals are wrong")


def require_stated(stated: Any, true: Interval) -> Interval:
    """The bounds that the certificate states, which must hold the recomputed ones."""
    ends = fields(stated, "lower upper") if isinstance(stated, dict) else (stated, stated)
    lower, upper = map(number, ends)
    demand(0 <= lower <= true[0] and true[1] <= upper <= 1, "a stated probability is not the one recomputed")
    return lower, upper
