"""Rigorous rational intervals around numbers that are not known to be rational."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from monoverify.exact.numbers import Rational, decimal

DIGITS = 30
"""Significant digits of an enclosure, unless more are asked for or needed."""


@dataclass(frozen=True, slots=True)
class Enclosure:
    """A real number known to lie between two rationals."""

    lower: Rational
    upper: Rational

    def __add__(self, other: Value) -> Enclosure:
        lower, upper = bounds(other)
        return Enclosure(self.lower + lower, self.upper + upper)

    __radd__ = __add__

    def __neg__(self) -> Enclosure:
        return Enclosure(-self.upper, -self.lower)

    def __sub__(self, other: Value) -> Enclosure:
        return self + -other

    def __rsub__(self, other: Value) -> Enclosure:
        return -self + other

    def __contains__(self, x: Rational) -> bool:
        return bool(self.lower <= x <= self.upper)

    def __float__(self) -> float:
        return float(midpoint(self))

    def __str__(self) -> str:
        return rounded(self, 12)


Value: TypeAlias = Rational | Enclosure


def bounds(x: Value) -> tuple[Rational, Rational]:
    return (x.lower, x.upper) if isinstance(x, Enclosure) else (x, x)


def midpoint(x: Value) -> Rational:
    return (x.lower + x.upper) / 2 if isinstance(x, Enclosure) else x


def is_negative(x: Value) -> bool | None:
    """Whether x < 0, or None if its enclosure cannot tell."""
    lower, upper = bounds(x)
    return True if upper < 0 else False if lower >= 0 else None


def rounded(x: Value, digits: int = 8) -> str:
    """x as a decimal, or as an interval if the ends of its enclosure differ in those digits."""
    lower, upper = (decimal(end, digits) for end in bounds(x))
    return lower if lower == upper else f"[{lower}, {upper}]"


def to_json(x: Value) -> str | dict[str, str]:
    """A string in lowest terms, or the two ends of an enclosure."""
    return {"lower": str(x.lower), "upper": str(x.upper)} if isinstance(x, Enclosure) else str(x)
