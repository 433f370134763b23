"""Polynomials with integer coefficients, as dictionaries from monomials to coefficients other than 0.

A monomial is one integer, whose digits in base 2¹⁶ are its exponents. So the constant monomial is 0, and
multiplying monomials is adding them. `times` keeps degrees far below the base, so no digit ever carries.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from monoverify.checker.refusals import PRODUCT_LIMIT, TERM_LIMIT, within

Poly = dict[int, int]
EXPONENT_BITS = 16
EXPONENT_BASE: int = 2**EXPONENT_BITS


def variable(i: int) -> int:
    """The monomial x_i."""
    return 1 << (EXPONENT_BITS * i)


def exponent(monomial: int, i: int) -> int:
    return (monomial >> (EXPONENT_BITS * i)) % EXPONENT_BASE


def total_degree(monomial: int) -> int:
    """The sum of the digits, which is the remainder modulo one less than the base, as in casting out nines."""
    return monomial % (EXPONENT_BASE - 1)


def degree(f: Poly) -> int:
    return max(map(total_degree, f), default=0)


def without_zeros(f: Poly) -> Poly:
    return {monomial: c for monomial, c in f.items() if c}


def constant(c: int) -> Poly:
    return without_zeros({0: c})


def plus(f: Poly, g: Poly, factor: int = 1) -> Poly:
    """f + factor · g."""
    total = dict(f)
    for monomial, c in g.items():
        total[monomial] = total.get(monomial, 0) + factor * c
    return without_zeros(total)


def times(f: Poly, g: Poly) -> Poly:
    within(len(f) * len(g), PRODUCT_LIMIT, "the size of a product of polynomials")
    within(degree(f) + degree(g), 1_000, "the degree of a polynomial")
    total: Poly = defaultdict(int)
    for a, c in f.items():
        for b, d in g.items():
            total[a + b] += c * d
    return without_zeros(total)


def substitute(f: Poly, i: int, g: Poly) -> Poly:
    """f with the linear polynomial g in place of variable i."""
    powers, x = [constant(1)], variable(i)
    total: Poly = defaultdict(int)
    for monomial, c in f.items():
        e = exponent(monomial, i)
        while len(powers) <= e:
            powers.append(times(powers[-1], g))
        rest = monomial - e * x
        for b, d in powers[e].items():
            total[rest + b] += c * d
    within(len(total), TERM_LIMIT, "the number of terms in a polynomial")
    return without_zeros(total)


def partial(f: Poly, i: int) -> Poly:
    """The derivative in variable i."""
    return {monomial - variable(i): c * e for monomial, c in f.items() if (e := exponent(monomial, i))}


def common_sign(values: Iterable[int | Fraction]) -> int | None:
    """1 or −1 if all values that are not 0 have that sign, 0 if there are none, and else None."""
    signs = {1 if x > 0 else -1 for x in values if x}
    return None if len(signs) > 1 else sum(signs)
