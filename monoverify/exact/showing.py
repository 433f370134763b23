"""Exact values and enclosures as a reader sees them."""

from monoverify.exact.enclosure import Enclosure, Value, rounded
from monoverify.exact.numbers import decimal, plain, rational


def number(x: Value, exact: bool = False) -> str:
    """A value for reading: a short fraction beside its decimal, and a long one rounded unless `exact`."""
    if isinstance(x, Enclosure):
        return f"[{x.lower}, {x.upper}]" if exact else f"≈ {rounded(x)}"
    if x.denominator == 1 or exact:
        return str(x)
    relation = "=" if x.denominator < 10**30 and abs(x) < 10**30 and rational(decimal(x)) == x else "≈"
    return f"{x} {relation} {decimal(x)}" if len(str(x)) <= 16 else f"{relation} {decimal(x)}"


def given_number(x: Value, exact: bool = False) -> str:
    """An input as it was probably typed, rounded only if it is long."""
    if not isinstance(x, Enclosure) and (exact or len(plain(x)) <= 24):
        return plain(x)
    return number(x, exact)
