"""Exact values and enclosures as a reader sees them."""

from monoverify.exact.enclosure import Enclosure, Value, rounded
from monoverify.exact.numbers import decimal, plain, rational
from monoverify.support.display import shortened

PAPER_DIGITS = 24
"""Digits above and below the bar of a fraction that a paper shows without being asked."""


def fits_a_paper(x: Value) -> bool:
    return not isinstance(x, Enclosure) and max(abs(x.numerator), x.denominator) < 10**PAPER_DIGITS


def number(x: Value, exact: bool = False) -> str:
    """A value for reading: a short fraction beside its decimal, and a long one rounded unless `exact`."""
    if isinstance(x, Enclosure):
        return f"[{x.lower}, {x.upper}]" if exact else f"≈ {rounded(x)}"
    if x.denominator == 1 or exact:
        return str(x)
    relation = "=" if x.denominator < 10**30 and abs(x) < 10**30 and rational(decimal(x)) == x else "≈"
    rounded_only = f"{relation} {decimal(x)}"
    if not fits_a_paper(x):
        return rounded_only
    both = f"{x} {rounded_only}"
    return both if len(str(x)) <= 16 else shortened(rounded_only, both)


def or_fraction(text: str, x: Value) -> str:
    """A cell with this rounded form of x, for which a paper shows the fraction if that is short."""
    return shortened(text, str(x)) if fits_a_paper(x) else shortened(text, f"≈ {text}")


def given_number(x: Value, exact: bool = False) -> str:
    """An input as it was probably typed, rounded only if it is long."""
    if not isinstance(x, Enclosure) and (exact or len(plain(x)) <= 24):
        return plain(x)
    return number(x, exact)
