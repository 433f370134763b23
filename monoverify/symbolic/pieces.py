"""The parts of the simplex on which a rule has one formula, described by inequalities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Generic, NamedTuple, TypeVar

from monoverify.exact.numbers import Rational
from monoverify.exact.parties import Subset
from monoverify.model.rule import Rule
from monoverify.support import limits
from monoverify.support.errors import InputError
from monoverify.symbolic.reach import Branches, OutOfReach
from monoverify.symbolic.regions import Region, alcoves, interior
from monoverify.symbolic.symbols import Symbol, formulas

Content = TypeVar("Content")

PIECEWISE_LIMIT = 7
"""Parties for a rule that has a formula for each alcove."""


class Bound(NamedTuple):
    """A strict bound on the sum of the residues of the parties from `first` to `last`."""

    first: int
    last: int
    side: str
    level: int

    def __str__(self) -> str:
        return self.written("p{}")

    def written(self, variable: str) -> str:
        return f"{' + '.join(map(variable.format, range(self.first, self.last + 1)))} {self.side} {self.level}"

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Rel(sum(sympy.symbols(f"p{self.first}:{self.last + 1}")), self.level, self.side)


@dataclass(frozen=True)
class Piece(Generic[Content]):
    """A formula and its region: a union of convex parts, each given by its bounds.

    That the residues lie between 0 and 1 and sum to k goes without saying. A formula that holds everywhere
    has one part with no bounds.
    """

    formula: Content
    region: tuple[tuple[Bound, ...], ...] = ((),)
    _alcoves: tuple[Region, ...] = field(default=(), repr=False)

    @property
    def condition(self) -> str:
        """The region as text that sympy parses."""
        return " | ".join(f"({' & '.join(f'({x})' for x in part) or 'True'})" for part in self.region)

    def words(self, variable: str = "p{}", either: str = "; or ") -> str:
        return either.join(", ".join(bound.written(variable) for bound in part) for part in self.region)

    def latex_condition(self) -> str:
        return self.words("p_{{{}}}", r" \text{ or } ")

    def sympy_condition(self) -> Any:
        import sympy

        return sympy.Or(*(sympy.And(*(bound.to_sympy() for bound in part)) for part in self.region))

    def touches(self, point: Sequence[Rational]) -> bool:
        return not self._alcoves or any(alcove.contains(point) for alcove in self._alcoves)


def piecewise(
    rule: Rule,
    n: int,
    k: int,
    content: Callable[[dict[Subset, Symbol], Region], Content],
    key: Callable[[Content], Any],
) -> tuple[Piece[Content], ...]:
    """What `content` makes of the rule's mass function, for all alcoves, with equal results together."""
    try:
        try:
            whole = interior(n, k)
            return (Piece(content(formulas(rule, whole, eliminate=False), whole)),)
        except Branches:
            limits.require_at_most(n, PIECEWISE_LIMIT, "parties for a rule that is given piece by piece")
        groups: dict[Any, list[tuple[Content, Region]]] = defaultdict(list)
        for alcove in alcoves(n, k):
            made = content(formulas(rule, alcove), alcove)
            groups[key(made)].append((made, alcove))
    except OutOfReach as obstacle:
        raise InputError(f"{rule.name} has no formulas at n = {n}, k = {k}: {obstacle}") from None
    pieces = [(group[0][0], tuple(alcove for _, alcove in group)) for group in groups.values()]
    return tuple(Piece(made, _convex_parts(members), members) for made, members in pieces)


def _convex_parts(members: Sequence[Region]) -> tuple[tuple[Bound, ...], ...]:
    """Greedily merge alcoves for as long as the bounds that enclose them take in no other."""
    n, k = members[0].n, members[0].k
    ranges = list(combinations(range(n), 2))
    levels = {alcove: [min(alcove.span(*r)) for r in ranges] for alcove in alcoves(n, k)}
    others = [levels[alcove] for alcove in levels.keys() - set(members)]
    parts: list[list[Region]] = []
    for alcove in members:
        for part in parts:
            bounds = [(min(xs), max(xs)) for xs in zip(*(levels[a] for a in (*part, alcove)), strict=True)]
            if not any(all(low <= x <= high for x, (low, high) in zip(xs, bounds, strict=True)) for xs in others):
                part.append(alcove)
                break
        else:
            parts.append([alcove])
    return tuple(_inequalities(part) for part in parts)


def _inequalities(part: Sequence[Region]) -> tuple[Bound, ...]:
    """The bounds on sums of consecutive residues that the part has and the whole simplex does not."""
    n, k = part[0].n, part[0].k
    hull, whole = Region.of({vertex for alcove in part for vertex in alcove.vertices}), interior(n, k)
    found = []
    for start, stop, level in hull.facets().values():
        if min(whole.span(start, stop)) < level < max(whole.span(start, stop)):
            side = ">" if level == min(hull.span(start, stop)) else "<"
            found.append(Bound(start + 1, stop, side, level))
    return tuple(found)
