"""Symbols: rational functions that stand for a number at every point of a region at once.

A rule that runs on symbols takes the same path at every point, because a comparison is answered only if
the answer is the same throughout. So the formulas that it returns are its law on the whole region.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from math import floor, gcd, prod
from numbers import Rational
from typing import Any, Protocol

from monoverify.checker.polynomials import Poly, common_sign, constant, degree, partial, plus, times
from monoverify.checker.refusals import PROOF_LIMIT, Branches, Malformed
from monoverify.checker.regions import Divisor, Region


class Number(Protocol):
    """An exact number or a symbol: what a rule computes with."""

    def __add__(self, other: Any, /) -> Number: ...
    def __radd__(self, other: Any, /) -> Number: ...
    def __sub__(self, other: Any, /) -> Number: ...
    def __rsub__(self, other: Any, /) -> Number: ...
    def __mul__(self, other: Any, /) -> Number: ...
    def __truediv__(self, other: Any, /) -> Number: ...
    def __floor__(self) -> int: ...
    def __lt__(self, other: Any, /) -> bool: ...
    def __gt__(self, other: Any, /) -> bool: ...


class Symbol:
    """A polynomial over a product of divisors that do not vanish on the region.

    `known` is the sign throughout the region, once it is shown or follows from how the symbol was built.
    """

    def __init__(
        self, region: Region, top: Poly, bottom: Counter[Divisor] | None = None, known: int | None = None
    ) -> None:
        self.region, self.top, self.known = region, top, known
        self.bottom = bottom if top and bottom else Counter[Divisor]()

    def lift(self, other: object) -> Symbol:
        x = exactly(other)
        if isinstance(x, Symbol):
            return x
        bottom = Counter([frozenset(constant(x.denominator).items())]) if x.denominator > 1 else None
        return Symbol(self.region, constant(x.numerator), bottom, common_sign([x]))

    def sign(self) -> int:
        """The sign throughout the region. Raises Branches if none can be shown."""
        if self.known is None:
            self.known = self.sign_by_region()
        if self.known is None:
            raise Branches
        return self.known

    def evident_sign(self) -> int | None:
        """The sign if it costs little: it is known, or the numerator is linear."""
        if self.known is None and degree(self.top) <= 1:
            self.known = self.sign_by_region()
        return self.known

    def sign_by_region(self) -> int | None:
        sign = self.region.sign(self.top)
        return None if sign is None else sign * self.bottom_sign()

    def bottom_sign(self) -> int:
        """A divisor that no division has recorded is the denominator of a fraction, which is positive."""
        return prod(self.region.divisor_signs.get(divisor, 1) for divisor in self.bottom.elements())

    def over(self, bottom: Counter[Divisor]) -> Poly:
        """The numerator that goes with a multiple of the denominator."""
        return reduce(times, map(dict, (bottom - self.bottom).elements()), self.top)

    def __add__(self, addend: object) -> Symbol:
        other = self.lift(addend)
        x, y = self.evident_sign(), other.evident_sign()
        known = None if x is None or y is None else common_sign([x, y])
        common = self.bottom | other.bottom
        return Symbol(self.region, plus(self.over(common), other.over(common)), common, known)

    def __mul__(self, factor: object) -> Symbol:
        other = self.lift(factor)
        x, y = self.evident_sign(), other.evident_sign()
        known = None if x is None or y is None else x * y
        return Symbol(self.region, times(self.top, other.top), self.bottom + other.bottom, known)

    def __truediv__(self, denominator: object) -> Symbol:
        other = self.lift(denominator)
        mine, theirs = self.evident_sign(), other.sign()
        if not theirs:
            raise ZeroDivisionError("division by zero")
        content, divisor = split(other.top)
        self.region.divisor_signs[divisor] = theirs * other.bottom_sign() * (1 if content > 0 else -1)
        quotient = divide(self, other)
        quotient.known = None if mine is None else mine * theirs
        return quotient

    def __pow__(self, power: int) -> Symbol:
        return reduce(Symbol.__mul__, [self if power >= 0 else 1 / self] * abs(power), self.lift(1))

    def __floor__(self) -> int:
        for whole in sorted(range(-2 * PROOF_LIMIT**2, 2 * PROOF_LIMIT**2), key=abs):
            if (self - whole).evident_sign() in (0, 1) and (whole + 1 - self).evident_sign() == 1:
                return whole
        raise Branches

    def compared(self, other: object) -> int:
        """The sign of the difference. Against 0 the symbol itself is asked, so that it keeps the answer."""
        return (self if other.__class__ is int and other == 0 else self - other).sign()

    __radd__ = __add__
    __rmul__ = __mul__
    __hash__ = None  # type: ignore[assignment]

    def __neg__(self) -> Symbol:
        return self * -1

    def __sub__(self, other: object) -> Symbol:
        return self + -self.lift(other)

    def __rsub__(self, other: object) -> Symbol:
        return self.lift(other) - self

    def __rtruediv__(self, other: object) -> Symbol:
        return self.lift(other) / self

    def __ceil__(self) -> int:
        return -floor(-self)

    def __int__(self) -> int:
        return floor(self) if self >= 0 else -floor(-self)

    def __floordiv__(self, other: object) -> int:
        return floor(self / self.lift(other))

    def __mod__(self, other: object) -> Symbol:
        return self + -self.lift(other) * floor(self / self.lift(other))

    def __abs__(self) -> Symbol:
        return self if self >= 0 else -self

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self.compared(other) == 0

    def __lt__(self, other: object) -> bool:
        return self.compared(other) < 0

    def __le__(self, other: object) -> bool:
        return self.compared(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self.compared(other) > 0

    def __ge__(self, other: object) -> bool:
        return self.compared(other) >= 0


def exactly(x: object) -> Symbol | Fraction:
    if isinstance(x, Symbol):
        return x
    if not isinstance(x, Rational):
        raise Malformed(f"the rule gives a {type(x).__name__} where an exact number belongs")
    return Fraction(int(x.numerator), int(x.denominator))


def symbolic_residues(region: Region) -> list[Number]:
    """A symbol for each residue that varies on the region, and a fraction for each that does not."""
    return [Symbol(region, f) if degree(f) else Fraction(f.get(0, 0)) for f in region.residues()]


def split(f: Poly) -> tuple[int, Divisor]:
    """f as an integer times a divisor in a standard form, so that equal divisors are recognised."""
    content = gcd(*f.values()) * (1 if f[max(f)] > 0 else -1)
    return content, frozenset((monomial, c // content) for monomial, c in f.items())


def divide(x: Symbol, y: Symbol) -> Symbol:
    """The quotient as a formula, with no word on where y vanishes. Its sign must not be asked."""
    content, divisor = split(y.top)
    shared, top, below = x.bottom & y.bottom, x.top, Counter([divisor] if degree(y.top) else [])
    if top.keys() == y.top.keys() and split(top)[1] == divisor:  # the numerators cancel
        top, below = constant(split(top)[0]), Counter()
    top = reduce(times, map(dict, (y.bottom - shared).elements()), top)
    return Symbol(x.region, top, x.bottom - shared + below) * Fraction(1, content)


def same(x: Number, y: Number) -> bool:
    """Whether two numbers, or two formulas, are identical."""
    difference = x - y
    return not (difference.top if isinstance(difference, Symbol) else difference)


def mapped(x: Number, region: Region, change: Callable[[Poly], Poly]) -> Number:
    """The formula with the change made to its numerator and to each of its divisors."""
    if not isinstance(x, Symbol):
        return x
    divisors = [Symbol(region, change(dict(divisor))) for divisor in x.bottom.elements()]
    return reduce(divide, divisors, Symbol(region, change(x.top)))


def slope(x: Number, direction: Mapping[int, int]) -> Number:
    """The derivative in a direction, by the quotient rule for one divisor at a time."""

    def along(f: Poly) -> Poly:
        total: Poly = {}
        for a, speed in direction.items():
            total = plus(total, partial(f, a), speed)
        return total

    if not isinstance(x, Symbol):
        return 0
    total = Symbol(x.region, along(x.top), x.bottom)
    for divisor, power in x.bottom.items():
        total -= Symbol(x.region, times(x.top, along(dict(divisor))), x.bottom + Counter([divisor])) * power
    return total
