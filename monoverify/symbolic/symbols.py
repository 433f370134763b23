"""Rational functions that stand in for the residues while a rule runs on a whole region at once."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from numbers import Rational
from typing import Any

from flint import fmpq
from gmpy2 import mpq

from monoverify.exact.numbers import ZERO
from monoverify.model.rule import Rule
from monoverify.support.errors import RuleError
from monoverify.symbolic.footprints import first_difference, footprint
from monoverify.symbolic.reach import Branches, OutOfReach, require_time
from monoverify.symbolic.regions import Polynomial, Region, homogenised, ring
from monoverify.symbolic.stand_ins import Run

TERMS_LIMIT = 400_000
"""On the terms of a polynomial, and on the monomials that its degree allows where it must be expanded."""

DENOMINATOR_LIMIT = 20_000
"""On the terms of a sum's common denominator. Past it, the derivative would be too long in any case."""

PRODUCT_LIMIT = 60_000_000
"""On the pairs of terms in one product."""


def to_flint(x: Any) -> Any:
    return fmpq(int(x.numerator), int(x.denominator))


def from_flint(x: Any) -> Any:
    return mpq(int(x.p), int(x.q))


def value_at(f: Polynomial, point: Sequence[Any]) -> Any:
    return from_flint(f(*map(to_flint, point)))


def quotient_at(top: Polynomial, bottom: Polynomial, point: Sequence[Any]) -> Any:
    """The value at a rational point, or None where the denominator vanishes."""
    return value_at(top, point) / below if (below := value_at(bottom, point)) else None


def common_sign(values: Iterable[Any]) -> int | None:
    """1 or −1 if all that are not 0 have that sign, 0 if there are none, and else None."""
    signs = {1 if x > 0 else -1 for x in values if x}
    return None if len(signs) > 1 else sum(signs)


def times(f: Polynomial, g: Polynomial, limit: int = TERMS_LIMIT) -> Polynomial:
    require_time()
    if len(f) * len(g) > PRODUCT_LIMIT or len(product := f * g) > limit:
        raise OutOfReach(f"the formulas grow past the limit of {limit:,} terms")
    return product


def require_expandable(f: Polynomial, region: Region) -> None:
    if math.comb(f.total_degree() + region.dimension, region.dimension) > TERMS_LIMIT:
        raise OutOfReach(f"a polynomial of degree {f.total_degree()} is past the limit of {TERMS_LIMIT:,} terms")


class Symbol:
    """A quotient of polynomials whose denominator vanishes nowhere on the region.

    A comparison is answered only if the answer is the same throughout the region: by the signs of what
    the symbol was built from, by its values at the vertices if it is linear, or by its coefficients in
    barycentric coordinates. Otherwise Branches is raised.
    """

    __slots__ = ("_sign", "bottom", "region", "top")

    def __init__(
        self, region: Region, top: Polynomial, bottom: Polynomial | None = None, sign: int | None = None
    ) -> None:
        self.region, self.top, self._sign = region, top, sign
        self.bottom = top.context().constant(1) if bottom is None else bottom

    @classmethod
    def of(cls, region: Region, x: Any) -> Symbol:
        if isinstance(x, Symbol):
            return x
        if not isinstance(x, Rational):
            raise RuleError(
                f"mixes the {type(x).__name__} {x!r} into its arithmetic; keep to exact numbers such as Fraction(1, 2)"
            )
        return cls(region, ring("p", region.n).constant(to_flint(x)), sign=common_sign([x]))

    def reduced(self) -> Symbol:
        """The same function in lowest terms, with a monic denominator."""
        if self.bottom.is_one():
            return self
        common = self.top.gcd(self.bottom) * self.bottom.leading_coefficient()
        return Symbol(self.region, self.top / common, self.bottom / common, self._sign)

    def same_formula(self, other: Symbol) -> bool:
        if self.bottom == other.bottom:
            return bool(self.top == other.top)
        return bool(times(self.top, other.bottom) == times(other.top, self.bottom))

    def slope(self, gainer: int, loser: int) -> Symbol:
        """The derivative as residue moves from one party to another."""
        x = self.reduced()
        top, bottom = (f.derivative(gainer) - f.derivative(loser) for f in (x.top, x.bottom))
        return Symbol(x.region, times(top, x.bottom) - times(x.top, bottom), times(x.bottom, x.bottom)).reduced()

    def _evident_sign(self) -> int | None:
        if self._sign is None and self.top.total_degree() <= 1:
            self._sign = self._with_bottom(common_sign(self.top(*vertex) for vertex in self.region.vertices))
        return self._sign

    def _with_bottom(self, sign: int | None) -> int | None:
        return -sign if sign and not self.bottom.is_one() and self.bottom(*self.region.centre) < 0 else sign

    def sign(self) -> int:
        if self._evident_sign() is None:
            x = Symbol(self.region, *(f.compose(*self.region.hull) for f in (self.top, self.bottom))).reduced()
            self._sign = x._evident_sign()
            if self._sign is None and self.region.is_simplex:
                require_expandable(x.top, self.region)
                self._sign = x._with_bottom(common_sign(self.region.barycentric(homogenised(x.top)).coeffs()))
        if self._sign is None:
            raise Branches("the rule compares quantities whose order is not evidently the same throughout an alcove")
        return self._sign

    def __add__(self, other: Any) -> Symbol:
        other = self.of(self.region, other)
        signs = self._evident_sign(), other._evident_sign()
        sign = None if None in signs else common_sign(signs)
        if self.bottom == other.bottom:
            return Symbol(self.region, self.top + other.top, self.bottom, sign)
        if other.bottom.is_one() or self.bottom.is_one():
            return Symbol(
                self.region, self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom, sign
            )
        common = self.bottom.gcd(other.bottom)
        mine, theirs = other.bottom / common, self.bottom / common
        bottom = times(self.bottom, mine, DENOMINATOR_LIMIT)
        return Symbol(self.region, times(self.top, mine) + times(other.top, theirs), bottom, sign)

    def __mul__(self, other: Any) -> Symbol:
        other = self.of(self.region, other)
        x, y = self._evident_sign(), other._evident_sign()
        first, second = (Symbol(self.region, a.top, b.bottom).reduced() for a, b in ((self, other), (other, self)))
        sign = None if x is None or y is None else x * y
        return Symbol(self.region, times(first.top, second.top), times(first.bottom, second.bottom), sign)

    def __truediv__(self, other: Any) -> Symbol:
        other = self.of(self.region, other)
        if other.sign() == 0:
            raise ZeroDivisionError("division by zero")
        if other.top == other.bottom:
            return self
        return self * Symbol(self.region, other.bottom, other.top, other.sign())

    def __pow__(self, power: Any) -> Symbol:
        if not isinstance(power, Rational) or power.denominator != 1 or abs(int(power.numerator)) > 100:
            raise OutOfReach("the rule takes a power that is not a small whole number")
        factors = [self if int(power.numerator) >= 0 else 1 / self] * abs(int(power.numerator))
        return math.prod(factors, start=self.of(self.region, 1))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Symbol:
        return Symbol(self.region, -self.top, self.bottom, self._sign and -self._sign)

    def __sub__(self, other: Any) -> Symbol:
        return self + -self.of(self.region, other)

    def __rsub__(self, other: Any) -> Symbol:
        return self.of(self.region, other) - self

    def __rtruediv__(self, other: Any) -> Symbol:
        return self.of(self.region, other) / self

    def __floor__(self) -> int:
        whole = int((self.top(*self.region.centre) / self.bottom(*self.region.centre)).floor())
        return whole + (self >= whole + 1) - (self < whole)  # both are False, or else they raise Branches

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    def __floordiv__(self, other: Any) -> int:
        return math.floor(self / self.of(self.region, other))

    def __mod__(self, other: Any) -> Symbol:
        return self + -self.of(self.region, other) * math.floor(self / self.of(self.region, other))

    def __abs__(self) -> Symbol:
        return self if self >= 0 else -self

    def __bool__(self) -> bool:
        return self.sign() != 0

    def _against(self, other: Any) -> int:
        return (self - self.of(self.region, other)).sign()

    def __eq__(self, other: object) -> bool:
        return self._against(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self._against(other) < 0

    def __le__(self, other: Any) -> bool:
        return self._against(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self._against(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self._against(other) >= 0

    def __repr__(self) -> str:
        x = self.reduced()
        return str(x.top) if x.bottom.is_one() else f"({x.top})/({x.bottom})"


def formulas(rule: Rule, region: Region, *, eliminate: bool = True) -> dict[tuple[int, ...], Symbol]:
    """The rule's mass function on the region, from its definition.

    A residue of 1 is a residue of 0 with a lower quota one higher. With `eliminate` the formulas use only
    the residues that are free on the region, so that equal functions have equal formulas.
    """
    ones = [i for i, x in enumerate(region.settled) if x == 1]
    residues = region.hull if eliminate else ring("p", region.n).gens()
    p = [Symbol(region, f) if x is None else ZERO for f, x in zip(residues, region.settled, strict=True)]
    k = region.k - len(ones)
    masses = rule.masses(p, k) if rule.is_builtin else _users_masses(rule, region, p, k)
    law = {tuple(sorted((*chosen, *ones))): Symbol.of(region, mass).reduced() for chosen, mass in masses.items()}
    if not rule.is_builtin and not agrees_at(rule, law, _inner_point(region)):
        raise OutOfReach("the rule does not treat symbols as it treats numbers")
    return law


def _inner_point(region: Region) -> list[Any]:
    return region.point([mpq(m * m + 1) for m in range(len(region.vertices))])


def _users_masses(rule: Rule, region: Region, p: list[Any], k: int) -> dict[tuple[int, ...], Any]:
    """The masses on symbols, provided that nothing is refused and the rule takes the steps it takes on numbers."""
    numbers, run = [x % 1 for x in _inner_point(region)], Run()
    rule.masses(numbers, k)  # a first call may import a module or fill a cache, and it reports errors about numbers
    try:
        with run.refusals_standing(), footprint(lambda: run.is_calculating) as on_symbols:
            masses = rule.masses([run.stand_in(x) for x in p], k)
    except RuleError as error:
        raise OutOfReach(str(error)) from None
    with footprint() as on_numbers:
        rule.masses(numbers, k)
    if (place := first_difference(on_numbers, on_symbols)) is not None:
        raise OutOfReach(f"the rule takes other steps on symbols than on numbers ({place})")
    return {chosen: run.behind(mass) for chosen, mass in masses.items()}


def agrees_at(rule: Rule, law: dict[tuple[int, ...], Symbol], point: Sequence[Any]) -> bool:
    """Whether the formulas give, at a point of their region, what the rule gives for those numbers."""
    ones, residues = [i for i, x in enumerate(point) if x == 1], [x % 1 for x in point]
    masses = rule.masses(residues, int(sum(residues)))
    values = {chosen: quotient_at(mass.top, mass.bottom, point) for chosen, mass in law.items()}
    return values == {tuple(sorted((*chosen, *ones))): mass for chosen, mass in masses.items()}


def tail(law: dict[tuple[int, ...], Symbol], region: Region, members: tuple[int, ...], threshold: int) -> Symbol:
    """P[|S ∩ members| ≥ threshold]."""
    masses = (mass for chosen, mass in law.items() if len(set(chosen).intersection(members)) >= threshold)
    return sum(masses, Symbol.of(region, 0))
