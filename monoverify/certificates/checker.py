"""Recheck a monoverify certificate.

This file stands alone: it needs Python 3.11 and nothing else, and it shares no code with the engine.

    python checker.py CERTIFICATE... [--rule file.py:name]

It exits with 0 if every statement is true, 1 if one is rejected, and 2 if a file is malformed or too
large. Everything is recomputed from the definitions of the rules, in integers and fractions. It runs
code only if that is named with --rule, never because a certificate names it.

The parts, in order: reading; the rules; conditional Poisson's enclosures; certificates about one
instance; polynomials and symbols; certificates about all residues of one size.
"""

from __future__ import annotations

import argparse
import inspect
import json
import re
import runpy
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, reduce
from itertools import accumulate, combinations, pairwise, permutations, product
from math import comb, floor, gcd, lcm, prod
from numbers import Rational
from typing import Any, NamedTuple, NoReturn

VERSION = 1
FILE_LIMIT = 64_000_000
DEPTH_LIMIT = 40
DIGIT_LIMIT = 300_000
WORK_LIMIT = 4 * 10**10
"""On coalitions × parties³ × digits."""
OUTCOME_LIMIT = 200_000
PARTY_LIMITS = {"brewer": 12, "tille": 14, "midzuno": 14, "pipage-shuffled": 12, "systematic-shuffled": 8}
PROOF_LIMIT = 8
PRODUCT_LIMIT = 200_000_000
"""On the pairs of terms in one product of polynomials."""


class Rejected(Exception):
    """The certificate is well formed, but it does not prove its statement."""


class Malformed(Exception):
    """The file is not a certificate that this checker can read."""


class TooLarge(Malformed):
    """The certificate is past one of the limits."""


def demand(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise TooLarge(f"{what} is over the checker's limit of {limit:,}")


# Reading


def load(data: bytes) -> dict[str, Any]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key is repeated")
        return dict(pairs)

    def inexact(text: str) -> NoReturn:
        raise ValueError(f"{text[:20]} is not an exact number")

    within(len(data), FILE_LIMIT, "the size in bytes")
    try:
        text = data.decode(json.detect_encoding(data))
        document = json.loads(text, object_pairs_hook=without_repeats, parse_float=inexact, parse_constant=inexact)
    except RecursionError:
        raise TooLarge(f"the nesting is over the checker's limit of {DEPTH_LIMIT}") from None
    except ValueError as error:
        raise Malformed(f"malformed certificate, not valid JSON: {str(error)[:100]}") from None
    if not isinstance(document, dict) or document.get("format") != "monoverify-certificate":
        raise Malformed("not a monoverify certificate")
    version = typed(document.get("version"), int, "version")
    if version != VERSION:
        age = "newer than" if version > VERSION else "unknown to"
        raise Malformed(f"format version {version} is {age} this checker, which reads version {VERSION}")
    level: list[Any] = [document]
    for _ in range(DEPTH_LIMIT):
        level = [y for x in level for y in (x.values() if isinstance(x, dict) else x) if isinstance(y, dict | list)]
    if level:
        raise TooLarge(f"the nesting is over the checker's limit of {DEPTH_LIMIT}")
    return document


def typed(value: Any, kind: type, what: str) -> Any:
    if type(value) is not kind:
        raise Malformed(f"malformed certificate: {what} must be of type {kind.__name__}")
    return value


def fields(value: Any, names: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    if odd := set(typed(value, dict, f"the object with {names}")).symmetric_difference(names.split()):
        name = min(odd)
        raise Malformed(
            f"malformed certificate: the field {name[:40]!r} is {'unknown' if name in value else 'missing'}"
        )
    return [value[name] for name in names.split()]


def row(value: Any, length: int, what: str) -> list[Any]:
    if len(typed(value, list, what)) != length:
        raise Malformed(f"malformed certificate: {what} must have {length} entries")
    return list(value)


def pick(options: Sequence[Any], index: Any, what: str) -> Any:
    demand(0 <= typed(index, int, what) < len(options), f"{what} is out of range")
    return options[index]


def known(value: Any, options: Iterable[str], what: str) -> str:
    if typed(value, str, what) not in options:
        raise Malformed(f"malformed certificate: unknown {what} {value[:40]!r}")
    return str(value)


def number(value: Any) -> Fraction:
    top, _, bottom = typed(value, str, "a number").partition("/")
    within(max(len(top), len(bottom)), DIGIT_LIMIT, "the length of a number")
    if not re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", value):
        raise Malformed(f"malformed certificate: {value[:40]!r} is not an integer or a fraction")
    return Fraction(integer(top), integer(bottom or "1"))


def integer(text: str) -> int:
    """In halves, since int() refuses long text and is slow on it."""
    if len(text) <= 600:
        return int(Decimal(text))
    half = len(text) // 2
    low = integer(text[-half:])
    return int(integer(text[:-half]) * 10**half + (-low if text[0] == "-" else low))


def labels_of(value: Any) -> list[str]:
    labels = [typed(label, str, "a party") for label in typed(value, list, "a list of parties")]
    within(len(labels), 10_000, "the number of parties")
    demand(len(set(labels)) == len(labels), "a party is listed twice")
    return labels


def members_of(value: Any, labels: list[str]) -> frozenset[int]:
    demand(set(labels_of(value)) <= set(labels), "a coalition has a party that is not in the input")
    return frozenset(i for i, label in enumerate(labels) if label in value)


def in_braces(names: Iterable[str]) -> str:
    return "{" + ", ".join(names) + "}"


# The rules. Each gives the weights of the tally: the sum of the marks of the selected parties. Marks
# of 0 and 1 count a coalition's seats, and powers of two spell out the set. The residues p are
# fractions, or symbols that stand for a whole region.

Law = dict[Any, Any]


def shares(weights: Iterable[tuple[Any, Any]]) -> Law:
    law: Law = {}
    for outcome, weight in weights:
        if weight != 0:
            demand(weight > 0, "the rule gives a negative weight")
            law[outcome] = law[outcome] + weight if outcome in law else weight
    demand(law, "the rule gives no outcome a positive weight")
    total = sum(law.values(), Fraction(0))
    return law if same(total, 1) else {outcome: weight / total for outcome, weight in law.items()}


def step(law: Law, move: Callable[[Any], Iterable[tuple[Any, Any]]]) -> Law:
    following: Law = defaultdict(int)
    for state, mass in law.items():
        for successor, share in shares(move(state)).items():
            following[successor] += mass * share
    return following


def systematic(p: list[Any], k: int, marks: list[int]) -> Iterator[tuple[int, Any]]:
    ends = list(accumulate(p, initial=Fraction(0)))
    for low, high in pairwise(sorted([Fraction(0), *(floor(end) + 1 - end for end in ends)])):
        if low < high:
            passed = [floor(end + (low + high) / 2) for end in ends]
            yield (sum(mark * (b - a) for mark, (a, b) in zip(marks, pairwise(passed), strict=True)), high - low)


def pipage(p: list[Any], k: int, marks: list[int], shuffle: bool = False) -> Iterator[tuple[int, Any]]:
    """A state is the parties still waiting, the mark of the one left fractional, and the tally."""

    @cache
    def fractional(waiting: tuple[int, ...]) -> Any:
        total = k - sum((p[i] for i in waiting), Fraction(0))
        return total - floor(total)

    def move(state: Any) -> Iterator[tuple[Any, Any]]:
        waiting, held, tally = state
        x = fractional(waiting)
        for j in waiting if shuffle else waiting[:1]:
            rest, y = tuple(i for i in waiting if i != j), p[j]
            if x + y < 1:
                yield (rest, held, tally), x / (x + y)
                yield (rest, marks[j], tally), y / (x + y)
            else:
                yield (rest, marks[j], tally + held), (1 - y) / (2 - x - y)
                yield (rest, held, tally + marks[j]), (1 - x) / (2 - x - y)

    law: Law = {(tuple(range(len(p))), 0, 0): 1}
    for _ in p:
        law = step(law, move)
    return ((tally, mass) for (_, _, tally), mass in law.items())


def products(odds: list[tuple[Any, Any]], k: int | None, marks: list[int]) -> Iterator[tuple[int, Any, Any]]:
    """Over the k-sets A with each tally: the sums of m = Π_A yes · Π_(not A) no, and of m · Σ_A no."""
    halves = []
    for marked in (True, False):
        sums: Law = {(0, 0): (1, 0)}
        for (no, yes), mark in zip(odds, marks, strict=True):
            if bool(mark) == marked:
                following = {state: (m * no, f * no) for state, (m, f) in sums.items()}
                for (size, tally), (m, f) in sums.items():
                    if size != k:
                        old = following.get((size + 1, tally + mark), (0, 0))
                        following[size + 1, tally + mark] = old[0] + m * yes, old[1] + (f + m * no) * yes
                sums = following
        halves.append(sums)
    for (size, tally), (m, f) in halves[0].items():
        for (other, _), (m2, f2) in halves[1].items():
            if k in (None, size + other):
                yield tally, m * m2, f * m2 + m * f2


def trials(p: list[Any]) -> list[tuple[Any, Any]]:
    """The pairs (1 − p, p), scaled to integers where they are numbers."""
    if any(isinstance(x, Symbol) for x in p):
        return [(1 - x, x) for x in p]
    whole = lcm(*(x.denominator for x in p))
    return [(int((1 - x) * whole), int(x * whole)) for x in p]


def brewer(p: list[Any], k: int, marks: list[int]) -> Iterator[tuple[int, Any]]:
    def move(drawn: frozenset[int]) -> Iterator[tuple[Any, Any]]:
        rest = k - sum(p[i] for i in drawn)
        for i in set(range(len(p))) - drawn:
            yield drawn | {i}, (rest - p[i]) / (rest - p[i] * (k - len(drawn))) * p[i]

    law: Law = {frozenset(): 1}
    for _ in range(k):
        law = step(law, move)
    return ((sum(marks[i] for i in drawn), mass) for drawn, mass in law.items())


def tille(p: list[Any], k: int, marks: list[int]) -> Iterator[tuple[int, Any]]:
    @cache
    def capped(size: int, full: frozenset[int] = frozenset()) -> list[Any]:
        rest = k - sum(p[i] for i in full)
        scaled = [Fraction(1) if i in full else x * (size - len(full)) / rest for i, x in enumerate(p)]
        over = {i for i, x in enumerate(scaled) if x > 1}
        return capped(size, full | over) if over else scaled

    def move(kept: frozenset[int]) -> Iterator[tuple[Any, Any]]:
        return ((kept - {i}, 1 - capped(len(kept) - 1)[i] / capped(len(kept))[i]) for i in kept)

    law: Law = {frozenset(range(len(p))): 1}
    for _ in range(len(p) - k):
        law = step(law, move)
    return ((sum(marks[i] for i in kept), mass) for kept, mass in law.items())


DEFINITIONS: dict[str, Callable[[list[Any], int, list[int]], Iterable[tuple[int, Any]]]] = {
    "systematic": systematic,
    "systematic-shuffled": systematic,
    "pipage": pipage,
    "pipage-shuffled": lambda p, k, marks: pipage(p, k, marks, shuffle=True),
    "sampford": lambda p, k, marks: ((t, f) for t, _, f in products(trials(p), k, marks)),
    "brewer": brewer,
    "tille": tille,
    "midzuno": lambda p, k, marks: ((sum(marks) - t, m) for t, m in tille([1 - x for x in p], len(p) - k, marks)),
    "poisson": lambda p, k, marks: ((t, m) for t, m, _ in products(trials(p), None, marks)),
    "naive-conditional-poisson": lambda p, k, marks: ((t, m) for t, m, _ in products(trials(p), k, marks)),
}
MAXIMUM_ENTROPY = "conditional-poisson"


class Restart(BaseException):
    """A user's procedure rejects its path."""


class Chooser:
    """Replays a path through a user's procedure, and notes the branches that it does not take."""

    def __init__(self, path: list[Any], pending: list[Any]) -> None:
        self.path, self.pending, self.depth = path, pending, 0

    def __call__(self, weights: Any) -> Any:
        if self.depth == len(self.path):
            options = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
            first, *others = shares((option, exactly(weight)) for option, weight in options).items()
            self.pending += [[*self.path, other] for other in others]
            self.path.append(first)
        self.depth += 1
        within(self.depth, 1_000, "the length of a path through the rule")
        return self.path[self.depth - 1][0]

    def reject(self) -> NoReturn:
        raise Restart


def exactly(x: Any) -> Any:
    if not isinstance(x, Symbol | Rational):
        raise Malformed(f"the rule gives a {type(x).__name__} where an exact number belongs")
    return x if isinstance(x, Symbol) else Fraction(int(x.numerator), int(x.denominator))


def users_outcomes(function: Any, p: list[Any], k: int) -> Iterator[tuple[Any, Any]]:
    wanted = list(inspect.signature(function).parameters)[1:]
    pending: list[Any] = [[]]
    for _ in range(OUTCOME_LIMIT):
        choose = Chooser(pending.pop(), pending)
        try:
            result = function(list(p), **{name: x for name, x in (("k", k), ("choose", choose)) if name in wanted})
            if "choose" in wanted:
                yield list(result), reduce(lambda mass, choice: mass * choice[1], choose.path, Fraction(1))
            else:
                yield from [(list(chosen), exactly(weight)) for chosen, weight in result.items()]
        except Restart:
            pass
        except (Rejected, Malformed, Branches):
            raise
        except (Exception, SystemExit) as error:
            raise Malformed(f"the rule given with --rule fails: {type(error).__name__}: {error}") from None
        if not pending:
            return
    raise TooLarge(f"the number of paths through the rule is over the checker's limit of {OUTCOME_LIMIT:,}")


class Rule:
    """The rule that a certificate is about."""

    def __init__(self, named: Any, supplied: Any) -> None:
        self.function = None
        if isinstance(named, dict):
            name, shuffle = fields(named, "user shuffled")
            self.in_all_orders = typed(shuffle, bool, "shuffled")
            typed(name, str, "user")
            if supplied is None:
                raise Malformed(
                    f"it is about the user's rule {name[:40]!r}; to run that rule, give --rule file.py:name"
                )
            demand(shuffle or not getattr(supplied, "is_shuffled", False), "it is not about a shuffled rule")
            self.function = getattr(supplied, "definition", supplied)
            self.skips_zeros = getattr(supplied, "skip_zeros", False)
            self.name = "the rule given with --rule" + ", shuffled" * shuffle
        else:
            self.name = known(named, [*DEFINITIONS, MAXIMUM_ENTROPY], "rule")
            self.in_all_orders, self.skips_zeros = self.name == "systematic-shuffled", True

    def law(self, p: Sequence[Any], k: int, marks: Sequence[int]) -> Law:
        if k == 0:
            return {0: Fraction(1)}
        seen = [i for i, x in enumerate(p) if x != 0 or not self.skips_zeros]
        within(len(seen), 8 if self.in_all_orders else PARTY_LIMITS.get(self.name, 2_000), "the number of parties")
        define = self.users if self.function else DEFINITIONS[self.name]
        return shares(
            pair
            for order in (permutations(seen) if self.in_all_orders else [seen])
            for pair in shares(define([p[i] for i in order], k, [marks[i] for i in order])).items()
        )

    def users(self, p: list[Any], k: int, marks: list[int]) -> Iterator[tuple[int, Any]]:
        for chosen, weight in users_outcomes(self.function, p, k):
            members = [i for i in range(len(p)) if i in chosen]
            demand(len(members) == len(chosen) == k, "the rule does not select k distinct parties")
            yield sum(marks[i] for i in members), weight

    def masses(self, p: Sequence[Any], k: int) -> Law:
        """From sets, as bit masks, to their probabilities."""
        live = sum(x != 0 or not self.skips_zeros for x in p)
        within(2**live if self.name == "poisson" else comb(live, k), OUTCOME_LIMIT, "the number of outcomes")
        return self.law(p, k, [1 << i for i in range(len(p))])


def mask(members: Iterable[int]) -> int:
    return sum(1 << i for i in members)


def has_marginals(masses: Law, p: Sequence[Any]) -> bool:
    return all(sum(m for chosen, m in masses.items() if chosen >> i & 1) == x for i, x in enumerate(p))


# One input, with conditional Poisson's enclosures

Interval = tuple[Fraction, Fraction]


class Input:
    """Residues, or votes and a house size, with the probabilities that a rule gives there."""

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
        self.weights, self.slack = list[tuple[int, int]](), Fraction(0)
        if rule.name == MAXIMUM_ENTROPY and self.k:
            self.enclose(*fields(working, "weights pivot radius"))
        else:
            demand(working is None, "it has working probabilities where none belong")

    def enclose(self, values: Any, pivot: Any, radius: Any) -> None:
        """Prove that the true working probabilities are within a factor 1 + radius of these.

        A party's marginal rises in its own weight and falls in all others. So if every party but the
        pivot reaches its residue when the pivot's weight is lowered by that factor, and none exceeds it
        when it is raised, then by the Poincaré–Miranda theorem the box holds a solution; the law of
        maximum entropy is unique. A probability is then off by a factor within (1 + radius)^(±2k).
        """
        weights, radius = [number(x) for x in row(values, len(self.live), "weights")], number(radius)
        pick(weights, pivot, "the pivot")
        self.slack = 2 * self.k * radius
        demand(min(weights) > 0 and 0 <= self.slack < 1, "a weight or the radius is out of range")
        bits = max((x.numerator * x.denominator).bit_length() for x in [*weights, radius])
        within(len(weights) * bits, 8 * DIGIT_LIMIT, "parties × bits")
        within(len(weights) ** 3 * bits // 3, WORK_LIMIT, "parties³ × digits")
        for factor, side in ((1 / (1 + radius), 1), (1 + radius, -1)):
            corner = [x * factor if i == pivot else x for i, x in enumerate(weights)]
            sums = [1]
            for x in corner:
                sums = [a * x.denominator + b * x.numerator for a, b in zip([*sums, 0], [0, *sums], strict=True)]
            for i, x in enumerate(corner):
                others = 0
                for total in sums[: self.k]:  # divide this party's factor out
                    others = (total - x.numerator * others) // x.denominator
                excess = x.numerator * others - self.p[self.live[i]] * sums[self.k]
                demand(i == pivot or side * excess >= 0, "the working probabilities are not within the stated radius")
        self.weights = [(x.denominator, x.numerator) for x in weights]

    @cached_property
    def masses(self) -> Law:
        return self.rule.masses(self.p, self.k)

    def _counts(self, members: frozenset[int]) -> Law:
        if self.weights:
            return shares((t, m) for t, m, _ in products(self.weights, self.k, [i in members for i in self.live]))
        if self.rule.function or self.rule.name in PARTY_LIMITS:
            return shares(((chosen & mask(members)).bit_count(), m) for chosen, m in self.masses.items())
        return self.rule.law(self.p, self.k, [int(i in members) for i in range(len(self.p))])

    def at_least(self, members: frozenset[int], seats: int) -> Interval:
        needed, law = seats - sum(self.lower[i] for i in members), self.counts(members)
        value = sum((mass for count, mass in law.items() if count >= needed), Fraction(0))
        if not self.slack or not min(law) < needed <= max(law):
            return value, value
        if len(law) == 2:  # the expected count fixes the law
            value = sum(self.p[i] for i in members) - min(law)
        elif self.shape(members, needed) == self.shape(set(self.live) - members, self.k - needed + 1):
            value = Fraction(1, 2)  # the event is as likely as its opposite
        else:  # the event and its opposite are each known to within the same factor
            factor = 1 - self.slack
            return max(value * factor, 1 - (1 - value) / factor), min(value / factor, 1 - (1 - value) * factor)
        return value, value

    def shape(self, members: Iterable[int], needed: int) -> Any:
        """Equal shapes have equal probability: entropy ignores order, and the swap of selected with unselected."""
        inside, outside = ([self.p[i] for i in self.live if (i in members) == side] for side in (True, False))
        mirrored = (sorted(1 - x for x in outside), sorted(1 - x for x in inside), needed + len(outside) - self.k)
        return min((sorted(inside), sorted(outside), needed), mirrored)

    def selected(self, members: frozenset[int]) -> Interval:
        """P[S = members], for k members."""
        if self.rule.name == "poisson":
            value = self.masses.get(mask(members), Fraction(0))
            return value, value
        return self.at_least(members, len(members) + sum(self.lower[i] for i in members))

    def require_rounding_rule(self) -> None:
        demand(not self.rule.function or has_marginals(self.masses, self.p), "the rule's marginals are wrong")


def require_stated(stated: Any, true: Interval) -> Interval:
    ends = fields(stated, "lower upper") if isinstance(stated, dict) else (stated, stated)
    lower, upper = map(number, ends)
    demand(0 <= lower <= true[0] and true[1] <= upper <= 1, "a stated probability is not the one recomputed")
    return lower, upper


# Certificates about one instance


class Axiom(NamedTuple):
    measure: str
    roles: tuple[str, ...]
    outsiders_fall: bool


AXIOMS = {
    "selection": Axiom("residues", ("growing",), True),
    "pairwise-selection": Axiom("residues", ("growing", "shrinking"), False),
    "strong-selection": Axiom("residues", ("growing",), False),
    "lipschitz": Axiom("residues", ("any",), False),
    "threshold": Axiom("quotas", ("growing",), True),
    "pairwise-threshold": Axiom("quotas", ("growing", "shrinking"), False),
    "vote-count-threshold": Axiom("votes", ("growing",), True),
    "pairwise-vote-count-threshold": Axiom("votes", ("growing", "shrinking"), False),
}
HEAD = "format version kind axiom rule verdict"


def coalitions(axiom: Axiom, role: str, named: Any, old: Input, new: Input) -> list[frozenset[int]]:
    """The one named, or else all that meet the premise."""
    x, y = (old.quotas, new.quotas) if axiom.measure == "quotas" else (old.given, new.given)
    everyone = range(len(x))
    allowed = {i for i in everyone if role == "any" or (y[i] >= x[i] if role == "growing" else y[i] <= x[i])}
    needed = frozenset(i for i in everyone if axiom.outsiders_fall and y[i] > x[i])
    sizes = [old.k] if axiom.measure == "residues" else range(len(x) + 1)
    if named is not None:
        demand(needed <= named <= allowed and len(named) in sizes, f"the {role} coalition does not meet the premise")
        return [named]
    optional, found = allowed - needed, list[frozenset[int]]()
    for extra in (size - len(needed) for size in sizes if size >= len(needed)):
        within(len(found) + comb(len(optional), extra), 50_000, "the number of coalitions")
        found += [needed.union(more) for more in combinations(optional, extra)]
    demand(found, "no coalition meets the premise")
    return [members for members in found if members] or found


def thresholds(members: frozenset[int], old: Input, new: Input) -> list[int]:
    """A tail changes only at a seat count that quota allows, and the least of these is always reached."""
    counts: set[int] = set()
    for side in (old, new):
        sure = sum(side.lower[i] for i in members)
        counts.update(range(sure, sure + len(members.intersection(side.live)) + 1))
    return sorted(counts)[1:] or sorted(counts)


def check_instance(document: dict[str, Any], rule: Rule) -> str:
    *_, name, _, verdict, parties, before, after, house, growing, shrinking, comparisons, working = fields(
        document, f"{HEAD} parties before after house coalition shrinking comparisons working"
    )
    axiom, labels = AXIOMS[known(name, AXIOMS, "axiom")], labels_of(parties)
    by_residues = axiom.measure == "residues"
    demand(by_residues == (house is None), f"{name} takes {'no' if by_residues else 'a'} house size")
    demand(shrinking is None or "shrinking" in axiom.roles, f"{name} has no shrinking coalition")
    working = row(working, 2, "working")
    old, new = (Input(rule, x, len(labels), house, w) for x, w in zip((before, after), working, strict=True))
    demand(not by_residues or old.k == new.k, "the residues have different sums")
    named = [None if x is None else members_of(x, labels) for x in (growing, shrinking)]
    events = {
        (role, members, threshold)
        for role, given in zip(axiom.roles, named, strict=False)
        for members in coalitions(axiom, role, given, old, new)
        for threshold in ([old.k] if by_residues else thresholds(members, old, new))
    }
    within(len({event[1] for event in events}) * max(old.work, new.work), WORK_LIMIT, "coalitions × parties³ × digits")
    old.require_rounding_rule()
    new.require_rounding_rule()
    apart = sum(abs(x - y) for x, y in zip(old.p, new.p, strict=True))
    failed, cleared, words = set(), set(axiom.roles), []
    for comparison in typed(comparisons, list, "comparisons"):
        role, coalition, seats, *stated = fields(comparison, "role coalition threshold before after")
        members = members_of(coalition, labels)
        event = typed(role, str, "role"), members, typed(seats, int, "threshold")
        demand(event in events, "a comparison is repeated, or is not one that the axiom asks for")
        events.remove(event)
        x, y = (side.selected(members) if by_residues else side.at_least(members, seats) for side in (old, new))
        x, y = require_stated(stated[0], x), require_stated(stated[1], y)
        low, high = y[0] - x[1], y[1] - x[0]
        if rule.name == MAXIMUM_ENTROPY and low < high:
            shapes = [side.shape(members, seats - sum(side.lower[i] for i in members)) for side in (old, new)]
            low, high = (Fraction(0), Fraction(0)) if shapes[0] == shapes[1] else (low, high)
        least, most = {"growing": (0, 1), "shrinking": (-1, 0), "any": (-apart, apart)}[role]
        if not least <= low <= high <= most:
            cleared.discard(role)
        if high < least or low > most:
            failed.add(role)
            what = "being selected" if by_residues else f"at least {seats} seats"
            words.append(f"the chance of {what} {'falls' if high < 0 else 'rises'} for {in_braces(coalition)}")
    if verdict == "violated":
        demand(failed == set(axiom.roles), "the comparisons do not violate the axiom")
        return f"{rule.name} violates {name} on this instance: {' and '.join(words[:2])}"
    demand(not events, "a comparison that the axiom asks for is missing")
    demand(cleared, "the comparisons do not show that the axiom holds")
    covered = " against ".join(
        f"every {role} coalition".replace("any ", "") if given is None else in_braces(given)
        for role, given in zip(axiom.roles, (growing, shrinking), strict=False)
    )
    return f"{rule.name} satisfies {name} on this instance, for {covered}"


SINGLE_INPUT_AXIOMS = ("quota", "ex-ante-proportionality", "full-support", "neutrality", "house-monotonicity")


def check_single_input(document: dict[str, Any], rule: Rule) -> str:
    *_, axiom, _, verdict, parties, values, house, finding, working = fields(
        document, f"{HEAD} parties before house finding working"
    )
    known(axiom, SINGLE_INPUT_AXIOMS, "axiom")
    labels = labels_of(parties)
    n, here = len(labels), Input(rule, values, len(labels), house, working)
    about_parties = axiom in SINGLE_INPUT_AXIOMS[:2]
    if not about_parties:
        here.require_rounding_rule()

    def reordered(order: Sequence[int]) -> Law:
        return rule.law([here.p[i] for i in order], here.k, [1 << i for i in order])

    def examine(members: frozenset[int], order: Sequence[int]) -> tuple[Interval, bool]:
        """The probability that a finding states, and whether it violates the axiom."""
        if about_parties:
            demand(len(members) == 1, "the finding is not about one party")
            (i,) = members
            chance = here.at_least(members, here.lower[i] + 1)
            return chance, chance[0] != here.p[i] and (axiom != "quota" or here.p[i] == 0)
        if axiom == "neutrality":
            demand(rule.name != MAXIMUM_ENTROPY, "the rule is neutral by its definition")
            listed, other = (law.get(mask(members), Fraction(0)) for law in (here.masses, reordered(order)))
            return (other, other), other != listed
        demand(len(members) == here.k or rule.name == "poisson", "the finding is not about k parties")
        chance = here.selected(members)
        if axiom == "full-support":
            return chance, chance[1] == 0 and len(members) == here.k and members <= set(here.live)
        size = sum(here.lower) + here.k
        return chance, chance[0] > 0 < size and any(
            sum(max(here.lower[i] + (i in members), floor(q * larger / size)) for i, q in enumerate(here.quotas))
            > larger
            for larger in range(size + 1, size + n + 1)
        )

    if verdict == "violated":
        chosen, stated, order = fields(finding, "parties probability order")
        demand((order is None) == (axiom != "neutrality"), "an order belongs with neutrality alone")
        demand(order is None or len(members_of(order, labels)) == n, "the order does not list every party")
        chance, is_violation = examine(members_of(chosen, labels), [labels.index(x) for x in order or []])
        require_stated(stated, chance)
        demand(is_violation, "the finding does not violate the axiom")
        return f"{rule.name} violates {axiom} on this instance, at {in_braces(chosen)}"
    demand(finding is None, "it has a finding although the axiom is said to hold")
    demand(axiom != "house-monotonicity", "the test of house monotonicity can only refute")
    if axiom != "neutrality":
        pool, size = (range(n), 1) if about_parties else (here.live, here.k)
        within(comb(len(pool), size), OUTCOME_LIMIT, "the number of outcomes")
        within(comb(len(pool), size) * here.work, WORK_LIMIT, "coalitions × parties³ × digits")
        demand(not any(examine(frozenset(x), [])[1] for x in combinations(pool, size)), "the axiom is violated")
    elif not (rule.in_all_orders or rule.name in ("pipage-shuffled", MAXIMUM_ENTROPY)):
        within(n, 7, "the number of parties to try in every order")
        demand(all(reordered(order) == here.masses for order in permutations(range(n))), "the order matters")
    return f"{rule.name} satisfies {axiom} on this instance"


# Polynomials with integer coefficients. A monomial is one integer, with 16 bits for each exponent.

Poly = dict[int, int]


def variable(i: int) -> int:
    return 1 << 16 * i


def exponent(monomial: int, i: int) -> int:
    return monomial >> 16 * i & 0xFFFF


def degree(f: Poly) -> int:
    return max((monomial % 0xFFFF for monomial in f), default=0)


def plus(f: Poly, g: Poly, factor: int = 1) -> Poly:
    total = dict(f)
    for monomial, c in g.items():
        total[monomial] = total.get(monomial, 0) + factor * c
    return {monomial: c for monomial, c in total.items() if c}


def times(f: Poly, g: Poly) -> Poly:
    within(len(f) * len(g), PRODUCT_LIMIT, "the size of a product of polynomials")
    within(degree(f) + degree(g), 1_000, "the degree of a polynomial")
    total: Poly = defaultdict(int)
    for a, c in f.items():
        for b, d in g.items():
            total[a + b] += c * d
    return {monomial: c for monomial, c in total.items() if c}


def substitute(f: Poly, i: int, g: Poly) -> Poly:
    """f with the linear polynomial g in place of variable i."""
    powers, total = [{0: 1}], defaultdict[int, int](int)
    for monomial, c in f.items():
        e = monomial >> 16 * i & 0xFFFF
        while len(powers) <= e:
            powers.append(times(powers[-1], g))
        rest = monomial - (e << 16 * i)
        for b, d in powers[e].items():
            total[rest + b] += c * d
    within(len(total), 4_000_000, "the number of terms in a polynomial")
    return {monomial: c for monomial, c in total.items() if c}


def partial(f: Poly, i: int) -> Poly:
    return {monomial - variable(i): c * e for monomial, c in f.items() if (e := exponent(monomial, i))}


def common_sign(values: Iterable[Any]) -> int | None:
    """1 or −1 if all values that are not 0 have that sign, 0 if there are none, and else None."""
    signs = {1 if x > 0 else -1 for x in values if x}
    return None if len(signs) > 1 else sum(signs)


class Branches(BaseException):
    """A comparison in the rule is not shown to have one answer throughout the region."""


class Region:
    """The relative interior of a face of the simplex of residues, or of an alcove, given by its vertices.

    The coordinates are the prefix sums s_0 = 0, s_1, …, s_n = k. Each one is a constant away from the
    first that moves with it, its leader, and the leaders other than s_0 are the variables.
    """

    def __init__(self, vertices: Iterable[tuple[int, ...]]) -> None:
        self.vertices = sorted(vertices)
        self.n = len(self.vertices[0]) - 1
        self.leader = [
            next(b for b in range(a + 1) if len({v[a] - v[b] for v in self.vertices}) == 1) for a in range(self.n + 1)
        ]
        self.variables = sorted(set(self.leader) - {0})
        self.pattern = [{v[i + 1] - v[i] for v in self.vertices} for i in range(self.n)]
        self.divisor_signs: dict[Any, int] = {}

    def shifted(self, leader: int, constant: int) -> Poly:
        return plus({variable(leader): 1} if leader else {}, {0: constant})

    def residues(self) -> list[Any]:
        first = self.vertices[0]
        sums = [self.shifted(b, first[a] - first[b]) for a, b in enumerate(self.leader)]
        residues = [plus(high, low, -1) for low, high in pairwise(sums)]
        return [Symbol(self, f) if degree(f) else Fraction(f.get(0, 0)) for f in residues]

    def values(self, f: Poly) -> list[int]:
        """A linear polynomial at the vertices."""
        return [f.get(0, 0) + sum(f.get(variable(a), 0) * v[a] for a in self.variables) for v in self.vertices]

    @cached_property
    def coordinates(self) -> list[int]:
        """The variable that `barycentric` uses for each vertex of a simplex."""
        return [0] + [next(a for a in self.variables if v[a] > u[a]) for u, v in pairwise(self.vertices)]

    def barycentric(self, f: Poly) -> Poly:
        """f as a form in the barycentric coordinates of a simplex.

        From the least vertex, each next one raises a single leader by 1. Variable 0 is the sum of all
        coordinates, and a leader is its first value times that, plus the coordinates from its rise on.
        """
        d, first = degree(f), self.vertices[0]
        f = {monomial + d - monomial % 0xFFFF: c for monomial, c in f.items()}
        for a in self.variables:
            f = substitute(f, a, {variable(a): 1, variable(0): first[a]}) if first[a] else f
        for a, b in pairwise(self.coordinates):
            f = substitute(f, a, {variable(a): 1, variable(b): 1})
        return f

    def sign(self, f: Poly) -> int | None:
        if degree(f) <= 1:
            return common_sign(self.values(f))
        return common_sign(self.barycentric(f).values()) if len(self.vertices) == len(self.variables) + 1 else None

    def facets(self) -> Iterator[tuple[Region, int, Poly]]:
        """Each facet, with the variable that it fixes and the value that it gives that variable."""
        seen = set()
        for b, a in combinations([0, *self.variables], 2):
            for extreme in (min, max):
                gap = extreme(v[a] - v[b] for v in self.vertices)
                facet = Region(v for v in self.vertices if v[a] - v[b] == gap)
                if len(facet.variables) == len(self.variables) - 1 and tuple(facet.vertices) not in seen:
                    seen.add(tuple(facet.vertices))
                    yield facet, a, self.shifted(b, gap)


class Symbol:
    """A rational function on a region: a polynomial over a product of divisors that do not vanish there.

    A comparison is answered only if the answer is the same throughout the region. `known` is the sign,
    where it follows from how the symbol was built.
    """

    def __init__(self, region: Any, top: Poly, bottom: Any = None, known: int | None = None) -> None:
        self.region, self.top, self.bottom = region, top, bottom if top and bottom else Counter[Any]()
        self.known = known

    def lift(self, x: Any) -> Symbol:
        if isinstance(x := exactly(x), Symbol):
            return x
        bottom = Counter({frozenset({(0, x.denominator)}): 1}) if x.denominator > 1 else None
        return Symbol(self.region, plus({}, {0: x.numerator}), bottom, common_sign([x]))

    def sign(self, cheaply: bool = False) -> int | None:
        if self.known is None and not (cheaply and degree(self.top) > 1):
            sign = self.region.sign(self.top)
            self.known = sign and sign * self.bottom_sign()
        if self.known is None and not cheaply:
            raise Branches
        return self.known

    def bottom_sign(self) -> int:
        return int(prod(self.region.divisor_signs.get(divisor, 1) for divisor in self.bottom.elements()))

    def over(self, bottom: Counter[Any]) -> Poly:
        return reduce(times, map(dict, (bottom - self.bottom).elements()), self.top)

    def __add__(self, other: Any) -> Symbol:
        other = self.lift(other)
        bottom, signs = self.bottom | other.bottom, (self.sign(True), other.sign(True))
        known = None if None in signs else common_sign(signs)
        return Symbol(self.region, plus(self.over(bottom), other.over(bottom)), bottom, known)

    def __mul__(self, other: Any) -> Symbol:
        other = self.lift(other)
        x, y = self.sign(True), other.sign(True)
        known = None if x is None or y is None else x * y
        return Symbol(self.region, times(self.top, other.top), self.bottom + other.bottom, known)

    def __truediv__(self, other: Any) -> Symbol:
        other = self.lift(other)
        mine, theirs = self.sign(True), other.sign()
        if not theirs:
            raise ZeroDivisionError("division by zero")
        content, divisor = split(other.top)
        self.region.divisor_signs[divisor] = theirs * other.bottom_sign() * (1 if content > 0 else -1)
        quotient = divide(self, other)
        quotient.known = None if mine is None else mine * theirs
        return quotient

    def __pow__(self, power: int) -> Symbol:
        return reduce(Symbol.__mul__, [self if power > 0 else 1 / self] * abs(power), self.lift(1))

    def __floor__(self) -> int:
        for whole in sorted(range(-2 * PROOF_LIMIT**2, 2 * PROOF_LIMIT**2), key=abs):
            if (self - whole).sign(True) in (0, 1) and (whole + 1 - self).sign(True) == 1:
                return whole
        raise Branches

    def compared(self, other: Any) -> int:
        return (self if other.__class__ is int and other == 0 else self - other).sign() or 0

    __radd__, __rmul__, __hash__ = __add__, __mul__, None  # type: ignore[assignment]

    def __neg__(self) -> Symbol:
        return self * -1

    def __sub__(self, other: Any) -> Symbol:
        return self + -self.lift(other)

    def __rsub__(self, other: Any) -> Symbol:
        return self.lift(other) - self

    def __rtruediv__(self, other: Any) -> Symbol:
        return self.lift(other) / self

    def __ceil__(self) -> int:
        return -floor(-self)

    def __int__(self) -> int:
        return floor(self) if self >= 0 else -floor(-self)

    def __floordiv__(self, other: Any) -> int:
        return floor(self / self.lift(other))

    def __mod__(self, other: Any) -> Symbol:
        return self + -self.lift(other) * floor(self / self.lift(other))

    def __abs__(self) -> Symbol:
        return self if self >= 0 else -self

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self.compared(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self.compared(other) < 0

    def __le__(self, other: Any) -> bool:
        return self.compared(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self.compared(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self.compared(other) >= 0


def split(f: Poly) -> tuple[int, Any]:
    """f as an integer times a divisor in a standard form, so that equal divisors are recognised."""
    content = gcd(*f.values()) * (1 if f[max(f)] > 0 else -1)
    return content, frozenset((monomial, c // content) for monomial, c in f.items())


def divide(x: Symbol, y: Symbol) -> Symbol:
    """The quotient as a formula, with no word on where y vanishes."""
    content, divisor = split(y.top)
    shared, top, below = x.bottom & y.bottom, x.top, Counter([divisor] if degree(y.top) else [])
    if top.keys() == y.top.keys() and split(top)[1] == divisor:
        top, below = {0: split(top)[0]}, Counter()
    top = reduce(times, map(dict, (y.bottom - shared).elements()), top)
    return Symbol(x.region, top, x.bottom - shared + below) * Fraction(1, content)


def same(x: Any, y: Any) -> bool:
    """Whether two numbers, or two formulas, are identical."""
    difference = x - y
    return not (difference.top if isinstance(difference, Symbol) else difference)


def mapped(x: Any, region: Region, change: Callable[[Poly], Poly]) -> Any:
    if not isinstance(x, Symbol):
        return x
    divisors = [Symbol(region, change(dict(divisor))) for divisor in x.bottom.elements()]
    return reduce(divide, divisors, Symbol(region, change(x.top)))


def slope(x: Any, direction: Mapping[int, int]) -> Any:
    """The derivative in a direction, by the quotient rule for one divisor at a time."""

    def along(f: Poly) -> Poly:
        return reduce(lambda total, a: plus(total, partial(f, a), direction[a]), direction, {})

    if not isinstance(x, Symbol):
        return 0
    total = Symbol(x.region, along(x.top), x.bottom)
    for divisor, power in x.bottom.items():
        total -= Symbol(x.region, times(x.top, along(dict(divisor))), x.bottom + Counter([divisor])) * power
    return total


# Certificates about all residues of one size. docs/proofs.md gives the argument that these steps complete.

PROVABLE = ("selection", "lipschitz", "strong-selection", "pairwise-selection", "threshold")


class Obligation(NamedTuple):
    """Moving residue from loser to gainer must not lower P[|S ∩ members| ≥ threshold] / P[S = over]."""

    members: int
    threshold: int
    over: int | None
    gainer: int
    loser: int

    def form(self, n: int, neutral: bool) -> Any:
        kinds = [
            (self.members >> i & 1, (self.over or 0) >> i & 1, i == self.gainer, i == self.loser) for i in range(n)
        ]
        return self.threshold, tuple(sorted(kinds) if neutral else kinds)


def obligations(axiom: str, n: int, k: int) -> Iterator[list[Obligation]]:
    """Each thing to show, in its equivalent forms."""
    for members, (i, j) in product(range(1, 2**n - 1), permutations(range(n), 2)):
        size, gains, is_outside = members.bit_count(), members >> i & 1, not members >> j & 1
        if axiom == "threshold" and gains and is_outside:
            for t in range(max(0, k - n + size) + 1, min(k, size) + 1):
                yield [Obligation(members, t, None, i, j), Obligation(2**n - 1 - members, k - t + 1, None, j, i)]
        elif axiom == "lipschitz" and size == k:
            yield [Obligation(members, k, None, i, j)]
        elif axiom != "threshold" and size == k and is_outside:
            if gains or axiom == "strong-selection":
                yield [Obligation(members, k, None, i, j)]
            for over in map(mask, combinations(range(n), k) if axiom == "pairwise-selection" else ()):
                if over != members and not over >> i & 1:
                    yield [Obligation(members, k, over, i, j)]


def alcoves(n: int, k: int) -> Iterator[Region]:
    """One for each order, from largest to least, of the fractional parts of s_1, …, s_(n−1)."""
    for order in permutations(range(1, n)):
        wraps = [a > 1 and order.index(a) > order.index(a - 1) for a in range(n)]
        if sum(wraps) == k - 1:
            floors = [*accumulate(map(int, wraps)), k]
            yield Region(tuple(s + (a in order[:m]) for a, s in enumerate(floors)) for m in range(n))


class Formulas:
    """A rule's mass function in the residues, shown to agree with its own limits on every boundary."""

    def __init__(self, rule: Rule, n: int, k: int, closed: bool) -> None:
        self.rule, self.n, self.k, self.closed, self.variables = rule, n, k, closed, n - 1
        self.laws: dict[Any, Law] = {}
        self.simplices = list(alcoves(n, k))
        self.whole = Region({vertex for alcove in self.simplices for vertex in alcove.vertices})
        try:
            self.cover(self.faces())
            self.pieces = [self.whole] * len(self.simplices)
        except Branches:
            cells = {cell for a in self.simplices for m in range(2, n + 1) for cell in combinations(a.vertices, m)}
            self.cover(map(Region, sorted(cells)))
            self.pieces = self.simplices

    def faces(self) -> Iterator[Region]:
        for pattern in product(((0,), (1,), (0, 1)), repeat=self.n):
            vertices = [tuple(accumulate(x, initial=0)) for x in product(*pattern) if sum(x) == self.k]
            if len(vertices) > 1:
                yield Region(vertices)

    def law(self, region: Region) -> Law:
        """A residue of 1 is a residue of 0 with a lower quota one higher."""
        key = tuple(region.vertices)
        if key not in self.laws:
            ones = mask(i for i, values in enumerate(region.pattern) if values == {1})
            p = [Fraction(0) if ones >> i & 1 else x for i, x in enumerate(region.residues())]
            masses = self.rule.masses(p, self.k - ones.bit_count())
            demand(has_marginals(masses, p) and self.rule.name != "poisson", "the rule is not a rounding rule")
            self.laws[key] = {chosen | ones: mass for chosen, mass in masses.items()}
        return self.laws[key]

    def cover(self, regions: Iterable[Region]) -> None:
        self.has_full_support = True
        for region in regions:
            ranks = [0 if values == {0, 1} else 1 if values == {1} else 2 for values in region.pattern]
            # A rule that never sees the settled parties cannot tell where they stand.
            if (1 in ranks and not self.closed) or (self.rule.skips_zeros and ranks != sorted(ranks)):
                continue
            law = self.law(region)
            self.has_full_support &= any(ranks) or len(law) == comb(self.n, self.k)
            for facet, a, value in region.facets():
                if self.closed or {1} not in facet.pattern:
                    there = self.law(facet)
                    for chosen in {*law, *there}:
                        limit = self.limit(law.get(chosen, 0), facet, a, value)
                        demand(same(limit, there.get(chosen, 0)), "the rule is not continuous")

    def limit(self, x: Any, facet: Region, a: int, value: Poly) -> Any:
        """Let variable a be the distance from the facet, and keep the lowest power of it in each polynomial."""
        orders = []

        def lowest(f: Poly) -> Poly:
            f = substitute(f, a, plus(value, {variable(a): 1}))
            orders.append(order := min(exponent(monomial, a) for monomial in f))
            return {monomial - order * variable(a): c for monomial, c in f.items() if exponent(monomial, a) == order}

        limit = mapped(x, facet, lowest)
        excess = 2 * orders[-1] - sum(orders) if orders else 0  # the numerator is mapped last
        demand(excess >= 0, "the rule is not continuous")
        return 0 if excess else limit

    def is_neutral(self) -> bool:
        """One formula serves every alcove, and exchanging two neighbouring parties only exchanges their sets."""
        law = self.law(self.pieces[0])
        sums = [{}, *({variable(a): 1} for a in range(1, self.n)), {0: self.k}]
        for i in range(self.n - 1):
            mirror = plus(plus(sums[i], sums[i + 2]), sums[i + 1], -1)
            for chosen, mass in law.items():
                swapped = chosen ^ 3 << i if chosen >> i & 3 in (1, 2) else chosen
                image = mapped(mass, self.whole, lambda f, i=i, mirror=mirror: substitute(f, i + 1, mirror))  # type: ignore[misc]
                if not same(image, law.get(swapped, 0)):
                    return False
        others = [self.law(piece) for piece in set(self.pieces[1:]) - {self.pieces[0]}]
        return all(other.keys() == law.keys() and all(same(law[x], other[x]) for x in law) for other in others)

    def read(self, f: Poly) -> Poly:
        """From the residues p_1, …, p_(n−1) to their prefix sums."""
        for a in range(2, self.n):
            f = substitute(f, a, {variable(a): 1, variable(a - 1): -1})
        return f

    def form(self, f: Poly, simplex: int) -> tuple[Poly, list[int]]:
        return self.simplices[simplex].barycentric(f), self.simplices[simplex].coordinates

    def derivative(self, duty: Obligation, piece: Region, allowance: int) -> Any:
        law = self.law(piece)
        value = sum(mass for chosen, mass in law.items() if (chosen & duty.members).bit_count() >= duty.threshold)
        if duty.over is not None:
            demand(self.has_full_support, "a ratio of probabilities needs a rule with full support")
            one = Symbol(piece, {0: 1})
            value = divide(one * value, one * law[duty.over])
        return slope(value, {a: (a > duty.gainer) - (a > duty.loser) for a in range(1, self.n)}) + allowance


class WorkingFormulas:
    """Conditional Poisson, which is neutral and continuous, in its working probabilities w.

    With m_A = Π_A w and K = Σ m_A 1_A 1_Aᵀ, the derivative of an event's probability in direction d is
    cᵀ K⁻¹ d, where c = Σ m_A 1_A over the event. The polynomial that is certified is that times det K.
    """

    def __init__(self, n: int, k: int) -> None:
        self.n, self.k, self.variables = n, k, n
        self.whole = Region([(0,)])
        self.pieces, self.minors = [self.whole], cache(self._minors)

    def is_neutral(self) -> bool:
        return True

    def read(self, f: Poly) -> Poly:
        demand(len({monomial % 0xFFFF for monomial in f}) == 1, "a polynomial in the weights is not homogeneous")
        return f

    def form(self, f: Poly, simplex: int) -> tuple[Poly, list[int]]:
        return f, list(range(1, self.n + 1))

    def total(self, *needed: int, members: int = 0, threshold: int = 0) -> Poly:
        sets = (a for a in combinations(range(self.n), self.k) if set(needed) <= set(a))
        return {sum(variable(i + 1) for i in a): 1 for a in sets if (mask(a) & members).bit_count() >= threshold}

    def _minors(self, gainer: int, loser: int) -> Law:
        """The determinants of [K | d] less one column, expanded row by row."""
        minors: Law = {0: {0: 1}}
        for i in range(self.n):
            entries = [*(self.total(i, j) for j in range(self.n)), plus({}, {0: (i == gainer) - (i == loser)})]
            following: Law = defaultdict(dict)
            for (used, minor), (j, entry) in product(minors.items(), enumerate(entries)):
                if not used >> j & 1:
                    sign = (-1) ** (used >> j).bit_count()
                    following[used | 1 << j] = plus(following[used | 1 << j], times(minor, entry), sign)
            minors = following
        return minors

    def derivative(self, duty: Obligation, piece: Region, allowance: int) -> Any:
        demand(duty.over is None, "a ratio of probabilities is not supported for this rule")
        minors, columns = self.minors(duty.gainer, duty.loser), 2 ** (self.n + 1) - 1
        demand(common_sign(minors[columns >> 1].values()) == 1, "det K is not shown to be positive")
        result = plus({}, minors[columns >> 1], allowance)
        for j in range(self.n):  # Cramer's rule
            c = self.total(j, members=duty.members, threshold=duty.threshold)
            result = plus(result, times(c, minors[columns ^ 1 << j]), (-1) ** (self.n - 1 - j))
        return Symbol(piece, result)


def has_sign(f: Poly, coordinates: list[int], sign: int, witness: Any) -> bool:
    """Whether a form has that sign on its simplex: by a Pólya multiplier, or on two halves cut at an edge."""
    if isinstance(witness, list):
        a, b, *halves = row(witness, 4, "a subdivision")
        a, b = (pick(coordinates, x, "a vertex") for x in (a, b))
        demand(a != b, "a subdivision needs two vertices")
        return all(
            has_sign(substitute(f, x, {variable(a): 1, variable(b): 1}), coordinates, sign, half)
            for x, half in zip((a, b), halves, strict=True)
        )
    for _ in range(pick(range(33), witness, "the exponent of a Pólya multiplier")):
        f = times(f, {variable(a): 1 for a in coordinates})
    return common_sign(f.values()) == sign


def read_polynomial(terms: Any, variables: int) -> Poly:
    f: Poly = {}
    for term in typed(terms, list, "terms"):
        c, *powers = (typed(x, int, "an entry of a term") for x in row(term, variables + 1, "a term"))
        monomial = sum(pick(range(100), e, "an exponent") * variable(i + 1) for i, e in enumerate(powers))
        demand(c and monomial not in f, "a term is zero or repeated")
        f[monomial] = c
    demand(degree(f) > 0, "a factor is constant")
    within(comb(degree(f) + variables, variables), 50_000_000, "the number of monomials of a polynomial's degree")
    return f


def read_obligations(entries: Any, axiom: str, n: int, k: int, neutral: bool) -> list[tuple[Obligation, Any]]:
    """Each with its derivatives' places. That none is missing is tested first, since it costs little."""
    labels, duties = [str(i + 1) for i in range(n)], []
    for entry in typed(entries, list, "obligations"):
        members, threshold, over, *ends, places = fields(entry, "coalition threshold over gainer loser derivative")
        over = None if over is None else mask(members_of(over, labels))
        demand(over is None or over.bit_count() == k, "a ratio is not over a set of k parties")
        gainer, loser = (min(members_of([x], labels)) for x in ends)
        members, threshold = mask(members_of(members, labels)), typed(threshold, int, "threshold")
        duties.append((Obligation(members, threshold, over, gainer, loser), places))
    shown = {duty.form(n, neutral) for duty, _ in duties}
    for forms in obligations(axiom, n, k):
        demand(any(duty.form(n, neutral) in shown for duty in forms), "a derivative that the axiom needs is missing")
    return duties


def check_size(size: Any, rule: Rule, axiom: str, n: int) -> int:
    k, neutral, duties, derivatives, polynomials = fields(size, "seats neutral obligations derivatives polynomials")
    demand(0 < typed(k, int, "seats") < n, "the number of seats is out of range")
    duties = read_obligations(duties, axiom, n, k, typed(neutral, bool, "neutral"))
    rules = WorkingFormulas(n, k) if rule.name == MAXIMUM_ENTROPY else Formulas(rule, n, k, axiom == "threshold")
    demand(not neutral or rules.is_neutral(), "the rule is not shown to be neutral")
    listed = [fields(polynomial, "terms signs") for polynomial in typed(polynomials, list, "polynomials")]
    factors = [rules.read(read_polynomial(terms, rules.variables)) for terms, _ in listed]
    signs = [row(entries, len(rules.pieces), "signs") for _, entries in listed]
    signs = [[None if entry is None else row(entry, 2, "a sign") for entry in entries] for entries in signs]

    @cache
    def stated(index: int) -> tuple[Fraction, Any, list[int]]:
        """A derivative's constant, its formula, and its factors of odd power."""
        constant, powers = fields(derivatives[index], "constant factors")
        value, odd = Symbol(rules.whole, {0: 1}) * number(constant), []
        for pair in typed(powers, list, "factors"):
            which, power = row(pair, 2, "a factor")
            factor = Symbol(rules.whole, pick(factors, which, "a factor"))
            for _ in range(pick(range(100), abs(typed(power, int, "a power")), "a power")):
                value = value * factor if power > 0 else divide(value, factor)
            odd += [which] * (power % 2)
        return number(constant), value, odd

    allowance = 2 * (axiom == "lipschitz")  # a unit transfer has length 2
    for duty, places in duties:
        matched, places = set(), row(places, len(rules.pieces), "derivative")
        for place, (piece, index) in enumerate(zip(rules.pieces, places, strict=True)):
            pick(typed(derivatives, list, "derivatives"), index, "a derivative")
            constant, value, odd = stated(index)
            if (piece, index) not in matched:
                demand(same(value, rules.derivative(duty, piece, allowance)), "a stated derivative is not the rule's")
                matched.add((piece, index))
            demand(all(signs[which][place] for which in odd), "the sign of a factor is missing")
            sign = prod(typed(signs[which][place][0], int, "a sign") for which in odd)
            demand(constant * sign >= 0, "a derivative is negative")
    for f, entries in zip(factors, signs, strict=True):
        for place, entry in enumerate(entries):
            demand(not entry or has_sign(*rules.form(f, place), *entry), "a factor's sign is not shown on an alcove")
    return int(k)


def check_proof(document: dict[str, Any], rule: Rule) -> str:
    *_, axiom, _, verdict, n, sizes = fields(document, f"{HEAD} parties sizes")
    demand(known(axiom, AXIOMS, "axiom") in PROVABLE and verdict == "holds", "a proof cannot show that")
    within(typed(n, int, "parties"), PROOF_LIMIT, "the number of parties in a proof")
    demand(0 < len(typed(sizes, list, "sizes")) < n, "the proof covers no size, or more sizes than there are")
    try:
        seats = [check_size(size, rule, axiom, n) for size in sizes]
    except Branches:
        raise Rejected("the rule branches inside an alcove, or a sign in it is not evident") from None
    demand(seats == sorted(set(seats)), "the sizes are not in increasing order")
    if len(seats) == n - 1:
        return f"{rule.name} satisfies {axiom} for all inputs with {n} parties"
    inputs = "quotas in one closed unit box" if axiom == "threshold" else "residues"
    return f"{rule.name} satisfies {axiom} for all {inputs} with n = {n} and k = {', '.join(map(str, seats))}"


KINDS = {"instance": check_instance, "single-input": check_single_input, "proof": check_proof}


def verify(data: bytes, users_rule: Any = None) -> str:
    """The statement that the certificate proves. Raises Rejected or Malformed if it proves none."""
    document = load(data)
    known(document.get("verdict"), ("holds", "violated"), "verdict")
    return KINDS[known(document.get("kind"), KINDS, "kind")](document, Rule(document.get("rule"), users_rule))


def main() -> int:
    parser = argparse.ArgumentParser(description="Recheck monoverify certificates.")
    parser.add_argument("files", nargs="+", metavar="CERTIFICATE")
    parser.add_argument("--rule", metavar="FILE.py:NAME", help="run this rule for certificates about a user's rule")
    arguments, status, users_rule = parser.parse_args(), 0, None
    if arguments.rule:
        path, _, name = arguments.rule.removesuffix("-shuffled").rpartition(":")
        try:
            users_rule = runpy.run_path(path)[name]
        except Exception as error:
            parser.exit(2, f"error: cannot load the rule: {error!r}\n")
    for path in arguments.files:
        try:
            with open(path, "rb") as file:
                line, code = "VALID: " + verify(file.read(FILE_LIMIT + 1), users_rule), 0
        except Rejected as error:
            line, code = f"REJECTED: {error}", 1
        except (Malformed, OSError) as error:
            line, code = f"error: {error}", 2
        print(ascii(f"{path}: {line}")[1:-1], file=sys.stderr if code == 2 else sys.stdout)
        status = max(status, code)
    return status


if __name__ == "__main__":
    sys.exit(main())
